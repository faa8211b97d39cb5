//! Names: the variable, the field's generator, a script's definitions, and the `x2` that means x^2.

use super::Arithmetic;
use super::numbers::digit_count;
use super::parser::{Parser, Term};
use crate::field::Coefficient;
use crate::printable;
use crate::text::layout::grid::Notation;
use crate::text::message::miss::Miss;
use crate::text::reading::Meaning;
use crate::text::words::prose::is_non_number;
use crate::text::words::spelling::{head, is_greek, is_name_character};

const LATEX_LETTERS: [&str; 3] = ["ell", "partial", "hbar"];
const LATEX_FONTS: [&str; 3] = ["\\mathit{", "\\mathrm{", "\\operatorname{"];
const MAX_NAME_LEN: usize = 64;

impl<K: Arithmetic> Parser<'_, K> {
    /// The common case: the variable again, with nothing after it that could lengthen its name.
    #[inline]
    pub fn familiar_variable(&mut self) -> Option<Term<K::Elem>> {
        let ends = |next: u8| {
            next < 0x80
                && !next.is_ascii_alphanumeric()
                && !matches!(next, b'_' | b'\\' | b'(' | b'.')
        };
        (self.byte(0)? == self.letter? && self.byte(1).is_none_or(ends)).then(|| {
            self.at += 1;
            self.mentions += 1;
            self.only_suffix = None;
            Term::monomial(K::Elem::ONE, 1)
        })
    }

    pub fn name(&mut self) -> Result<Term<K::Elem>, Miss> {
        self.peek();
        let start = self.at;
        self.mentions += 1;
        if self.eat("$.1") {
            return match self.spec.degree() {
                1 => self.variable(
                    self.known_variable().unwrap_or("x").to_owned().as_str(),
                    None,
                    start,
                ),
                _ => Err(Miss::fault(
                    start,
                    "Magma writes `$.1` for both the variable and the field's generator; name them, as in `R<x> := …`",
                )),
            };
        }
        let (name, suffix) = self.spell()?;
        if let Some(index) = self
            .vocabulary
            .definitions
            .iter()
            .rposition(|(defined, _)| *defined == name)
        {
            return self.defined(index, suffix, start);
        }
        if self.is_generator(&name) {
            return self.generator(suffix, start);
        }
        self.refuse_call(&name, start)?;
        if self.vocabulary.variable != Some(&name) && is_non_number(&name) {
            let advice = if name.eq_ignore_ascii_case("nan") {
                "; if it marks a zero block, use `--entries shifts`"
            } else {
                ""
            };
            return Err(Miss::fault(
                start,
                format!("`{name}` is not a number or a variable{advice}"),
            ));
        }
        self.variable(&name, suffix, start)
    }

    /// `x(x + 1)` is a product, but `sin(x)`, `O(1)` and GAP's `Z(7)` are not.
    fn refuse_call(&self, name: &str, start: usize) -> Result<(), Miss> {
        let Some(inside) = self.rest().strip_prefix('(') else {
            return Ok(());
        };
        let argument = head(inside, MAX_NAME_LEN).split(')').next().unwrap_or("");
        let could_be_variable = self.known_variable() == Some(name)
            || name.chars().count() == 1 && self.known_variable().is_none();
        match name {
            _ if could_be_variable && argument.contains(char::is_alphabetic) => Ok(()),
            "Z" => Err(Miss::fault(
                start,
                "GAP's `Z(q)` is not read; print the coefficients as integers, with `IntFFE`",
            )),
            _ => Err(Miss::fault(
                start,
                format!("unknown function `{name}`; write `*` if this is a product"),
            )),
        }
    }

    fn known_variable(&self) -> Option<&str> {
        self.vocabulary.variable.or(self
            .findings
            .variable
            .as_ref()
            .map(|(name, _)| name.as_str()))
    }

    /// The generator goes by its given name, and by SageMath's default.
    fn is_generator(&self, name: &str) -> bool {
        let is_default = || {
            name.strip_prefix('z')
                .is_some_and(|rest| rest.trim_start_matches('_').parse() == Ok(self.spec.degree()))
        };
        self.spec.degree() > 1
            && self.vocabulary.variable != Some(name)
            && (name == self.vocabulary.generator || is_default())
    }

    pub fn knows(&self, name: &str) -> bool {
        self.known_variable() == Some(name)
            || self.vocabulary.familiar == Some(name)
            || self.is_generator(name)
            || self
                .vocabulary
                .definitions
                .iter()
                .any(|(defined, _)| defined == name)
    }

    fn generator(&mut self, power: Option<u64>, start: usize) -> Result<Term<K::Elem>, Miss> {
        if self.spec.degree() == 1 {
            return Err(Miss::fault(
                start,
                "this is the generator of a field, but the matrix's field is prime; write a number",
            ));
        }
        self.findings.generator.get_or_insert(start);
        let generator = self
            .field
            .of_coordinates(self.spec, &[0u8, 1].map(Into::into));
        Ok(Term::monomial(
            self.calculator()
                .constant_power(&generator, power.unwrap_or(1))?,
            0,
        ))
    }

    /// A mention of the variable, which must have one name throughout.
    pub fn variable(
        &mut self,
        name: &str,
        power: Option<u64>,
        start: usize,
    ) -> Result<Term<K::Elem>, Miss> {
        if let Some(variable) = self.known_variable().filter(|&variable| variable != name) {
            let advice = match self.spec.degree() {
                1 => "there can be only one".into(),
                _ => format!(
                    "the field's generator is called `{}`, unless a modulus names it otherwise",
                    self.vocabulary.generator
                ),
            };
            let variable = printable(variable, 40);
            return Err(Miss::fault(
                start,
                format!("`{name}` is a second variable beside `{variable}`; {advice}"),
            ));
        }
        if self.findings.variable.is_none() {
            self.findings.variable = Some((name.into(), start));
            self.only_suffix = power;
            let is_shadowed = self.vocabulary.definitions.len() < self.values.len()
                || self
                    .vocabulary
                    .definitions
                    .iter()
                    .any(|(defined, _)| defined == name);
            self.letter = if let ([letter], false) = (name.as_bytes(), is_shadowed) {
                Some(*letter)
            } else {
                None
            };
        }
        self.only_suffix.take_if(|only| Some(*only) != power);
        Ok(Term::monomial(K::Elem::ONE, power.unwrap_or(1)))
    }

    fn defined(
        &mut self,
        index: usize,
        power: Option<u64>,
        start: usize,
    ) -> Result<Term<K::Elem>, Miss> {
        let definitions = self.vocabulary.definitions;
        let span = match &definitions[index].1 {
            Meaning::Variable(name) => return self.variable(name, power, start),
            Meaning::Generator => return self.generator(power, start),
            _ if power.is_some() => {
                return Err(Miss::fault(start, "write `^` before this exponent"));
            }
            Meaning::Ring => return self.coerced(true),
            Meaning::Field => return self.coerced(false),
            Meaning::Polynomial(_) if self.byte(0) == Some(b'(') => {
                return Err(
                    self.error("a polynomial is not evaluated; write `*` if this is a product")
                );
            }
            Meaning::Polynomial(span) => span,
        };
        if self.values[index].is_none() {
            let outer = (self.at, self.end);
            (self.at, self.end) = (span.start, span.end);
            self.vocabulary.definitions = &definitions[..index];
            self.values[index] = Some(self.nested(Self::whole)?);
            self.vocabulary.definitions = definitions;
            (self.at, self.end) = outer;
        }
        let value = self.values[index].clone().unwrap_or_default();
        self.calculator().charge_field_operations(value.size())?;
        Ok(value.into())
    }

    /// A name, and the exponent that Macaulay2 and Singular write straight after it.
    fn spell(&mut self) -> Result<(String, Option<u64>), Miss> {
        let start = self.at;
        let mut name = self.stem()?;
        // Macaulay2 writes `ax2` for a*x^2.
        if self.notation == Notation::ShortPowers
            && name.len() == 2
            && name.is_ascii()
            && self.is_generator(&name[..1])
            && !self.knows(&name)
        {
            self.at = start + 1;
            name.truncate(1);
        }
        let tail = self.rest();
        let tail = &tail[..tail
            .bytes()
            .take(MAX_NAME_LEN)
            .take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
            .count()];
        let digits = &tail[..digit_count(tail)];
        let is_exponent =
            !digits.is_empty() && !digits.starts_with('0') && digits != "1" && !tail.contains('_');
        if tail.starts_with(char::is_alphabetic) && name.len() == 1 {
            return Ok((name, None));
        }
        if is_exponent
            && !self.knows(&format!("{name}{tail}"))
            && (self
                .vocabulary
                .variable
                .is_some_and(|variable| variable == name || self.is_generator(&name))
                || self.uses_short_powers())
        {
            self.findings.short_power.get_or_insert(start);
            return Ok((name, Some(self.count("an exponent")?)));
        }
        name.push_str(tail);
        self.at += tail.len();
        if name.ends_with('_') && self.byte(0) == Some(b'{') {
            self.at += 1;
            name.push_str(&self.braced_word()?);
        } else if self.rest().starts_with(".1") && self.knows(&format!("{name}.1")) {
            self.at += 2;
            name.push_str(".1");
        }
        Ok((name, None))
    }

    /// The letters that a name starts with, as plain text, LaTeX or Mathematica writes them.
    fn stem(&mut self) -> Result<String, Miss> {
        let start = self.at;
        if LATEX_FONTS.iter().any(|font| self.eat(font)) {
            let word = self.braced_word()?;
            return Some(word)
                .filter(|word| word.starts_with(char::is_alphabetic))
                .ok_or_else(|| Miss::fault(start, "expected a name"));
        }
        let is_named_character = self.eat("\\[");
        let is_command = self.next_char() == Some(('\\', 1));
        self.at += usize::from(is_command);
        let mut name = String::new();
        while let Some((c, len)) = self
            .next_char()
            .filter(|&(c, _)| c.is_alphabetic() && name.len() < MAX_NAME_LEN)
        {
            name.push(c);
            self.at += len;
        }
        if self.rest().starts_with("...")
            || name.ends_with("dots")
            || self.rest().starts_with(['…', '⋯', '⋮'])
        {
            return Err(Miss::fault(
                start,
                "entries are left out here; print the whole matrix",
            ));
        }
        if name == "infty" || self.rest().starts_with('∞') {
            return Err(Miss::fault(start, "infinity is not a number or a variable"));
        }
        if name.is_empty()
            || (is_command || is_named_character)
                && !is_greek(&name)
                && !LATEX_LETTERS.contains(&name.as_str())
        {
            return Err(Miss::fault(
                start,
                "expected a number, the variable or a parenthesis",
            ));
        }
        if is_named_character {
            self.expect("]").map(|()| name.to_ascii_lowercase())
        } else {
            Ok(name)
        }
    }

    /// What LaTeX puts between braces in a name, and the closing brace.
    fn braced_word(&mut self) -> Result<String, Miss> {
        let start = head(self.rest(), 2 * MAX_NAME_LEN);
        let written = &start[..start
            .find(|c| !is_name_character(c) && c != '\\')
            .unwrap_or(start.len())];
        self.at += written.len();
        self.expect("}").map(|()| written.replace('\\', ""))
    }

    /// Singular leaves out every caret, and every `*` but the one after a coefficient in
    /// parentheses.
    fn uses_short_powers(&mut self) -> bool {
        let has_carets = |text: &str| text.contains(['^', '²', '³']) || text.contains("**");
        let has_products = |text: &str| {
            text.match_indices('*')
                .any(|(at, _)| !text[..at].ends_with(')'))
        };
        let (text, is_printed) = (self.text, self.notation == Notation::ShortPowers);
        *self
            .has_short_powers
            .get_or_insert_with(|| !has_carets(text) && (is_printed || !has_products(text)))
    }
}
