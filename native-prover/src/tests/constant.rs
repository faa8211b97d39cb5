//! Constant matrices: the packed path against the polynomial one, and forgeries of its short proofs.

use fastrand::Rng;
use polycert_core::instance::Answer;
use polycert_core::plan::Stance;
use polycert_core::{Limits, Problem, Report, Settings, Verdict};
use serde_json::{Value, json};

use super::forgeries::{factors, poly, result};
use super::pencils::{forged, polynomial};
use super::{Strategy, matrix, play, play_in_version, problem, problem_over};

const FIELDS: [&str; 9] = [
    "2",
    "3",
    "65521",
    "2305843009213693951",
    "170141183460469231731687303715884105727",
    "2^4",
    "2^8",
    "3^5",
    "QQ",
];

/// Dense, sparse, a permutation, or with repeated rows.
fn random(field: &str, rows: usize, cols: usize, rng: &mut Rng) -> Value {
    let kind = rng.u8(..5);
    let mut places = Vec::from_iter(0..rows);
    rng.shuffle(&mut places);
    let mut entry = |i: usize, j: usize| match (kind, field) {
        (0, _) if rng.u8(..6) > 0 => json!(0),
        (1, _) => json!(u8::from(places[i] == j)),
        (2, "QQ") => json!(format!("{}/{}", rng.i8(..), rng.u8(1..5))),
        _ if field.contains('^') => json!(format!("a^{}", rng.u8(..))),
        _ => json!(rng.i8(..)),
    };
    let mut matrix =
        Vec::from_iter((0..rows).map(|i| Vec::from_iter((0..cols).map(|j| entry(i, j)))));
    if kind == 3 {
        for i in (1..rows).step_by(3) {
            matrix[i] = matrix[i / 2].clone();
        }
    }
    json!(matrix)
}

fn settle(posed: &Value, version: u64) -> Report {
    let problem = Problem::from_json(posed.to_string().as_bytes(), &Limits::default()).unwrap();
    let report =
        play_in_version(version, &problem, &Strategy::Honest, &Settings::default()).unwrap();
    assert_ne!(
        report.verdict,
        Verdict::Unproven,
        "{posed}: {:?}",
        report.reason
    );
    assert!(report.round_trips <= 12);
    report
}

/// A problem of each task, with up to so many rows and columns.
fn problems(field: &str, side: usize, rng: &mut Rng) -> Vec<Value> {
    let [m, n] = [(); 2].map(|()| rng.usize(side / 2..=side));
    let shift = Vec::from_iter((0..n).map(|_| rng.i8(-2..2)));
    let claim = rng.usize(..=m);
    let mut a = |rows, cols| random(field, rows, cols, rng);
    let square = [
        "determinant",
        "inverse",
        "singular",
        "nonsingular",
        "charpoly",
        "minpoly",
        "frobenius",
    ];
    let any = [
        "rank",
        "kernel",
        "hermite",
        "row-basis",
        "saturation",
        "saturated",
        "smith",
        "completion",
    ];
    let mut all = Vec::from_iter(square.map(|task| json!({"task": task, "A": a(n, n)})));
    all.extend(any.map(|task| json!({"task": task, "A": a(m, n)})));
    all.extend([
        json!({"task": "kernel", "A": a(m, n), "side": "right"}),
        json!({"task": "hermite", "A": a(m, n), "echelon": "lower"}),
        json!({"task": "hermite", "A": a(m, n), "transform": true}),
        json!({"task": "popov", "A": a(m, n), "shift": shift}),
        json!({"task": "rank-at-least", "A": a(m, n), "claim": claim}),
        json!({"task": "rank-at-most", "A": a(m, n), "claim": claim}),
        json!({"task": "solve", "A": a(m, n), "b": a(m, 1)}),
        json!({"task": "solve", "A": a(m, n), "b": a(m, 6)}),
        json!({"task": "product", "A": a(m, n), "B": a(n, 5)}),
        json!({"task": "member", "A": a(m, n), "v": a(1, n)}),
        json!({"task": "member", "A": a(m, n), "v": a(1, n), "method": "full-rank"}),
        json!({"task": "subset", "A": a(3, n), "B": a(m, n)}),
        json!({"task": "same-row-space", "A": a(m, n), "B": a(n, n)}),
    ]);
    for posed in &mut all {
        posed["field"] = field.into();
    }
    all
}

