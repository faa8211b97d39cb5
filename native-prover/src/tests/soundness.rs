//! Measured soundness: over a tiny challenge field, how often does the best cheat that we know win?
//!
//! Each false statement looks true at as many points as its degrees allow. Run with `--nocapture`
//! to see the rates.

use polycert_core::field::{Field, PrimeField};
use polycert_core::instance::Answer;
use polycert_core::plan::{Evidence, Stance};
use polycert_core::poly::Poly;
use polycert_core::{Problem, Settings, Verdict, lattice};

use super::forgeries::{forged, poly};
use super::{Strategy, lattice_forgeries, matrix, pencils, play, play_with, problem, problem_over};

/// A polynomial of this degree with all of its roots in GF(101).
fn split(degree: usize) -> String {
    (0..degree)
        .map(|root| format!("(x - {root})"))
        .collect::<Vec<_>>()
        .join("*")
}

fn measure(name: &str, problem: &Problem, strategy: &Strategy, wrong: Verdict) -> f64 {
    let bound = 0.5f64.powf(play(problem, strategy, Some(0)).security_bits);
    let runs = if bound < 0.02 { 20_000 } else { 2000 };
    let rate = (0..runs)
        .filter(|&seed| play(problem, strategy, Some(seed)).verdict == wrong)
        .count() as f64
        / runs as f64;
    println!(
        "{name}: {:.1}% against a bound of {:.1}%",
        100.0 * rate,
        100.0 * bound
    );
    // Some cheats meet their bound exactly, so a rate may exceed it by three standard deviations.
    assert!(
        bound < 0.9 && rate <= bound + 3.0 * (bound * (1.0 - bound) / runs as f64).sqrt(),
        "{name}"
    );
    rate
}

/// Measures a false claim, in which F stands for a split polynomial. The cheat must win sometimes,
/// or the experiment would show nothing.
fn false_claim(name: &str, task: &str, degree: usize, keys: &str) {
    let problem = problem(task, &keys.replace('F', &split(degree)));
    assert!(
        measure(name, &problem, &Strategy::Dishonest, Verdict::Accepted) > 0.0,
        "{name}"
    );
}

