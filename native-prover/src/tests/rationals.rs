//! Cheats over QQ, where all rests on the order of the messages and on the prime being random.

use num_bigint::BigUint;
use polycert_core::field::{PrimeField, Rational};
use polycert_core::instance::{Answer, AnyAnswer};
use polycert_core::plan::{Evidence, Opening, Stance};
use polycert_core::rational::Commitment;
use polycert_core::wire::Codec;
use polycert_core::{Error, Limits, Problem, Report, Settings, Value, Verdict};

use super::{Strategy, play, play_with, problem_over, try_to_play};

fn problem(task: &str, keys: &str) -> Problem {
    problem_over("QQ", task, keys)
}

fn matrix(text: &str) -> Answer<Rational> {
    match Value::read(text.as_bytes(), Some("QQ"), None, &Limits::default())
        .unwrap()
        .answer
    {
        AnyAnswer::Rational(answer) => Answer::Matrix(answer.as_matrix().unwrap()),
        _ => unreachable!(),
    }
}

fn polynomial(text: &str) -> Answer<Rational> {
    Answer::Polynomial(
        matrix(&format!("[[{text}]]"))
            .as_matrix()
            .unwrap()
            .entry(0, 0)
            .into_owned(),
    )
}

fn result(answer: Answer<Rational>) -> Commitment {
    Commitment::Prove(Some(answer), Vec::new())
}

fn product_of_primes(candidates: impl Iterator<Item = u64>, count: usize) -> BigUint {
    candidates
        .filter(|&n| PrimeField::new(n).is_some())
        .take(count)
        .map(BigUint::from)
        .product()
}

#[track_caller]
fn assert_unproven(report: &Report, cause: &str) {
    assert_eq!(report.verdict, Verdict::Unproven);
    assert!(
        report.result.is_none() && report.reason.as_ref().unwrap().contains(cause),
        "{:?}",
        report.reason
    );
}

fn commit(problem: &Problem, commitment: Commitment) -> Report {
    play(problem, &Strategy::Committed(commitment), None)
}

