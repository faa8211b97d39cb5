//! Series: for each check and each bound, a cheat that nothing else stops.
//!
//! The series is 1/(1 - 2x), whose term k is 2^k. Three terms are near, and 1/x is 2 modulo 1 - 2x.

use polycert_core::field::Field;
use polycert_core::instance::row_of;
use polycert_core::matrix::{ConstantMatrix, StoredMatrix};
use polycert_core::plan::{Opening, Stance};
use polycert_core::poly::Poly;
use polycert_core::protocol::Check;
use polycert_core::wire::Codec;
use polycert_core::{Report, Verdict};

use super::script::{P, assert_unproven, converse_in, field, problem, say};

fn residue(integer: i64) -> u64 {
    i128::from(integer).rem_euclid(P.into()) as u64
}

/// The prover sends `polys` times lambda * mu, and `numerator` times mu for w.
fn attempt(start: u64, claim: i64, polys: [&[i64]; 6], numerator: i64) -> Report {
    let helper = |coefficients: &[i64]| {
        row_of(&[coefficients
            .iter()
            .copied()
            .map(residue)
            .collect::<Poly<u64>>()])
    };
    let no_steps = || StoredMatrix::from(ConstantMatrix::zero(0, 1));
    let helpers = match start {
        4 => vec![helper(&[1, -2]), helper(&[2]), helper(&[1])],
        _ => vec![helper(&[1, -2]), no_steps(), no_steps()],
    };
    let opening = Opening {
        stance: Stance::Prove(None),
        helpers,
    }
    .encode(&Codec::new(&field(), 3));
    let keys = format!(r#""A": [["1 - 2*x"]], "b": [[1]], "start": {start}, "claim": [[{claim}]]"#);
    let projected = |challenges: &[u64]| {
        let factor = field().mul(challenges[1], challenges[2]);
        let scaled =
            polys.map(|poly| Vec::from_iter(poly.iter().map(|&c| field().mul(factor, residue(c)))));
        say().polys(&scaled.each_ref().map(Vec::as_slice))
    };
    converse_in(
        3,
        &problem("series", &keys),
        &opening,
        &[
            &|_| say().vector(&[0]),
            &|b| say().vector(b),
            &projected,
            &|challenges| say().vector(&[field().mul(challenges[2], residue(numerator))]),
        ],
    )
}

#[test]
fn the_true_steps_pass() {
    assert_eq!(
        attempt(4, 16, [&[1], &[1, 2, 4], &[8], &[], &[16], &[32]], 1).verdict,
        Verdict::Accepted
    );
    assert_eq!(
        attempt(1, 2, [&[1], &[1], &[2], &[], &[2], &[4]], 1).verdict,
        Verdict::Accepted
    );
}

#[test]
fn doubling_from_any_step_on_fails_at_that_step() {
    let cheats: [(Check, [&[i64]; 6], i64); 5] = [
        (
            Check::NumeratorsSolveTheSystem,
            [&[2], &[2, 4, 8], &[16], &[], &[32], &[64]],
            2,
        ),
        (
            Check::NumeratorMatches,
            [&[2], &[2, 4, 8], &[16], &[], &[32], &[64]],
            1,
        ),
        (
            Check::NearTermsAreSplitOff,
            [&[1], &[1, 2, 4], &[16], &[], &[32], &[64]],
            1,
        ),
        (
            Check::FarTermsAreSkipped,
            [&[1], &[1, 2, 4], &[8], &[], &[32], &[64]],
            1,
        ),
        (
            Check::TermsMatch,
            [&[1], &[1, 2, 4], &[8], &[], &[16], &[32]],
            1,
        ),
    ];
    for (check, polys, numerator) in cheats {
        assert_unproven(&attempt(4, 32, polys, numerator), check.name());
    }
}

#[test]
fn a_multiple_of_the_denominator_cannot_be_moved_into_the_tail() {
    // Each would add 1 to the term, and pass every check.
    assert_unproven(
        &attempt(4, 17, [&[1], &[1, 2, 4], &[8], &[-1], &[17, -2], &[32]], 1),
        "r has size 2",
    );
    assert_unproven(
        &attempt(1, 3, [&[1], &[1], &[2], &[-1], &[3, -2], &[4]], 1),
        "q has size 1",
    );
    assert_unproven(
        &attempt(1, 3, [&[1], &[1, -1], &[3, -2], &[], &[3, -2], &[4]], 1),
        "P has size 2",
    );
}

#[test]
fn no_polynomial_is_longer_than_the_error_counts() {
    for (index, label) in [(0, "g"), (2, "r₀"), (3, "q"), (5, "r′")] {
        let mut polys: [&[i64]; 6] = [&[1], &[1, 2, 4], &[8], &[], &[16], &[32]];
        polys[index] = &[1; 5];
        assert_unproven(
            &attempt(4, 16, polys, 1),
            &format!("{label} has size 5, over its bound of 4"),
        );
    }
}
