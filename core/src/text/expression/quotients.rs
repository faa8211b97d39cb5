//! Arithmetic on quotients of polynomials. Powers of the variable are split off first, so Laurent
//! polynomials cost only their length.

use super::Arithmetic;
use super::calculator::Calculator;
use crate::field::Coefficient;
use crate::poly::Poly;
use crate::text::message::miss::Miss;

/// A polynomial, perhaps over another that is not zero.
#[derive(Clone, Default)]
pub(super) struct Fraction<E> {
    pub numerator: Poly<E>,
    pub denominator: Option<Poly<E>>,
}

impl<E> From<Poly<E>> for Fraction<E> {
    #[inline]
    fn from(numerator: Poly<E>) -> Self {
        Self {
            numerator,
            denominator: None,
        }
    }
}

impl<E> Fraction<E> {
    /// Its coefficients, above and below.
    pub fn size(&self) -> usize {
        self.numerator.len() + self.denominator.as_ref().map_or(0, |below| below.len())
    }
}

type Pair<E> = [Poly<E>; 2];

impl<K: Arithmetic> Calculator<'_, K> {
    /// a + factor * b, over the least common multiple of their denominators.
    pub fn add_fractions(
        &mut self,
        a: Fraction<K::Elem>,
        b: Fraction<K::Elem>,
        factor: &K::Elem,
    ) -> Result<Fraction<K::Elem>, Miss> {
        if a.denominator.is_none() && b.denominator.is_none() {
            return self
                .combination(a.numerator, &b.numerator, factor)
                .map(Fraction::from);
        }
        let below_a = a.denominator.unwrap_or_else(Poly::one);
        let [only_a, only_b] =
            self.cofactors(&below_a, &b.denominator.unwrap_or_else(Poly::one))?;
        let above_a = self.product(&a.numerator, &only_b)?;
        let above_b = self.product(&b.numerator, &only_a)?;
        Ok(Fraction {
            numerator: self.combination(above_a, &above_b, factor)?,
            denominator: Some(self.product(&below_a, &only_b)?),
        })
    }

    /// The quotient of two nonzero polynomials in lowest terms, with a monic denominator.
    pub fn lowest_terms(
        &mut self,
        numerator: &Poly<K::Elem>,
        denominator: &Poly<K::Elem>,
    ) -> Result<Pair<K::Elem>, Miss> {
        let [above, below] = self.cofactors(numerator, denominator)?;
        let unit = self.field.reciprocal(&below.leading());
        Ok([
            self.combination(Poly::ZERO, &above, &unit)?,
            self.combination(Poly::ZERO, &below, &unit)?,
        ])
    }

    /// Two nonzero polynomials, each divided by their monic greatest common divisor.
    pub fn cofactors(
        &mut self,
        f: &Poly<K::Elem>,
        g: &Poly<K::Elem>,
    ) -> Result<Pair<K::Elem>, Miss> {
        self.charge_field_operations(f.len() + g.len())?;
        let (power_of_f, f) = split_off_power(f);
        let (power_of_g, g) = split_off_power(g);
        let [f, g] = if f.len() == 1 || g.len() == 1 {
            [f, g]
        } else if let Some(found) = self.field.cofactors_at_once(&f, &g, self.allowance) {
            found.map_err(|error| self.over_limit(error))?
        } else {
            self.cofactors_by_euclid(f, g)?
        };
        let common = power_of_f.min(power_of_g);
        Ok([
            times_power(f, power_of_f - common),
            times_power(g, power_of_g - common),
        ])
    }

    fn cofactors_by_euclid(
        &mut self,
        f: Poly<K::Elem>,
        g: Poly<K::Elem>,
    ) -> Result<Pair<K::Elem>, Miss> {
        let mut divisor = f.clone();
        let mut next = g.clone();
        while !next.is_zero() {
            let [_, remainder] = self.divide(divisor, &next)?;
            divisor = std::mem::replace(&mut next, remainder);
        }
        let unit = self.field.reciprocal(&divisor.leading());
        let divisor = self.combination(Poly::ZERO, &divisor, &unit)?;
        let [f, _] = self.divide(f, &divisor)?;
        let [g, _] = self.divide(g, &divisor)?;
        Ok([f, g])
    }

    /// numerator / denominator modulo a polynomial of positive degree, unless it shares a factor with
    /// the denominator.
    pub fn divide_modulo(
        &mut self,
        [numerator, denominator]: Pair<K::Elem>,
        modulus: &Poly<K::Elem>,
    ) -> Result<Option<Poly<K::Elem>>, Miss> {
        // Each remainder is its multiplier times the denominator.
        let mut earlier = [modulus.clone(), Poly::ZERO];
        let mut later = [denominator, Poly::one()];
        let minus_one = self.field.negative(&K::Elem::ONE);
        while later[0].len() > 1 {
            let [dividend, multiplier] = earlier;
            let [quotient, remainder] = self.divide(dividend, &later[0])?;
            let step = self.product(&quotient, &later[1])?;
            let next = [remainder, self.combination(multiplier, &step, &minus_one)?];
            earlier = std::mem::replace(&mut later, next);
        }
        let [constant, multiplier] = later;
        if constant.is_zero() {
            return Ok(None);
        }
        let unit = self.field.reciprocal(&constant[0]);
        let inverse = self.combination(Poly::ZERO, &multiplier, &unit)?;
        let product = self.product(&numerator, &inverse)?;
        let [_, residue] = self.divide(product, modulus)?;
        Ok(Some(residue))
    }

    pub fn product(&mut self, f: &Poly<K::Elem>, g: &Poly<K::Elem>) -> Result<Poly<K::Elem>, Miss> {
        let len = f.len() + g.len();
        self.allowance
            .degree(len.saturating_sub(2) as u64)
            .map_err(|error| self.over_limit(error))?;
        self.charge_field_operations(len)?;
        let (power_of_f, f) = split_off_power(f);
        let (power_of_g, g) = split_off_power(g);
        Ok(times_power(self.expand(&f, &g)?, power_of_f + power_of_g))
    }

    /// f + factor * g.
    fn combination(
        &mut self,
        f: Poly<K::Elem>,
        g: &Poly<K::Elem>,
        factor: &K::Elem,
    ) -> Result<Poly<K::Elem>, Miss> {
        self.charge_field_operations(f.len().max(g.len()))?;
        let mut total = f.into_coefficients();
        total.resize(total.len().max(g.len()), K::Elem::ZERO);
        self.add_multiple(&mut total, g, factor)?;
        Ok(Poly::new(total))
    }

    /// The quotient and the remainder by a nonzero divisor.
    fn divide(
        &mut self,
        dividend: Poly<K::Elem>,
        divisor: &Poly<K::Elem>,
    ) -> Result<Pair<K::Elem>, Miss> {
        self.charge_field_operations(dividend.len() + self.field.width())?;
        let degree = divisor.len() - 1;
        let unit = self.field.reciprocal(&divisor.leading());
        let mut rest = dividend.into_coefficients();
        for top in (degree..rest.len()).rev() {
            if rest[top].is_zero() {
                continue;
            }
            self.charge_field_operations(degree)?;
            rest[top] = self.times(&rest[top], &unit)?;
            let factor = self.field.negative(&rest[top]);
            self.add_multiple(&mut rest[top - degree..top], divisor, &factor)?;
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Ok([Poly::new(quotient), Poly::new(rest)])
    }
}

/// The highest power of the variable that divides it, and the quotient.
fn split_off_power<E: Coefficient>(poly: &Poly<E>) -> (usize, Poly<E>) {
    let power = poly.iter().take_while(|c| c.is_zero()).count();
    (power, Poly::new(poly[power..].to_vec()))
}

fn times_power<E: Coefficient>(poly: Poly<E>, power: usize) -> Poly<E> {
    let mut coefficients = vec![E::ZERO; power];
    coefficients.append(&mut poly.into_coefficients());
    Poly::new(coefficients)
}
