//! Products over GF(p) for p below 2^64, on vector kernels.

pub(crate) mod halves;
pub(crate) mod modulus;
pub(crate) mod primes;
pub(crate) mod remainders;
pub(crate) mod sums;
pub(crate) mod transform;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::constant::product::words::Packed;
pub use modulus::Modulus;
use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;
use primes::TransformPrime;
pub use primes::{PRIME_BITS, transform_primes};
use remainders::{Cofactors, MOST_PRIMES};

use super::binary;
use crate::constant::{few_rows, prepared::words, product::tiles};
use crate::polynomial::basis::pair;
use crate::polynomial::form::cramer;
use crate::polynomial::product::{thin, transform as transform_product, vandermonde};
use crate::runtime::parallel::{column_bands, in_pieces, share_out, task_count};
use crate::runtime::tuning::{
    CACHED_ROWS, PACKING_LENGTHS, SHARED_ROWS, dense_products_per_cycle, few_rows, is_thin,
    iterative_order,
};
use crate::scalars::{RightFactor, Scalars, Slices, longest};
use crate::{Algebra, Context, Pivot};

/// What is precomputed for a prime.
pub struct Backend {
    pub(crate) modulus: Modulus,
    own: Option<TransformPrime>,
    /// For the field's own prime, and then for each number of others.
    cofactors: [OnceLock<Cofactors>; MOST_PRIMES + 1],
}

impl Scalars for PrimeField {
    type Backend = Backend;

    fn backend(&self, _: &Arc<Context>) -> Backend {
        Backend {
            modulus: Modulus::new(self),
            own: TransformPrime::own(self),
            cofactors: Default::default(),
        }
    }

    fn subtract_product(algebra: &Algebra<Self>, c: &mut [&mut [u64]], a: &[u64], b: &[&[u64]]) {
        let (modulus, isa) = (&algebra.backend.modulus, algebra.context.isa);
        let cycles = 2 * a.len() * b[0].len() / dense_products_per_cycle(modulus.p, isa.width());
        let run = |c: &mut [&mut [u64]], b: &[&[u64]], cycles: usize| {
            let is_packed = Packed::is_worthwhile(modulus, isa, [c.len(), b.len(), b[0].len()]);
            let packed = is_packed.then(|| Packed::new(modulus, isa, b));
            in_pieces(c, SHARED_ROWS, cycles, |first, c| {
                for (c, a) in c
                    .chunks_mut(CACHED_ROWS)
                    .zip(a[first * b.len()..].chunks(CACHED_ROWS * b.len()))
                {
                    algebra.context.checkpoint();
                    match &packed {
                        Some(packed) => packed.subtract_product(modulus, isa, c, a),
                        None => isa.run(tiles::Gemm { modulus, c, a, b }),
                    }
                }
            });
        };
        let (width, threads) = (b[0].len(), rayon::current_num_threads());
        let tasks = task_count(width / 96, cycles).min(threads);
        if tasks == 1 {
            return run(c, b, cycles);
        }
        // Each thread takes a band of columns, so that no part of b or c is shared until one thread
        // is done.
        let band = width.div_ceil(tasks).next_multiple_of(16);
        let mut bands = column_bands(c.iter_mut().map(|row| &mut **row), band);
        share_out(bands.iter_mut().enumerate(), |(index, c)| {
            let columns = index * band..width.min((index + 1) * band);
            run(
                c,
                &b.iter()
                    .map(|row| &row[columns.clone()])
                    .collect::<Vec<_>>(),
                cycles / tasks / 2,
            );
        });
    }

    fn eliminate_few_rows(
        algebra: &Algebra<Self>,
        rows: &mut [&mut [u64]],
        pivots: &mut Vec<Pivot>,
        minor: &mut u64,
    ) -> bool {
        let are_few = rows.len() <= few_rows(rows[0].len() / algebra.context.isa.width());
        if are_few {
            algebra.context.isa.run(sums::Summing(
                &algebra.backend.modulus,
                few_rows::FewRows {
                    rows,
                    pivots,
                    minor,
                },
            ));
        }
        are_few
    }

    fn special_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, u64>,
        b: &Slices<'_, u64>,
        range: Range<usize>,
    ) -> Option<Matrix<Vec<u64>>> {
        let lens = [longest(a), longest(b)];
        if algebra.field.modulus() == 2 && lens[0] * lens[1] >= PACKING_LENGTHS {
            return Some(binary::multiply(&algebra.context, a, b, range));
        }
        is_thin([a.rows(), a.cols(), b.cols()], lens).then(|| thin::multiply(algebra, a, b, range))
    }

    fn special_approximants(
        algebra: &Algebra<Self>,
        a: &Slices<'_, u64>,
        order: usize,
        shift: &mut [i64],
    ) -> Option<PolyMatrix<u64>> {
        if algebra.field.modulus() == 2 {
            return binary::approximants(&algebra.context, a, order, shift);
        }
        let is_pair =
            (a.rows(), a.cols()) == (2, 1) && order <= iterative_order(2, algebra.field.bits(), 1);
        is_pair.then(|| pair::approximants(algebra, a.entries(), order, shift))
    }

    fn cramer(algebra: &Algebra<Self>, a: &PolyMatrix<u64>) -> Option<Vec<Poly<u64>>> {
        cramer::minors(algebra, a)
    }

    fn right_factor(algebra: &Algebra<Self>, b: Matrix<u64>, rows: usize) -> RightFactor<'_, u64> {
        words::prepare(algebra, b, rows)
    }

    fn dense_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, u64>,
        b: &Slices<'_, u64>,
        range: Range<usize>,
    ) -> Matrix<Vec<u64>> {
        if vandermonde::is_worthwhile(algebra, a, b) {
            return vandermonde::multiply(algebra, a, b, range);
        }
        transform_product::multiply(algebra, a, b, range)
    }
}
