//! Openings that are wrong in exactly one way, one for each thing that a plan asks for.

use polycert_core::instance::{Answer, polys_of};
use polycert_core::plan::{Evidence, Opening, Stance};
use polycert_core::poly::Poly;
use polycert_core::{Settings, Verdict};

use super::{Strategy, last_words, matrix, play, problem, try_to_play};

pub fn forged(stance: Stance<u64>, helpers: &[&str]) -> Strategy {
    Strategy::Forged(Opening {
        stance,
        helpers: helpers.iter().map(|text| matrix(text)).collect(),
    })
}

pub fn poly(text: &str) -> Poly<u64> {
    matrix(&format!("[[{text}]]")).entry(0, 0).into_owned()
}

pub fn result(text: &str) -> Stance<u64> {
    Stance::Prove(Some(Answer::Matrix(matrix(text))))
}

pub fn factors(text: &str) -> Stance<u64> {
    Stance::Prove(Some(Answer::Factors(polys_of(&matrix(text)))))
}

#[track_caller]
pub fn fails(task: &str, keys: &str, stance: Stance<u64>, helpers: &[&str], cause: &str) {
    let report = play(&problem(task, keys), &forged(stance, helpers), None);
    assert!(
        report.verdict == Verdict::Unproven && report.reason.as_ref().unwrap().contains(cause),
        "{:?}",
        report.reason
    );
}

#[test]
fn a_basis_must_have_each_of_its_properties() {
    for task in ["row-basis", "hermite", "popov"] {
        fails(
            task,
            r#""A": [["x"]]"#,
            result("[[x^2]]"),
            &[],
            "RowSpaceSubset",
        );
        fails(
            task,
            r#""A": [["x"]]"#,
            result("[[1]]"),
            &[],
            "RowSpaceSubset",
        );
    }
    let identity = r#""A": [[1, 0], [0, 1]]"#;
    fails(
        "row-basis",
        identity,
        result("[[1, x], [0, 1]]"),
        &[],
        "Reduced",
    );
    fails(
        "row-basis",
        r#""A": [[1, 0], [1, 0]], "claim": [[1, 0], [1, 0]]"#,
        Stance::Prove(None),
        &[],
        "RankLowerBound",
    );
    fails(
        "hermite",
        identity,
        result("[[1, 1], [0, 1]]"),
        &[],
        "not of lower degree",
    );
    fails(
        "popov",
        identity,
        result("[[0, 1], [1, 0]]"),
        &[],
        "not to the right",
    );
    fails(
        "hermite",
        r#""A": [[1, 0], [1, 0]]"#,
        result("[[1, 0], [0, 0]]"),
        &[],
        "zero row",
    );
    fails(
        "hermite",
        r#""A": [[1, 0]]"#,
        result("[[1, 0], [0, 1]]"),
        &[],
        "at most 1",
    );
    fails(
        "hermite",
        identity,
        result("[[1]]"),
        &[],
        "must have 2 columns",
    );

    fails(
        "saturation",
        r#""A": [["x", 0]]"#,
        result("[[x, 0]]"),
        &[],
        "Saturated",
    );
    fails(
        "saturation",
        r#""A": [["x", 0]]"#,
        result("[[0, 1]]"),
        &[],
        "RationalRowSpaceSubset",
    );
    fails(
        "saturation",
        r#""A": [["x", 0], [0, 0]]"#,
        result("[[1, 0], [0, 1]]"),
        &[],
        "RankLowerBound",
    );
    fails(
        "saturation",
        identity,
        result("[[1, x], [0, 1]]"),
        &[],
        "Reduced",
    );
    fails(
        "saturated",
        r#""A": [["x", 0], [0, 0]]"#,
        Stance::Prove(None),
        &["[[1, 0]]"],
        "Saturated > RowSpaceSubset",
    );
    fails(
        "saturated",
        r#""A": [["x", 0], [0, 0]]"#,
        Stance::Prove(None),
        &["[[x, 0]]"],
        "SaturationBasis",
    );

    let column = r#""A": [[1], [0], [0]]"#;
    fails(
        "kernel",
        column,
        result("[[1, 1, 0], [0, 0, 1]]"),
        &[],
        "MatMul",
    );
    fails(
        "kernel",
        column,
        result("[[0, x, 0], [0, 0, 1]]"),
        &[],
        "Saturated",
    );
    fails(
        "kernel",
        column,
        result("[[0, 1, 0]]"),
        &[],
        "RankLowerBound",
    );
    fails(
        "kernel",
        column,
        result("[[0, 1, x], [0, 0, 1]]"),
        &[],
        "Reduced",
    );
    fails(
        "kernel",
        r#""A": [[1, 0, 0]], "side": "right""#,
        result("[[0, 0], [1, 0], [x, 1]]"),
        &[],
        "Reduced",
    );
}

