//! Problems over K(x), and series: honest runs, and openings that are wrong in exactly one way.

use fastrand::Rng;
use polycert_core::instance::{Answer, AnyInstance};
use polycert_core::plan::{Evidence, Stance};
use polycert_core::{Limits, Problem, Report, Settings, Verdict};
use serde_json::{Value, json};

use super::forgeries::{poly, result};
use super::pencils::forged;
use super::{Strategy, last_words, matrix, play, play_with, problem, problem_over};

const NO_STEPS: &str = r#"{"rows": 0, "cols": 1}"#;
const NO_QUOTIENTS: &str = r#"{"rows": 1, "cols": 0}"#;

fn over(numerators: &str, denominator: &str) -> Answer<u64> {
    Answer::Solution(matrix(numerators), poly(denominator))
}

fn fraction(numerators: &str, denominator: &str) -> Stance<u64> {
    Stance::Prove(Some(over(numerators, denominator)))
}

#[track_caller]
fn assert_stopped(problem: &Problem, stance: Stance<u64>, helpers: &[&str], cause: &str) {
    let report = play(problem, &forged(stance, helpers), None);
    let reason = report.reason.unwrap_or_default();
    assert!(
        report.verdict == Verdict::Unproven && reason.contains(cause),
        "{reason}"
    );
}

/// A problem with a claim that no reader would give.
fn with_claim(mut problem: Problem, claim: Answer<u64>) -> Problem {
    let AnyInstance::Word(instance) = &mut problem.instance else {
        unreachable!()
    };
    instance.claim = Some(claim);
    problem
}

fn honest(posed: &Value) -> Report {
    let problem = Problem::from_json(posed.to_string().as_bytes(), &Limits::default());
    play(&problem.unwrap(), &Strategy::Honest, None)
}

fn result_of(report: &Report) -> Value {
    serde_json::to_value(&report.result).unwrap()
}

