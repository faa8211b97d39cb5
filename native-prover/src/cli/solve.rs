//! The subcommands that end in a verdict: each task, `run` and `verify`. They give an exit status.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgMatches, Args};
use polycert_core::instance::Options;
use polycert_core::problem::{Draft, Input, set_option, without_quotient};
use polycert_core::{Error, Limits, Problem, Report, Settings, Task, Verdict};

use super::flags::{InputFlags, LimitFlags, OutputFlags, seconds, thread_count};
use super::keys::{error_in_keys, in_keys};
use super::{claim, files, terminal};
use crate::Prover;
use crate::client::verify_certificate_for;

/// The flags that name a file for a matrix beside the result.
const EXTRA_OUTPUTS: [&str; 4] = [
    "transform-output",
    "right-transform-output",
    "generators-output",
    "coordinates-output",
];

type ExtraOutputs<'a> = [Option<&'a Path>; EXTRA_OUTPUTS.len()];

#[derive(Args)]
#[command(next_help_heading = "Proof")]
struct ProofFlags {
    /// Have this untrusted prover do the work [default: one in this process]
    #[arg(long, value_name = "URL")]
    prover: Option<String>,
    /// The prover's access token
    #[arg(long, env = "POLYCERT_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// Accept a false claim with probability at most 2^-BITS [default: 64, or 128 for a
    /// certificate]
    #[arg(long, value_name = "BITS")]
    security: Option<u32>,
    /// Save a proof that anyone can check later with `polycert verify`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Threads for the prover in this process [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
    /// Give up after this long, whether waiting for the prover or verifying
    #[arg(long, value_name = "SECONDS", default_value = "3600", value_parser = seconds)]
    timeout: Duration,
}

#[derive(Args)]
struct ReportFlags {
    #[command(flatten)]
    output: OutputFlags,
    /// Print the whole report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
pub struct RunTask {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    proof: ProofFlags,
    #[command(flatten)]
    report: ReportFlags,
}

/// Settle the problem in a JSON file.
#[derive(Args)]
#[command(
    after_help = "Example:\n  echo '{\"task\": \"rank\", \"field\": 7, \"A\": [[\"x\", 1]]}' | polycert run - --json"
)]
pub struct RunFile {
    /// The problem; - is standard input
    file: PathBuf,
    #[command(flatten)]
    proof: ProofFlags,
    #[command(flatten)]
    report: ReportFlags,
}

/// Check a certificate with no prover, and show what it proves.
#[derive(Args)]
#[command(after_help = "Example:\n  polycert verify det.pcert --problem problem.json")]
pub struct Verify {
    /// The certificate; - is standard input
    file: PathBuf,
    /// Also check that it is about this problem, and show it in this problem's names
    #[arg(long, value_name = "FILE")]
    problem: Option<PathBuf>,
    /// The least security to accept [default: 128]
    #[arg(long, value_name = "BITS")]
    security: Option<u32>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "3600", value_parser = seconds)]
    timeout: Duration,
    #[command(flatten)]
    report: ReportFlags,
}

pub fn run_task(task: Task, matches: &ArgMatches, flags: &RunTask) -> Result<u8, Error> {
    let quotient = matches.get_one::<String>("quotient");
    if quotient.is_some() && !task.options().contains(&"quotient") {
        return Err(Error::input(without_quotient(task)));
    }
    let limits = flags.report.limits.limits();
    let options = options_of(task, matches)?;
    let path = |key: &str| matches.try_get_one::<PathBuf>(key).ok().flatten();
    let paths: Vec<&Path> = task
        .inputs()
        .iter()
        .chain(&["claim"])
        .filter_map(|key| path(key))
        .map(PathBuf::as_path)
        .collect();
    if paths.iter().filter(|&&path| path == Path::new("-")).count() > 1 {
        return Err(Error::input("only one input can come from standard input"));
    }
    let extras = EXTRA_OUTPUTS.map(|key| path(key).cloned());
    let outputs = [&flags.report.output.output, &flags.proof.certificate]
        .into_iter()
        .chain(&extras);
    files::check_outputs(&Vec::from_iter(outputs), &paths)?;

    let contents = contents_of(task, &paths, &limits)?;
    let mut inputs: Vec<Input<'_>> = paths
        .iter()
        .zip(&contents)
        .map(|(path, bytes)| Input::File(files::name(path), bytes))
        .collect();
    let claim = inputs.split_off(task.inputs().len()).pop();
    let quotient = quotient.map(|text| Input::File("--quotient".into(), text.as_bytes()));
    let problem = Draft {
        task,
        ring: flags.input.hints(),
        options,
        inputs,
        quotient,
        claim,
    }
    .read(&limits)?;
    drop(contents);
    settle(
        &problem,
        &flags.proof,
        &flags.report,
        extras.each_ref().map(Option::as_deref),
        str::to_owned,
    )
}

pub fn run_file(flags: &RunFile) -> Result<u8, Error> {
    files::check_outputs(
        &[&flags.report.output.output, &flags.proof.certificate],
        &[&flags.file],
    )?;
    settle(
        &read_problem(&flags.file, &flags.report)?,
        &flags.proof,
        &flags.report,
        ExtraOutputs::default(),
        in_keys,
    )
}