#[test]
fn a_computed_solution_must_be_in_lowest_terms() {
    let solution =
        |v, denominator| Stance::Prove(Some(Answer::Solution(matrix(v), poly(denominator))));
    let system = r#""A": [[1]], "b": [[1]]"#;
    fails("solve", system, solution("[[x]]", "x"), &[], "CoPrime");
    fails("solve", system, solution("[[2]]", "2"), &[], "not monic");
    fails(
        "solve",
        system,
        solution("[[0]]", "0"),
        &[],
        "denominator is zero",
    );
    fails("solve", system, solution("[[2]]", "1"), &[], "SystemSolve");
}

#[test]
fn helpers_are_certified_too() {
    let with_transform = r#""A": [[1], [1]], "transform": true"#;
    fails(
        "hermite",
        with_transform,
        result("[[1]]"),
        &["[[1, 0], [x, -x]]", "[[1]]"],
        "Transform > Determinant",
    );
    fails(
        "hermite",
        with_transform,
        result("[[1]]"),
        &["[[1, 0], [0, 0]]", "[[0]]"],
        "not a nonzero constant",
    );
    fails(
        "hermite",
        with_transform,
        result("[[1]]"),
        &["[[1, 0], [0, 1]]", "[[1]]"],
        "Transform > MatMul",
    );
    fails(
        "hermite",
        with_transform,
        result("[[1]]"),
        &[],
        "helper matrices",
    );

    let (diagonal, identity) = (r#""A": [["x", 0], [0, "x + 1"]]"#, "[[1, 0], [0, 1]]");
    fails(
        "smith",
        diagonal,
        factors("[[x, x + 1]]"),
        &[identity, "[[1]]", "[[1]]"],
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        diagonal,
        factors("[[1, x^2 + x]]"),
        &[identity, "[[1]]", "[[x^2 + x]]"],
        "RowSpaceEquality",
    );
    fails(
        "smith",
        diagonal,
        factors("[[x, x^2 + x]]"),
        &["[[1, 0], [0, x]]", "[[1]]", "[[x + 1]]"],
        "SmithForm > Determinant",
    );
    fails(
        "smith",
        diagonal,
        factors("[[2, x^2 + x]]"),
        &[identity, "[[1]]", "[[1]]"],
        "not monic",
    );

    let series = r#""A": [[1]], "order": 1"#;
    fails(
        "approximant",
        series,
        result("[[x^2]]"),
        &["[[0]]", "[[1]]"],
        "ApproximantBasis > RankLowerBound",
    );
    fails(
        "approximant",
        series,
        result("[[x^2 + x]]"),
        &["[[1]]", "[[1]]"],
        "ApproximantBasis > Determinant",
    );
    fails(
        "approximant",
        series,
        result("[[x^2]]"),
        &["[[x]]", "[[1]]"],
        "not constant",
    );
    fails(
        "approximant",
        r#""A": [[0], [0]], "order": 1"#,
        result("[[1, x], [0, 1]]"),
        &["[[0], [0]]", "[[1]]"],
        "ApproximantBasis",
    );

    fails(
        "remainder",
        r#""A": [["x"]], "B": [["x + 1"]]"#,
        result("[[x]]"),
        &[],
        "not of lower degree",
    );
    fails(
        "remainder",
        r#""A": [["x"]], "B": [["x + 1"]]"#,
        result("[[1]]"),
        &[],
        "RowSpaceSubset",
    );
    fails(
        "remainder",
        r#""A": [[0, 0]], "B": [[1, "x"], [0, 1]]"#,
        result("[[0, 1]]"),
        &[],
        "NonSingularity",
    );
}

#[test]
fn a_true_claim_cannot_be_corrected() {
    let (claim, correction) = (r#""A": [["x"]], "claim": "x""#, |text| {
        Stance::Correct(Answer::Polynomial(poly(text)))
    });
    fails(
        "determinant",
        claim,
        correction("x + 1"),
        &[],
        "Refutation > Determinant",
    );
    fails(
        "determinant",
        claim,
        correction("x"),
        &[],
        "agrees with the claim",
    );
    let another = |text| Stance::Correct(Answer::Matrix(matrix(text)));
    fails(
        "row-basis",
        r#""A": [["x"]], "claim": [["x"]]"#,
        another("[[2*x]]"),
        &[],
        "no claim that a correction could refute",
    );
    fails(
        "hermite",
        r#""A": [["x"], [0]], "claim": [["x"], [0]]"#,
        another("[[x]]"),
        &[],
        "agrees with the claim",
    );
    fails(
        "product",
        r#""A": [[1]], "B": [[1]], "claim": [[1]]"#,
        result("[[2]]"),
        &[],
        "was not asked for",
    );
    fails(
        "product",
        r#""A": [[1]], "B": [[1]]"#,
        Stance::Prove(None),
        &[],
        "a result is missing",
    );
}

