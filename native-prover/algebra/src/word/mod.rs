//! Products over GF(p) for p below 2^64, on vector kernels.

mod gemm;
mod modulus;
mod pointwise;
mod primes;
mod product;
mod transform;

use std::ops::Range;
use std::sync::Arc;

pub use modulus::Modulus;
use polycert_core::field::PrimeField;
use polycert_core::matrix::Matrix;
pub use primes::{PRIME_BITS, transform_primes};

use crate::context::in_pieces;
use crate::scalars::{Scalars, Slices, subtract_dots};
use crate::{Algebra, Context};

impl Scalars for PrimeField {
    type Backend = Modulus;

    fn backend(&self, _: &Arc<Context>) -> Modulus {
        Modulus::new(self)
    }

    fn subtract_product(algebra: &Algebra<Self>, c: &mut [&mut [u64]], a: &[u64], b: &[&[u64]]) {
        use polycert_core::field::Field;
        let (modulus, isa) = (&algebra.backend, algebra.context.isa);
        if modulus.is_wide() && isa.width() < 8 {
            // Without IFMA, the scalar multiplier is the faster one for whole words.
            return subtract_dots(algebra, c, a, b, 2, |x, y| algebra.field.dot(x, y));
        }
        let cycles = a.len() * b[0].len() / if modulus.is_wide() { 1 } else { 6 };
        // Each task packs b anew, so it gets many rows.
        let unit = c.len().div_ceil(rayon::current_num_threads()).next_multiple_of(4);
        in_pieces(c, unit, cycles, |first, rows| {
            for (index, c) in rows.chunks_mut(256).enumerate() {
                algebra.context.checkpoint();
                isa.run(gemm::Gemm { modulus, c, a: &a[(first + 256 * index) * b.len()..], b });
            }
        });
    }

    fn dense_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, u64>,
        b: &Slices<'_, u64>,
        range: Range<usize>,
    ) -> Matrix<Vec<u64>> {
        product::multiply(algebra, a, b, range)
    }
}
