//! What one dialect makes of a whole text.

use super::layout::grid::Grid;
use super::message::miss::Note;
use super::ring::declared::Declared;
use super::ring::entries::Entries;
use super::words::spelling::Span;

/// What a name in an entry stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// The variable that prints under this name.
    Variable(String),
    /// The generator of GF(p^k).
    Generator,
    /// The polynomial ring, as in `R([1, 2])`.
    Ring,
    /// The field, as in `F(3)`.
    Field,
    /// The polynomial written there. It may use earlier definitions.
    Polynomial(Span),
}

pub(super) type Definition = (String, Meaning);

#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub dialect: &'static str,
    pub grid: Grid,
    /// The same matrix as the system printed it back.
    pub echo: Option<Grid>,
    /// The matrix's ring, then whatever else must agree with it.
    pub rings: Vec<Declared>,
    pub definitions: Vec<Definition>,
    /// The code of the entries, if the text itself shows it.
    pub entries: Option<Entries>,
    /// It has no brackets, so nearly any text could be read like this.
    pub is_loose: bool,
    /// The text bears the signature of a file format, so no other reading counts.
    pub is_signed: bool,
    /// The line that was skipped last before the matrix.
    pub header: Option<Span>,
    pub notes: Vec<Note>,
}

impl Reading {
    pub fn of(dialect: &'static str, grid: Grid) -> Self {
        Self {
            dialect,
            notes: grid.notes.clone(),
            grid,
            echo: None,
            rings: Vec::new(),
            definitions: Vec::new(),
            entries: None,
            is_loose: false,
            is_signed: false,
            header: None,
        }
    }

    pub fn variable(&self) -> Option<&str> {
        self.rings.iter().find_map(|ring| ring.variable.as_deref())
    }

    pub fn generator(&self) -> Option<&str> {
        self.rings.iter().find_map(|ring| ring.generator.as_deref())
    }

    /// Whether the two are sure to give the same matrix over any field that both allow.
    pub fn is_like(&self, other: &Self) -> bool {
        self.grid.has_the_entries_of(&other.grid)
            && (self.variable(), self.generator()) == (other.variable(), other.generator())
            && (&self.definitions, self.entries, self.echo.is_some())
                == (&other.definitions, other.entries, other.echo.is_some())
    }
}
