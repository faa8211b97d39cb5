//! The Smith form, with its right transform, by Hermite forms on alternate sides.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use crate::polynomial::entries::{all, columns, place, take, whole};
use crate::polynomial::product::ALL;
use crate::{Algebra, Form, Scalars};

/// The Smith form of A.
pub struct Smith<E> {
    /// The nonzero invariant factors, monic.
    pub factors: Vec<Poly<E>>,
    /// A unimodular V for which A * V has the row space of the diagonal matrix of the factors.
    pub transform: PolyMatrix<E>,
}

impl<K: Scalars> Algebra<K> {
    /// The Smith form.
    pub fn smith(&self, a: &PolyMatrix<K::Elem>) -> Smith<K::Elem> {
        let every = all(a.cols());
        let mut v = PolyMatrix::identity(a.cols());
        // `block` is what is left to diagonalise, in the columns `open` of A * V.
        let (mut block, mut open, mut diagonal) = (a.clone(), every.clone(), Vec::new());
        while block.degree().is_some() {
            let Form { mut matrix, pivots } = self.hermite(block, false);
            // A pivot that is alone in its column and divides its row is settled by column
            // operations.
            let mut clearing = PolyMatrix::identity(open.len());
            let mut settled = Vec::new();
            for (i, &j) in pivots.iter().enumerate() {
                let is_alone = matrix.column(j).filter(|entry| !entry.is_zero()).count() == 1;
                if let Some(quotients) = is_alone
                    .then(|| self.divide_all(matrix.row(i), &matrix[(i, j)]))
                    .flatten()
                {
                    let negated = self.difference(
                        Matrix::zero(1, open.len()),
                        0,
                        &Matrix::row_vector(quotients),
                    );
                    place(&mut clearing, &[j], &all(open.len()), negated);
                    clearing[(j, j)] = Poly::one();
                    diagonal.push((open[j], matrix[(i, j)].clone()));
                    settled.push(i);
                }
            }
            let (rows, cols) = (
                complement(&settled, pivots.len()),
                complement(&gather(&pivots, &settled), open.len()),
            );
            self.act_on_columns(&mut v, &open, &clearing);
            (block, open) = (take(&mut matrix, &rows, &cols), gather(&open, &cols));
            if settled.is_empty() {
                let transposed = block.transpose();
                let form = self.hermite(transposed.clone(), false).matrix;
                self.act_on_columns(
                    &mut v,
                    &open,
                    &self.transform(&transposed, &form).transpose(),
                );
                block = form
                    .transpose()
                    .beside(Matrix::zero(block.rows(), open.len() - block.rows()));
            }
        }
        diagonal.sort_by_key(|(_, factor)| factor.len());
        let (mut order, mut factors): (Vec<usize>, Vec<_>) = diagonal.into_iter().unzip();
        order.extend(open);
        let mut transform = take(&mut v, &every, &order);
        self.make_each_divide_the_next(&mut factors, &mut transform);
        Smith { factors, transform }
    }

    fn act_on_columns(
        &self,
        v: &mut PolyMatrix<K::Elem>,
        cols: &[usize],
        action: &PolyMatrix<K::Elem>,
    ) {
        let product = self.multiply(columns(v, cols), whole(action), ALL);
        place(v, &all(v.rows()), cols, product);
    }

    /// Replaces pairs f, g by their greatest common divisor and least common multiple.
    fn make_each_divide_the_next(
        &self,
        factors: &mut [Poly<K::Elem>],
        v: &mut PolyMatrix<K::Elem>,
    ) {
        let minus_one = self.field.neg(K::Elem::ONE);
        for i in 0..factors.len() {
            if factors[i].len() == 1 || self.divide_all(&factors[i + 1..], &factors[i]).is_some() {
                continue;
            }
            for j in i + 1..factors.len() {
                let [divisor, s, t] = self.bezout(&factors[i], &factors[j]);
                if divisor == factors[i] {
                    continue;
                }
                let parts = self
                    .divide_all(&gather(factors, &[i, j]), &divisor)
                    .expect("a common divisor divides");
                let action = vec![
                    s,
                    parts[1].scale(&self.field, minus_one),
                    t,
                    parts[0].clone(),
                ];
                self.act_on_columns(v, &[i, j], &Matrix::new(2, 2, action));
                (factors[i], factors[j]) = (divisor, self.poly_product(&parts[0], &factors[j]));
            }
        }
    }

    /// The quotients by a nonzero `divisor`, if it divides every one of `polys`.
    pub fn divide_all(
        &self,
        polys: &[Poly<K::Elem>],
        divisor: &Poly<K::Elem>,
    ) -> Option<Vec<Poly<K::Elem>>> {
        if *divisor == Poly::one() {
            return Some(polys.to_vec());
        }
        let solution = self.solve_rows(
            &Matrix::new(polys.len(), 1, polys.to_vec()),
            &Matrix::row_vector(vec![divisor.clone()]),
        );
        solution
            .is_exact
            .then(|| solution.expand(self).0.into_entries())
    }
}
