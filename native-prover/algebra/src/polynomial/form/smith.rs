//! The Smith form with its right transform, by Hermite forms on alternate sides.
//!
//! That is the method of Kannan and Bachem. A generic matrix takes two Hermite forms.

use polycert_verifier::blackbox::gather;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use super::popov::{Form, hermite};
use super::solve::{divide_all, transform};
use crate::coefficient::Algebra;
use crate::polynomial::basis::{BasisKernels, bezout};
use crate::polynomial::entries::{all, columns, negated, negated_poly, place, take, whole};
use crate::polynomial::product::{ALL, multiply, poly_product};

/// The Smith form of A.
pub struct Smith<E> {
    /// The nonzero invariant factors, monic.
    pub factors: Vec<Poly<E>>,
    /// A unimodular V for which A * V has the row space of the diagonal matrix of the factors.
    pub transform: PolyMatrix<E>,
}

/// The Smith form.
pub fn smith<K: BasisKernels>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>) -> Smith<K::Elem> {
    let mut work = Diagonalisation {
        algebra,
        v: PolyMatrix::identity(a.cols()),
        open: all(a.cols()),
        diagonal: Vec::new(),
    };
    let mut block = a.clone();
    while block.degree().is_some() {
        let settled_before = work.diagonal.len();
        block = work.settle_pivots(hermite(algebra, block, false));
        if work.diagonal.len() == settled_before {
            block = work.column_form(&block);
        }
    }

    work.diagonal.sort_by_key(|(_, factor)| factor.len());
    let (mut order, mut factors): (Vec<usize>, Vec<_>) = work.diagonal.into_iter().unzip();
    order.extend(work.open);
    let mut transform = take(&mut work.v, &all(a.cols()), &order);
    make_each_divide_the_next(algebra, &mut factors, &mut transform);
    Smith { factors, transform }
}

/// A * V, on its way to a diagonal matrix.
struct Diagonalisation<'a, K: BasisKernels> {
    algebra: &'a Algebra<K>,
    v: PolyMatrix<K::Elem>,
    /// The columns of the block that is left.
    open: Vec<usize>,
    /// Each other column, with its one entry.
    diagonal: Vec<(usize, Poly<K::Elem>)>,
}

impl<K: BasisKernels> Diagonalisation<'_, K> {
    /// Clears the row of each pivot that is alone in its column and divides its row. Returns the
    /// block that is left.
    fn settle_pivots(&mut self, form: Form<K::Elem>) -> PolyMatrix<K::Elem> {
        let Form { mut matrix, pivots } = form;
        let width = self.open.len();
        let mut clearing = PolyMatrix::identity(width);
        let mut settled = Vec::new();
        for (i, &j) in pivots.iter().enumerate() {
            if matrix.column(j).filter(|entry| !entry.is_zero()).count() > 1 {
                continue;
            }
            let Some(quotients) = divide_all(self.algebra, matrix.row(i), &matrix[(i, j)]) else {
                continue;
            };
            place(
                &mut clearing,
                &[j],
                &all(width),
                negated(self.algebra, &Matrix::row_vector(quotients)),
            );
            clearing[(j, j)] = Poly::one();
            self.diagonal.push((self.open[j], matrix[(i, j)].clone()));
            settled.push(i);
        }
        act_on_columns(self.algebra, &mut self.v, &self.open, &clearing);
        let rows = complement(&settled, pivots.len());
        let cols = complement(&gather(&pivots, &settled), width);
        self.open = gather(&self.open, &cols);
        take(&mut matrix, &rows, &cols)
    }

    /// The Hermite form by columns of a block with independent rows.
    fn column_form(&mut self, block: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let transposed = block.transpose();
        let form = hermite(self.algebra, transposed.clone(), false).matrix;
        let action = transform(self.algebra, &transposed, &form).transpose();
        act_on_columns(self.algebra, &mut self.v, &self.open, &action);
        form.transpose()
            .beside(Matrix::zero(block.rows(), block.cols() - block.rows()))
    }
}

fn act_on_columns<K: BasisKernels>(
    algebra: &Algebra<K>,
    v: &mut PolyMatrix<K::Elem>,
    cols: &[usize],
    action: &PolyMatrix<K::Elem>,
) {
    let moved = multiply(algebra, columns(v, cols), whole(action), ALL);
    place(v, &all(v.rows()), cols, moved);
}

/// Replaces pairs f, g by their greatest common divisor and least common multiple.
fn make_each_divide_the_next<K: BasisKernels>(
    algebra: &Algebra<K>,
    factors: &mut [Poly<K::Elem>],
    v: &mut PolyMatrix<K::Elem>,
) {
    for i in 0..factors.len() {
        if factors[i].len() == 1 || divide_all(algebra, &factors[i + 1..], &factors[i]).is_some() {
            continue;
        }
        for j in i + 1..factors.len() {
            let [divisor, s, t] = bezout(algebra, &factors[i], &factors[j]);
            if divisor == factors[i] {
                continue;
            }
            let parts = divide_all(algebra, &gather(factors, &[i, j]), &divisor)
                .expect("a common divisor divides");
            let action = vec![
                s,
                negated_poly(&algebra.field, &parts[1]),
                t,
                parts[0].clone(),
            ];
            act_on_columns(algebra, v, &[i, j], &Matrix::new(2, 2, action));
            factors[j] = poly_product(algebra, &parts[0], &factors[j]);
            factors[i] = divisor;
        }
    }
}
