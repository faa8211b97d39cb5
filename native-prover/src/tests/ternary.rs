//! Determinants over GF(3) that are large enough for a packed Krylov sequence.

use polycert_core::Verdict;

use super::{Strategy, play, problem_over};
use crate::tuning::TERNARY_DIMENSION;

const SIDE: usize = TERNARY_DIMENSION + 2;

fn verdict(mut entry: impl FnMut(usize, usize) -> Vec<u8>, strategy: &Strategy) -> Verdict {
    let rows: Vec<Vec<_>> = (0..SIDE)
        .map(|i| (0..SIDE).map(|j| entry(i, j)).collect())
        .collect();
    play(
        &problem_over("3", "determinant", &format!(r#""A": {rows:?}"#)),
        strategy,
        None,
    )
    .verdict
}

#[test]
fn each_kind_of_sum_is_accepted() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pencil = |i, j| vec![rng.u8(..3), u8::from(i == j)];
    assert_eq!(verdict(pencil, &Strategy::Honest), Verdict::Accepted);
    let quadratic = |_, _| vec![rng.u8(..3), rng.u8(..3), rng.u8(..3)];
    assert_eq!(verdict(quadratic, &Strategy::Honest), Verdict::Accepted);
    let with_long_entry = |i, j| {
        if i + j == 0 {
            vec![1; 80]
        } else {
            vec![u8::from(i <= j)]
        }
    };
    assert_eq!(
        verdict(with_long_entry, &Strategy::Honest),
        Verdict::Accepted
    );
}

#[test]
fn a_cycle_that_undoes_the_first_preconditioner_is_accepted() {
    assert_eq!(
        verdict(
            |i, j| vec![u8::from(i == (j + 1) % SIDE)],
            &Strategy::Honest
        ),
        Verdict::Accepted
    );
}

#[test]
fn a_false_determinant_stays_unproven() {
    assert_eq!(
        verdict(
            |i, j| vec![u8::from(i < j), u8::from(i == j)],
            &Strategy::Dishonest
        ),
        Verdict::Unproven
    );
}
