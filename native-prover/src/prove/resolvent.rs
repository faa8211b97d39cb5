//! The last entry h / f of (zI - B)^-1, from the last entries of a Krylov sequence.

use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::blackbox::scale;
use polycert_core::field::{Coefficient, Element, Field};
use polycert_core::matrix::Matrix;
use polycert_core::poly::Poly;

pub struct Resolvent<E> {
    /// The minimal polynomial of the sequence.
    minimal: Poly<E>,
    pub f: Poly<E>,
    pub h: Poly<E>,
    pub cofactors: Option<[Poly<E>; 2]>,
}

impl<E: Element> Resolvent<E> {
    /// From twice as many terms as B has rows.
    pub fn new<F: Scalars<Elem = E>>(algebra: &Algebra<F>, sequence: Vec<E>) -> Self {
        let field = &algebra.field;
        let n = sequence.len() / 2;
        // Reversed, the rows of this basis are (f, h) and another pair whose determinant with it is
        // ±1.
        let system = Matrix::new(
            2,
            1,
            vec![Poly::new(sequence), Poly::constant(field.neg(E::ONE))],
        );
        let basis = polynomial::approximant_basis(algebra, &system, 2 * n, &[0, 1]);
        let lens = [0, 1].map(|i| basis[(i, i)].len() + i);
        let reversed = |i: usize, j: usize| {
            (0..lens[i] - j)
                .rev()
                .map(|k| basis[(i, j)].coefficient(k))
                .collect::<Poly<E>>()
        };
        let (main, other) = if lens[0] < lens[1] { (0, 1) } else { (1, 0) };
        let lead = reversed(main, 0).leading();
        let unit = if main == 0 { lead } else { field.neg(lead) };
        let [f, h] = [0, 1].map(|j| reversed(main, j).scale(field, field.invert(lead)));
        let cofactors = (!f.is_zero()).then(|| {
            let (quotient, rest) = reversed(other, 0).div_rem(field, &f);
            [
                reversed(other, 1)
                    .sub(field, &quotient.mul(field, &h))
                    .scale(field, unit),
                rest.scale(field, field.neg(unit)),
            ]
        });
        Self {
            minimal: f.clone(),
            f,
            h,
            cofactors,
        }
    }

    /// Whether f is the characteristic polynomial of a B with n rows.
    pub fn is_complete(&self, n: usize) -> bool {
        self.f.len() == n + 1 && self.cofactors.is_some()
    }

    /// The same over a larger field.
    pub fn embedded<T>(&self, embed: impl Fn(&Poly<E>) -> Poly<T>) -> Resolvent<T> {
        Resolvent {
            minimal: embed(&self.minimal),
            f: embed(&self.f),
            h: embed(&self.h),
            cofactors: self
                .cofactors
                .as_ref()
                .map(|both| both.each_ref().map(&embed)),
        }
    }

    /// Makes f monic of degree n with this constant term. For a true claim it is so already.
    pub fn insist_on<F: Scalars<Elem = E>>(&mut self, algebra: &Algebra<F>, n: usize, constant: E) {
        let f: Poly<E> = [constant]
            .into_iter()
            .chain((1..n).map(|k| self.f.coefficient(k)))
            .chain([E::ONE])
            .collect();
        if f != self.f {
            self.h = self.h.iter().take(n).copied().collect();
            let [_, f_cofactor, h_cofactor] = polynomial::bezout(algebra, &f, &self.h);
            self.f = f;
            self.cofactors = Some([f_cofactor, h_cofactor]);
        }
    }

    /// The inverse of z - B as a polynomial in B: (f(z) - f(B)) / (z - B) is one, and f(B) = 0.
    pub fn weights(&self, field: &impl Field<Elem = E>, z: E) -> Vec<E> {
        let (weights, value) = divide_at(field, &self.minimal, z);
        scale(field, &weights, field.invert(value))
    }
}

/// The coefficients of the quotient of a polynomial by x - point, and its value there.
pub fn divide_at<F: Field>(field: &F, poly: &[F::Elem], point: F::Elem) -> (Vec<F::Elem>, F::Elem) {
    let mut quotient = poly.to_vec();
    let mut value = F::Elem::ZERO;
    for coefficient in quotient.iter_mut().rev() {
        let next = field.add(field.mul(value, point), *coefficient);
        *coefficient = std::mem::replace(&mut value, next);
    }
    quotient.pop();
    (quotient, value)
}
