//! Lattices with an honest prover, and with the dishonest one of `serve`.

use fastrand::Rng;
use polycert_core::{Limits, Problem, Report, Settings, Verdict};
use serde_json::{Value, json};

use super::{Strategy, last_words, play, problem_over, try_to_play};

fn read(posed: &Value) -> Problem {
    Problem::from_json(posed.to_string().as_bytes(), &Limits::default()).unwrap()
}

/// Generic, with repeated rows, with a common factor, mostly zero, or with long entries.
fn random(rows: usize, cols: usize, rng: &mut Rng) -> Value {
    let kind = rng.u8(..5);
    let mut entry = || match kind {
        0 => json!(6 * rng.i32(-3..4)),
        1 if rng.u8(..4) > 0 => json!(0),
        2 if rows.max(cols) < 8 => json!(format!("{}{:038}", rng.i128(..), rng.u64(..))),
        _ => json!(rng.i8(-5..6)),
    };
    let mut matrix = Vec::from_iter((0..rows).map(|_| Vec::from_iter((0..cols).map(|_| entry()))));
    if kind == 3 {
        for i in (1..rows).step_by(3) {
            matrix[i] = matrix[i / 2].clone();
        }
    }
    json!(matrix)
}

/// A problem of each task, with up to so many rows and columns.
fn problems(side: usize, rng: &mut Rng) -> Vec<Value> {
    let [m, n] = [(); 2].map(|()| rng.usize(side.div_ceil(2)..=side));
    let modulus = ["1", "12", "97", "340282366920938463463374607431768211456"][rng.usize(..4)];
    let mut a = |rows, cols| random(rows, cols, rng);
    let any = [
        "hermite",
        "smith",
        "kernel",
        "row-basis",
        "saturation",
        "saturated",
        "completable",
        "completion",
    ];
    let mut all = Vec::from_iter(any.map(|task| json!({"task": task, "A": a(m, n)})));
    all.extend(
        ["hermite", "smith", "row-basis"]
            .map(|task| json!({"task": task, "A": a(m, n), "transform": true})),
    );
    all.extend(
        ["hermite", "smith", "kernel"]
            .map(|task| json!({"task": task, "A": a(m, n), "quotient": modulus})),
    );
    all.extend([
        json!({"task": "smith", "A": a(n, n)}),
        json!({"task": "smith", "A": a(m, n), "generators": true}),
        json!({"task": "smith", "A": a(m, n), "generators": true, "transform": true, "quotient": modulus}),
        json!({"task": "hermite", "A": a(m, n), "echelon": "lower"}),
        json!({"task": "hermite", "A": a(m, n), "echelon": "lower", "transform": true, "quotient": modulus}),
        json!({"task": "kernel", "A": a(m, n), "side": "right"}),
        json!({"task": "kernel", "A": a(m, n), "side": "right", "quotient": modulus}),
        json!({"task": "inverse", "A": a(n, n)}),
        json!({"task": "coprime", "A": a(1, n)}),
        json!({"task": "solve", "A": a(m, n), "b": a(m, 1)}),
        json!({"task": "solve", "A": a(n, n + 2), "b": a(n, 3)}),
        json!({"task": "member", "A": a(m + 3, n), "v": a(1, n)}),
        json!({"task": "member", "A": a(m, n), "v": a(1, n), "quotient": modulus}),
        json!({"task": "subset", "A": a(3, n), "B": a(2 * n, n), "rank": n}),
        json!({"task": "same-row-space", "A": a(n + 3, n), "B": a(2 * n, n)}),
        json!({"task": "same-row-space", "A": a(m, n), "B": a(m, n), "quotient": modulus}),
    ]);
    for posed in &mut all {
        posed["field"] = "ZZ".into();
    }
    all
}

fn settle(posed: &Value) -> Report {
    let report = play(&read(posed), &Strategy::Honest, None);
    assert_ne!(
        report.verdict,
        Verdict::Unproven,
        "{posed}: {:?}",
        report.reason
    );
    assert!(report.round_trips <= 12 && report.security_bits >= 64.0);
    report
}

