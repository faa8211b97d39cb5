//! Telling the variable from the field's generator, and `x2` from a variable of that name.

use super::{Notation, Parser, Term, error_at};
use crate::Error;
use crate::field::{Element, Field, FieldSpec, Wide};

/// Over GF(p^k) a lone name could be either the variable or the generator. These mean the variable.
const USUAL_VARIABLES: [&str; 10] = ["x", "X", "y", "Y", "z", "Z", "t", "T", "s", "D"];

/// What is known about the names in a text.
pub(super) struct Names<'a> {
    pub characteristic: String,
    /// The generator's names: the given one, and Sage's default.
    generators: Vec<String>,
    variable: Option<String>,
    declared: Option<&'a str>,
    first_use: usize,
    saw_generator: bool,
    has_carets: Option<bool>,
    /// While every mention of the variable has the same digits after it, they may be part of its name.
    only_suffix: Option<u64>,
}

impl<'a> Names<'a> {
    pub fn new(spec: &FieldSpec, generator: &str, declared: Option<&'a str>) -> Self {
        let generators =
            spec.modulus().map(|_| vec![generator.into(), format!("z{}", spec.degree())]).unwrap_or_default();
        Self {
            characteristic: spec.characteristic().to_string(),
            generators,
            variable: declared.map(String::from),
            declared,
            first_use: 0,
            saw_generator: false,
            has_carets: None,
            only_suffix: None,
        }
    }

    pub fn knows(&self, name: &str) -> bool {
        self.variable.as_deref() == Some(name) || self.generators.iter().any(|generator| generator == name)
    }
}

impl<K: Field> Parser<'_, K> {
    /// The common case: the variable again, with nothing after it that could lengthen its name.
    #[inline]
    pub(super) fn familiar_variable(&mut self) -> Option<Term<K::Elem>> {
        let &[letter] = self.names.variable.as_ref()?.as_bytes() else { return None };
        let ends = self
            .byte(1)
            .is_none_or(|next| next < 0x80 && !next.is_ascii_alphanumeric() && !b"_\\".contains(&next));
        (self.byte(0) == Some(letter) && ends).then(|| {
            (self.at, self.names.only_suffix) = (self.at + 1, None);
            Term::monomial(K::Elem::ONE, 1)
        })
    }

    pub(super) fn name(&mut self) -> Result<Term<K::Elem>, Error> {
        let start = self.at;
        let (name, suffix) = self.spell()?;
        if self.names.generators.contains(&name) && self.names.declared != Some(&name) {
            self.names.saw_generator = true;
            let generator = Wide::from_digits([0u64, 1], self.field.bits() / self.spec.degree());
            return Ok(Term::monomial(
                self.field.pow(generator.digit(0, self.field.bits()), &suffix.unwrap_or(1).into()),
                0,
            ));
        }
        match &self.names.variable {
            None if name.chars().count() > 1 && self.byte(0) == Some(b'(') => {
                return Err(error_at(self.text, start, format!("unknown function `{name}`")));
            }
            None => {
                (self.names.variable, self.names.first_use, self.names.only_suffix) =
                    (Some(name), start, suffix)
            }
            Some(variable) if *variable == name => {
                self.names.only_suffix = self.names.only_suffix.filter(|&only| Some(only) == suffix)
            }
            Some(variable) => {
                let advice = self.names.generators.first().map_or("there can be only one".into(), |generator| {
                    format!("the field's generator is called `{generator}`, unless a modulus names it otherwise")
                });
                return Err(error_at(
                    self.text,
                    start,
                    format!("`{name}` is a second variable beside `{variable}`; {advice}"),
                ));
            }
        }
        Ok(Term::monomial(K::Elem::ONE, suffix.unwrap_or(1)))
    }

    /// A name, and the exponent that Macaulay2 and Singular write straight after it.
    fn spell(&mut self) -> Result<(String, Option<u64>), Error> {
        let start = self.at;
        if self.next_char() == Some(('\\', 1)) {
            self.at += 1;
        }
        let mut name = String::new();
        while let Some((c, len)) = self.next_char().filter(|&(c, _)| c.is_alphabetic() && name.len() < 64) {
            name.push(c);
            self.at += len;
        }
        if name.is_empty() {
            return Err(error_at(self.text, start, "expected a number, the variable or a parenthesis"));
        }
        let tail: String =
            self.rest().chars().take(64).take_while(|&c| c.is_ascii_alphanumeric() || c == '_').collect();
        let whole = format!("{name}{tail}");
        let may_be_power = tail.starts_with(|c: char| c.is_ascii_digit()) && !self.names.knows(&whole);
        if may_be_power && (self.names.declared == Some(&name) || self.uses_short_powers()) {
            return Ok((name, Some(self.count("an exponent")?)));
        }
        self.at += tail.len();
        Ok((whole, None))
    }

    fn uses_short_powers(&mut self) -> bool {
        let text = self.text;
        self.notation == Notation::ShortPowers
            || !*self.names.has_carets.get_or_insert_with(|| text.contains(['^', '*', '²', '³']))
    }

    /// The variable's name, once all cells are read and it is beyond doubt.
    pub fn finish(self) -> Result<Option<String>, Error> {
        let Names { variable: Some(name), declared: None, first_use, .. } = &self.names else {
            return Ok(self.names.variable);
        };
        let doubt = match self.names.only_suffix {
            Some(power) if self.notation != Notation::ShortPowers => {
                format!("`{name}{power}` could be {name}^{power} or a variable of that name")
            }
            _ if self.spec.degree() > 1
                && !self.names.saw_generator
                && !USUAL_VARIABLES.contains(&name.as_str()) =>
            {
                format!("`{name}` could be the variable or the field's generator")
            }
            _ => return Ok(self.names.variable),
        };
        Err(error_at(self.text, *first_use, format!("{doubt}; name the variable with --variable")))
    }
}
