//! The statements that make the far terms of a series true.

use super::modules::{Helpers, exactly, sized};
use super::{Flaw, ensure};
use crate::blackbox::{Operand, Shape};
use crate::field::{Coefficient, Domain};
use crate::instance::{Instance, polys_of};
use crate::matrix::{PolyMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{self, All, NonSingular, Product, Series};
use crate::protocol::series::Route;

impl<K: Domain> Instance<K> {
    /// How the terms of a series are reached.
    pub fn route(&self) -> Route {
        Route::new(
            Shape::of(&self.a),
            Shape::of(&self.b),
            self.options.start,
            self.options.terms(),
        )
    }

    /// A(0).
    pub(super) fn value_at_zero(&self) -> Operand<K::Elem> {
        Operand::stored(StoredMatrix::Constant(self.a.constants()))
    }
}

/// The helpers are a denominator delta, and the columns of all rho and all q.
pub(super) fn statement<K: Domain>(
    instance: &Instance<K>,
    terms: Operand<K::Elem>,
    helpers: &Helpers<K::Elem>,
) -> Result<Statement<K::Elem>, Flaw> {
    let [denominator, powers, quotients] = exactly(helpers)?;
    let denominator = sized(denominator, 1, 1)?.entry(0, 0).into_owned();
    ensure(denominator.coefficient(0) == K::Elem::ONE, || {
        "the denominator is not 1 at zero".into()
    })?;
    let route = instance.route();
    let (squarings, last_power) = reciprocal_power(&denominator, route.far, powers, quotients)?;
    let [a, b] = instance.operands();
    let series = Series {
        a,
        b,
        terms,
        helpers: [denominator, last_power],
        route,
    };
    Ok(All(
        Protocol::FarTerms,
        vec![squarings, NonSingular(instance.value_at_zero()), series],
    ))
}

/// The bits of an exponent, from the top.
pub fn bits_of(exponent: u64) -> impl ExactSizeIterator<Item = bool> {
    (0..u64::BITS - exponent.leading_zeros())
        .rev()
        .map(move |place| exponent >> place & 1 == 1)
}

/// For each bit, the square of the last rho is x^bit * rho + q * delta. The statement comes with the
/// final rho, which it shows to be x^-exponent modulo delta.
fn reciprocal_power<E: Coefficient>(
    denominator: &Poly<E>,
    exponent: u64,
    powers: &StoredMatrix<E>,
    quotients: &StoredMatrix<E>,
) -> Result<(Statement<E>, Poly<E>), Flaw> {
    let steps = bits_of(exponent).len();
    let powers = sized(powers, steps, 1)?;
    let mut earlier = [vec![Poly::one()], polys_of(&powers)].concat();
    let last = earlier.remove(steps);
    let squares = Operand::diagonal(steps, steps, earlier.clone())
        .times(&Operand::stored(PolyMatrix::new(steps, 1, earlier)));
    let shifts = bits_of(exponent).map(|bit| Poly::monomial(E::ONE, bit.into()));
    let shifted = Operand::diagonal(steps, steps, shifts.collect()).times(&Operand::stored(powers));
    let identities = Product {
        a: Operand::stored(sized(quotients, steps, 1)?),
        b: Operand::scalar(1, denominator.clone()),
        c: squares.minus(&shifted),
    };
    Ok((identities, last))
}
