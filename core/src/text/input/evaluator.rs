//! From the readings of each input to its one matrix.

use super::agreement::Agreed;
use super::choice::{Candidate, Purpose, choose};
use super::document::{Body, Document, IntegerText, Text};
use super::integers;
use super::reader::Reader;
use super::suspicion::Evidence;
use crate::Error;
use crate::field::Coefficient;
use crate::instance::Ring;
use crate::limits::Allowance;
use crate::matrix::StoredMatrix;
use crate::text::binary::BinaryFile;
use crate::text::dialect;
use crate::text::expression::{Arithmetic, Clearing, Findings, Fractions, Vocabulary, read_grid};
use crate::text::layout::grid::{Grid, Notation};
use crate::text::message::miss::{Miss, Note};
use crate::text::message::order::sorted_by_key;
use crate::text::reading::Reading;
use crate::text::ring::entries::Entries;
use crate::text::source::Source;
use crate::text::words::spelling::{head, mentions};

const LOOSE_FACTOR_ADVICE: &str = "among fractions, this factor could stand above the bar or below it; write `(1/2)*x` or `1/(2*x)` for `1/2x`";

/// Reads documents over the ring that they agreed on.
pub struct Evaluator<'a, K: Arithmetic> {
    field: &'a K,
    agreed: Agreed,
    chosen_variable: Option<&'a str>,
    /// As the first input that has one calls it.
    variable: Option<String>,
    /// That of a binary file with a constant matrix, which gives way to one that is in use.
    unused_variable: Option<String>,
    allowance: Allowance<'static>,
    /// Whether an entry has depended on a modulus that nothing stated.
    pub relies_on_default_modulus: bool,
}

/// A matrix, and how it was read.
pub struct Read<E: Coefficient> {
    /// Each entry is in lowest terms.
    pub matrix: Fractions<E>,
    /// Whether the text declares a Laurent ring or a field of fractions.
    pub has_ring_with_fractions: bool,
    /// The complaint about a `1/2x`, which stands if there are fractions about.
    pub doubt_among_fractions: Option<Error>,
    pub notes: Vec<String>,
    /// The dialect, as people call it, and any code of the entries.
    pub form: String,
    /// Whether it came in a form that only a user who knows of sparse results can have written.
    pub invites_sparse_results: bool,
}

impl<'a, K: Arithmetic> Evaluator<'a, K> {
    pub fn new(field: &'a K, agreed: Agreed, reader: &Reader<'a>) -> Self {
        Self {
            field,
            agreed,
            chosen_variable: reader.hints.variable.as_deref(),
            variable: None,
            unused_variable: None,
            allowance: Allowance::for_problem(&reader.manner.limits),
            relies_on_default_modulus: false,
        }
    }

    pub fn read(
        &mut self,
        document: &Document<'_>,
        purpose: Purpose,
    ) -> Result<Read<K::Elem>, Error> {
        match &document.0 {
            Body::Text(text) => self.read_text(text, purpose),
            Body::Binary(file) => self.read_binary(file),
            Body::Integers(text) => match self.read_integers(text) {
                Some(read) => Ok(read),
                None => self.read(&text.in_general()?, purpose),
            },
        }
    }

    /// Unless there is anything to say about them.
    fn read_integers(&mut self, text: &IntegerText<'_>) -> Option<Read<K::Elem>> {
        let entries = text.manner.entries;
        let is_coded = entries == Entries::Integers;
        let matrix = integers::evaluate(
            &text.integers,
            (self.field, &self.agreed.ring.field),
            is_coded,
        )?;
        let mut allowance = self.allowance.clone();
        allowance
            .matrix(matrix.rows() as u64, matrix.cols() as u64)
            .ok()?;
        allowance
            .constants::<K::Elem>(matrix.table()?.nonzero_count())
            .ok()?;
        self.allowance = allowance;
        self.relies_on_default_modulus |= self.agreed.assumes_modulus && is_coded;
        Some(Read {
            matrix: StoredMatrix::from(matrix).into(),
            has_ring_with_fractions: false,
            doubt_among_fractions: None,
            notes: Vec::new(),
            form: entries.in_dialect(dialect::title(text.integers.dialect)),
            invites_sparse_results: false,
        })
    }