#[test]
fn a_determinant_is_that_of_the_numerators_in_lowest_terms() {
    let posed = problem("determinant", r#""A": [["1/x", 0], [0, 1]]"#);
    assert_eq!(
        play(&posed, &forged(fraction("[[1]]", "x"), &["[[x]]"]), None).verdict,
        Verdict::Accepted
    );
    assert_stopped(&posed, fraction("[[2]]", "x"), &["[[2*x]]"], "Determinant");
    assert_stopped(&posed, fraction("[[2]]", "x"), &["[[x]]"], "MatMul");
    assert_stopped(&posed, fraction("[[x]]", "x^2"), &["[[x]]"], "CoPrime");
    assert_stopped(&posed, fraction("[[2]]", "2*x"), &["[[x]]"], "not monic");
    assert_stopped(&posed, fraction("[[0]]", "0"), &["[[x]]"], "is zero");
    assert_stopped(&posed, fraction("[[1, 1]]", "x"), &["[[x]]"], "must be 1x1");
    assert_stopped(
        &posed,
        fraction("[[1]]", "x"),
        &["[[x, x]]"],
        "instead of 1x1",
    );
    assert_stopped(&posed, fraction("[[1]]", "x"), &[], "is missing");
}

#[test]
fn a_claim_is_judged_only_in_a_form_that_a_report_can_show() {
    for (task, claim) in [
        ("determinant", over("[[2]]", "2*x")),
        ("determinant", over("[[1]]", "0")),
        ("inverse", over("[[2*x]]", "2")),
        ("smith", Answer::Matrix(matrix("[[2], [2*x]]"))),
    ] {
        let posed = with_claim(problem(task, r#""A": [["1/x"]]"#), claim);
        let AnyInstance::Word(instance) = posed.instance else {
            unreachable!()
        };
        let refusal = instance.validate(&Limits::default()).unwrap_err();
        assert!(refusal.to_string().contains("claim is not monic"), "{task}");
    }
    let one_row = with_claim(
        problem("smith", r#""A": [["1/x"]]"#),
        Answer::Matrix(matrix("[[1]]")),
    );
    let AnyInstance::Word(instance) = one_row.instance else {
        unreachable!()
    };
    assert!(instance.validate(&Limits::default()).is_err());
}

#[test]
fn a_claim_need_not_be_in_lowest_terms_and_cannot_be_corrected_for_that() {
    let posed = with_claim(
        problem("determinant", r#""A": [["1/x"]]"#),
        over("[[x + 1]]", "x^2 + x"),
    );
    assert_eq!(
        play(&posed, &Strategy::Honest, None).verdict,
        Verdict::Accepted
    );
    assert_stopped(
        &posed,
        Stance::Correct(over("[[1]]", "x")),
        &["[[1]]"],
        "RankLowerBound",
    );
    let exact = with_claim(posed, over("[[1]]", "x"));
    assert_stopped(
        &exact,
        Stance::Correct(over("[[1]]", "x")),
        &["[[1]]"],
        "agrees with the claim",
    );

    let smith = |claim| {
        with_claim(
            problem("smith", r#""A": [["1/x"]]"#),
            Answer::Matrix(matrix(claim)),
        )
    };
    let verdict = |claim| play(&smith(claim), &Strategy::Honest, None).verdict;
    assert_eq!(verdict("[[x], [x^2]]"), Verdict::Accepted);
    for claim in ["[[0], [1]]", "[[1], [x^2]]", "[[x], [x]]"] {
        assert_eq!(verdict(claim), Verdict::Refuted, "{claim}");
    }
}

#[test]
fn each_factor_of_a_smith_mcmillan_form_is_proved() {
    let posed = problem("smith", r#""A": [["(x + 1)/x"]]"#);
    let helpers = |of_numerators| ["[[1]]", "[[1]]", NO_QUOTIENTS, of_numerators];
    assert_eq!(
        play(
            &posed,
            &forged(result("[[x + 1], [x]]"), &helpers("[[x + 1]]")),
            None
        )
        .verdict,
        Verdict::Accepted
    );
    for (lie, of_numerators, cause) in [
        ("[[x + 2], [x]]", "[[x + 2]]", "Presentation"),
        ("[[1], [x]]", "[[x + 1]]", "Fractions > MatMul"),
        ("[[x^2 + x], [x^2]]", "[[x + 1]]", "CoPrime"),
        ("[[2*x + 2], [2*x]]", "[[x + 1]]", "not monic"),
        ("[[x + 1], [2*x]]", "[[x + 1]]", "not monic"),
        ("[[x + 1, 1], [x, 1]]", "[[x + 1]]", "at most 1"),
        ("[[x + 1]]", "[[x + 1]]", "2 rows"),
    ] {
        assert_stopped(&posed, result(lie), &helpers(of_numerators), cause);
    }
}

#[test]
fn each_identity_counts_every_denominator() {
    for (task, keys, [numerators, denominator], check) in [
        (
            "product",
            r#""A": [["1/x"]], "B": [["1/(x+1)"]]"#,
            ["1", "x*(x + 1)"],
            "MatMul",
        ),
        (
            "solve",
            r#""A": [["1/x"]], "b": [["1/(x+1)"]]"#,
            ["x", "x + 1"],
            "SystemSolve",
        ),
        ("inverse", r#""A": [["(x+1)/x"]]"#, ["x", "x + 1"], "MatMul"),
    ] {
        let posed = problem(task, keys);
        let stance = |above: &str, below: &str| {
            fraction(
                &format!("[[{numerators}*{above}]]"),
                &format!("({denominator})*{below}"),
            )
        };
        assert_eq!(
            play(&posed, &forged(stance("1", "1"), &[]), None).verdict,
            Verdict::Accepted
        );
        for (above, below, cause) in [
            ("x", "1", check),
            ("1", "x", check),
            ("(x+1)", "1", check),
            ("x", "x", "CoPrime"),
        ] {
            assert_stopped(&posed, stance(above, below), &[], cause);
        }
        assert_stopped(&posed, stance("1", "1"), &["[[1]]"], "1 helper matrices");
    }
    let invertible = problem("inverse", r#""A": [["x"]], "fractions": true"#);
    assert_stopped(
        &invertible,
        Stance::Object(0, Evidence::Determinant(poly("x"))),
        &[],
        "does not fit",
    );
    assert_stopped(
        &invertible,
        Stance::Object(0, Evidence::Rank(1)),
        &[],
        "agrees",
    );
}

#[test]
fn an_echelon_form_has_its_shape_and_spans_neither_more_nor_less() {
    let line = problem("echelon", r#""A": [["x", 1], ["x", 1]]"#);
    let plane = problem("echelon", r#""A": [["x", 1], [0, 1]]"#);
    for (posed, form, denominator, cause) in [
        (&line, "[[1, 0], [0, 1]]", "1", "RankLowerBound"),
        (&line, "[[x, 2]]", "x", "MatMul"),
        (&line, "[[x, 1], [0, 0]]", "x", "zero row"),
        (&line, "[[x, 1]]", "1", "is not 1"),
        (&line, "[[x^2, x]]", "x^2", "CoPrime"),
        (&plane, "[[1, 1], [0, 1]]", "1", "above a pivot"),
        (&plane, "[[0, 1], [1, 0]]", "1", "not to the right"),
    ] {
        assert_stopped(posed, fraction(form, denominator), &[], cause);
    }
    let padded = json!({"task": "echelon", "field": 7, "A": [["x", 1], ["x", 1]], "claim": [[1, "1/x"], [0, 0]]});
    assert_eq!(honest(&padded).verdict, Verdict::Accepted);
}

#[test]
fn the_helpers_of_a_series_are_proved() {
    let posed = problem("series", r#""A": [["1 - 2*x"]], "b": [[0]], "start": 4"#);
    let zero = || result("[[0]]");
    assert_eq!(
        play(
            &posed,
            &forged(zero(), &["[[1 - 2*x]]", "[[2]]", "[[1]]"]),
            None
        )
        .verdict,
        Verdict::Accepted
    );
    assert_stopped(
        &posed,
        zero(),
        &["[[1 - 2*x]]", "[[3]]", "[[1]]"],
        "FarTerms > MatMul",
    );
    assert_stopped(
        &posed,
        zero(),
        &["[[1 - 2*x]]", NO_STEPS, "[[1]]"],
        "instead of 1x1",
    );
    assert_stopped(
        &posed,
        zero(),
        &["[[1 - 2*x]]", "[[2]]", NO_STEPS],
        "instead of 1x1",
    );
    assert_stopped(
        &posed,
        zero(),
        &["[[1, 1]]", "[[2]]", "[[1]]"],
        "instead of 1x1",
    );
    assert_stopped(
        &posed,
        result("[[x]]"),
        &["[[1 - 2*x]]", "[[2]]", "[[1]]"],
        "below the order",
    );
    let near = problem("series", r#""A": [["1 - 2*x"]], "b": [[1]]"#);
    assert_stopped(
        &near,
        zero(),
        &["[[0]]", NO_STEPS, NO_STEPS],
        "not 1 at zero",
    );
    assert_stopped(
        &near,
        Stance::Object(0, Evidence::Rank(0)),
        &[],
        "RankUpperBound",
    );
    let singular = problem("series", r#""A": [["x"]], "b": [[0]]"#);
    assert_stopped(
        &singular,
        zero(),
        &["[[1]]", NO_STEPS, NO_STEPS],
        "NonSingularity",
    );
}

#[test]
fn every_task_gets_a_verdict_and_its_result_passes_as_a_claim() {
    let mut rng = Rng::with_seed(3);
    let entries = [
        "0",
        "1",
        "x",
        "x^2 + 1",
        "x^-1",
        "1/(x + 1)",
        "x/(x^2 + 1)",
        "(x - 1)/(x + 1)^2",
    ];
    for round in 0..240 {
        let field = ["2", "101", "QQ", "2^3", "2^89-1"][round % 5];
        let task = [
            "determinant",
            "inverse",
            "product",
            "solve",
            "smith",
            "echelon",
            "kernel",
            "series",
        ][round % 8];
        let rows = rng.usize(0..4);
        let cols = if ["determinant", "inverse", "series"].contains(&task) {
            rows
        } else {
            rng.usize(0..4)
        };
        let choices = if task == "series" {
            4
        } else {
            [2, 4, 8, 8][rng.usize(..4)]
        };
        let mut random = |rows: usize, cols: usize| match rows * cols {
            0 => json!({"rows": rows, "cols": cols}),
            _ => (0..rows)
                .map(|_| {
                    (0..cols)
                        .map(|_| entries[rng.usize(..choices)])
                        .collect::<Value>()
                })
                .collect(),
        };
        let mut posed = json!({"task": task, "field": field, "A": random(rows, cols)});
        match task {
            "product" => posed["B"] = random(cols, 2),
            "solve" | "series" => posed["b"] = random(rows, 1 + round % 3),
            "smith" => posed["transform"] = (round % 3 == 0).into(),
            _ => {}
        }
        match task {
            "series" => posed["start"] = round.into(),
            _ => posed["fractions"] = true.into(),
        }
        let report = honest(&posed);
        assert!(
            report.verdict != Verdict::Unproven && report.round_trips <= 12,
            "{posed}: {:?}",
            report.reason
        );
        if report.verdict == Verdict::Accepted {
            posed["claim"] = result_of(&report);
            assert_eq!(result_of(&honest(&posed)), posed["claim"], "{posed}");
        } else {
            assert!(["inverse", "solve", "series"].contains(&task), "{posed}");
        }
    }
}

#[test]
fn a_refutation_names_the_true_fraction() {
    for (task, claim, reason) in [
        (
            "determinant",
            json!("1/x"),
            "the determinant is (x + 1)/(x)",
        ),
        ("smith", json!(["1/x", "1"]), "factor 2 is x + 1"),
        ("smith", json!(["1/x"]), "A has rank 2, not 1"),
    ] {
        let posed =
            json!({"task": task, "field": "QQ", "A": [["1/x", 0], [0, "x + 1"]], "claim": claim});
        assert_eq!(honest(&posed).reason.unwrap(), reason);
    }
}

#[test]
fn entries_keep_their_common_denominator_when_cancelling_costs_too_much() {
    let posed = problem(
        "inverse",
        r#""A": [["x + 1", 0], [0, "x + 2"]], "fractions": true"#,
    );
    let mut settings = Settings::default();
    assert_eq!(
        result_of(&play_with(&posed, &Strategy::Honest, &settings))[0][0],
        "(1)/(x + 1)"
    );
    settings.limits.expansion = 5;
    let report = play_with(&posed, &Strategy::Honest, &settings);
    assert_eq!(result_of(&report)[0][0], "(x + 2)/(x^2 + 3*x + 2)");
    assert!(report.notes[0].contains("--max-expansion"));
}

#[test]
fn far_terms_over_the_rationals_are_refused_only_if_they_grow() {
    let far = |a: &str| {
        problem_over(
            "QQ",
            "series",
            &format!(r#""A": [["{a}"]], "b": [[1]], "start": "10^18""#),
        )
    };
    let linear = play(&far("(1 - x)^2*(1 + x)"), &Strategy::Honest, None);
    assert_eq!(result_of(&linear), json!([["500000000000000001"]]));
    for a in ["1 - x - x^2", "1 - 3*x + x^2", "2 - x"] {
        let refusal = last_words(crate::Prover::local().run(&far(a), &Settings::default()));
        assert!(refusal.contains("--max-height"), "{refusal}");
    }
}

#[test]
fn an_encoded_problem_has_monic_denominators_and_a_bounded_start() {
    let refusal =
        |task: &str, keys: &str, change: &dyn Fn(&mut polycert_core::instance::Instance<_>)| {
            let mut posed = problem(task, keys);
            let AnyInstance::Word(instance) = &mut posed.instance else {
                unreachable!()
            };
            change(instance);
            AnyInstance::decode(&posed.instance.encode(3), 3, &Limits::default())
                .unwrap_err()
                .to_string()
        };
    for denominator in ["0", "2*x"] {
        assert!(
            refusal("rank", r#""A": [["1/x"]]"#, &|instance| instance
                .denominators[0] =
                poly(denominator))
            .contains("not monic")
        );
    }
    let furthest = r#""A": [[1]], "b": [[1]], "start": "10^18""#;
    assert!(
        refusal("series", furthest, &|instance| instance.options.start += 1).contains("too large")
    );
}

#[test]
fn a_claimed_solution_may_have_any_nonzero_denominator() {
    let claim = json!({"v": ["2*x"], "denominator": 2});
    let report =
        honest(&json!({"task": "solve", "field": 7, "A": [["1/x"]], "b": [[1]], "claim": claim}));
    assert_eq!(report.verdict, Verdict::Accepted);
}

#[test]
fn a_determinant_counts_its_denominator_once_for_each_row() {
    let mut limits = Limits::default();
    limits.degree = 12;
    for (task, power, is_taken) in [
        ("determinant", 4, true),
        ("determinant", 5, false),
        ("rank", 5, true),
    ] {
        let a = json!([[format!("x^-{power}"), 0, 0], [0, 0, 0], [0, 0, 0]]);
        let posed = json!({"task": task, "field": 7, "A": a}).to_string();
        assert_eq!(
            Problem::from_json(posed.as_bytes(), &limits).is_ok(),
            is_taken,
            "{posed}"
        );
    }
}
