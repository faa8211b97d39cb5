//! Large tables of integers take a quicker way, which must change nothing.

use fastrand::Rng;
use polycert_core::instance::Options;
use polycert_core::problem::{Draft, Input};
use polycert_core::text::RingHints;
use polycert_core::{Limits, Problem, Task};

/// The matrix and the notes, or the error.
fn outcome(
    text: &str,
    field: &str,
    entries: Option<&str>,
) -> Result<(Problem, Vec<String>), String> {
    let draft = Draft {
        task: Task::Rank,
        ring: RingHints {
            field: Some(field.into()),
            entries: entries.map(Into::into),
            ..RingHints::default()
        },
        options: Options::default(),
        inputs: vec![Input::File("A".into(), text.as_bytes())],
        quotient: None,
        claim: None,
    };
    let problem = draft
        .read(&Limits::default())
        .map_err(|error| error.to_string())?;
    let notes = problem.notes().to_vec();
    Ok((problem, notes))
}

/// Cells of one of the kinds that a quick reader could get wrong.
fn cells(rng: &mut Rng) -> Vec<Vec<String>> {
    let [rows, cols] = [(); 2].map(|()| rng.usize(16..19));
    let range = [
        0..2,
        0..3,
        -3..4,
        -9..0,
        100..1000,
        -2000..2000,
        i64::MIN..i64::MAX,
    ][rng.usize(..7)]
    .clone();
    let kind = rng.u8(..8);
    let mut cell = |i: usize, j: usize| match (kind, i, j) {
        (0, 0, _) => j.to_string(),
        (1, _, 0) => (i + 1).to_string(),
        (2, 5, 7) => [
            "007",
            "-0",
            "1.0",
            "x",
            "+1",
            "1 2",
            "",
            "9223372036854775808",
        ][rng.usize(..8)]
        .into(),
        _ => rng.i64(range.clone()).to_string(),
    };
    Vec::from_iter((0..rows).map(|i| Vec::from_iter((0..cols).map(|j| cell(i, j)))))
}

fn laid_out(cells: &[Vec<String>], rng: &mut Rng) -> String {
    let between = [" ", "  ", ",", ", ", "\t", ";"][rng.usize(..6)];
    let width = [0, 0, 5][rng.usize(..3)];
    let every_other = ["", "", "", " "][rng.usize(..4)];
    let cell = |(j, cell): (usize, &String)| format!("{cell:>width$}{}", every_other.repeat(j % 2));
    let rows = cells
        .iter()
        .map(|row| Vec::from_iter(row.iter().enumerate().map(cell)).join(between));
    let rows = Vec::from_iter(rows);
    match rng.u8(..6) {
        0 => format!("[[{}]]", rows.join("],[")),
        1 => format!("[[{}]]", rows.join("],\n [")),
        2 => format!("[{}]", rows.join("]\n[")),
        3 => rows.join("\r\n"),
        _ => rows.join("\n"),
    }
}

#[test]
fn the_quick_way_gives_what_the_general_one_does() {
    let mut readable = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let text = laid_out(&cells(rng), rng);
        let field = ["2", "3", "65521", "QQ", "2^4", "3^7", "2^127 - 1"][rng.usize(..7)];
        let entries = (rng.u8(..4) == 0).then_some("integers");
        // A comment at the end sends a text the general way.
        let general = outcome(&format!("{text}\n#"), field, entries);
        readable += usize::from(general.is_ok());
        assert!(
            outcome(&text, field, entries) == general,
            "{field} {entries:?}\n{text}"
        );
    }
    assert!(readable > 1000);
}