    fn read_binary(&mut self, file: &BinaryFile<'_>) -> Result<Read<K::Elem>, Error> {
        if file.ring.is_rational && !self.agreed.ring.field.is_rational() {
            return Err(Error::input(
                "this binary file is over QQ or ZZ; convert it to text to reduce it into a finite field",
            ));
        }
        let written = file.read(self.field, &mut self.allowance)?;
        let matrix = self.clearing().cancel_each(&written)?;
        let has_variable = !matrix.numerators.is_constant() || matrix.denominators.is_some();
        let notes = match (&self.variable, &file.ring.variable) {
            (Some(first), Some(name)) if has_variable && first != name => {
                vec![on_renaming(name, first)]
            }
            _ => Vec::new(),
        };
        let name = if has_variable {
            &mut self.variable
        } else {
            &mut self.unused_variable
        };
        *name = name.take().or(file.ring.variable.clone());
        Ok(Read {
            invites_sparse_results: matrix.numerators.is_sparse(),
            has_ring_with_fractions: false,
            doubt_among_fractions: None,
            matrix,
            notes,
            form: "a binary file".into(),
        })
    }

    fn read_text(&mut self, text: &Text<'_>, purpose: Purpose) -> Result<Read<K::Elem>, Error> {
        let Candidate {
            reading,
            matrix,
            findings,
            allowance,
        } = choose(text, purpose, &self.agreed.ring, |reading| {
            self.evaluate(text, reading)
        })?;
        self.allowance = allowance;
        if let Some((at, cause)) = findings.denominator.zip(refusal_of_fractions(reading)) {
            return Err(Miss::fault(at, cause).into_error(&text.source.original));
        }
        let entries = reading.entries.unwrap_or(text.source.entries);
        let is_coded = entries == Entries::Integers;
        self.relies_on_default_modulus |=
            self.agreed.assumes_modulus && (findings.generator.is_some() || is_coded);

        let declared = self.declared_variable(text, reading);
        let evidence = Evidence {
            source: &text.source,
            reading,
            findings: &findings,
            agreed: &self.agreed,
            is_variable_declared: declared.is_some(),
        };
        let mut notes: Vec<Note> = text
            .source
            .notes
            .iter()
            .chain(&reading.notes)
            .cloned()
            .chain(evidence.notes())
            .collect();
        let written = findings
            .variable
            .as_ref()
            .map(|(name, _)| name.as_str())
            .or(declared);
        let spelling = text
            .remarks
            .variable
            .as_ref()
            .filter(|spelling| written == Some(&spelling.written));
        let name = spelling
            .map(|spelling| spelling.name.as_str())
            .or(written)
            .map(String::from);
        if let (Some(first), Some(name), Some((_, at))) =
            (&self.variable, &name, &findings.variable)
            && first != name
        {
            notes.push(Note {
                at: *at,
                message: on_renaming(name, first),
            });
        }
        self.variable = self.variable.take().or(name);
        let notes = sorted_by_key(notes, |note| note.at)
            .map(|note| note.into_sentence(&text.source.original));
        let doubt = |at| Miss::fault(at, LOOSE_FACTOR_ADVICE).into_error(&text.source.original);
        let mut rings = reading.rings.iter();
        Ok(Read {
            matrix,
            has_ring_with_fractions: rings.any(|ring| ring.has_fractions),
            doubt_among_fractions: findings.loose_factor.map(doubt),
            notes: notes.collect(),
            form: entries.in_dialect(dialect::title(reading.dialect)),
            invites_sparse_results: reading.grid.is_sparse && reading.dialect == "json",
        })
    }

