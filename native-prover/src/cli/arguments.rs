//! The subcommands and their flags.

use std::path::PathBuf;

use clap::{Arg, ArgAction, Args, Command, value_parser};
use polycert_core::{AnswerKind, Task};

use super::examples::example;
use super::matrices::{Convert, Random};
use super::serve::{Serve, Work};
use super::solve::{RunFile, RunTask, Verify};

const FOOTER: &str = "\
Example:
  polycert random --field 65521 --rows 8 --cols 8 --degree 4 > A.txt
  polycert determinant --field 65521 A.txt

Exit status: 0 accepted; 1 refuted or unproven; 2 bad input or usage;
3 the prover could not be reached, was busy or timed out.";

pub fn command() -> Command {
    fn with<A: Args>(name: &'static str) -> Command {
        A::augment_args(Command::new(name))
    }
    let command = Command::new("polycert")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Computes with polynomial matrices over finite fields and the rationals, and with integer matrices, and proves each result right.")
        .after_help(FOOTER)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(Task::ALL.iter().map(|&task| task_command(task)))
        .subcommands([with::<RunFile>("run"), with::<Verify>("verify"), with::<Serve>("serve")])
        .subcommands([
            with::<Convert>("convert"),
            with::<Random>("random"),
            with::<Completions>("completions"),
            with::<Work>("worker").hide(true),
        ]);
    let template = format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n{}\n{{options}}{{after-help}}",
        grouped_commands(&command)
    );
    command.help_template(template)
}

/// The list of subcommands, with the tasks by purpose.
fn grouped_commands(command: &Command) -> String {
    let heading = command.get_styles().get_header();
    let line = |sub: &Command| {
        format!(
            "  {:16}{}\n",
            sub.get_name(),
            sub.get_about().unwrap_or_default()
        )
    };
    let section = |title: &str, lines: String| format!("\n{heading}{title}:{heading:#}\n{lines}");
    let of_tasks = |&(title, tasks): &(&str, &[Task])| {
        section(
            title,
            tasks
                .iter()
                .filter_map(|task| command.find_subcommand(task.name()))
                .map(line)
                .collect(),
        )
    };
    let others = command
        .get_subcommands()
        .skip(Task::ALL.len())
        .filter(|sub| !sub.is_hide_set());
    let tasks: String = Task::GROUPS.iter().map(of_tasks).collect();
    format!(
        "{tasks}{}\n{heading}Options:{heading:#}",
        section("Other commands", others.map(line).collect())
    )
}

fn task_command(task: Task) -> Command {
    let input = |name: &&'static str| {
        let help = format!("A file with {name}, in any supported form; - is standard input");
        Arg::new(*name)
            .required(true)
            .value_parser(value_parser!(PathBuf))
            .help(help)
    };
    let claim = Arg::new("claim")
        .long("claim")
        .allow_hyphen_values(true)
        .value_parser(value_parser!(PathBuf));
    let claim = match task.answer() {
        AnswerKind::None => None,
        AnswerKind::Bound => Some(
            claim
                .value_name("RANK")
                .required(true)
                .help("The bound on the rank"),
        ),
        AnswerKind::Integer => Some(
            claim
                .value_name("RANK")
                .help("Check this rank instead of computing it"),
        ),
        AnswerKind::Polynomial => Some(
            claim
                .value_name("FILE")
                .help("Check this result, in a file or written out, instead of computing it"),
        ),
        _ => Some(
            claim
                .value_name("FILE")
                .help("Check this result, in a file or in brackets, instead of computing it"),
        ),
    };
    let output = |key: &'static str, name: &str, option: &'static str| {
        let help = format!("Write {name} here, instead of after the result");
        Arg::new(key)
            .long(key)
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .requires(option)
            .help(help)
    };
    let command = Command::new(task.name())
        .args(task.inputs().iter().map(input))
        .args(claim)
        .args(task.options().iter().map(|key| option(task, key)))
        // Only to say what to do instead.
        .args((!task.options().contains(&"quotient")).then(|| option(task, "quotient").hide(true)))
        .args(
            task.options()
                .contains(&"transform")
                .then(|| output("transform-output", "U", "transform")),
        );
    let command = match task {
        Task::Smith => command.args([
            output("right-transform-output", "V", "transform"),
            output("generators-output", "the generators", "generators"),
            output("coordinates-output", "the coordinates", "generators"),
        ]),
        _ => command,
    };
    RunTask::augment_args(command)
        .about(task.summary())
        .after_help(format!("Example:\n  {}", example(task)))
}

fn option(task: Task, key: &'static str) -> Arg {
    let arg = Arg::new(key).long(key);
    match key {
        "method" => arg
            .value_parser(["reduced", "full-rank", "toeplitz"])
            .help("The protocol [default: reduced]"),
        "side" => arg
            .value_parser(["left", "right"])
            .help("Rows p with p·A = 0, or columns with A·p = 0 [default: left]"),
        "echelon" => arg
            .value_parser(["upper", "lower"])
            .help("The shape of the form [default: upper]"),
        "rank" => arg
            .value_name("RANK")
            .help("Also certify that the row space has this rank"),
        "shift" => arg
            .value_name("LIST")
            .allow_hyphen_values(true)
            .help("Integers with commas between them [default: zeros]"),
        "start" => arg.value_name("N").help("The power of the first term, up to 10^18 [default: 0]"),
        "order" if task == Task::Series => arg.value_name("N").help("The number of terms [default: 1]"),
        "fractions" => arg.action(ArgAction::SetTrue).help("Work over the fractions of polynomials, as any such entry implies"),
        "order" => arg.value_name("N").required(true).help("Work modulo x^N"),
        "quotient" => arg
            .value_name("POLYNOMIAL")
            .allow_hyphen_values(true)
            .help("Work modulo this monic polynomial, such as \"x^384 - 1\", or over ZZ this positive integer"),
        "generators" => arg.action(ArgAction::SetTrue).help("Over ZZ, also return generators of the torsion of Z^n modulo the rows, and each unit vector's coordinates in them"),
_ if task == Task::Smith => arg
            .action(ArgAction::SetTrue)
            .help("Also return unimodular U and V with U·A·V diagonal"),
        _ => arg
            .action(ArgAction::SetTrue)
            .help("Also return a unimodular U with U·A equal to the result above zero rows"),
    }
}

/// Print a completion script for a shell.
#[derive(Args)]
pub struct Completions {
    pub shell: clap_complete::Shell,
}