#[test]
fn a_true_claim_withstands_every_objection() {
    let object = |evidence| Stance::Object(0, evidence);
    let rank = r#""A": [[1, 0], [0, 0]], "claim": 1"#;
    fails(
        "rank",
        rank,
        object(Evidence::Rank(0)),
        &[],
        "RankUpperBound",
    );
    fails(
        "rank",
        rank,
        object(Evidence::Rank(2)),
        &[],
        "RankLowerBound",
    );
    fails(
        "rank",
        rank,
        object(Evidence::Rank(1)),
        &[],
        "agrees with the claim",
    );
    fails(
        "rank",
        rank,
        Stance::Object(1, Evidence::Rank(0)),
        &[],
        "no such requirement",
    );
    fails(
        "rank",
        rank,
        object(Evidence::Fraction(0)),
        &[],
        "does not fit",
    );
    fails(
        "inverse",
        r#""A": [[2]]"#,
        object(Evidence::Determinant(poly("2"))),
        &[],
        "agrees with the claim",
    );
    fails(
        "inverse",
        r#""A": [[2]]"#,
        object(Evidence::Determinant(poly("0"))),
        &[],
        "Refutation > Determinant",
    );
    let (row, divisor) = (r#""A": [["x", 1]]"#, |text| {
        object(Evidence::Divisor(poly(text), matrix("[[x, 1]]")))
    });
    fails("coprime", row, divisor("1"), &[], "constant");
    fails("coprime", row, divisor("x"), &[], "MatMul");

    let member = r#""A": [["x", 0], ["x^2", 0]], "v": [["x", 0]]"#;
    let remainder = |form, rest| {
        object(Evidence::Remainder {
            row: 0,
            form: matrix(form),
            remainder: matrix(rest),
        })
    };
    fails(
        "member",
        member,
        object(Evidence::Separation(0)),
        &[],
        "RankUpperBound",
    );
    fails(
        "member",
        member,
        object(Evidence::Separation(1)),
        &[],
        "RankLowerBound",
    );
    fails(
        "member",
        member,
        object(Evidence::Fraction(0)),
        &[],
        "NonMembership > RankLowerBound",
    );
    fails(
        "member",
        member,
        object(Evidence::Fraction(1)),
        &[],
        "no such row",
    );
    fails(
        "member",
        member,
        remainder("[[x, 0]]", "[[0, 0]]"),
        &[],
        "remainder is zero",
    );
    fails(
        "member",
        member,
        remainder("[[x, 0]]", "[[x, 0]]"),
        &[],
        "not reduced",
    );
    fails(
        "member",
        member,
        remainder("[[x, 0], [x + 1, 0]]", "[[1, 0]]"),
        &[],
        "not to the right",
    );
    fails(
        "member",
        member,
        remainder("[[0, 0], [1, 0]]", "[[0, 1]]"),
        &[],
        "zero row",
    );
    fails(
        "member",
        member,
        remainder("[[x^2, 0]]", "[[x, 0]]"),
        &[],
        "RowSpaceSubset",
    );
    fails(
        "member",
        member,
        remainder("[[x, 0]]", "[[1, 0]]"),
        &[],
        "Refutation > RowSpaceMembership",
    );
    fails(
        "member",
        r#""A": {"rows": 0, "cols": 1}, "v": [[0]]"#,
        object(Evidence::Fraction(0)),
        &[],
        "without rows",
    );

    // The requirements of these two hold only once their helpers are certified.
    let saturated = r#""A": [[1, "x"], [0, 0]]"#;
    fails(
        "saturated",
        saturated,
        object(Evidence::Separation(1)),
        &[],
        "RankLowerBound",
    );
    fails(
        "saturated",
        saturated,
        object(Evidence::Separation(1)),
        &["[[0, 1]]"],
        "SaturationBasis",
    );
    let basis = r#""A": [[1]], "order": 1, "claim": [["x"]]"#;
    fails(
        "approximant",
        basis,
        Stance::Object(1, Evidence::Fraction(0)),
        &["[[x^2]]", "[[0]]", "[[1]]"],
        "ApproximantBasis",
    );
}

#[test]
fn a_basis_with_too_many_vectors_is_false_by_its_shape() {
    for (task, more) in [
        ("row-basis", ""),
        ("saturation", ""),
        ("kernel", ""),
        ("approximant", r#", "order": 1"#),
    ] {
        let report = play(
            &problem(task, &format!(r#""A": [[1]], "claim": [[1], [1]]{more}"#)),
            &Strategy::Honest,
            None,
        );
        assert_eq!(
            (report.verdict, report.round_trips),
            (Verdict::Refuted, 0),
            "{task}"
        );
    }
}

#[test]
fn an_opening_is_measured_before_it_is_read() {
    let reason = |len: usize, limit: usize| {
        let mut settings = Settings::default();
        settings.limits.result = limit;
        let zeros = Strategy::Recited(vec![vec![0; len]]);
        last_words(try_to_play(
            &problem("determinant", r#""A": [["x"]]"#),
            &zeros,
            &settings,
        ))
    };
    assert_eq!(
        [696, 697].map(|len| reason(len, 1000).contains("larger than this problem")),
        [false, true]
    );
    assert_eq!(
        [215, 216].map(|len| reason(len, 10).contains("--max-result")),
        [false, true]
    );
}
