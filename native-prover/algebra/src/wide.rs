//! Products over wide fields, lowered to products over smaller ones.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;
use polycert_verifier::field::{
    Coefficient, Element, Field, PrimeField, Quotient, Representation, Wide, WideField,
};
use polycert_verifier::matrix::Matrix;

use crate::entries::clip;
use crate::parallel::tabulate;
use crate::scalars::{LinearMap, Scalars, Slices, longest, subtract_dots};
use crate::word::{PRIME_BITS, transform_primes};
use crate::{Algebra, Context, binary, small_entries, tuning};

/// About what one operation on wide elements takes.
const CYCLES: usize = 100;

/// The fields that a wide field's products run over.
pub enum Lowering {
    /// A large prime: products are taken over the integers, modulo many transform primes.
    Residues(Residues),
    /// An extension of a word-size prime field.
    OverWord(Quotient<PrimeField>, Box<Algebra<PrimeField>>),
    /// An extension of a wide field.
    OverWide(Quotient<WideField>, Box<Algebra<WideField>>),
}

impl Scalars for WideField {
    type Backend = Lowering;

    fn backend(&self, context: &Arc<Context>) -> Lowering {
        match self.representation() {
            Representation::Prime(ring) => Lowering::Residues(Residues::new(&ring.modulus(), context)),
            Representation::Binary(ring, _) | Representation::OverWord(ring) => {
                Lowering::OverWord(ring.clone(), Algebra::new(ring.base(), context).into())
            }
            Representation::OverWide(ring) => {
                Lowering::OverWide(ring.clone(), Algebra::new(ring.base(), context).into())
            }
        }
    }

    fn subtract_product(algebra: &Algebra<Self>, c: &mut [&mut [Wide]], a: &[Wide], b: &[&[Wide]]) {
        let (rows, depth, cols) = (c.len(), b.len(), b[0].len());
        let is_binary = matches!(algebra.field.representation(), Representation::Binary(..));
        if is_binary && algebra.field.bits() <= 8 && rows >= tuning::BYTE_TABLE_ROWS {
            return binary::subtract_byte_product(algebra, c, a, b);
        }
        if let Representation::Binary(ring, modulus) = algebra.field.representation()
            && depth >= tuning::CARRYLESS_DEPTH
        {
            return binary::subtract_product(&algebra.context, (modulus, ring.degree()), c, a, b);
        }
        if is_binary || rows.min(depth).min(cols) < tuning::LOWERING_DIMENSION {
            return subtract_dots(algebra, c, a, b, if is_binary { 8 } else { CYCLES }, |x, y| {
                algebra.dot(x, y)
            });
        }
        let a = Matrix::new(rows, depth, a.chunks(1).take(rows * depth).collect());
        let product =
            Self::dense_product(algebra, &a, &Matrix::from_fn(depth, cols, |k, j| &b[k][j..=j]), 0..1);
        for (entry, term) in c.iter_mut().flat_map(|row| row.iter_mut()).zip(product.entries()) {
            *entry = algebra.field.sub(*entry, term[0]);
        }
    }

    fn dense_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, Wide>,
        b: &Slices<'_, Wide>,
        range: Range<usize>,
    ) -> Matrix<Vec<Wide>> {
        match &algebra.backend {
            Lowering::Residues(residues) => residues.product(&algebra.field, a, b, range),
            Lowering::OverWord(ring, base) => kronecker_product(ring, base, a, b, range),
            Lowering::OverWide(ring, base) => kronecker_product(ring, base, a, b, range),
        }
    }

    fn special_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, Wide>,
        b: &Slices<'_, Wide>,
        range: Range<usize>,
    ) -> Option<Matrix<Vec<Wide>>> {
        let Representation::Binary(ring, modulus) = algebra.field.representation() else { return None };
        Some(binary::multiply_extended(&algebra.context, (modulus, ring.degree()), [a, b], range))
    }

    fn linear_map<'a>(algebra: &'a Algebra<Self>, matrix: &'a Matrix<Wide>) -> LinearMap<'a, Wide> {
        if matches!(algebra.backend, Lowering::Residues(_))
            && let Some(map) = small_entries::linear_map(&algebra.field, matrix)
        {
            return map;
        }
        match &algebra.backend {
            Lowering::OverWord(ring, base) if ring.base().modulus() != 2 => {
                coordinate_map(ring, base, matrix)
            }
            _ => Box::new(move |v| {
                tabulate(matrix.rows(), matrix.entries().len() * 8, |i| algebra.dot(matrix.row(i), v))
            }),
        }
    }
}

impl Algebra<WideField> {
    /// The dot product, with the processor's carry-less multiplication where that applies.
    pub fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        let fast = match self.field.representation() {
            Representation::Binary(_, modulus) => self.context.isa.binary_dot(modulus, a, b),
            _ => None,
        };
        fast.unwrap_or_else(|| self.field.dot(a, b))
    }
}

fn map_entries<T: Sync, U: Send>(
    matrix: &Matrix<T>,
    len: usize,
    image: impl Fn(&T) -> U + Sync,
) -> Matrix<U> {
    let entries = matrix.entries();
    Matrix::new(
        matrix.rows(),
        matrix.cols(),
        tabulate(entries.len(), entries.len() * len * CYCLES, |i| image(&entries[i])),
    )
}

