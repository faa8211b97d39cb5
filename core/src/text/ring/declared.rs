//! What a text says about its ring. Nothing here has been checked to be a field yet.

use num_bigint::BigUint;

/// What is said about the modulus of GF(p^k).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::text) enum Modulus {
    #[default]
    Unstated,
    /// It is left to a system that takes the Conway polynomial.
    Conway,
    /// It is left to a system that takes one of its own, or comes from code that is not run.
    Hidden,
    /// A polynomial, or a list of coefficients.
    Written(String),
    /// The integer whose digits in base p are its coefficients.
    Packed(BigUint),
}

/// A field or a polynomial ring, as far as it is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::text) struct Declared {
    pub order: Option<BigUint>,
    pub characteristic: Option<BigUint>,
    pub modulus: Modulus,
    pub generator: Option<String>,
    pub variable: Option<String>,
    pub is_polynomial: bool,
    /// It holds the reciprocal of the variable, or of every nonzero polynomial.
    pub has_fractions: bool,
    /// It holds only the former.
    pub is_laurent: bool,
    /// The coefficients are integers or rationals, which a finite field of the user's reduces.
    pub is_rational: bool,
    /// They are integers, which are no field.
    pub is_integral: bool,
}

impl Declared {
    pub fn rationals() -> Self {
        Self {
            is_rational: true,
            ..Self::default()
        }
    }

    pub fn integers() -> Self {
        Self {
            is_integral: true,
            ..Self::rationals()
        }
    }

    /// GF(p), or an extension of it.
    pub fn of_characteristic(p: BigUint) -> Self {
        Self {
            characteristic: Some(p),
            ..Self::default()
        }
    }

    /// The integers modulo n, which are a field only if n is prime.
    pub fn residues(n: BigUint) -> Self {
        Self {
            order: Some(n.clone()),
            ..Self::of_characteristic(n)
        }
    }

    /// The polynomials over this, in these variables. Of several, the entries may use any one.
    pub fn adjoin(&self, variables: &[&str]) -> Self {
        let variable = match variables {
            [only] if !self.is_polynomial => Some((*only).into()),
            _ => None,
        };
        Self {
            variable,
            is_polynomial: true,
            ..self.clone()
        }
    }

    /// The quotients of these polynomials.
    pub fn with_fractions(self) -> Self {
        Self {
            has_fractions: true,
            is_laurent: false,
            is_integral: false,
            ..self
        }
    }

    /// Its field of fractions. A ring of which nothing is known may be one of polynomials.
    pub fn fraction_field(self) -> Self {
        if self.is_polynomial || self == Self::default() {
            Self {
                is_polynomial: true,
                ..self
            }
            .with_fractions()
        } else {
            Self {
                is_integral: false,
                ..self
            }
        }
    }

    /// These polynomials, with negative powers.
    pub fn with_negative_powers(self) -> Self {
        Self {
            has_fractions: true,
            is_laurent: true,
            ..self
        }
    }

    /// Gives a name to what generates it.
    pub fn name_generator(&mut self, name: &str) {
        *(if self.is_polynomial {
            &mut self.variable
        } else {
            &mut self.generator
        }) = Some(name.into());
    }

    /// Whether it is declared to be more than a prime field.
    pub fn is_extension(&self) -> bool {
        self.modulus != Modulus::Unstated
    }

    /// Whether the coefficients of this lie among those of `other`.
    pub fn lies_in(&self, other: &Self) -> bool {
        let is_the_same = (&self.order, &self.characteristic, &self.modulus)
            == (&other.order, &other.characteristic, &other.modulus);
        let shares_prime =
            self.characteristic.is_some() && self.characteristic == other.characteristic;
        self.is_rational || is_the_same || shares_prime && !self.is_extension()
    }
}
