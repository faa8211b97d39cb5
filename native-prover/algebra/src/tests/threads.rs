use fastrand::Rng;
use rayon::ThreadPoolBuilder;

use super::{awkward, dense, word};
use crate::runtime::threads::join;
use crate::{polynomial, with_helpers_awake};

fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    with_helpers_awake(
        &ThreadPoolBuilder::new().num_threads(count).build().unwrap(),
        work,
    )
}

#[test]
fn a_basis_does_not_depend_on_the_number_of_threads() {
    for (seed, p) in (0..12).zip([3, 65521, (1 << 60) - 93].into_iter().cycle()) {
        let (algebra, rng) = (word(p), &mut Rng::with_seed(seed));
        let (rows, cols, order) = (rng.usize(12..70), rng.usize(4..40), rng.usize(5..40));
        let matrix = if seed < 6 { dense } else { awkward };
        let a = matrix(&algebra.field, rows, cols, order, rng);
        let shift: Vec<i64> = (0..rows).map(|_| rng.i64(0..=seed as i64 % 4)).collect();
        let basis = |threads| {
            on_threads(threads, || {
                polynomial::approximant_basis(&algebra, &a, order, &shift)
            })
        };
        assert_eq!(basis(3), basis(1), "seed {seed}");
    }
}

#[test]
fn a_panic_on_either_side_of_a_join_reaches_the_caller() {
    for side in 0..2 {
        let half = |own| move || assert_ne!(own, side);
        assert!(std::panic::catch_unwind(|| on_threads(2, || join(half(0), half(1)))).is_err());
    }
}
