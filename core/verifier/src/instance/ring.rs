//! The polynomial ring of a problem: its field, and the names that the user knows it by.

use num_bigint::BigUint;

use crate::Error;
use crate::error::printable;
use crate::field::{AnyField, FieldSpec, MAX_FIELD_BITS, WordField};
use crate::poly::Poly;
use crate::wire::{Reader, Writer};

/// K\[x\], with names.
#[derive(Clone, Debug)]
pub struct Ring {
    /// K.
    pub field: FieldSpec,
    /// The variable's name.
    pub variable: String,
    /// The name of the generator of GF(p^k).
    pub generator: String,
}

/// Names go into other systems' source code, so they hold nothing but letters, digits and
/// underscores.
pub fn is_name(name: &str) -> bool {
    let is_plain = name
        .chars()
        .all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
    name.starts_with(char::is_alphabetic) && is_plain && name.len() <= 32
}

impl Ring {
    /// Sets the variable's name, if one is known.
    pub fn name_variable(&mut self, name: Option<String>) -> Result<(), Error> {
        self.variable = name.unwrap_or_else(|| "x".into());
        self.check_names()
    }

    fn check_names(&self) -> Result<(), Error> {
        if let Some(name) = [&self.variable, &self.generator]
            .into_iter()
            .find(|name| !is_name(name))
        {
            let shown = printable(name, 40);
            return Err(Error::input(format!(
                "`{shown}` is not a name of up to 32 letters, digits and underscores"
            )));
        }
        if self.field.degree() > 1 && self.variable == self.generator {
            return Err(Error::input(format!(
                "`{}` names both the variable and the field's generator",
                self.variable
            )));
        }
        Ok(())
    }

    /// Encodes it.
    pub fn write(&self, out: &mut Writer) {
        out.blob(&if self.field.is_rational() {
            Vec::new()
        } else {
            self.field.characteristic().to_bytes_le()
        });
        out.size(if self.field.is_integral() {
            0
        } else {
            self.field.degree()
        });
        for &c in self
            .field
            .modulus()
            .iter()
            .flat_map(|modulus| modulus.iter())
        {
            out.integer(c);
        }
        out.blob(self.variable.as_bytes());
        out.blob(self.generator.as_bytes());
    }

    /// See [`Self::write`].
    pub fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        let malformed = || Error::input("the field is not encoded properly");
        let prime = match reader.blob()? {
            [] => FieldSpec::RATIONALS,
            bytes @ [.., 1..=255] if bytes.len() <= 128 => {
                FieldSpec::prime(&BigUint::from_bytes_le(bytes))?
            }
            _ => return Err(malformed()),
        };
        let field = match (reader.index(MAX_FIELD_BITS + 1)?, prime.field()) {
            (0, AnyField::Rational) => FieldSpec::INTEGERS,
            (1, _) => prime,
            (degree @ 2.., AnyField::Word(WordField::Prime(base))) => {
                let coefficient = |_| {
                    Some(reader.integer()?)
                        .filter(|&c| c < base.modulus())
                        .ok_or_else(malformed)
                };
                let modulus = (0..=degree)
                    .map(coefficient)
                    .collect::<Result<Poly<u64>, _>>()?;
                FieldSpec::extension(*base, degree, Some(modulus))?
            }
            _ => return Err(malformed()),
        };
        let mut name = || Ok::<_, Error>(String::from_utf8_lossy(reader.blob()?).into_owned());
        let ring = Self {
            field,
            variable: name()?,
            generator: name()?,
        };
        ring.check_names().map(|()| ring)
    }
}
