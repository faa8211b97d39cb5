//! Presentations of xI - M that are wrong in exactly one way.

use polycert_core::Verdict;
use polycert_core::instance::Answer;
use polycert_core::plan::{Opening, Stance};

use super::forgeries::{factors, poly};
use super::{Strategy, matrix, play, problem};

const IDENTITY: &str = "[[1, 0], [0, 1]]";
const NOTHING: &str = r#"{"rows": 1, "cols": 0}"#;
const FIRST_ROW: &str = "[[1, 0]]";
const FIRST_COLUMN: &str = "[[1], [0]]";
const LAST_COLUMN: &str = "[[0], [1]]";
/// Its minimal polynomial is x^2.
const SHIFT: &str = "[[0, 1], [0, 0]]";
/// Its minimal polynomial is x^2 - x.
const PROJECTION: &str = "[[0, 0], [0, 1]]";
const ZERO: &str = "[[0, 0], [0, 0]]";

/// An opening for the proofs of version 3.
pub fn forged(stance: Stance<u64>, helpers: &[&str]) -> Strategy {
    let helpers = helpers.iter().map(|text| matrix(text)).collect();
    Strategy::ForgedInBlocks(Opening { stance, helpers }, 3)
}

pub fn polynomial(text: &str) -> Stance<u64> {
    Stance::Prove(Some(Answer::Polynomial(poly(text))))
}

