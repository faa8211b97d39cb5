//! Commitments over ZZ that are written out by hand. Each is false, and only one check can tell.

use std::sync::Arc;

use fastrand::Rng;
use polycert_algebra::{Algebra, Context};
use polycert_core::blackbox::{BlackBox, Lifted, Operand, scatter};
use polycert_core::deadline::Deadline;
use polycert_core::field::{ChallengeField, Coefficient, Rational, Rationals, Wide, WideField};
use polycert_core::instance::{Answer, AnyAnswer, Instance, polys_of};
use polycert_core::lattice::{Commitment, LatticePlan, Stance};
use polycert_core::matrix::{ConstantMatrix, Matrix, StoredMatrix};
use polycert_core::protocol::Statement;
use polycert_core::rational::Reduction;
use polycert_core::{Limits, Problem, Settings, Value, Verdict};

use super::{Strategy, play, play_in_version, problem_over};
use crate::findings::Findings;
use crate::prove::{Conversation, Halt, Means, prove_statements};
use crate::rational::hear_prime;

/// Sends a commitment, and does its best with the matrices that the plan describes.
pub fn stand_by(
    instance: &Instance<Rationals>,
    commitment: &Commitment,
    context: &Arc<Context>,
    conversation: &mut Conversation<'_>,
    rng: Rng,
) -> Result<(), Halt> {
    conversation.say(|out| out.blob(&commitment.encode()));
    let field = hear_prime(conversation)?;
    let planned = LatticePlan::new(instance, commitment).map_err(|_| Halt::Gone)?;
    let images = Reduction::new(&field)
        .statements(&planned.plan.statements)
        .map_err(|_| Halt::Gone)?;
    let statements = Vec::from_iter(
        images
            .iter()
            .map(|statement| with_stored_operands(&field, statement)),
    );
    let means = Means {
        algebra: &Algebra::new(&field, context),
        rng,
        is_honest: false,
        findings: Findings::default(),
    };
    prove_statements(&statements, means, conversation)
}

fn with_stored_operands(base: &WideField, statement: &Statement<Wide>) -> Statement<Wide> {
    let field = &ChallengeField::new(base, 1).unwrap();
    let stored = |operand: &Operand<Wide>| {
        let lifted = Lifted {
            operand,
            field,
            deadline: &Deadline::never(),
        };
        let rows = (0..operand.rows())
            .flat_map(|i| lifted.left(Wide::ZERO, &scatter(&[Wide::ONE], &[i], operand.rows())));
        Operand::stored(&Matrix::new(operand.rows(), operand.cols(), rows.collect()))
    };
    match statement {
        Statement::RankAtLeast(a, rank) => Statement::RankAtLeast(stored(a), *rank),
        Statement::RankAtMost(a, rank) => Statement::RankAtMost(stored(a), *rank),
        Statement::Determinants(pairs) => Statement::Determinants(
            pairs
                .iter()
                .map(|(a, value)| (stored(a), value.clone()))
                .collect(),
        ),
        Statement::All(protocol, parts) => Statement::All(
            *protocol,
            parts
                .iter()
                .map(|part| with_stored_operands(base, part))
                .collect(),
        ),
        other => other.clone(),
    }
}

