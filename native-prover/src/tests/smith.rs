//! Forgeries of a Smith form, and of the tasks about x - M that rest on one.

use polycert_core::instance::Answer;
use polycert_core::plan::Stance;
use polycert_core::{Report, Verdict};

use super::forgeries::{factors, fails, forged, poly};
use super::{Strategy, play, problem, problem_over};

const ONE: &str = "[[1]]";
const IDENTITY: &str = "[[1, 0], [0, 1]]";
const NO_QUOTIENTS: &str = r#"{"rows": 1, "cols": 0}"#;
const NO_ROWS: &str = r#"{"rows": 0, "cols": 2}"#;

fn polynomial(text: &str) -> Stance<u64> {
    Stance::Prove(Some(Answer::Polynomial(poly(text))))
}

/// The key A, with a diagonal matrix.
pub fn diagonal(entries: &[impl AsRef<str>]) -> String {
    let entry = |i: usize, j| if i == j { entries[i].as_ref() } else { "0" };
    let row = |i| (0..entries.len()).map(|j| entry(i, j)).collect::<Vec<_>>();
    format!(
        r#""A": {:?}"#,
        (0..entries.len()).map(row).collect::<Vec<_>>()
    )
}

#[test]
fn a_short_proof_has_each_of_its_parts() {
    let smith = |a: &[&str], claim, helpers: [&str; 3], cause| {
        fails("smith", &diagonal(a), factors(claim), &helpers, cause)
    };
    smith(
        &["x", "x"],
        "[[1, x^2]]",
        ["[[1, x]]", ONE, NO_QUOTIENTS],
        "SmithForm > RowSpaceSubset",
    );
    smith(
        &["x", "x^3"],
        "[[x^2, x^2]]",
        [NO_ROWS, ONE, NO_QUOTIENTS],
        "SmithForm > RowSpaceSubset",
    );
    smith(
        &["1", "x"],
        "[[1, x^2]]",
        ["[[0, 1]]", ONE, NO_QUOTIENTS],
        "SmithForm > Determinant",
    );
    smith(
        &["x", "x^2 + x + 1"],
        "[[x, x^2 + x + 1]]",
        ["[[0, 1]]", ONE, "[[x + 1]]"],
        "SmithForm > MatMul",
    );
    smith(
        &["x", "x^2"],
        "[[x, x^2]]",
        ["[[0, 1]]", ONE, NO_QUOTIENTS],
        "instead of 1x1",
    );
    smith(
        &["1", "x"],
        "[[1, x]]",
        [NO_ROWS, ONE, NO_QUOTIENTS],
        "instead of 1x2",
    );
    smith(
        &["1", "0"],
        "[[1, x]]",
        ["[[0, 1]]", "[[0]]", NO_QUOTIENTS],
        "not a nonzero constant",
    );
    smith(
        &["x", "0"],
        "[[x]]",
        [NO_ROWS, ONE, NO_QUOTIENTS],
        "square, nonsingular",
    );
    // With both rows of B, the second factor would pass too.
    smith(
        &["1", "x^2", "x^2"],
        "[[1, x, x^3]]",
        ["[[0, 1, 0], [0, 0, 1]]", ONE, "[[x^2]]"],
        "RowSpaceSubset",
    );
    let tall = r#""A": [[1, 0], [0, 1], [0, 0]]"#;
    fails(
        "smith",
        tall,
        factors("[[1, 1]]"),
        &[NO_ROWS, ONE, NO_QUOTIENTS],
        "square, nonsingular",
    );
}

