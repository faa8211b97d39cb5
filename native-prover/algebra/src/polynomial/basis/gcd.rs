//! Greatest common divisors. Eliminating a column of two is the half-gcd algorithm, which costs
//! O(log d) products of polynomials of degree d.

use polycert_verifier::field::Element;
use polycert_verifier::matrix::Matrix;
use polycert_verifier::poly::Poly;

use super::division::remainder_on;
use super::elimination::{Elimination, Wanted, eliminate};
use super::pm_basis::BasisKernels;
use crate::coefficient::Algebra;
use crate::polynomial::entries::row_degrees;

/// Euclid's algorithm on two polynomials, from which their cofactors follow at little cost.
pub struct Euclid<E> {
    pair: [Poly<E>; 2],
    elimination: Elimination<E>,
}

impl<E: Element> Euclid<E> {
    fn run<K: BasisKernels<Elem = E>>(algebra: &Algebra<K>, pair: [Poly<E>; 2]) -> Self {
        let column = Matrix::new(2, 1, pair.to_vec());
        let shift = row_degrees(&column);
        Self {
            pair,
            elimination: eliminate(algebra, column, &shift, Wanted::Everything),
        }
    }

    /// Whether it ran on these two, in this order.
    pub fn is_of(&self, f: &Poly<E>, g: &Poly<E>) -> bool {
        self.pair.each_ref() == [f, g]
    }

    /// As [`bezout`].
    pub fn bezout<K: BasisKernels<Elem = E>>(&self, algebra: &Algebra<K>) -> [Poly<E>; 3] {
        let Self {
            pair: [_, g],
            elimination,
        } = self;
        let Some(divisor) = elimination.basis.entries().first() else {
            return [Poly::ZERO; 3];
        };
        let scale = algebra.field.invert(divisor.leading());
        let weight = Matrix::row_vector(vec![Poly::constant(scale)]);
        let mut cofactors = elimination.combine(algebra, weight, &elimination.top);
        if !g.is_zero() && cofactors[(0, 0)].len() + divisor.len() > g.len() {
            let kernel = elimination.rows(algebra, &elimination.kernel);
            cofactors = remainder_on(algebra, cofactors, &kernel, &[0]);
        }
        [
            divisor.scale(&algebra.field, scale),
            cofactors[(0, 0)].clone(),
            cofactors[(0, 1)].clone(),
        ]
    }
}

/// The monic greatest common divisor d of f and g, and s and t with s * f + t * g = d. If neither
/// f nor g is zero, then deg s < deg g - deg d.
pub fn bezout<K: BasisKernels>(
    algebra: &Algebra<K>,
    f: &Poly<K::Elem>,
    g: &Poly<K::Elem>,
) -> [Poly<K::Elem>; 3] {
    Euclid::run(algebra, [f.clone(), g.clone()]).bezout(algebra)
}

/// The monic greatest common divisor, or zero if all are zero.
pub fn gcd<K: BasisKernels>(algebra: &Algebra<K>, polys: &[Poly<K::Elem>]) -> Poly<K::Elem> {
    gcd_with_first_step(algebra, polys).0
}

/// The same, and the run on the first two nonzero polynomials if it took one.
pub fn gcd_with_first_step<K: BasisKernels>(
    algebra: &Algebra<K>,
    polys: &[Poly<K::Elem>],
) -> (Poly<K::Elem>, Option<Euclid<K::Elem>>) {
    let mut nonzero = polys.iter().filter(|f| !f.is_zero());
    let Some(mut divisor) = nonzero.next().cloned() else {
        return (Poly::ZERO, None);
    };
    let mut first_step = None;
    for f in nonzero {
        if divisor.len() == 1 {
            break;
        }
        let step = Euclid::run(algebra, [divisor, f.clone()]);
        divisor = step.elimination.basis[(0, 0)].clone();
        first_step.get_or_insert(step);
    }
    let scale = algebra.field.invert(divisor.leading());
    (divisor.scale(&algebra.field, scale), first_step)
}
