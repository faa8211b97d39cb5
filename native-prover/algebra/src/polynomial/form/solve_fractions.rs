//! Linear systems over the rational functions. A solution is a row of a kernel.

use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use super::Scalars;
use super::generators::factor;
use super::kernel::{kernel, shifted_kernel};
use super::popov::{popov, unshifted_popov};
use super::solve::{divide_all, solve_rows};
use crate::coefficient::Algebra;
use crate::constant;
use crate::polynomial::basis::{Euclid, gcd_with_first_step};
use crate::polynomial::entries::{
    all, columns, diagonal, negated, negated_poly, owned, place, row_degrees, sample,
    split_columns, transposed, whole,
};
use crate::polynomial::product::{ALL, multiply, product};
use crate::runtime::tabulate;
use crate::runtime::tuning::EVALUATION_DIMENSION;

/// A matrix of fractions, in lowest terms.
pub struct Fractions<E> {
    /// The numerators.
    pub numerators: PolyMatrix<E>,
    /// Their monic denominator.
    pub denominator: Poly<E>,
    /// Euclid's algorithm on the denominator and a numerator, if lowest terms took that.
    pub first_step: Option<Euclid<E>>,
}

impl<E: Element> Fractions<E> {
    /// Polynomials, as fractions.
    pub fn whole(numerators: PolyMatrix<E>) -> Self {
        Self {
            numerators,
            denominator: Poly::one(),
            first_step: None,
        }
    }

    /// From one row of numerators that ends in their denominator.
    fn of_row<K: Scalars<Elem = E>>(algebra: &Algebra<K>, row: &[Poly<E>]) -> Self {
        let field = &algebra.field;
        let (denominator, numerators) = row.split_last().expect("there is a denominator");
        let scale = field.invert(denominator.leading());
        let cycles = 8 * numerators.len() * denominator.len();
        let numerators = tabulate(numerators.len(), cycles, |j| {
            numerators[j].scale(field, scale)
        });
        Self {
            numerators: Matrix::row_vector(numerators),
            denominator: denominator.scale(field, scale),
            first_step: None,
        }
    }

    /// A matrix over a monic denominator, with their common factor cancelled.
    pub fn new<K: Scalars<Elem = E>>(
        algebra: &Algebra<K>,
        numerators: PolyMatrix<E>,
        denominator: Poly<E>,
    ) -> Self {
        let (rows, cols) = (numerators.rows(), numerators.cols());
        let mut polys = vec![denominator];
        polys.extend(numerators.into_entries());
        let (divisor, first_step) = gcd_with_first_step(algebra, &polys);
        let mut polys = divide_all(algebra, &polys, &divisor).expect("a common divisor divides");
        let denominator = polys.remove(0);
        Self {
            numerators: Matrix::new(rows, cols, polys),
            denominator,
            first_step,
        }
    }
}

/// A row u with u * a = v, if there is one.
pub fn solve_in_fractions<K: Scalars>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    v: &PolyMatrix<K::Elem>,
) -> Option<Fractions<K::Elem>> {
    let unknowns = a.rows();
    let system = a.stack(negated(algebra, v));
    if suits_cramer(algebra, &system) {
        let row = kernel_row(algebra, &system);
        let uncancelled = Fractions::of_row(algebra, row.entries());
        return Some(Fractions::new(
            algebra,
            uncancelled.numerators,
            uncancelled.denominator,
        ));
    }
    // Any row of a kernel basis is in lowest terms, and the Popov form makes the choice canonical.
    let shift = row_degrees(&system);
    let mut basis = shifted_kernel(algebra, system, &shift);
    if basis.rows() > 1 {
        basis = popov(algebra, basis, &shift).matrix;
    }
    let solutions = (0..basis.rows())
        .map(|i| basis.row(i))
        .filter(|row| !row[unknowns].is_zero());
    let row = solutions.min_by_key(|row| row[unknowns].len())?;
    Some(Fractions::of_row(algebra, row))
}

/// Whether this is a nonsingular matrix above one row, in a field with room to evaluate it.
fn suits_cramer<K: Scalars>(algebra: &Algebra<K>, system: &PolyMatrix<K::Elem>) -> bool {
    let size = system.cols();
    let points = size * system.degree().map_or(0, |degree| degree + 1);
    let has_room = algebra.field.is_word_prime() && algebra.field.order() > points.into();
    if system.rows() != size + 1 || size < 3 || !has_room {
        return false;
    }
    let square = sample(algebra, system).select_rows(&all(size));
    constant::pivots(algebra, square).len() == size
}

/// A nonzero row in the kernel of a matrix with one more row than its rank and its columns.
fn kernel_row<K: Scalars>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
    let shift = row_degrees(a);
    if a.cols() > EVALUATION_DIMENSION {
        let cols = all(a.cols());
        let (left, right) = cols.split_at(a.cols() / 2);
        let basis = shifted_kernel(algebra, owned(&columns(a, left)), &shift);
        let rest = multiply(algebra, whole(&basis), columns(a, right), ALL);
        return product(algebra, &kernel_row(algebra, &rest), &basis);
    }
    let Some(mut minors) = K::cramer(algebra, &a.transpose()) else {
        return shifted_kernel(algebra, a.clone(), &shift);
    };
    let determinant = minors.remove(0);
    minors.push(negated_poly(&algebra.field, &determinant));
    Matrix::row_vector(minors)
}

/// A matrix v with a * v = b, if there is one.
pub fn solve_columns<K: Scalars>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
) -> Option<Fractions<K::Elem>> {
    let a = transposed(a);
    let b = b.transpose();
    let unknowns = a.rows();
    let count = b.rows();
    if count == 1 {
        let row = solve_in_fractions(algebra, a, &b)?;
        let numerators = Matrix::new(unknowns, 1, row.numerators.into_entries());
        return Some(Fractions { numerators, ..row });
    }

    let free = unshifted_popov(algebra, kernel(algebra, &a)).pivots;
    let used = complement(&free, unknowns);
    let basis = kernel(algebra, &a.select_rows(&used).stack(negated(algebra, &b)));
    if basis.rows() != count {
        return None;
    }
    // The basis is [N | D], and the denominator of D^-1 * N is the last invariant factor of D.
    let (n, d) = split_columns(basis, used.len());
    let denominator = factor(algebra, &d).factors.pop()?;
    let multiples = diagonal(count, count, &vec![denominator.clone(); count]);
    let scaled_inverse = solve_rows(algebra, &multiples, &d).quotient(algebra);
    let mut rows = Matrix::zero(count, unknowns);
    place(
        &mut rows,
        &all(count),
        &used,
        product(algebra, &scaled_inverse, &n),
    );
    Some(Fractions {
        numerators: rows.transpose(),
        denominator,
        first_step: None,
    })
}
