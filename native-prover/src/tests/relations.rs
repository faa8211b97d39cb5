//! Forgeries of relations, of results modulo a polynomial, of completions, and of several solutions
//! at once.

use polycert_core::Verdict;
use polycert_core::instance::Answer;
use polycert_core::plan::Stance;

use super::forgeries::{fails, poly, result};
use super::{Strategy, matrix, play, problem};

#[test]
fn a_basis_of_relations_has_each_of_its_properties() {
    // Either way the basis is x^2, and G is x.
    for (task, keys) in [
        ("relations", r#""A": [["x"]], "B": [["x^3"]]"#),
        ("kernel", r#""A": [["x"]], "quotient": "x^3""#),
        (
            "kernel",
            r#""A": [["x"]], "quotient": "x^3", "side": "right""#,
        ),
    ] {
        fails(task, keys, result("[[x^3]]"), &["[[x]]"], "do not add up");
        fails(task, keys, result("[[x^2]]"), &[], "do not add up");
        fails(
            task,
            keys,
            result("[[x^3]]"),
            &[],
            "RelationBasis > RowSpaceSubset",
        );
        fails(
            task,
            keys,
            result("[[x]]"),
            &["[[x^2]]"],
            "RelationBasis > RowSpaceSubset",
        );
        fails(task, keys, result("[[2*x^2]]"), &["[[x]]"], "not monic");
        fails(task, keys, result("[[0]]"), &["[[x]]"], "none is zero");
        fails(
            task,
            keys,
            result("[[x^2]]"),
            &["[[0]]"],
            "not a nonsingular normal form",
        );
        fails(
            task,
            keys,
            result("[[x^2]]"),
            &["[[x, 0]]"],
            "instead of 1x1",
        );
        fails(
            task,
            keys,
            result("[[x^2]]"),
            &["[[x]]", "[[x]]"],
            "helper matrices",
        );
    }
    let two_rows = r#""A": [[1], [0]], "B": [["x"]]"#;
    fails(
        "relations",
        two_rows,
        result("[[x, 0]]"),
        &[],
        "exactly 2 vectors",
    );
    fails(
        "relations",
        two_rows,
        result("[[x, 0], [0, 1], [0, 0]]"),
        &[],
        "exactly 2 vectors",
    );
    // The diagonal of this G has degree 1, and its determinant 2.
    let zero = r#""A": [[0, 0]], "B": [["x", 0], [0, "x"]]"#;
    fails(
        "relations",
        zero,
        result("[[x]]"),
        &["[[x, x], [x, 0]]"],
        "not a nonsingular normal form",
    );
    let unreduced = r#""A": [[0, 0]], "B": [[1, "x"], [0, 1]]"#;
    fails(
        "relations",
        unreduced,
        result("[[x]]"),
        &[],
        "RelationBasis > NonSingularity",
    );
}

#[test]
fn a_quotient_adds_its_multiples_and_nothing_else() {
    let keys = r#""A": [["x^2 + x"]], "quotient": "x^2""#;
    for task in ["hermite", "popov"] {
        fails(task, keys, result("[[x^2 + x]]"), &[], "RowSpaceSubset");
        fails(task, keys, result("[[1]]"), &[], "RowSpaceSubset");
    }
    fails(
        "member",
        &format!(r#"{keys}, "v": [[1]]"#),
        Stance::Prove(None),
        &[],
        "RowSpaceMembership",
    );
    for task in ["subset", "same-row-space"] {
        fails(
            task,
            &format!(r#"{keys}, "B": [[0]]"#),
            Stance::Prove(None),
            &[],
            "RowSpaceSubset",
        );
    }
}

#[test]
fn a_quotient_counts_on_the_side_that_the_task_asks_about() {
    let honest = |task, keys| play(&problem(task, keys), &Strategy::Honest, None);
    assert_eq!(
        honest("subset", r#""A": [["x^2"]], "B": [[0]], "quotient": "x""#).verdict,
        Verdict::Accepted
    );
    let right = r#""A": [[1, 0]], "side": "right", "quotient": "x", "claim": [["x", 0], [0, 1]]"#;
    assert_eq!(honest("kernel", right).verdict, Verdict::Accepted);
}

#[test]
fn one_column_is_not_projected() {
    // A random weight would hide this error once in 101 runs.
    let wrong = problem(
        "solve",
        r#""A": [[1]], "b": [[1]], "claim": {"v": [[2]], "denominator": 1}"#,
    );
    assert!(
        (0..600)
            .all(|seed| play(&wrong, &Strategy::Dishonest, Some(seed)).verdict == Verdict::Refuted)
    );
}

#[test]
fn a_completion_makes_the_matrix_unimodular() {
    let keys = r#""A": [["x", 1]]"#;
    fails(
        "completion",
        keys,
        result("[[0, 1]]"),
        &["[[1]]"],
        "Completion > Determinant",
    );
    fails(
        "completion",
        keys,
        result("[[0, 0]]"),
        &["[[0]]"],
        "not a nonzero constant",
    );
    fails(
        "completion",
        keys,
        result("[[1, 0], [0, 1]]"),
        &["[[1]]"],
        "the result",
    );
}

#[test]
fn every_column_of_a_solution_counts() {
    let solution =
        |v, denominator| Stance::Prove(Some(Answer::Solution(matrix(v), poly(denominator))));
    let keys = r#""A": [[1]], "b": [[1, 2]]"#;
    for wrong in ["[[1, 3]]", "[[3, 2]]", "[[2, 1]]"] {
        fails("solve", keys, solution(wrong, "1"), &[], "SystemSolve");
    }
    fails("solve", keys, solution("[[x, 2*x]]", "x"), &[], "CoPrime");
}

#[test]
fn a_wrong_basis_of_relations_is_refuted_by_the_true_one() {
    let posed = problem(
        "relations",
        r#""A": [[1]], "B": [["x"]], "claim": [["x + 1"]]"#,
    );
    assert_eq!(
        play(&posed, &Strategy::Honest, None).verdict,
        Verdict::Refuted
    );
}
