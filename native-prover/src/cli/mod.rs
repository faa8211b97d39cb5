//! The command line.

mod arguments;
mod claim;
mod examples;
mod files;
mod flags;
mod keys;
mod matrices;
mod meaning;
mod serve;
mod solve;
mod terminal;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ArgMatches, FromArgMatches};
use polycert_core::{Error, Task};

pub use crate::memory::Allocator;

/// Runs the command in the process's arguments.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs a command inside another program, and gives its exit status. `launcher` starts that program
/// again.
pub fn run_within(arguments: Vec<OsString>, launcher: Vec<OsString>) -> u8 {
    let _ = crate::server::LAUNCHER.set(launcher);
    run(["polycert".into()].into_iter().chain(arguments))
}

fn run(arguments: impl Iterator<Item = OsString>) -> u8 {
    let matches = arguments::command().get_matches_from(arguments);
    let Some((name, matches)) = matches.subcommand() else {
        return 2;
    };
    dispatch(name, matches).unwrap_or_else(|error| {
        terminal::print_error(&error);
        if matches!(error, Error::Input { .. } | Error::Limit { .. }) {
            2
        } else {
            3
        }
    })
}

fn dispatch(name: &str, matches: &ArgMatches) -> Result<u8, Error> {
    let succeed = |()| 0;
    match name {
        "run" => solve::run_file(&parse(matches)),
        "verify" => solve::verify(&parse(matches)),
        "serve" => serve::serve(parse(matches)).map(succeed),
        "worker" => serve::work(&parse(matches)).map(succeed),
        "convert" => matrices::convert(&parse(matches)).map(succeed),
        "random" => matrices::random(&parse(matches)).map(succeed),
        "completions" => {
            let arguments::Completions { shell } = parse(matches);
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut arguments::command(), "polycert", &mut script);
            files::write(None, &script).map(succeed)
        }
        task => solve::run_task(task.parse::<Task>()?, matches, &parse(matches)),
    }
}

fn parse<T: FromArgMatches>(matches: &ArgMatches) -> T {
    T::from_arg_matches(matches).unwrap_or_else(|error| error.exit())
}
