//! Determinant: the last entry h / f of the resolvent of B = A(alpha) * G, from a Krylov sequence.

use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::blackbox::{Point, scale};
use polycert_core::field::{Coefficient, Field, Wide, WideField};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::krylov::{Krylov, Operator, Stored};
use super::{Halt, Session, singularity};

pub fn prove<K: Scalars>(
    a: &PolyMatrix<K::Elem>,
    factors: &[Poly<K::Elem>],
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let alpha = session.challenge()?;
    let n = a.rows();
    let algebra = session.extended.clone();
    let field = &algebra.field;
    let longest = factors.iter().map(|factor| factor.len()).max().unwrap_or(0);
    let point = Point::new(&session.field, alpha, longest.isqrt() as u64);
    let beta = factors.iter().fold(Wide::ONE, |product, factor| {
        field.mul(product, point.of(factor))
    });
    if beta.is_zero() {
        singularity::prove_at(&session.evaluate(a, alpha), session);
        return Ok(());
    }
    let operator = Operator::new(a, alpha, session);
    let ([t, s], resolvent) = precondition(&operator, n, beta, session);
    session.send_vector(&[t]);
    session.send_vector(&[s]);
    let [f_cofactor, h_cofactor] = resolvent.cofactors.clone().unwrap_or_default();
    for poly in [&resolvent.f, &resolvent.h, &f_cofactor, &h_cofactor] {
        session.send_poly(poly);
    }
    let z = session.challenge()?;
    session.send_vector(
        &resolvent
            .krylov
            .combine(&resolvent.weights(field, z), session),
    );
    Ok(())
}

/// The t and s of a G for which f has degree n, and that resolvent. `beta` is det A(alpha).
fn precondition<K: Scalars>(
    operator: &Operator<'_, K::Elem>,
    n: usize,
    beta: Wide,
    session: &mut Session<'_, '_, K>,
) -> ([Wide; 2], Resolvent) {
    let algebra = session.extended.clone();
    let field = &algebra.field;
    let mut attempts = session.attempts;
    // A zero diagonal is cheaper, and does for nearly every matrix.
    let mut t = Wide::ZERO;
    loop {
        let s = session.random_extended();
        let det_g = field.add(field.pow(t, &n.into()), s);
        if det_g.is_zero() {
            continue;
        }
        let mut resolvent = Resolvent::new(&algebra, operator.krylov(n, t, s, session));
        attempts -= 1;
        let is_complete = resolvent.f.len() == n + 1 && resolvent.cofactors.is_some();
        if is_complete || attempts == 0 {
            let det_b = field.mul(beta, det_g);
            let constant = if n.is_multiple_of(2) {
                det_b
            } else {
                field.neg(det_b)
            };
            resolvent.insist_on(&algebra, n, constant);
            return ([t, s], resolvent);
        }
        t = session.random_extended();
    }
}

/// The last column of (zI - B)^-1.
struct Resolvent {
    krylov: Stored,
    /// The minimal polynomial of the last entries of those vectors.
    minimal: Poly<Wide>,
    f: Poly<Wide>,
    h: Poly<Wide>,
    cofactors: Option<[Poly<Wide>; 2]>,
}

impl Resolvent {
    fn new(
        algebra: &Algebra<WideField>,
        Krylov {
            vectors: krylov,
            sequence,
        }: Krylov,
    ) -> Self {
        let field = &algebra.field;
        let n = sequence.len() / 2;
        // Reversed, the rows of this basis are (f, h) and another pair whose determinant with it is
        // ±1.
        let system = Matrix::new(
            2,
            1,
            vec![Poly::new(sequence), Poly::constant(field.neg(Wide::ONE))],
        );
        let basis = polynomial::approximant_basis(algebra, &system, 2 * n, &[0, 1]);
        let lens = [0, 1].map(|i| basis[(i, i)].len() + i);
        let reversed = |i: usize, j: usize| {
            (0..lens[i] - j)
                .rev()
                .map(|k| basis[(i, j)].coefficient(k))
                .collect::<Poly<Wide>>()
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
            krylov,
            minimal: f.clone(),
            f,
            h,
            cofactors,
        }
    }

    /// Makes f monic of degree n with this constant term. For a true claim it is so already.
    fn insist_on(&mut self, algebra: &Algebra<WideField>, n: usize, constant: Wide) {
        let f: Poly<Wide> = [constant]
            .into_iter()
            .chain((1..n).map(|k| self.f.coefficient(k)))
            .chain([Wide::ONE])
            .collect();
        if f != self.f {
            self.h = self.h.iter().take(n).copied().collect();
            let [_, f_cofactor, h_cofactor] = polynomial::bezout(algebra, &f, &self.h);
            self.f = f;
            self.cofactors = Some([f_cofactor, h_cofactor]);
        }
    }

    /// The inverse of z - B as a polynomial in B: (f(z) - f(B)) / (z - B) is one, and f(B) = 0.
    fn weights(&self, field: &WideField, z: Wide) -> Vec<Wide> {
        let (weights, value) = self
            .minimal
            .clone()
            .div_rem(field, &Poly::new(vec![field.neg(z), Wide::ONE]));
        scale(field, &weights, field.invert(value.coefficient(0)))
    }
}