/// Kronecker substitution: each coefficient becomes a run of coordinates, with room for a product.
fn kronecker_product<K: Scalars>(
    ring: &Quotient<K>,
    base: &Algebra<K>,
    a: &Slices<'_, Wide>,
    b: &Slices<'_, Wide>,
    range: Range<usize>,
) -> Matrix<Vec<Wide>> {
    let run = 2 * ring.degree() - 1;
    let spread = |entry: &&[Wide]| {
        let mut digits = vec![K::Elem::ZERO; (entry.len() * run).saturating_sub(ring.degree() - 1)];
        for (slots, coefficient) in digits.chunks_mut(run).zip(*entry) {
            slots.iter_mut().zip(ring.digits(coefficient)).for_each(|(slot, digit)| *slot = digit);
        }
        digits
    };
    let [a, b] = [a, b].map(|matrix| map_entries(matrix, longest(matrix), spread));
    let product = base.even_product(&borrowed(&a), &borrowed(&b), range.start * run..range.end * run);
    map_entries(&product, range.len(), |digits| {
        let mut scratch = Vec::with_capacity(run);
        let coefficient = |power: usize| {
            clip(digits, power * run..(power + 1) * run).clone_into(&mut scratch);
            ring.residue(&mut scratch)
        };
        (0..range.len()).map(coefficient).collect()
    })
}

fn borrowed<E>(matrix: &Matrix<Vec<E>>) -> Slices<'_, E> {
    Matrix::new(matrix.rows(), matrix.cols(), matrix.entries().iter().map(Vec::as_slice).collect())
}

/// One product over the base field gives every product of a coordinate of the matrix with one of the column.
fn coordinate_map<'a>(
    ring: &'a Quotient<PrimeField>,
    base: &'a Algebra<PrimeField>,
    matrix: &Matrix<Wide>,
) -> LinearMap<'a, Wide> {
    let (field, degree, rows) = (&base.field, ring.degree(), matrix.rows());
    let planes = Matrix::from_fn(matrix.cols(), degree * rows, |j, i| {
        matrix[(i % rows, j)].digit(i / rows, field.bits())
    });
    Box::new(move |v| {
        let products = base
            .constant_product(&Matrix::from_fn(degree, v.len(), |t, j| v[j].digit(t, field.bits())), &planes);
        let mut sums = Matrix::<u64>::zero(2 * degree - 1, rows);
        for t in 0..degree {
            let pairs = sums.entries_mut()[t * rows..].iter_mut().zip(products.row(t));
            pairs.for_each(|(sum, &term)| *sum = field.add(*sum, term));
        }
        let mut sums = sums.transpose();
        (0..rows).map(|i| ring.residue(sums.row_mut(i))).collect()
    })
}

/// The explicit Chinese remainder theorem, for primes q with product M.
pub struct Residues {
    primes: Vec<Residue>,
    /// Each M / q, and then -M, modulo the field's prime.
    weights: Vec<Wide>,
}

struct Residue {
    algebra: Algebra<PrimeField>,
    /// The powers of 2^64 modulo q, one for each word of an element.
    word_powers: Vec<u64>,
    /// The inverse of M / q modulo q.
    cofactor_inverse: u64,
}

impl Residues {
    fn new(p: &BigUint, context: &Arc<Context>) -> Self {
        // Room for 2^38 terms, which then stay below M / 4.
        let primes = &transform_primes()[..((2 * p.bits() + 40) as f64 / PRIME_BITS) as usize + 1];
        let product: BigUint = primes.iter().map(|prime| prime.field.modulus()).product();
        let residue = |field: &PrimeField| {
            let reduced = |n: BigUint| u64::from_integer(&(n % field.modulus()));
            Residue {
                algebra: Algebra::new(field, context),
                word_powers: (0..p.bits().div_ceil(64))
                    .map(|i| reduced(BigUint::from(1u8) << (64 * i)))
                    .collect(),
                cofactor_inverse: field.invert(reduced(&product / field.modulus())),
            }
        };
        let weights =
            primes.iter().map(|prime| &product / prime.field.modulus()).chain([&product * (p - 1u8)]);
        Self {
            primes: primes.iter().map(|prime| residue(&prime.field)).collect(),
            weights: weights.map(|weight| Wide::from_integer(&(weight % p))).collect(),
        }
    }

    fn product(
        &self,
        field: &WideField,
        a: &Slices<'_, Wide>,
        b: &Slices<'_, Wide>,
        range: Range<usize>,
    ) -> Matrix<Vec<Wide>> {
        let modulo = |prime: &Residue| {
            let reduce = |entry: &&[Wide]| {
                entry.iter().map(|c| prime.algebra.field.dot(&c.0, &prime.word_powers)).collect()
            };
            let [a, b] = [a, b].map(|matrix| map_entries(matrix, longest(matrix), reduce));
            PrimeField::dense_product(&prime.algebra, &borrowed(&a), &borrowed(&b), range.clone())
        };
        let images: Vec<_> = self.primes.iter().map(modulo).collect();
        let positions = Matrix::from_fn(a.rows(), b.cols(), |i, j| (i, j));
        map_entries(&positions, range.len(), |&position| {
            let mut digits = vec![Wide::ZERO; self.weights.len()];
            let coefficient = |power: usize| {
                let mut wraps = 0.25;
                for ((prime, image), digit) in self.primes.iter().zip(&images).zip(&mut digits) {
                    let field = &prime.algebra.field;
                    digit.0[0] = field.mul(image[position][power], prime.cofactor_inverse);
                    wraps += digit.0[0] as f64 / field.modulus() as f64;
                }
                digits[self.primes.len()].0[0] = wraps as u64;
                field.dot(&digits, &self.weights)
            };
            (0..range.len()).map(coefficient).collect()
        })
    }
}