/// `1,2;3,4` has two rows, and `0x2` is a shape without entries.
fn matrix(text: &str) -> StoredMatrix<Rational> {
    if let Some((rows, cols)) = text.split_once('x').filter(|(rows, _)| !rows.is_empty()) {
        return ConstantMatrix::zero(rows.parse().unwrap(), cols.parse().unwrap()).into();
    }
    let json = format!(
        r#"[["{}"]]"#,
        text.replace(',', r#"",""#).replace(';', r#""],[""#)
    );
    match Value::read(json.as_bytes(), Some("QQ"), None, &Limits::default())
        .unwrap()
        .answer
    {
        AnyAnswer::Rational(answer) => answer.as_matrix().unwrap(),
        _ => unreachable!(),
    }
}

pub fn forged(stance: Stance, helpers: &str) -> Strategy {
    Strategy::OverIntegers(Commitment {
        stance,
        helpers: helpers.split_whitespace().map(matrix).collect(),
    })
}

/// The helpers of Minors with one compression R * A * C'.
pub fn minor(determinant: i64, cofactor: &str, [left, right]: [&str; 2]) -> String {
    let [left, right] = [left, right]
        .map(|side| format!("{side} 0x{} {}x0", matrix(side).cols(), matrix(side).rows()));
    format!("{determinant} {cofactor} {left} {right}")
}

pub const I: &str = "1,0;0,1";
pub const OFFER: Stance = Stance::Prove(None);

pub fn result(text: &str) -> Stance {
    Stance::Prove(Some(Answer::Matrix(matrix(text))))
}

pub fn factors(text: &str) -> Stance {
    Stance::Prove(Some(Answer::Factors(polys_of(&matrix(text)))))
}

pub fn solution(v: &str, denominator: &str) -> Stance {
    Stance::Prove(Some(Answer::Solution(
        matrix(v),
        polys_of(&matrix(denominator)).remove(0),
    )))
}

fn posed(task: &str, keys: &str) -> Problem {
    problem_over("ZZ", task, &format!(r#""A": {keys}"#))
}

/// The run is unproven, for a reason with these words.
#[track_caller]
pub fn fails(task: &str, keys: &str, stance: Stance, helpers: &str, words: &str) {
    let report = play(&posed(task, keys), &forged(stance, helpers), None);
    assert_eq!(report.verdict, Verdict::Unproven, "{:?}", report.reason);
    assert!(
        report.reason.as_ref().unwrap().contains(words),
        "{:?}",
        report.reason
    );
}

#[track_caller]
pub fn gives(verdict: Verdict, task: &str, keys: &str, stance: Stance, helpers: &str) {
    let report = play(&posed(task, keys), &forged(stance, helpers), None);
    assert_eq!(report.verdict, verdict, "{:?}", report.reason);
}

#[test]
fn a_sublattice_and_a_superlattice_of_index_2_fail() {
    let sublattice = format!("1,0 {}", minor(-1, "-1", [I, I]));
    fails(
        "hermite",
        "[[1, 0], [0, 1]]",
        result("2,0;0,1"),
        &sublattice,
        "HermiteForm > MatMul",
    );
    gives(
        Verdict::Accepted,
        "hermite",
        "[[2, 0], [0, 1]]",
        result("2,0;0,1"),
        &sublattice,
    );
    for (determinant, words) in [(2, "Minors > MatMul"), (1, "Determinant")] {
        fails(
            "hermite",
            "[[2, 0], [0, 1]]",
            result(I),
            &format!("0x2 {}", minor(determinant, "1", [I, I])),
            words,
        );
    }
    fails(
        "row-basis",
        "[[1]]",
        result("2"),
        &format!("1 {}", minor(1, "1", ["1", "1"])),
        "HermiteForm > MatMul",
    );
}

#[test]
fn a_helper_that_is_right_only_modulo_a_prime_fails() {
    let with_half = |half: &str| format!("0x1 {}", minor(2, half, ["1", "1"]));
    fails(
        "hermite",
        "[[2]]",
        result("1"),
        &with_half("1/2"),
        "other than integers",
    );
    fails(
        "hermite",
        "[[2]]",
        result("1"),
        &with_half("x"),
        "larger than this problem can call for",
    );
    // This is one half modulo every prime of twelve bits.
    let half =
        ((2049u32..4096).step_by(2).product::<num_bigint::BigUint>() / 2u8 + 1u8).to_string();
    let strategy = forged(result("1"), &with_half(&half));
    let mut settings = Settings::default();
    settings.experiment = Some((0, 12));
    assert_eq!(
        play_in_version(3, &posed("hermite", "[[2]]"), &strategy, &settings)
            .unwrap()
            .verdict,
        Verdict::Accepted
    );
    fails(
        "hermite",
        "[[2]]",
        result("1"),
        &with_half(&half),
        "Minors > MatMul",
    );
}

#[test]
fn evidence_after_the_prime_is_not_heard() {
    let problem = posed("member", r#"[[2]], "v": [[1]]"#);
    let evidence = Commitment {
        stance: Stance::Object(0),
        helpers: "0 1 1 2 0 1".split(' ').map(matrix).collect(),
    };
    assert_eq!(
        play(&problem, &Strategy::OverIntegers(evidence.clone()), None).verdict,
        Verdict::Refuted
    );
    let bare = Commitment {
        stance: Stance::Object(0),
        helpers: Vec::new(),
    };
    let late = play_in_version(
        3,
        &problem,
        &Strategy::Recited(vec![bare.encode(), evidence.encode()]),
        &Settings::default(),
    )
    .unwrap();
    assert_eq!((late.verdict, late.round_trips), (Verdict::Unproven, 1));
    assert!(late.reason.unwrap().contains("a helper is missing"));
}

#[test]
fn a_commitment_must_have_its_shape() {
    let unit = format!("0x1 {}", minor(1, "1", ["1", "1"]));
    gives(Verdict::Accepted, "hermite", "[[1]]", result("1"), &unit);
    fails(
        "hermite",
        "[[1]]",
        result("1"),
        &format!("{unit} 1"),
        "more helpers",
    );
    for (count, cause) in [(256, "1x1 instead of"), (257, "out of range")] {
        fails(
            "hermite",
            "[[1]]",
            result("1"),
            &vec!["1"; count].join(" "),
            cause,
        );
    }
    fails("hermite", "[[1]]", OFFER, &unit, "a result is missing");
    fails(
        "hermite",
        r#"[[1]], "claim": [[1]]"#,
        result("1"),
        &unit,
        "not asked for",
    );
    fails(
        "hermite",
        r#"[[1]], "claim": [[1]]"#,
        Stance::Correct(Answer::Matrix(matrix("1"))),
        &unit,
        "agrees with the claim",
    );
    fails(
        "row-basis",
        r#"[[1]], "claim": [[-1]]"#,
        Stance::Correct(Answer::Matrix(matrix("1"))),
        &unit,
        "no claim that a correction",
    );
    fails(
        "hermite",
        "[[1]]",
        Stance::Object(0),
        "",
        "no such requirement",
    );
    fails(
        "member",
        r#"[[1]], "v": [[1]]"#,
        OFFER,
        "2 1",
        "out of range",
    );
    fails(
        "member",
        r#"[[1]], "v": [[1]]"#,
        OFFER,
        "-1 1",
        "out of range",
    );
    fails(
        "member",
        r#"[[1]], "v": [[1]]"#,
        OFFER,
        &"1 ".repeat(257),
        "a tag or an index",
    );
    for (count, verdict) in [(16, Verdict::Accepted), (17, Verdict::Unproven)] {
        let zeros = ",0".repeat(16);
        let row = format!("1{zeros}");
        let sides = format!("{row} 0x17 1x0 1 0x1 1x0 ").repeat(count);
        let helpers = format!(
            "{} {} {sides}",
            vec!["1"; count].join(";"),
            &row[..2 * count - 1]
        );
        gives(verdict, "coprime", &format!("[[{row}]]"), OFFER, &helpers);
    }
}

#[test]
fn a_result_must_be_a_hermite_form() {
    let with_transform = |form: &str, u: &str, sign: i64, words| {
        fails(
            "hermite",
            r#"[[1, 0], [0, 2]], "transform": true"#,
            result(form),
            &format!("{u} {sign}"),
            words,
        )
    };
    with_transform("1,2;0,2", "1,1;0,1", 1, "not from 0");
    with_transform("1,-2;0,2", "1,-1;0,1", 1, "not from 0");
    with_transform("-1,0;0,2", "-1,0;0,1", -1, "is negative");
    with_transform("0,2;1,0", "0,1;1,0", -1, "not to the right");
    fails(
        "hermite",
        r#"[[1, 0], [0, 0]], "transform": true"#,
        result("1,0;0,0"),
        &format!("{I} 1"),
        "a zero row",
    );
    fails(
        "saturation",
        "[[2]]",
        result("-1"),
        &minor(-1, "-1", ["1", "1"]),
        "is negative",
    );
    fails(
        "kernel",
        r#"[[0]], "side": "right""#,
        result("-1"),
        &minor(-1, "-1", ["1", "1"]),
        "is negative",
    );
    fails(
        "kernel",
        r#"[[2]], "quotient": 4"#,
        result("-2"),
        "",
        "its Hermite form",
    );
    fails(
        "kernel",
        r#"[[2], [2]], "quotient": 4"#,
        result("1,1"),
        "",
        "exactly 2 vectors",
    );
    fails(
        "kernel",
        r#"[[2], [2]], "quotient": 4"#,
        result("1,1;0,0"),
        "",
        "exactly 2 vectors",
    );
}

#[test]
fn a_transform_must_be_unimodular_and_give_the_form() {
    let keys = r#"[[1]], "transform": true"#;
    fails("hermite", keys, result("2"), "2 2", "not 1 or -1");
    fails("hermite", keys, result("2"), "2 1", "Determinant");
    fails("hermite", keys, result("2"), "1 1", "Transform > MatMul");
    fails(
        "smith",
        keys,
        factors("2"),
        "1x0 1 1 1 1",
        "SmithForm > MatMul",
    );
    fails("smith", keys, factors("2"), "1x0 2 1 1 1", "Determinant");
    fails("smith", keys, factors("2"), "1x0 1 2 1 1", "Determinant");
    fails(
        "row-basis",
        r#"[[1, 0], [1, 0]], "claim": [[1, 0], [1, 0]], "transform": true"#,
        OFFER,
        &format!("{I} 1"),
        "RankLowerBound",
    );
    fails("completion", "[[1, 0]]", result("0,2"), "2", "not 1 or -1");
    fails("completion", "[[1, 0]]", result("0,2"), "1", "Determinant");
    fails("inverse", "[[2]]", result("1"), "", "MatMul");
    fails("inverse", "[[2]]", result("1/2"), "", "other than integers");
}

#[test]
fn an_inclusion_needs_its_product_and_a_true_form() {
    let keys = r#"[[2]], "v": [[1]]"#;
    fails("member", keys, OFFER, "0 1", "RowSpaceSubset > MatMul");
    fails(
        "member",
        keys,
        OFFER,
        &format!("1 1 0x1 {} 1", minor(2, "1", ["1", "1"])),
        "Minors",
    );
    fails("member", keys, OFFER, "1 1;0 0x1", "a zero row");
    fails(
        "member",
        r#"[[2]], "v": [[2]], "rank": 0"#,
        OFFER,
        "0 1",
        "RankUpperBound",
    );
    fails(
        "subset",
        r#"[[0]], "B": [[2]], "rank": 0"#,
        OFFER,
        "0 0",
        "RankUpperBound",
    );
    fails("subset", r#"[[1]], "B": [[2]]"#, OFFER, "0 2", "MatMul");
    fails(
        "same-row-space",
        r#"[[1]], "B": [[2]]"#,
        OFFER,
        "0 1 0 2",
        "MatMul",
    );
    fails(
        "same-row-space",
        r#"[[2]], "B": [[1]]"#,
        OFFER,
        "0 2 0 1",
        "MatMul",
    );
    fails(
        "row-basis",
        r#"[[1]], "claim": [[2]]"#,
        OFFER,
        "0 1 0 2",
        "MatMul",
    );
    fails(
        "row-basis",
        r#"[[1, 0], [1, 0]], "claim": [[1, 0], [1, 0]]"#,
        OFFER,
        &format!("0 {I} 0 {I}"),
        "RankLowerBound",
    );
}

#[test]
fn a_kernel_or_a_saturation_must_be_whole() {
    let first = minor(1, "1", ["1,0", "1"]);
    fails("kernel", "[[1], [1]]", result("1,1"), &first, "MatMul");
    fails(
        "kernel",
        "[[0], [0]]",
        result("1,0"),
        &first,
        "RankLowerBound",
    );
    fails(
        "kernel",
        "[[0], [1]]",
        result("2,0"),
        &minor(2, "1", ["1,0", "1"]),
        "Minors",
    );
    fails(
        "saturation",
        "[[0, 1]]",
        result("1,0"),
        &first,
        "RankUpperBound",
    );
    fails(
        "saturation",
        "[[0, 0]]",
        result("1,0"),
        &first,
        "RankLowerBound",
    );
    fails(
        "saturation",
        "[[2, 0]]",
        result("2,0"),
        &minor(2, "1", ["1,0", "1"]),
        "Minors",
    );
    fails(
        "completable",
        "[[2, 0]]",
        OFFER,
        &minor(2, "1", ["1,0", "1"]),
        "Minors",
    );
    let keys = r#"[[2]], "quotient": 4"#;
    gives(
        Verdict::Accepted,
        "kernel",
        keys,
        result("2"),
        &format!("1 2 {}", minor(2, "1", ["1,0", "1"])),
    );
    fails(
        "kernel",
        keys,
        result("1"),
        &format!("0 4 {}", minor(2, "2", ["1,0", "1"])),
        "KernelBasis > MatMul",
    );
    fails(
        "kernel",
        keys,
        result("4"),
        &format!("2 2 {}", minor(2, "1", ["1,0", "1"])),
        "KernelBasis > MatMul",
    );
    fails(
        "kernel",
        keys,
        result("4"),
        &format!("2 1 {}", minor(2, "1", ["1,0", "1"])),
        "Minors",
    );
}

#[test]
fn only_the_users_own_identity_refutes_by_failing() {
    gives(
        Verdict::Refuted,
        "kernel",
        r#"[[1], [1]], "claim": [[1, 1]]"#,
        OFFER,
        &minor(1, "1", ["1,0", "1"]),
    );
    fails(
        "kernel",
        r#"[[0], [1]], "claim": [[1, 0]]"#,
        OFFER,
        &minor(1, "2", ["1,0", "1"]),
        "Minors",
    );
    fails(
        "kernel",
        r#"[[2]], "quotient": 4, "claim": [[2]]"#,
        OFFER,
        &format!("0 2 {}", minor(2, "1", ["1,0", "1"])),
        "MatMul",
    );
    gives(
        Verdict::Refuted,
        "inverse",
        r#"[[2]], "claim": [[1]]"#,
        OFFER,
        "",
    );
    gives(
        Verdict::Refuted,
        "solve",
        r#"[[2]], "b": [[1]], "claim": {"v": [[1]], "denominator": 1}"#,
        OFFER,
        "",
    );
    gives(
        Verdict::Accepted,
        "solve",
        r#"[[2]], "b": [[1]], "claim": {"v": [[-2]], "denominator": -4}"#,
        OFFER,
        "",
    );
}

#[test]
fn a_denominator_must_be_the_least() {
    // The helpers are z, y, mu, e, t and the cofactors.
    let keys = r#"[[2]], "b": [[1]]"#;
    gives(
        Verdict::Accepted,
        "solve",
        keys,
        solution("1", "2"),
        "1 1 1 2 1 0;1",
    );
    fails("solve", keys, solution("1", "1"), "", "MatMul");
    fails(
        "solve",
        keys,
        solution("-1", "-2"),
        "1 1 1 2 -1 0;-1",
        "is negative",
    );
    for helpers in ["1 1 1 4 1 0;1", "1 1 1 2 1 0;1", "1 1 1 2 2 0;1"] {
        fails(
            "solve",
            keys,
            solution("2", "4"),
            helpers,
            "LeastDenominator > MatMul",
        );
    }
    fails(
        "solve",
        keys,
        solution("2", "4"),
        "0 0 0 0 1 0;1",
        "e is zero",
    );
}

#[test]
fn a_pivot_is_a_sign_and_a_generator_avoids_its_column() {
    let nothing = "0 1x0 0x0 1x0 0x0";
    gives(
        Verdict::Accepted,
        "smith",
        "[[-1]]",
        factors("1"),
        &format!("1x0 2 1 1 {nothing}"),
    );
    fails(
        "smith",
        "[[2]]",
        factors("1"),
        &format!("1x0 2 1 1 {nothing}"),
        "not a unit",
    );
    fails(
        "smith",
        "[[0]]",
        factors("1"),
        &format!("1x0 2 1 1 {nothing}"),
        "a zero on its diagonal",
    );
    fails(
        "smith",
        "[[2]]",
        factors("1"),
        &format!("1x0 4 1 1 1 2 {nothing}"),
        "not a unit",
    );
    fails(
        "smith",
        "[[2]]",
        factors("1"),
        &format!("1x0 4 1 1 2 1 {nothing}"),
        "not a unit",
    );
    fails(
        "smith",
        "[[2]]",
        factors("1"),
        &format!("1x0 4 1 1 1 1 {nothing}"),
        "Pivots > MatMul",
    );
    fails(
        "smith",
        "[[1]]",
        factors("1x0"),
        "1x0 2 1 1",
        "more pivots than factors",
    );
    fails(
        "smith",
        r#"[[1]], "quotient": 2"#,
        factors("1"),
        "1x0 2 1,0 1",
        "in a constant matrix",
    );
    // W = (1, 0, 0) would pass, with M = (1, 1, 0).
    let keys = r#"[[1, 1, 0], [0, 0, 1]], "generators": true"#;
    let with_generator = |w| {
        format!(
            "1x0 2 1,0 1,0,0 1;1;0 {w} 1;0 0 {}",
            minor(1, "2", ["1", "0,1"])
        )
    };
    fails(
        "smith",
        keys,
        factors("1,2"),
        &with_generator("1,0,0"),
        "1x3 instead of 1x2",
    );
    fails(
        "smith",
        keys,
        factors("1,2"),
        &with_generator("0,0"),
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        keys,
        factors("1,2"),
        &with_generator("1,0"),
        "RankUpperBound",
    );
}

#[test]
fn a_true_claim_cannot_be_refuted() {
    // The evidence is the row, z, y, e, the quotient and the remainder.
    let member = |helpers, words| {
        fails(
            "member",
            r#"[[2]], "v": [[4]]"#,
            Stance::Object(0),
            helpers,
            words,
        )
    };
    member("0 1 1 2 2 0", "not between 0 and e");
    member("0 1 1 2 1 2", "not between 0 and e");
    member("0 1 1 2 3 -2", "not between 0 and e");
    member("0 1 1 3 1 1", "MatMul");
    member("0 1 1 2 1 1", "MatMul");
    member("1 1 1 2 1 1", "out of range");
    fails(
        "coprime",
        "[[2, 3]]",
        Stance::Object(0),
        "0 1 1;1 2 0 1",
        "MatMul",
    );
    fails(
        "completable",
        "[[1, 0]]",
        Stance::Object(0),
        "1",
        "agrees with the claim",
    );
    fails(
        "completable",
        "[[1, 0]]",
        Stance::Object(0),
        "0",
        "RankUpperBound",
    );
    fails(
        "completable",
        "[[1, 0]]",
        Stance::Object(0),
        "2",
        "out of range",
    );
    fails(
        "inverse",
        "[[-1]]",
        Stance::Object(0),
        "-1",
        "agrees with the claim",
    );
    fails("inverse", "[[-1]]", Stance::Object(0), "2", "Determinant");
    fails(
        "solve",
        r#"[[2]], "b": [[1]]"#,
        Stance::Object(0),
        "1",
        "RankLowerBound",
    );
    fails(
        "solve",
        r#"[[2]], "b": [[1]]"#,
        Stance::Object(0),
        "0",
        "RankUpperBound",
    );
    let unit = minor(1, "1", ["1", "1"]);
    fails(
        "saturated",
        "[[1]]",
        Stance::Object(0),
        &format!("1 1x0 0 0 1x0 0x1 1x0 0x0 {unit}"),
        "agree with the claim",
    );
    fails(
        "saturated",
        "[[1]]",
        Stance::Object(0),
        &format!("-1 1x0 0 0 0 0 0 1 {}", minor(1, "-1", ["1", "1"])),
        "not positive",
    );
    fails(
        "saturated",
        "[[1]]",
        Stance::Object(0),
        &format!("2 1x0 0 0 1 1 0 0 {}", minor(1, "2", ["1", "1"])),
        "MatMul",
    );
}
