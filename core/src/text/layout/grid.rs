//! Where the entries of a matrix stand in a text.

use std::rc::Rc;

use crate::text::message::miss::Note;
use crate::text::words::spelling::Span;

/// How the cells write a polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::text) enum Notation {
    /// Expressions, or coefficient lists in brackets.
    #[default]
    Usual,
    /// Macaulay2's and Singular's, where `x2` is x^2 unless the text has carets.
    ShortPowers,
    /// FLINT's: the length, the modulus, then the coefficients.
    Flint,
    /// The usual one, but any of [`ZERO_DOTS`] is zero.
    DotsForZero,
    /// The usual one without fractions, since the last row is the denominator of all others.
    AboveDenominator,
}

/// How R and Julia show the zeros of a sparse matrix.
pub(in crate::text) const ZERO_DOTS: [&str; 3] = [".", "⋅", "·"];

/// A change to an entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::text) enum Edit {
    Set(Span),
    Add(Span),
    Subtract(Span),
    /// With the place that calls for it.
    SetToOne(Span),
}

impl Edit {
    pub fn span(&self) -> &Span {
        let (Self::Set(span) | Self::Add(span) | Self::Subtract(span) | Self::SetToOne(span)) =
            self;
        span
    }
}

/// A matrix whose entries have been found, but not read. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub(in crate::text) struct Grid {
    pub rows: usize,
    pub cols: usize,
    /// Row by row. With none, every entry starts as zero.
    pub cells: Rc<Vec<Span>>,
    /// Made in order, after the cells are read. Each has its row and its column.
    pub edits: Rc<Vec<([u32; 2], Edit)>>,
    /// It has no cells, and its edits are in the order of their positions, with none twice.
    pub is_sparse: bool,
    pub notation: Notation,
    /// The text that the cells lie in, if it had to be put together, and where that began.
    pub rejoined: Option<(Rc<str>, usize)>,
    /// It was one list, which a constructor may cut into rows.
    pub is_flat: bool,
    pub has_semicolons: bool,
    /// The text states its shape, so its cells cannot be cut in another way.
    pub is_sized: bool,
    pub notes: Vec<Note>,
}

impl Grid {
    pub fn new(rows: usize, cols: usize, cells: Vec<Span>) -> Self {
        Self {
            rows,
            cols,
            cells: cells.into(),
            ..Self::default()
        }
    }

    /// The cells of one row, in a grid that has cells.
    pub fn row(&self, index: usize) -> &[Span] {
        &self.cells[index * self.cols..][..self.cols]
    }

    /// The number of entries, zeros included.
    pub fn area(&self) -> u64 {
        self.rows as u64 * self.cols as u64
    }

    pub fn edit(&mut self, row: usize, col: usize, edit: Edit) {
        Rc::make_mut(&mut self.edits).push(([row as u32, col as u32], edit));
    }

    /// The transpose of a grid without edits.
    pub fn transposed(&self) -> Self {
        let cell =
            |index: usize| self.cells[index % self.rows * self.cols + index / self.rows].clone();
        Self::new(
            self.cols,
            self.rows,
            (0..self.cells.len()).map(cell).collect(),
        )
    }

    pub fn with_note(mut self, note: Option<Note>) -> Self {
        self.notes.extend(note);
        self
    }

    /// Whether the two read alike over every field.
    pub fn has_the_entries_of(&self, other: &Self) -> bool {
        (self.rows, self.cols, self.notation) == (other.rows, other.cols, other.notation)
            && (&self.cells, &self.edits, &self.rejoined)
                == (&other.cells, &other.edits, &other.rejoined)
    }
}