    /// The ring, with its variable named.
    pub fn ring(&self) -> Result<Ring, Error> {
        let variable = self
            .chosen_variable
            .or(self.variable.as_deref())
            .or(self.unused_variable.as_deref());
        self.agreed.clone().named(variable.map(String::from))
    }

    /// Work on fractions, within what reading has left of the limits.
    pub fn clearing(&mut self) -> Clearing<'_, K> {
        Clearing::new(self.field, &self.agreed.ring.field, &mut self.allowance)
    }

    fn declared_variable<'t>(&self, text: &'t Text<'_>, reading: &'t Reading) -> Option<&'t str>
    where
        'a: 't,
    {
        let commented = text
            .remarks
            .variable
            .as_ref()
            .map(|spelling| spelling.written.as_str());
        reading.variable().or(commented).or(self.chosen_variable)
    }

    fn evaluate<'r>(
        &self,
        text: &Text<'_>,
        reading: &'r Reading,
    ) -> Result<Candidate<'r, K::Elem>, Miss> {
        let written = text
            .remarks
            .generator
            .as_ref()
            .map(|spelling| spelling.written.as_str());
        let in_mod = text
            .remarks
            .rings
            .iter()
            .find_map(|ring| ring.generator.as_deref());
        let vocabulary = Vocabulary {
            generator: reading
                .generator()
                .or(written)
                .or(in_mod)
                .unwrap_or(&self.agreed.ring.generator),
            variable: self.declared_variable(text, reading),
            familiar: self.variable.as_deref(),
            allows_any_word: could_be_our_own(text.source.text()),
            definitions: &reading.definitions,
            entries: reading.entries.unwrap_or(text.source.entries),
            is_laurent: reading.rings.iter().any(|ring| ring.is_laurent),
        };
        let mut allowance = self.allowance.clone();
        let mut read = |grid: &Grid| {
            read_grid(
                text.source.text(),
                grid,
                (self.field, &self.agreed.ring.field),
                vocabulary,
                &mut allowance,
            )
        };
        let (matrix, findings) = read(&reading.grid)?;
        refuse_highest_first(&text.source, &findings)?;
        if let Some(echo) = &reading.echo
            && read(echo)?.0 != matrix
        {
            let at = echo
                .rejoined
                .as_ref()
                .map(|(_, start)| *start)
                .or(echo.cells.first().map(|cell| cell.start));
            return Err(Miss::fault(
                at.unwrap_or(0),
                "this output differs from the matrix typed before it; keep one of the two",
            ));
        }
        Ok(Candidate {
            reading,
            matrix,
            findings,
            allowance,
        })
    }
}

fn on_renaming(name: &str, first: &str) -> String {
    format!("took `{name}` for the variable that an earlier input calls `{first}`")
}

/// Whether polycert could have written this, in one of the two formats that do not name the
/// variable.
fn could_be_our_own(text: &str) -> bool {
    text.starts_with("[[\"") || text.starts_with('[') && !text.contains([',', ';'])
}

/// Control theory's packages list coefficients from the highest power down.
fn refuse_highest_first(source: &Source<'_>, findings: &Findings) -> Result<(), Miss> {
    let Some(at) = findings.coefficient_list else {
        return Ok(());
    };
    match ["control", "scipy", "poly1d"].iter().find(|package| mentions(head(source.text(), at), package)) {
        Some(package) => Err(Miss::fault(
            at,
            format!("`{package}` lists the highest coefficient first, and polycert the constant; write the polynomials out"),
        )
        .vetoing()),
        None => Ok(()),
    }
}

/// Why a bar in this reading would not mean a fraction.
fn refusal_of_fractions(reading: &Reading) -> Option<&'static str> {
    if reading.grid.notation == Notation::AboveDenominator {
        return Some(
            "beside `denominator` there are only polynomials; give v alone, with its fractions",
        );
    }
    (reading.dialect == "singular").then_some(
        "Singular drops the remainder of this division; for a fraction, paste the entries alone",
    )
}
