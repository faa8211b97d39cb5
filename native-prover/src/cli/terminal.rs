//! What goes to standard error: progress, the verdict and errors. Colour follows `NO_COLOR`.

use std::io::{IsTerminal, Write};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};
use polycert_core::wire::packet::WIRE_VERSION;
use polycert_core::{Error, Event, Problem, Report, Verdict};

use super::meaning;

/// A problem whose JSON is longer is only summarised.
const MAX_SHOWN_PROBLEM: usize = 2000;

fn print(color: AnsiColor, label: &str, text: &str) {
    let style = Style::new().bold().fg_color(Some(color.into()));
    // There is nowhere left to report a failure to.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {text}");
}

pub fn print_error(error: &Error) {
    print(AnsiColor::Red, "error", &error.to_string());
}

pub fn print_notes(notes: &[String]) {
    for note in notes {
        print(AnsiColor::Yellow, "note", note);
    }
}

pub fn print_problem(problem: &Problem) {
    let is_small = problem.instance.encode(WIRE_VERSION).len() < MAX_SHOWN_PROBLEM;
    let json = is_small
        .then(|| serde_json::to_string(problem).ok())
        .flatten()
        .filter(|json| json.len() <= MAX_SHOWN_PROBLEM);
    print(
        AnsiColor::Blue,
        "problem",
        &json.unwrap_or_else(|| format!("{}; --json shows all of it", problem.summary())),
    );
}

pub fn print_verdict(problem: &Problem, report: &Report) {
    for (key, what) in report
        .inputs
        .iter()
        .filter_map(|line| line.split_once(": "))
    {
        print(AnsiColor::Blue, key, what);
    }
    let meaning = report
        .result
        .as_ref()
        .and_then(|result| meaning::of_result(problem, result));
    for (label, text) in [
        ("result", &meaning),
        ("group", &report.group),
        ("poles", &report.poles),
        ("zeros", &report.zeros),
    ] {
        if let Some(text) = text {
            print(AnsiColor::Blue, label, text);
        }
    }
    let cost = format!(
        "error probability at most 2^-{}{}, proof {}, verified in {:.2} ms",
        report.security_bits,
        if report.per_hash {
            " for each hash tried"
        } else {
            ""
        },
        size(report.proof_bytes),
        report.verify_ms
    );
    let reason = report.reason.as_deref().unwrap_or_default();
    match report.verdict {
        Verdict::Accepted => print(AnsiColor::Green, "accepted", &cost),
        Verdict::Refuted if report.round_trips == 0 => print(AnsiColor::Red, "refuted", reason),
        Verdict::Refuted => print(AnsiColor::Red, "refuted", &format!("{reason} ({cost})")),
        Verdict::Unproven => print(AnsiColor::Yellow, "unproven", reason),
    }
}

fn size(bytes: usize) -> String {
    match bytes {
        1 => "1 byte".into(),
        0 | 2..10_000 => format!("{bytes} bytes"),
        10_000..1_000_000 => format!("{:.1} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}

/// Shows the stage and the elapsed time on a terminal. Nobody knows how much work is left.
pub fn with_progress<T>(work: impl FnOnce(&dyn Fn(Event)) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work(&|_| {});
    }
    let frames: Vec<String> = (0..9)
        .chain((1..8).rev())
        .map(|gap| format!("[{:gap$}===={:rest$}]", "", "", rest = 8 - gap))
        .collect();
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar = ProgressBar::new_spinner()
        .with_style(style.tick_strings(&frames.iter().map(String::as_str).collect::<Vec<_>>()));
    bar.enable_steady_tick(Duration::from_millis(100));
    let outcome = work(&|event| match event {
        Event::Progress { text } => bar.set_message(format!("prover: {text}")),
        Event::Enter { protocol } => bar.set_message(format!("verifying {protocol}")),
        _ => {}
    });
    bar.finish_and_clear();
    outcome
}
