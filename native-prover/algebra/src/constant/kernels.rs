//! What each type of element does in its own way to constant matrices.

use polycert_verifier::field::{PrimeField, ShortField, Wide, WideField};
use polycert_verifier::matrix::Matrix;

use super::few_rows::{self, Progress};
use super::packed::product::Multiplier;
use super::packed::product::binary::Binary;
use super::packed::product::coordinates::Coordinates;
use super::packed::product::large_prime::LargePrime;
use super::packed::product::unpacked::Unpacked;
use super::prepared::{self, RightFactor};
use super::product::{self, Method};
use crate::coefficient::wide::Lowering;
use crate::coefficient::{Algebra, FastField, Kind};
use crate::runtime::tuning::FOLDED_DEGREE;

/// A field with kernels for constant matrices.
pub trait ConstantKernels: FastField {
    /// c -= a * b, by the method that was chosen for this field. `a` is row-major, and no side is
    /// empty.
    fn subtract_by(
        algebra: &Algebra<Self>,
        method: Method,
        c: &mut [&mut [Self::Elem]],
        a: &[Self::Elem],
        b: &[&[Self::Elem]],
    );

    /// Brings rows to reduced echelon form if they are few enough, as one always is, and says
    /// whether it did. Their pivots count the rows from zero.
    fn eliminate_few_rows(
        algebra: &Algebra<Self>,
        rows: &mut [&mut [Self::Elem]],
        progress: &mut Progress<Self::Elem>,
    ) -> bool {
        few_rows::normalise_one(&algebra.field, rows, progress)
    }

    /// How packed matrices are multiplied.
    fn multiplier(algebra: &Algebra<Self>) -> Box<dyn Multiplier<'_> + '_>;

    /// As [`prepared::right_factor`].
    fn right_factor(
        algebra: &Algebra<Self>,
        b: Matrix<Self::Elem>,
        _rows: usize,
    ) -> RightFactor<'_, Self::Elem> {
        prepared::as_it_is(algebra, b)
    }
}

impl ConstantKernels for PrimeField {
    fn subtract_by(
        algebra: &Algebra<Self>,
        method: Method,
        c: &mut [&mut [u64]],
        a: &[u64],
        b: &[&[u64]],
    ) {
        product::words::subtract(algebra, method, c, a, b);
    }

    fn eliminate_few_rows(
        algebra: &Algebra<Self>,
        rows: &mut [&mut [u64]],
        progress: &mut Progress<u64>,
    ) -> bool {
        few_rows::eliminate_words(algebra, rows, progress)
    }

    fn multiplier(algebra: &Algebra<Self>) -> Box<dyn Multiplier<'_> + '_> {
        match algebra.field.modulus() {
            2 => Box::new(Binary::new(&algebra.context, &[0, 1])),
            _ => Box::new(Coordinates::new(algebra, None)),
        }
    }

    fn right_factor(algebra: &Algebra<Self>, b: Matrix<u64>, rows: usize) -> RightFactor<'_, u64> {
        prepared::words::prepare(algebra, b, rows)
    }
}

impl ConstantKernels for ShortField {
    fn subtract_by(
        algebra: &Algebra<Self>,
        method: Method,
        c: &mut [&mut [u64]],
        a: &[u64],
        b: &[&[u64]],
    ) {
        match method {
            Method::ByteTables => product::byte_tables::subtract(&algebra.backend, c, a, b),
            Method::Carryless => product::carryless::subtract(&algebra.backend, c, a, b),
            _ => product::dots::subtract(algebra, c, a, b, |a, b| algebra.dot(a, b)),
        }
    }

    fn multiplier(algebra: &Algebra<Self>) -> Box<dyn Multiplier<'_> + '_> {
        WideField::multiplier(&algebra.backend)
    }
}

impl ConstantKernels for WideField {
    fn subtract_by(
        algebra: &Algebra<Self>,
        method: Method,
        c: &mut [&mut [Wide]],
        a: &[Wide],
        b: &[&[Wide]],
    ) {
        match method {
            Method::ByteTables => product::byte_tables::subtract(algebra, c, a, b),
            Method::Carryless => product::carryless::subtract(algebra, c, a, b),
            _ => product::dots::subtract(algebra, c, a, b, |a, b| algebra.dot(a, b)),
        }
    }

    fn multiplier(algebra: &Algebra<Self>) -> Box<dyn Multiplier<'_> + '_> {
        let context = &algebra.context;
        match (&algebra.backend, algebra.field.kind()) {
            (Lowering::Residues(residues), _) => Box::new(LargePrime {
                context,
                prime: &residues.montgomery,
            }),
            (Lowering::OverWord(field), Kind::BinaryExtension(..=64)) => {
                Box::new(Binary::new(context, field.ring.modulus()))
            }
            (Lowering::OverWord(field), Kind::Extension)
                if field.ring.degree() <= FOLDED_DEGREE =>
            {
                Box::new(Coordinates::new(&field.base, Some(field.folding())))
            }
            _ => Box::new(Unpacked(algebra)),
        }
    }
}