fn read_problem(path: &Path, flags: &ReportFlags) -> Result<Problem, Error> {
    let limits = flags.limits.limits();
    Problem::from_json(&files::read(path, &limits)?, &limits).map_err(error_in_keys)
}

/// Puts the notes and the reason in the terms of the command.
type Wording = fn(&str) -> String;

fn reworded(mut report: Report, wording: Wording) -> Report {
    report.notes = report.notes.iter().map(|note| wording(note)).collect();
    report.reason = report.reason.as_deref().map(wording);
    report
}

fn settle(
    problem: &Problem,
    proof: &ProofFlags,
    flags: &ReportFlags,
    extra_outputs: ExtraOutputs<'_>,
    wording: Wording,
) -> Result<u8, Error> {
    let notes: Vec<String> = problem.notes().iter().map(|note| wording(note)).collect();
    terminal::print_notes(&notes);
    let mut settings = Settings::default();
    settings.security = proof.security;
    settings.certificate = proof.certificate.is_some();
    settings.limits = flags.limits.limits();
    settings.timeout_ms = Some(proof.timeout.as_secs_f64() * 1e3);
    let prover = proof
        .prover
        .as_ref()
        .map_or_else(Prover::local, Prover::remote)
        .threads(proof.threads.unwrap_or(0));
    let prover = proof.token.iter().fold(prover, Prover::token);
    let report =
        terminal::with_progress(|on_event| prover.run_with_events(problem, &settings, on_event))?;
    let report = reworded(report, wording);
    terminal::print_notes(&report.notes[notes.len()..]);
    // The result is delivered even if the certificate cannot be saved.
    let saved = proof
        .certificate
        .as_deref()
        .zip(report.certificate.as_ref())
        .map(|(path, bytes)| files::write(Some(path), bytes));
    let status = deliver(problem, &report, &report, flags, extra_outputs)?;
    saved.transpose().map(|_| status)
}

pub fn verify(flags: &Verify) -> Result<u8, Error> {
    #[derive(serde::Serialize)]
    struct WithProblem<'a> {
        #[serde(flatten)]
        report: &'a Report,
        problem: &'a Problem,
    }
    let inputs: Vec<&Path> = [&flags.file]
        .into_iter()
        .chain(&flags.problem)
        .map(PathBuf::as_path)
        .collect();
    files::check_outputs(&[&flags.report.output.output], &inputs)?;
    let mut settings = Settings::default();
    settings.security = flags.security;
    settings.limits = flags.report.limits.limits();
    settings.timeout_ms = Some(flags.timeout.as_secs_f64() * 1e3);
    let expected = flags
        .problem
        .as_deref()
        .map(|path| read_problem(path, &flags.report))
        .transpose()?;
    let bytes = files::read(&flags.file, &settings.limits)?;
    let (problem, report) = verify_certificate_for(expected.as_ref(), &bytes, &settings, None)?;
    let report = reworded(report, in_keys);
    terminal::print_notes(&report.notes);
    if !flags.report.json {
        terminal::print_problem(&problem);
    }
    deliver(
        &problem,
        &report,
        &WithProblem {
            report: &report,
            problem: &problem,
        },
        &flags.report,
        ExtraOutputs::default(),
    )
}

fn deliver(
    problem: &Problem,
    report: &Report,
    json: &impl serde::Serialize,
    flags: &ReportFlags,
    extra_outputs: ExtraOutputs<'_>,
) -> Result<u8, Error> {
    let OutputFlags { format, output } = &flags.output;
    let mut rest = report.clone();
    let extras = [
        &mut rest.transform,
        &mut rest.right_transform,
        &mut rest.generators,
        &mut rest.coordinates,
    ];
    for (path, extra) in extra_outputs.into_iter().zip(extras) {
        if let Some(extra) = extra.take_if(|_| path.is_some()) {
            files::write(path, &extra.try_write(*format)?)?;
        }
    }
    if !flags.json || output.is_some() {
        let bytes = rest.write_results(*format).transpose()?;
        bytes.map_or(Ok(()), |bytes| files::write(output.as_deref(), &bytes))?;
    }
    if flags.json {
        files::print(|out| {
            serde_json::to_writer(&mut *out, json)
                .map_err(Into::into)
                .and_then(|()| writeln!(out))
        })?;
    } else {
        terminal::print_verdict(problem, report);
    }
    Ok((report.verdict != Verdict::Accepted).into())
}

/// All but the quotient, which is read with the inputs.
fn options_of(task: Task, matches: &ArgMatches) -> Result<Options, Error> {
    let mut options = Options::default();
    for &key in task.options().iter().filter(|&&key| key != "quotient") {
        if let Ok(Some(flag)) = matches.try_get_one::<bool>(key) {
            set_option(&mut options, key, &flag.to_string())?;
        } else if let Some(value) = matches.get_one::<String>(key) {
            set_option(&mut options, key, value)?;
        }
    }
    Ok(options)
}

/// The bytes of each input, and then of any claim, which may be written out in place of a path.
fn contents_of(task: Task, paths: &[&Path], limits: &Limits) -> Result<Vec<Vec<u8>>, Error> {
    let mut contents = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let is_claim = index == task.inputs().len();
        contents.push(match claim::written_out(path, task.answer()) {
            Some(text) if is_claim => text.into(),
            _ => files::read(path, limits)?,
        });
    }
    Ok(contents)
}