#[test]
fn being_right_modulo_many_fixed_primes_is_not_enough() {
    let below = [31, 50, 60, 62, 63].map(|bits| product_of_primes((0..1 << bits).rev(), 40));
    let mersenne = [89u32, 107, 127].map(|bits| (BigUint::from(1u8) << bits) - 1u8);
    let all: BigUint =
        below.into_iter().chain(mersenne).product::<BigUint>() * product_of_primes(0.., 200);
    let (wrong, keys) = (format!("2*x + {all}"), r#""A": [["2*x"]]"#);
    assert_unproven(
        &commit(&problem("determinant", keys), result(polynomial(&wrong))),
        "Determinant",
    );
    let claim = problem("determinant", &format!(r#"{keys}, "claim": "{wrong}""#));
    assert_unproven(&play(&claim, &Strategy::Dishonest, None), "Determinant");
    assert_eq!(
        play(&claim, &Strategy::Honest, None).verdict,
        Verdict::Refuted
    );
}

#[test]
fn a_number_has_only_one_encoding() {
    let problem = problem("determinant", r#""A": [["1/2"]], "claim": "1/2""#);
    // A correction: its tag, one coefficient, and then that number.
    let correction = |number: &[u8]| {
        play(
            &problem,
            &Strategy::Recited(vec![[&[2, 1], number].concat()]),
            None,
        )
    };
    assert_eq!(
        Commitment::Correct(polynomial("1/2")).encode(2),
        [2, 1, 5, 1, 1, 2]
    );
    let (two_quarters, padded_above, padded_below) =
        ([5, 2, 1, 4], [9, 1, 0, 1, 2], [5, 1, 2, 2, 0]);
    let (over_one, over_zero, over_nothing, minus_zero, zero_halves) =
        ([5, 1, 1, 1], [5, 1, 1, 0], [5, 1, 0], [2], [1, 1, 2]);
    for number in [
        &two_quarters[..],
        &padded_above,
        &padded_below,
        &over_one,
        &over_zero,
        &over_nothing,
        &minus_zero,
        &zero_halves,
    ] {
        assert_unproven(&correction(number), "lowest terms");
    }
    assert_unproven(
        &commit(&problem, Commitment::Correct(polynomial("1/2"))),
        "agrees with the claim",
    );
}

#[test]
fn a_prover_cannot_change_its_stance_once_it_has_seen_the_prime() {
    let later = |stance| {
        Opening::<u64> {
            stance,
            helpers: Vec::new(),
        }
        .encode(&Codec::new(&PrimeField::new(2).unwrap(), 2))
    };
    let (objection, offer) = (
        later(Stance::Object(0, Evidence::Rank(0))),
        later(Stance::Prove(None)),
    );
    let problem = problem("nonsingular", r#""A": [["x"]]"#);
    for (first, second) in [
        (Commitment::Prove(None, Vec::new()), objection),
        (Commitment::Object, offer),
    ] {
        let report = play(
            &problem,
            &Strategy::Recited(vec![first.encode(2), second]),
            None,
        );
        assert_unproven(&report, "changes its stance");
    }
}

#[test]
fn what_the_prover_sent_refutes_nothing() {
    assert_unproven(
        &commit(
            &problem("inverse", r#""A": [[2]]"#),
            result(matrix("[[1/3]]")),
        ),
        "MatMul",
    );
    let transform = |u: &str| Commitment::Prove(None, vec![matrix(u).as_matrix().unwrap()]);
    let claim = problem(
        "hermite",
        r#""A": [["2*x"]], "claim": [["x"]], "transform": true"#,
    );
    assert_unproven(&commit(&claim, transform("[[1/3]]")), "Transform");
    assert_eq!(
        commit(&claim, transform("[[1/2]]")).verdict,
        Verdict::Accepted
    );
}

#[test]
fn shapes_are_checked_before_the_prime_is_drawn() {
    let hermite = problem("hermite", r#""A": [["2*x"]]"#);
    let report = play(
        &hermite,
        &Strategy::Recited(vec![result(matrix("[[2*x]]")).encode(2)]),
        None,
    );
    assert_unproven(&report, "not monic");
    assert_eq!(report.round_trips, 1);
}

#[test]
fn a_reason_holds_nothing_that_is_true_only_modulo_the_prime() {
    for (task, keys, expected) in [
        ("determinant", r#""A": [["x/3"]], "claim": "x/2""#, "1/3*x"),
        (
            "coprime",
            r#""A": [["x^2 - 1/9", "x + 1/3"]]"#,
            "not coprime",
        ),
        ("inverse", r#""A": [["x - 1/3"]]"#, "no polynomial inverse"),
        (
            "member",
            r#""A": [["x - 1/3", 0], [0, 0]], "v": [["x", 0]]"#,
            "row space",
        ),
    ] {
        let reason = play(&problem(task, keys), &Strategy::Honest, None)
            .reason
            .unwrap();
        let longest_number = reason
            .split(|c: char| !c.is_ascii_digit())
            .map(str::len)
            .max();
        assert!(
            reason.contains(expected) && longest_number <= Some(1),
            "{reason}"
        );
    }
}

#[test]
fn a_long_number_is_refused_or_paid_for() {
    let long = result(polynomial("3^700/2^1100"));
    let with = |limit: fn(&mut Limits)| {
        let mut settings = Settings::default();
        limit(&mut settings.limits);
        try_to_play(
            &problem("determinant", r#""A": [[1]]"#),
            &Strategy::Committed(long.clone()),
            &settings,
        )
    };
    let exceeded = |outcome| match outcome {
        Err(Error::Limit { name, .. }) => name,
        other => panic!("{other:?}"),
    };
    assert_eq!(exceeded(with(|limits| limits.height = 1109)), "height");
    assert_eq!(exceeded(with(|limits| limits.height = 1)), "height");
    assert_unproven(&with(|limits| limits.height = 1110).unwrap(), "Determinant");
    assert_eq!(exceeded(with(|limits| limits.expansion = 80)), "expansion");
    assert_eq!(exceeded(with(|limits| limits.result = 30)), "result");
}

/// The reports of a cheat against primes of this many bits.
fn with_small_primes(
    problem: &Problem,
    commitment: Commitment,
    bits: u64,
    runs: u64,
) -> Vec<Report> {
    let (strategy, mut settings) = (Strategy::Committed(commitment), Settings::default());
    let run = |seed| {
        settings.experiment = Some((seed, bits));
        play_with(problem, &strategy, &settings)
    };
    (0..runs).map(run).collect()
}

#[test]
fn bad_primes_are_as_rare_as_the_bound_says() {
    // 100 of the 872 primes of 14 bits divide the error.
    let (error, runs) = (product_of_primes(1 << 13.., 100), 2000);
    let wrong = result(matrix(&format!("[[{error} + 1]]")));
    let reports = with_small_primes(
        &problem("product", r#""A": [[1]], "B": [[1]]"#),
        wrong,
        14,
        runs,
    );
    let rate = reports
        .iter()
        .filter(|report| report.verdict == Verdict::Accepted)
        .count() as f64
        / runs as f64;
    let bound = 3.0 * error.bits() as f64 / f64::from(1 << 14);
    println!(
        "bad primes: {:.1}% against a bound of {:.1}%",
        100.0 * rate,
        100.0 * bound
    );
    assert!((rate - 100.0 / 872.0).abs() < 0.025 && rate <= bound);
    assert!(
        reports
            .iter()
            .all(|report| rate <= 0.5f64.powf(report.security_bits))
    );
}

#[test]
fn a_prime_that_divides_a_denominator_gives_no_verdict() {
    let all = product_of_primes(1 << 8..1 << 9, usize::MAX);
    let (fraction, one) = (format!("[[1/{all}]]"), "[[1]]".to_owned());
    for (a, product) in [(&fraction, &one), (&one, &fraction)] {
        let problem = problem("product", &format!(r#""A": "{a}", "B": [[1]]"#));
        for report in with_small_primes(&problem, result(matrix(product)), 9, 20) {
            assert_unproven(&report, "divides a denominator");
        }
    }
}

#[test]
fn the_security_reported_is_that_of_all_errors_together() {
    // 3B is just over 2^30.6, and the product's own error is far smaller.
    let problem = problem("product", r#""A": [["x^1000"]], "B": [[0]]"#);
    let bits = with_small_primes(&problem, result(matrix("[[0]]")), 61, 1)[0].security_bits;
    assert!((30.0..30.5).contains(&bits), "{bits}");
}

#[test]
fn a_computed_basis_has_rows_of_coprime_integers() {
    for (task, keys, scaled, unscaled) in [
        ("kernel", r#""A": [[0]]"#, "[[-1]]", ["[[14/3]]", "[[2]]"]),
        (
            "kernel",
            r#""A": [[3, 2]], "side": "right""#,
            "[[2], [-3]]",
            ["[[1], [-3/2]]", "[[4], [-6]]"],
        ),
        (
            "row-basis",
            r#""A": [["x/2", 1]]"#,
            "[[x, 2]]",
            ["[[x/2, 1]]", "[[3*x, 6]]"],
        ),
        (
            "saturation",
            r#""A": [["x", "2*x"]]"#,
            "[[1, 2]]",
            ["[[1/2, 1]]", "[[5, 10]]"],
        ),
        (
            "completion",
            r#""A": [["x", 1]]"#,
            "[[1, 0]]",
            ["[[1/2, 0]]", "[[2, 0]]"],
        ),
    ] {
        let problem = problem(task, keys);
        assert_eq!(
            commit(&problem, result(matrix(scaled))).verdict,
            Verdict::Accepted,
            "{task}"
        );
        for basis in unscaled {
            assert_unproven(&commit(&problem, result(matrix(basis))), "coprime integers");
        }
    }
}
