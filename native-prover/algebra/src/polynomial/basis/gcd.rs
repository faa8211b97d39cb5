//! Greatest common divisors. Eliminating a column of two is the half-gcd algorithm.

use std::sync::{Mutex, PoisonError};

use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::elimination::{Elimination, Wanted};
use crate::polynomial::entries::row_degrees;
use crate::{Algebra, Scalars};

/// The first pair of the last [`Algebra::gcd`], with its elimination. A proof that polynomials are
/// coprime asks for the cofactors of the very pair that showed it.
pub(crate) type LastPair<E> = Mutex<Option<(PolyMatrix<E>, Elimination<E>)>>;

impl<K: Scalars> Algebra<K> {
    /// The monic greatest common divisor d of f and g, and s and t with s * f + t * g = d. If
    /// neither f nor g is zero, then deg s < deg g - deg d.
    pub fn bezout(&self, f: &Poly<K::Elem>, g: &Poly<K::Elem>) -> [Poly<K::Elem>; 3] {
        let column = Matrix::new(2, 1, vec![f.clone(), g.clone()]);
        let known = self
            .last_pair
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take_if(|(pair, _)| *pair == column);
        let elimination = known.map_or_else(
            || self.eliminate_pair(column),
            |(_, elimination)| elimination,
        );
        let Some(divisor) = elimination.basis.entries().first() else {
            return [Poly::ZERO; 3];
        };
        let factor = self.field.invert(divisor.leading());
        let mut cofactors = elimination.combine(
            self,
            Matrix::row_vector(vec![Poly::constant(factor)]),
            &elimination.top,
        );
        if !g.is_zero() && cofactors[(0, 0)].len() + divisor.len() > g.len() {
            cofactors = self.remainder_on(
                cofactors,
                &elimination.rows(self, &elimination.kernel),
                &[0],
            );
        }
        [
            divisor.scale(&self.field, factor),
            cofactors[(0, 0)].clone(),
            cofactors[(0, 1)].clone(),
        ]
    }

    /// The monic greatest common divisor, or zero if all are zero.
    pub fn gcd(&self, polys: &[Poly<K::Elem>]) -> Poly<K::Elem> {
        let mut nonzero = polys.iter().filter(|f| !f.is_zero());
        let Some(mut divisor) = nonzero.next().cloned() else {
            return Poly::ZERO;
        };
        for (index, f) in nonzero.enumerate() {
            if divisor.len() == 1 {
                break;
            }
            let column = Matrix::new(2, 1, vec![divisor, f.clone()]);
            let elimination = self.eliminate_pair(column.clone());
            divisor = elimination.basis[(0, 0)].clone();
            if index == 0 {
                *self
                    .last_pair
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner) = Some((column, elimination));
            }
        }
        divisor.scale(&self.field, self.field.invert(divisor.leading()))
    }

    fn eliminate_pair(&self, column: PolyMatrix<K::Elem>) -> Elimination<K::Elem> {
        let shift = row_degrees(&column);
        self.eliminate(column, &shift, Wanted::Everything)
    }
}
