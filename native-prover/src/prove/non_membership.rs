//! NonMembership: an entry of the rational solution that is not a polynomial.

use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::field::Coefficient;
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::{Halt, Session, rank_lower_bound};

/// The entry at `index` is q + rho / f.
struct Fraction<E> {
    index: usize,
    f: Poly<E>,
    q: Poly<E>,
    rho: Poly<E>,
}

pub fn prove<K: Scalars>(
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    rank_lower_bound::prove(a, a.rows(), session)?;
    let Fraction { index, f, q, rho } = proper_fraction(session.base, v, a);
    session.send_integer(index);
    for poly in [f, q, rho] {
        session.send_poly(&session.field.embed_poly(&poly));
    }
    let alpha = session.challenge()?;
    let w = session.solve(
        session.evaluate(a, alpha).transpose(),
        session.evaluate_row(v, alpha),
    );
    session.send_vector(&w);
    Ok(())
}

fn proper_fraction<K: Scalars>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
) -> Fraction<K::Elem> {
    let field = &algebra.field;
    let (numerators, f) = match polynomial::solve_in_fractions(algebra, a.clone(), v) {
        Some(u) => (u.numerators.into_entries(), u.denominator),
        None => (vec![Poly::ZERO; a.rows()], Poly::one()),
    };
    for (index, numerator) in numerators.iter().enumerate() {
        let [dividend, divisor] =
            [numerator, &f].map(|poly| Matrix::row_vector(vec![poly.clone()]));
        let division = polynomial::solve_rows(algebra, &dividend, &divisor);
        let q = division.quotient(algebra).into_entries().remove(0);
        let rho = numerator.sub(field, &polynomial::poly_product(algebra, &q, &f));
        if !rho.is_zero() {
            return Fraction { index, f, q, rho };
        }
    }
    // If u is polynomial, q + 1 / x meets it wherever x^(d + 1) = 1.
    let x_to_the = |power| Poly::monomial(K::Elem::ONE, power);
    let q = numerators[0].sub(field, &x_to_the(v.degree().unwrap_or(0)));
    Fraction {
        index: 0,
        f: x_to_the(1),
        q,
        rho: Poly::one(),
    }
}
