//! Problems with answers that SageMath computed.

use polycert_core::{Limits, Problem, Report, Settings, Verdict};
use serde_json::{Value, json};

use super::{Strategy, play, play_in_version, problem};

fn read(problem: &Value) -> Problem {
    Problem::from_json(problem.to_string().as_bytes(), &Limits::default()).unwrap()
}

fn cases() -> impl Iterator<Item = (Value, Problem)> {
    let cases = include_str!("../../tests/fixtures/cases.jsonl")
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    cases
        .inspect(|case| println!("{}", case["name"]))
        .map(|case| (case.clone(), read(&case["problem"])))
}

fn result(report: &Report) -> Value {
    serde_json::to_value(&report.result).unwrap()
}

#[test]
fn an_honest_prover_proves_what_is_true_and_refutes_what_is_false() {
    for (case, problem) in cases() {
        let report = play(&problem, &Strategy::Honest, None);
        let expected = if case["holds"] == true {
            Verdict::Accepted
        } else {
            Verdict::Refuted
        };
        assert_eq!(report.verdict, expected, "{:?}", report.reason);
        assert!(
            report.security_bits >= 64.0 && report.round_trips <= 12,
            "{}",
            report.round_trips
        );
        assert!(
            case.get("result")
                .is_none_or(|expected| *expected == result(&report))
        );
    }
}

#[test]
fn an_honest_prover_does_the_same_with_the_proofs_of_version_2() {
    for (case, problem) in cases() {
        let report = play_in_version(2, &problem, &Strategy::Honest, &Settings::default()).unwrap();
        let expected = match case["holds"] == true {
            true => Verdict::Accepted,
            false => Verdict::Refuted,
        };
        assert_eq!(report.verdict, expected, "{:?}", report.reason);
        assert!(
            case.get("result")
                .is_none_or(|expected| *expected == result(&report))
        );
    }
}

#[test]
fn an_honest_prover_succeeds_in_the_smallest_challenge_field() {
    for (_, problem) in cases().filter(|(case, _)| case["holds"] == true) {
        for seed in 0..8 {
            let report = play(&problem, &Strategy::Honest, Some(seed));
            assert_eq!(report.verdict, Verdict::Accepted, "{:?}", report.reason);
        }
    }
}

#[test]
fn a_dishonest_prover_gets_nothing_false_accepted() {
    for (case, problem) in cases() {
        let report = play(&problem, &Strategy::Dishonest, None);
        if case["holds"] == false {
            assert_ne!(report.verdict, Verdict::Accepted);
        } else if report.verdict != Verdict::Unproven {
            assert_eq!(report.verdict, Verdict::Accepted);
            assert!(
                case.get("result")
                    .is_none_or(|expected| *expected == result(&report))
            );
        }
    }
}

#[test]
fn transforms_are_certified_and_can_be_checked_apart() {
    for (mut case, _) in cases().filter(|(case, _)| case["holds"] == true) {
        let posed = &mut case["problem"];
        if ["hermite", "popov", "row-basis"].contains(&posed["task"].as_str().unwrap())
            && posed.get("quotient").is_none()
        {
            posed["transform"] = true.into();
            let transform = play(&read(posed), &Strategy::Honest, None)
                .transform
                .unwrap();
            let mut inverse = json!({"task": "inverse", "field": posed["field"], "A": transform});
            posed
                .get("modulus")
                .into_iter()
                .for_each(|modulus| inverse["modulus"] = modulus.clone());
            assert_eq!(
                play(&read(&inverse), &Strategy::Honest, None).verdict,
                Verdict::Accepted
            );
        }
    }
}

#[test]
fn a_refutation_says_what_is_wrong() {
    for (task, keys, expected) in [
        ("rank", r#""A": [["x", 1]], "claim": 0"#, "A has rank 1"),
        (
            "hermite",
            r#""A": [[1, 2], [0, "x"]], "claim": [[1, 3], [0, "x"]]"#,
            "row 1, column 2 is 2",
        ),
        (
            "kernel",
            r#""A": [[1], [1]], "claim": [["x", "-x"]]"#,
            "not saturated",
        ),
        (
            "kernel",
            r#""A": [[1], [1]], "claim": [[1, 1]]"#,
            "the claim times A is not zero",
        ),
        (
            "kernel",
            r#""A": [[1, 1]], "claim": [[1], [1]], "side": "right""#,
            "A times the claim is not zero",
        ),
        (
            "smith",
            r#""A": [[1, 0], [0, "x"]], "claim": "[[1, 0], [0, x^2]]""#,
            "factor 2 is x,",
        ),
        (
            "hermite",
            r#""A": [[1, 0]], "claim": [[1, 0]], "quotient": "x""#,
            "zero modulo the quotient",
        ),
        (
            "solve",
            r#""A": [[1]], "b": [[1, 2]], "claim": "[[x, x], [0, x]]""#,
            "differ in row 1",
        ),
        (
            "solve",
            r#""A": [[1]], "b": [[1, 2]], "claim": "[[x, x], [x, x]]""#,
            "differ in row 1",
        ),
        (
            "coprime",
            r#""A": [["x^2 - 1", "x + 1"]]"#,
            "x + 1 divides them all",
        ),
        (
            "hermite",
            r#""A": [["x", 0], [1, "x"]], "claim": [["x", 0], [1, "x"]]"#,
            "--echelon lower",
        ),
        (
            "hermite",
            r#""A": [["x", 1], [0, 1]], "claim": [["x", 1], [0, 1]]"#,
            "PARI's column form",
        ),
        (
            "hermite",
            r#""A": [["2*x"]], "claim": [["2*x"]]"#,
            "not monic",
        ),
        (
            "popov",
            r#""A": [[0, 1], ["x", 0]], "claim": [[0, 1], ["x", 0]]"#,
            "order of the rows",
        ),
    ] {
        let report = play(&problem(task, keys), &Strategy::Honest, None);
        assert!(
            report.verdict == Verdict::Refuted
                && report.reason.as_ref().unwrap().contains(expected),
            "{:?}",
            report.reason
        );
    }
}

#[test]
fn the_true_statements_that_the_paper_rejects_are_accepted() {
    for (task, keys) in [
        ("coprime", r#""A": [[1, 1]]"#),
        ("coprime", r#""A": [[0, 5]]"#),
        (
            "solve",
            r#""A": [[1]], "b": [[1]], "claim": {"v": [["x^9"]], "denominator": "x^9"}"#,
        ),
        (
            "member",
            r#""A": [[1, 2]], "v": [["x", "2*x"]], "method": "toeplitz""#,
        ),
        ("member", r#""A": [[0]], "v": [[0]], "method": "toeplitz""#),
        (
            "member",
            r#""A": {"rows": 0, "cols": 1}, "v": [[0]], "method": "toeplitz""#,
        ),
    ] {
        assert_eq!(
            play(&problem(task, keys), &Strategy::Honest, None).verdict,
            Verdict::Accepted,
            "{keys}"
        );
    }
}

#[test]
fn the_security_reported_is_the_field_over_the_error() {
    // Singularity errs at 3 points. 101^10 is the first power above 3 * 2^64.
    let report = play(
        &problem("singular", r#""A": [["x^3", 0], [0, 0]]"#),
        &Strategy::Honest,
        None,
    );
    assert_eq!(report.security_bits, 64.9);
}