#[test]
fn every_task_gets_a_verdict_and_its_result_passes_as_a_claim() {
    let rng = &mut Rng::with_seed(1);
    for side in [1, 2, 3, 4, 5, 6, 7, 20] {
        for mut posed in problems(side, rng) {
            let report = settle(&posed);
            let cheated = play(&read(&posed), &Strategy::Dishonest, None);
            assert!(
                report.verdict == Verdict::Accepted || cheated.verdict != Verdict::Accepted,
                "{posed}"
            );
            if let Some(result) = report.result {
                posed["claim"] = json!(result);
                assert_eq!(settle(&posed).verdict, Verdict::Accepted, "{posed}");
            }
        }
    }
}

#[test]
fn a_long_last_factor_is_proved_without_its_column() {
    let rng = &mut Rng::with_seed(2);
    for scale in [1, 6] {
        let a = Vec::from_iter(
            (0..30)
                .map(|_| Vec::from_iter((0..30).map(|_| i128::from(rng.i64(..)) * scale)))
                .map(|row| Vec::from_iter(row.iter().map(i128::to_string))),
        );
        let short = settle(&json!({"task": "smith", "field": "ZZ", "A": a}));
        let long = settle(&json!({"task": "smith", "field": "ZZ", "A": a, "generators": true}));
        assert_eq!(json!(short.result), json!(long.result));
        assert_eq!(short.verdict, Verdict::Accepted);
    }
}

#[test]
fn a_claim_in_another_convention_is_told_so() {
    for (claim, words) in [
        ("[[2, 0], [1, 3]]", "use `--echelon lower`"),
        ("[[3, 2], [0, 2]]", "SymPy's and PARI's column form"),
        ("[[3, 0], [4, 5]]", "shape of a column form"),
        ("[[1, -1], [0, 6]]", "negative or centred"),
        ("[[-1, 1], [0, 6]]", "negate that row"),
        ("[[1, 11], [0, 6]]", "only meant to be an echelon form"),
    ] {
        let report = play(
            &problem_over(
                "ZZ",
                "hermite",
                &format!(r#""A": [[1, 5], [0, 6]], "claim": {claim}"#),
            ),
            &Strategy::Honest,
            None,
        );
        assert_eq!((report.verdict, report.round_trips), (Verdict::Refuted, 0));
        assert!(
            report.reason.as_ref().unwrap().contains(words),
            "{:?}",
            report.reason
        );
    }
}

#[test]
fn what_makes_no_sense_over_the_integers_is_refused() {
    for (keys, words) in [
        (r#""task": "popov", "A": [[1]]"#, "use `hermite`"),
        (r#""task": "echelon", "A": [[1]]"#, "use `hermite`"),
        (
            r#""task": "approximant", "A": [[1]], "order": 1"#,
            "does not work over ZZ",
        ),
        (
            r#""task": "remainder", "A": [[1]], "B": [[1]]"#,
            "does not work over ZZ",
        ),
        (
            r#""task": "relations", "A": [[1]], "B": [[1]]"#,
            "does not work over ZZ",
        ),
        (
            r#""task": "member", "A": [[1]], "v": [[1]], "method": "toeplitz""#,
            "`method`",
        ),
        (
            r#""task": "hermite", "A": [["x"]]"#,
            "ZZ[x] has no normal forms",
        ),
        (
            r#""task": "hermite", "A": [[1]], "claim": [["x"]]"#,
            "ZZ[x] has no normal forms",
        ),
        (r#""task": "rank", "A": [["1/2"]]"#, "fraction"),
        (
            r#""task": "smith", "A": [[1]], "claim": ["1/2"]"#,
            "fraction",
        ),
        (
            r#""task": "hermite", "A": [[1]], "quotient": 0"#,
            "positive integer",
        ),
        (
            r#""task": "hermite", "A": [[1]], "quotient": -2"#,
            "positive integer",
        ),
        (
            r#""task": "hermite", "A": [[1]], "quotient": "1/2""#,
            "integer",
        ),
        (
            r#""task": "hermite", "A": [[1]], "quotient": "x + 1""#,
            "positive integer",
        ),
    ] {
        let error = Problem::from_json(
            format!(r#"{{"field": "ZZ", {keys}}}"#).as_bytes(),
            &Limits::default(),
        )
        .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_result_over_the_height_is_stopped_by_name() {
    let mut settings = Settings::default();
    settings.limits.height = 64;
    let problem = problem_over(
        "ZZ",
        "hermite",
        r#""A": [[1099511627776, 1], [1, 1099511627776]]"#,
    );
    assert!(
        last_words(try_to_play(&problem, &Strategy::Honest, &settings)).contains("--max-height")
    );
}