#[test]
fn linear_algebra() {
    false_claim("Singularity", "singular", 20, r#""A": [["F", 0], [0, 1]]"#);
    false_claim(
        "NonSingularity",
        "nonsingular",
        1,
        r#""A": [["x", 1], ["x", 1]]"#,
    );
    false_claim(
        "RankLowerBound",
        "rank-at-least",
        1,
        r#""A": [["x", 1, 1], ["x", 1, 1]], "claim": 2"#,
    );
    false_claim(
        "RankUpperBound",
        "rank-at-most",
        20,
        r#""A": [["F", 0], [0, 1]], "claim": 1"#,
    );
    false_claim(
        "Determinant",
        "determinant",
        20,
        r#""A": [["x^20", 1, 0], [0, 1, 1], [0, 0, 1]], "claim": "x^20 + F""#,
    );
    false_claim(
        "SystemSolve",
        "solve",
        20,
        r#""A": [["F + 1"]], "b": [[1]], "claim": {"v": [[1]], "denominator": 1}"#,
    );
    false_claim(
        "MatMul",
        "product",
        20,
        r#""A": [["x^10"]], "B": [["x^10"]], "claim": [["x^20 + F"]]"#,
    );
    false_claim(
        "CoPrime",
        "coprime",
        20,
        r#""A": [["(F + 1)*x", "(F + 1)*(x + 1)"]]"#,
    );
}

#[test]
fn the_attack_on_the_papers_rank_upper_bound() {
    // A prover who picks two of these 30 columns after seeing v nearly always finds a pair that
    // works.
    let row = |power| (1..=30u64).map(|node| node.pow(power)).collect::<Vec<_>>();
    let vandermonde = problem(
        "rank-at-most",
        &format!(r#""A": {:?}, "claim": 2"#, [0, 1, 2].map(row)),
    );
    assert!(
        measure(
            "RankUpperBound, 3x30 Vandermonde",
            &vandermonde,
            &Strategy::Dishonest,
            Verdict::Accepted
        ) < 0.02
    );
}

#[test]
fn row_spaces() {
    false_claim(
        "FullRankRowSpaceMembership",
        "member",
        1,
        r#""A": [["x^10"]], "v": [["x^9"]], "method": "full-rank""#,
    );
    false_claim(
        "RowSpaceMembership, [x, -x]",
        "member",
        1,
        r#""A": [["x"], ["-x"]], "v": [[1]]"#,
    );
    false_claim(
        "Toeplitz membership, [x, -x]",
        "member",
        1,
        r#""A": [["x"], ["-x"]], "v": [[1]], "method": "toeplitz""#,
    );
    false_claim(
        "RowSpaceSubset",
        "subset",
        1,
        r#""A": [["x^4"], [1]], "B": [["x^4"]]"#,
    );
    false_claim(
        "RowBasis, a smaller module",
        "row-basis",
        1,
        r#""A": [["x", 1]], "claim": [["x^2", "x"]]"#,
    );
    false_claim(
        "HermiteForm, a larger module",
        "hermite",
        1,
        r#""A": [["x^2", "x"]], "claim": [["x", 1]]"#,
    );
    false_claim(
        "ShiftedPopovForm",
        "popov",
        1,
        r#""A": [["x^2 + 1"]], "claim": [["x^2"]]"#,
    );
}

#[test]
fn saturation() {
    false_claim("Saturated", "saturated", 1, r#""A": [["x^3", "x^2"]]"#);
    false_claim(
        "UnimodularCompletable",
        "completable",
        1,
        r#""A": [["x^3", "x^2"]]"#,
    );
    false_claim(
        "SaturationBasis",
        "saturation",
        40,
        r#""A": [[1, "F"]], "claim": [[1, 0]]"#,
    );
    false_claim(
        "KernelBasis, unsaturated",
        "kernel",
        1,
        r#""A": [[1], [1]], "claim": [["x^3", "-x^3"]]"#,
    );
}

#[test]
fn beyond_the_paper() {
    false_claim("SmithForm", "smith", 1, r#""A": [["x^2"]], "claim": ["x"]"#);
    false_claim(
        "ApproximantBasis",
        "approximant",
        20,
        r#""A": [["F"]], "order": 21, "claim": [[1]]"#,
    );
    false_claim(
        "Remainder",
        "remainder",
        1,
        r#""A": [["x^5"]], "B": [["x^4"]], "claim": [["x^3"]]"#,
    );
    false_claim(
        "Relations",
        "relations",
        1,
        r#""A": [[1]], "B": [["x^4"]], "claim": [["x^4 + x^3"]]"#,
    );
    let columns = r#""A": [[1]], "b": [[1, 1]], "claim": {"v": [[1, "F + 1"]], "denominator": 1}"#;
    false_claim("SystemSolve, two columns", "solve", 20, columns);
    let cyclic = Stance::Prove(Some(Answer::Factors(vec![poly("1"), poly("x^2")])));
    let short = forged(cyclic, &["[[1, 0]]", "[[1]]", r#"{"rows": 1, "cols": 0}"#]);
    let scalar = problem("smith", r#""A": [["x", 0], [0, "x"]]"#);
    assert!(measure("SmithForm, short", &scalar, &short, Verdict::Accepted) > 0.0);
    let (split, offer) = (split(10), Stance::Prove(None));
    let transform = problem(
        "hermite",
        r#""A": [[1]], "claim": [[1]], "transform": true"#,
    );
    assert!(
        measure(
            "Transform",
            &transform,
            &forged(offer, &["[[x^2 - x + 1]]", "[[1]]"]),
            Verdict::Accepted
        ) < 0.01
    );

    let refute = |name, task, keys: &str, stance| {
        assert!(
            measure(
                name,
                &problem(task, &keys.replace('F', &split)),
                &forged(stance, &[]),
                Verdict::Refuted
            ) > 0.0,
            "{name}"
        );
    };
    let correction = Stance::Correct(Answer::Polynomial(poly(&format!("x^10 + {split}"))));
    refute(
        "Refuting a true determinant",
        "determinant",
        r#""A": [["x^10"]], "claim": "x^10""#,
        correction,
    );
    refute(
        "Refuting a true rank",
        "rank",
        r#""A": [["F"]], "claim": 1"#,
        Stance::Object(0, Evidence::Rank(0)),
    );
    let divisor = Evidence::Divisor(poly("x^10 + 1"), matrix("[[1, 1]]"));
    refute(
        "Refuting true coprimeness",
        "coprime",
        r#""A": [["x^10 + 1", "x^10 + 1 + F"]]"#,
        Stance::Object(0, divisor),
    );
    refute(
        "Refuting by a fraction",
        "member",
        r#""A": [["x"]], "v": [["x^9"]]"#,
        Stance::Object(0, Evidence::Fraction(0)),
    );
    let remainder = Evidence::Remainder {
        row: 0,
        form: matrix("[[x^3]]"),
        remainder: matrix("[[1]]"),
    };
    refute(
        "Refuting by a remainder",
        "member",
        r#""A": [["x^3"], [0]], "v": [["x^3"]]"#,
        Stance::Object(0, remainder),
    );
}

#[test]
fn constant_matrices() {
    let cheat = |name, task, a: Vec<Vec<u64>>, value: &str, helpers: &[&str]| {
        let problem = problem(task, &format!(r#""A": {a:?}"#));
        let strategy = pencils::forged(pencils::polynomial(value), helpers);
        assert!(
            measure(name, &problem, &strategy, Verdict::Accepted) > 0.0,
            "{name}"
        );
    };
    let square = |size: u64, entry: fn(u64, u64) -> u64| {
        Vec::from_iter((0..size).map(|i| Vec::from_iter((0..size).map(|j| entry(i, j)))))
    };
    let vandermonde = square(6, |i, j| (i + 1).pow(j as u32) % 101);
    cheat(
        "Determinant, two blocks",
        "determinant",
        vandermonde,
        "1",
        &[],
    );

    // The first row has the relation x^10, and so also x^10 * (x + 1). U holds an h for which
    // (x + 1) * h is 1 at ten points.
    let field = PrimeField::new(101).unwrap();
    let roots = poly(&split(10));
    let scaled = roots.scale(&field, field.invert(roots.evaluate(&field, 100)));
    let (h, _) = Poly::one()
        .sub(&field, &scaled)
        .div_rem(&field, &poly("x + 1"));
    let u = Vec::from_iter(h.iter().rev().chain(&[0]).map(|&c| [c]));
    let v = format!("[[1{}]]", ", 0".repeat(10));
    let shift = square(11, |i, j| u64::from(j == i + 1 && j < 10));
    let helpers = [&v, &format!("{u:?}"), "[[x^11 + x^10]]"];
    cheat("Presentation", "charpoly", shift, "x^11 + x^10", &helpers);

    let nothing = r#"{"rows": 1, "cols": 0}"#;
    let helpers = [nothing, "[[1, 0]]", "[[1], [0]]", nothing];
    cheat(
        "Annihilation",
        "minpoly",
        square(2, |i, j| i * j),
        "x",
        &helpers,
    );
}

#[test]
fn sparse_matrices() {
    let cheat = |name, task, keys: &str, stance, helpers: &[&str], wrong| {
        let problem = problem(task, &format!(r#""A": {keys}"#));
        assert!(
            measure(name, &problem, &pencils::forged(stance, helpers), wrong) > 0.0,
            "{name}"
        );
    };
    let identity = "[[1, 0], [0, 1]]";
    let full_rank = Stance::Prove(Some(Answer::Integer(2)));
    cheat(
        "Pivots",
        "rank",
        "[[1, 1], [1, 1]]",
        full_rank,
        &[identity; 4],
        Verdict::Accepted,
    );
    let diagonal =
        Vec::from_iter((0..10).map(|i| Vec::from_iter((0..10).map(|j| u8::from(i == j)))));
    let helpers = [&format!("{diagonal:?}"), r#"{"rows": 1, "cols": 0}"#];
    let lie = pencils::polynomial(&format!("x^10 + {}", split(10)));
    cheat(
        "Blocks",
        "charpoly",
        &format!("{:?}", [[0; 10]; 10]),
        lie,
        &helpers,
        Verdict::Accepted,
    );
    let objection = Stance::Object(0, Evidence::Annihilator(matrix("[[1]]")));
    cheat(
        "Refuting by a cokernel row",
        "solve",
        r#"[[1]], "b": [[1]]"#,
        objection,
        &[],
        Verdict::Refuted,
    );
}

/// The prime is forced down to 12 bits. A cheat wins at the primes that divide its error, or as it would
/// over that field.
#[test]
fn lattices() {
    let cheat = |name, task, keys: &str, stance, helpers: &str, wrong| {
        let problem = problem_over("ZZ", task, &format!(r#""A": {keys}"#));
        let strategy = lattice_forgeries::forged(stance, helpers);
        let wins = |&seed: &u64| {
            let mut settings = Settings::default();
            settings.experiment = Some((seed, 12));
            play_with(&problem, &strategy, &settings).verdict == wrong
        };
        let rate = (0..2000).filter(wins).count() as f64 / 2000.0;
        // Five of the 255 primes are bad, and at any other a false identity passes on one vector in p.
        let bound: f64 = 5.0 / 255.0 + 1.0 / 2053.0;
        println!(
            "{name}: {:.1}% against a bound of {:.1}%",
            100.0 * rate,
            100.0 * bound
        );
        assert!(
            rate > 0.0 && rate <= bound + 3.0 * (bound * (1.0 - bound) / 2000.0).sqrt(),
            "{name}"
        );
    };
    let half = (2053u64 * 2063 * 2069 * 2081 * 2083).div_ceil(2);
    let helpers = format!(
        "0x1 {}",
        lattice_forgeries::minor(2, &half.to_string(), ["1", "1"])
    );
    cheat(
        "Minors",
        "hermite",
        "[[2]]",
        lattice_forgeries::result("1"),
        &helpers,
        Verdict::Accepted,
    );
    cheat(
        "Refuting by a character",
        "member",
        r#"[[2]], "v": [[4]]"#,
        lattice::Stance::Object(0),
        &format!("0 1 1 2 {} 1", half + 1),
        Verdict::Refuted,
    );
    cheat(
        "LeastDenominator",
        "solve",
        r#"[[2]], "b": [[1]]"#,
        lattice_forgeries::solution("2", "4"),
        &format!("1 1 1 2 2 0;{half}"),
        Verdict::Accepted,
    );
}

#[test]
fn fractions_and_series() {
    false_claim(
        "A determinant over K(x)",
        "determinant",
        20,
        r#""A": [["1/x"]], "claim": "(1 + F)/x""#,
    );
    false_claim(
        "EchelonForm",
        "echelon",
        20,
        r#""A": [["x", 1]], "claim": [[1, "(1 + F)/x"]]"#,
    );
    false_claim(
        "Series",
        "series",
        20,
        r#""A": [["1 - x"]], "b": [[0]], "start": 1000, "order": 21, "claim": [["F"]]"#,
    );
}

#[test]
fn the_security_reported_is_that_of_the_challenge_field() {
    // The error is D + 4n = 11 elements of GF(7^25).
    let posed = problem_over(
        "7",
        "determinant",
        r#""A": [["x^2 + 1", "x"], ["3", "x + 6"]]"#,
    );
    let report = play_with(&posed, &Strategy::Honest, &Settings::default());
    assert_eq!(report.security_bits, 66.7);
}