/// Why the opening is not accepted, or nothing if it is.
fn outcome(task: &str, a: &str, stance: Stance<u64>, helpers: &[&str]) -> String {
    let problem = problem(task, &format!(r#""A": "{a}""#));
    let report = play(&problem, &forged(stance, helpers), None);
    assert_ne!(report.verdict, Verdict::Refuted);
    report.reason.unwrap_or_default()
}

#[track_caller]
fn assert_stopped(outcome: String, cause: &str) {
    assert!(outcome.contains(cause), "{outcome}");
}

#[test]
fn a_characteristic_polynomial_needs_each_part_of_its_proof() {
    let charpoly =
        |a, value, helpers: [&str; 3]| outcome("charpoly", a, polynomial(value), &helpers);
    assert_eq!(
        charpoly(SHIFT, "x^2", [FIRST_ROW, LAST_COLUMN, "[[x^2]]"]),
        ""
    );
    assert_stopped(
        charpoly(SHIFT, "x^2 + 1", [FIRST_ROW, LAST_COLUMN, "[[x^2 + 1]]"]),
        "λ·F(α)·V",
    );
    // The relation holds, but it is not the least one.
    assert_stopped(
        charpoly(PROJECTION, "x^2", [FIRST_ROW, FIRST_COLUMN, "[[x^2]]"]),
        "w·U = λ",
    );
    assert_stopped(
        charpoly(SHIFT, "x^2 + 1", [FIRST_ROW, LAST_COLUMN, "[[x^2]]"]),
        "MatMul",
    );
    // The row generates only a part.
    assert_stopped(
        charpoly(ZERO, "x", [FIRST_ROW, FIRST_COLUMN, "[[x]]"]),
        "monic of degree 2",
    );
    assert_stopped(
        charpoly(SHIFT, "2*x^2", [FIRST_ROW, "[[0], [1/2]]", "[[2*x^2]]"]),
        "monic of degree 2",
    );
    assert_stopped(
        charpoly(
            "[[0, 1], [1, 0]]",
            "x^2",
            [IDENTITY, IDENTITY, "[[x, -1], [-1, x]]"],
        ),
        "lower triangular",
    );
    assert_stopped(
        charpoly(ZERO, "x^2", [IDENTITY, IDENTITY, "[[x, 0], [x^3, x]]"]),
        "degree above 2",
    );
}

#[test]
fn the_helpers_of_a_presentation_have_their_shapes() {
    let charpoly = |helpers: &[&str]| outcome("charpoly", SHIFT, polynomial("x^2"), helpers);
    assert_stopped(charpoly(&[FIRST_ROW]), "1 helper matrices");
    assert_stopped(
        charpoly(&["[[1]]", LAST_COLUMN, "[[x^2]]"]),
        "instead of 1x2",
    );
    assert_stopped(charpoly(&[FIRST_ROW, "[[1]]", "[[x^2]]"]), "instead of 2x1");
    assert_stopped(
        charpoly(&[FIRST_ROW, LAST_COLUMN, "[[x^2, 0]]"]),
        "instead of 1x1",
    );
    assert_stopped(
        charpoly(&["[[1, x]]", LAST_COLUMN, "[[x^2]]"]),
        "not constant",
    );
    assert_stopped(
        charpoly(&[FIRST_ROW, "[[x], [1]]", "[[x^2]]"]),
        "not constant",
    );
}

#[test]
fn invariant_factors_form_a_chain_that_fills_the_space() {
    let frobenius = |a, list, helpers: [&str; 3]| outcome("frobenius", a, factors(list), &helpers);
    assert_eq!(
        frobenius(ZERO, "[[x, x]]", [IDENTITY, IDENTITY, NOTHING]),
        ""
    );
    assert_stopped(
        frobenius(ZERO, "[[x]]", [FIRST_ROW, FIRST_COLUMN, NOTHING]),
        "add up to 2",
    );
    // These are the elementary divisors.
    assert_stopped(
        frobenius(PROJECTION, "[[x - 1, x]]", [IDENTITY, IDENTITY, "[[1]]"]),
        "MatMul",
    );

    let smith = |list| {
        outcome(
            "smith",
            "[[x, -1], [0, x]]",
            factors(list),
            &[FIRST_ROW, LAST_COLUMN, NOTHING],
        )
    };
    assert_eq!(smith("[[1, x^2]]"), "");
    assert_stopped(smith("[[x^2]]"), "has 2 invariant factors");
    assert_stopped(smith("[[x^2, 1]]"), "out of its place");
}

#[test]
fn a_minimal_polynomial_is_neither_a_divisor_nor_a_multiple() {
    let minpoly = |a, value, helpers: [&str; 4]| outcome("minpoly", a, polynomial(value), &helpers);
    let one_chain = [NOTHING, FIRST_ROW, FIRST_COLUMN, NOTHING];
    assert_eq!(minpoly(ZERO, "x", one_chain), "");
    assert_eq!(
        minpoly(ZERO, "x", ["[[x]]", IDENTITY, IDENTITY, NOTHING]),
        ""
    );
    assert_stopped(minpoly(PROJECTION, "x", one_chain), "Annihilation");
    assert_stopped(minpoly(ZERO, "x^2", one_chain), "w·U = λ");
    assert_stopped(
        minpoly(PROJECTION, "x", ["[[x - 1]]", IDENTITY, IDENTITY, "[[1]]"]),
        "MatMul",
    );
    assert_stopped(minpoly(ZERO, "x^3", one_chain), "more than 2");
    assert_stopped(
        minpoly(ZERO, "x", [FIRST_COLUMN, FIRST_ROW, FIRST_COLUMN, NOTHING]),
        "instead of 1x1",
    );
}

#[test]
fn only_a_pencil_has_a_presentation() {
    for a in [
        "[[x, x], [0, x]]",
        "[[2*x, 0], [0, x/2]]",
        "[[x^2, 0], [0, 1]]",
        "[[x, 0], [0, 1]]",
    ] {
        let helpers = [FIRST_ROW, LAST_COLUMN, "[[x^2]]"];
        assert_stopped(
            outcome("determinant", a, polynomial("x^2"), &helpers),
            "instead of 0",
        );
    }
    for keys in [
        r#""A": [["x", 1]]"#,
        r#""A": [["x"]], "quotient": "x - 1""#,
        r#""A": [["x"]], "transform": true"#,
    ] {
        let strategy = forged(factors("[[x]]"), &["[[1]]", "[[1]]", NOTHING]);
        assert_eq!(
            play(&problem("smith", keys), &strategy, None).verdict,
            Verdict::Unproven
        );
    }
}