#[test]
fn a_short_proof_needs_no_more_than_is_documented() {
    let accepted = |a: &[&str], helpers: [&str; 3]| -> Report {
        let claim = factors(&format!("[[{}]]", a.join(", ")));
        let report = play(
            &problem("smith", &diagonal(a)),
            &forged(claim, &helpers),
            None,
        );
        assert_eq!(report.verdict, Verdict::Accepted, "{:?}", report.reason);
        report
    };
    let b = "[[0, 0, 0, 1], [0, 0, 1, 0], [0, 1, 0, 0]]";
    accepted(&["1", "x", "x", "x^2"], [b, ONE, "[[x]]"]);
    accepted(&["x", "x"], [NO_ROWS, ONE, NO_QUOTIENTS]);
    let alone = accepted(&["x"], [r#"{"rows": 0, "cols": 1}"#, ONE, NO_QUOTIENTS]);
    assert_eq!(
        alone.round_trips,
        play(
            &problem("determinant", &diagonal(&["2*x"])),
            &Strategy::Honest,
            None
        )
        .round_trips
    );
}

#[test]
fn round_trips_do_not_grow_with_the_number_of_distinct_factors() {
    let entries: Vec<_> = (0..24)
        .map(|i| format!("x^{}*(x + 1)^{}", i / 2, i / 5))
        .collect();
    for seed in 0..4 {
        let report = play(
            &problem_over("2", "smith", &diagonal(&entries)),
            &Strategy::Honest,
            Some(seed),
        );
        assert!(
            report.verdict == Verdict::Accepted && report.round_trips <= 12,
            "{report:?}"
        );
    }
}

#[test]
fn both_transforms_are_certified() {
    let (single, pair) = [diagonal(&["x"]), diagonal(&["x", "x + 1"])]
        .map(|a| a + r#", "transform": true"#)
        .into();
    let square = || factors("[[x^2]]");
    fails(
        "smith",
        &single,
        square(),
        &[ONE, ONE, ONE, ONE, NO_QUOTIENTS],
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        &single,
        square(),
        &["[[x]]", ONE, ONE, ONE, NO_QUOTIENTS],
        "SmithForm > Determinant",
    );
    fails(
        "smith",
        &single,
        square(),
        &[ONE, "[[x]]", ONE, ONE, NO_QUOTIENTS],
        "SmithForm > Determinant",
    );
    fails(
        "smith",
        &single,
        square(),
        &[IDENTITY, ONE, ONE, ONE, NO_QUOTIENTS],
        "instead of 1x1",
    );
    fails(
        "smith",
        &single,
        square(),
        &[ONE, IDENTITY, ONE, ONE, NO_QUOTIENTS],
        "instead of 1x1",
    );
    fails(
        "smith",
        &single,
        factors("[[x]]"),
        &[ONE, ONE, NO_QUOTIENTS],
        "helper matrices",
    );
    fails(
        "smith",
        &pair,
        factors("[[x, x + 1]]"),
        &[IDENTITY, IDENTITY, ONE, ONE, ONE],
        "SmithForm > MatMul",
    );
}

#[test]
fn the_polynomials_of_a_constant_matrix_cannot_be_forged() {
    let (identity, empty) = (&diagonal(&["1", "1"]), r#""A": {"rows": 0, "cols": 0}"#);
    fails(
        "charpoly",
        identity,
        polynomial("x^2 - 1"),
        &[],
        "Determinant",
    );

    let square = || polynomial("(x - 1)^2");
    fails(
        "minpoly",
        identity,
        square(),
        &[ONE, "[[1, 0]]", ONE, NO_QUOTIENTS],
        "RowSpaceSubset",
    );
    fails("minpoly", identity, square(), &[], "are missing");
    fails(
        "minpoly",
        identity,
        square(),
        &[NO_QUOTIENTS, NO_ROWS, ONE, NO_QUOTIENTS],
        "instead of 1x1",
    );
    fails(
        "minpoly",
        identity,
        polynomial("x - 1"),
        &["[[0]]", NO_ROWS, ONE, NO_QUOTIENTS],
        "not monic",
    );
    fails(
        "minpoly",
        identity,
        polynomial("2*x - 2"),
        &["[[x - 1]]", NO_ROWS, ONE, NO_QUOTIENTS],
        "is monic",
    );
    fails(
        "minpoly",
        empty,
        polynomial("1"),
        &[NO_QUOTIENTS],
        "helper matrices",
    );

    let helpers = &["[[1, 0]]", ONE, NO_QUOTIENTS];
    fails(
        "frobenius",
        identity,
        factors("[[(x - 1)^2]]"),
        helpers,
        "RowSpaceSubset",
    );
    fails(
        "frobenius",
        &diagonal(&["1", "2"]),
        factors("[[1, (x - 1)*(x - 2)]]"),
        helpers,
        "leave out the ones",
    );
    fails(
        "frobenius",
        identity,
        factors("[[x, x, x]]"),
        helpers,
        "at most 2",
    );
}

#[test]
fn a_transform_follows_the_zero_rows_of_a_claimed_form() {
    let posed = problem(
        "hermite",
        r#""A": [["x"], [0]], "claim": [[0], ["x"]], "transform": true"#,
    );
    let transform = serde_json::json!(play(&posed, &Strategy::Honest, None).transform);
    assert_eq!([&transform[0][0], &transform[1][0]], ["0", "1"]);
}