#[test]
fn both_versions_give_the_same_verdicts_and_results() {
    for (field, seed) in FIELDS
        .into_iter()
        .flat_map(|field| (0..3).map(move |seed| (field, seed)))
    {
        for posed in problems(field, 7, &mut Rng::with_seed(seed)) {
            let [old, new] = [2, 3].map(|version| settle(&posed, version));
            assert_eq!(
                (old.verdict, json!(old.result)),
                (new.verdict, json!(new.result)),
                "{posed}"
            );
        }
    }
}

#[test]
fn matrices_of_several_panels_are_proved_over_every_field() {
    for (field, seed) in FIELDS.into_iter().zip(0..) {
        let side = if ["2", "3", "65521"].contains(&field) {
            130
        } else {
            66
        };
        for posed in problems(field, side, &mut Rng::with_seed(seed)) {
            if posed["task"] != "completion" && (field != "QQ" || posed.get("transform").is_none())
            {
                settle(&posed, 3);
            }
        }
    }
}

#[test]
fn a_characteristic_polynomial_with_many_factors_keeps_a_short_proof() {
    let diagonal = (0..96).map(|i| Vec::from_iter((0..96).map(|j| (i % 3) * u8::from(i == j))));
    let posed = json!({"task": "charpoly", "field": 65521, "A": Vec::from_iter(diagonal)});
    let report = settle(&posed, 3);
    assert!(report.proof_bytes < report.statement_bytes / 2);
}

#[track_caller]
fn fails(problem: &Problem, stance: Stance<u64>, cause: &str) {
    let report = play(problem, &forged(stance, &[]), None);
    assert_eq!(report.verdict, Verdict::Unproven);
    assert!(
        report.reason.as_ref().unwrap().contains(cause),
        "{:?}",
        report.reason
    );
}

#[test]
fn only_a_constant_staircase_is_plainly_a_basis() {
    let left = problem("kernel", r#""A": [[1], [0], [0]]"#);
    let right = problem("kernel", r#""A": [[1, 0, 0]], "side": "right""#);
    for (basis, cause) in [
        ("[[0, 1, 0], [1, 0, 1]]", "MatMul"),
        ("[[0, 1, 0]]", "RankLowerBound"),
        ("[[0, 1, 0], [0, 2, 0]]", "Saturated"),
        ("[[0, 0, 0], [0, 1, 0]]", "Saturated"),
        ("[[0, 1, 0], [0, 0, x]]", "Saturated"),
    ] {
        fails(&left, result(basis), cause);
        fails(
            &right,
            Stance::Prove(Some(Answer::Matrix(matrix(basis).transpose()))),
            cause,
        );
    }
    let modulo = problem("kernel", r#""A": [[0]], "quotient": "x""#);
    fails(&modulo, result("[[1]]"), "do not add up");
}

#[test]
fn the_other_short_proofs_keep_to_their_cases() {
    let smith = problem("smith", r#""A": [[1, 1], [1, 1]]"#);
    fails(&smith, factors("[[1, 1]]"), "RankLowerBound");
    fails(
        &smith,
        factors(r#"{"rows": 1, "cols": 0}"#),
        "RankUpperBound",
    );
    fails(&smith, factors("[[x]]"), "helper matrices");
    fails(
        &problem("smith", r#""A": [[1]], "transform": true"#),
        factors("[[1]]"),
        "helper matrices",
    );

    let determinant = |field, a| problem_over(field, "determinant", &format!(r#""A": {a}"#));
    fails(
        &determinant("2", "[[1, 1], [1, 1]]"),
        polynomial("1"),
        "NonSingularity",
    );
    fails(&determinant("2", "[[1]]"), polynomial("x"), "Determinant");
    fails(&determinant("3", "[[2]]"), polynomial("1"), "Determinant");
    fails(
        &determinant("2", r#"[["x"]]"#),
        polynomial("1"),
        "Determinant",
    );

    let solve = problem("solve", r#""A": [[2]], "b": [[2]]"#);
    let solution =
        |v, denominator| Stance::Prove(Some(Answer::Solution(matrix(v), poly(denominator))));
    fails(&solve, solution("[[2]]", "1"), "SystemSolve");
    fails(&solve, solution("[[x]]", "x"), "CoPrime");
    fails(&solve, solution("[[1]]", "x"), "SystemSolve");
}
