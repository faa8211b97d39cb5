//! What a writer for one system is given, and what it must say.

use std::ops::Range;

use super::print::{Printer, Style, as_fraction};
use crate::field::Coefficient;
use crate::instance::Ring;
use crate::matrix::{Matrix, PolyMatrix};
use crate::poly::Poly;

/// Python and others parse a sum by recursion, and build each term as a dense polynomial.
const MAX_TERMS_IN_SUM: usize = 100;

pub(super) struct System {
    /// The marks around a comment.
    pub comment: (&'static str, &'static str),
    /// The name as the system can take it.
    pub spell: fn(&str) -> String,
    /// Whether comments must give the field and the names, since the statements do not.
    pub needs_remarks: fn(&Names<'_>) -> bool,
    /// The statements that declare the ring, each with its line end.
    pub preamble: fn(&Names<'_>) -> String,
    pub body: fn(&Part<'_>) -> String,
}

impl System {
    /// It takes every name, and declares nothing.
    pub const PLAIN: Self = Self {
        comment: ("# ", ""),
        spell: |name| name.into(),
        needs_remarks: |_| false,
        preamble: |_| String::new(),
        body: |_| String::new(),
    };
}

/// A ring in the user's names and in the system's.
pub(super) struct Names<'a> {
    pub own: &'a Ring,
    pub spelt: Ring,
    /// It is ZZ, and the value needs no variable, so no ring is declared.
    pub has_only_integers: bool,
    pub has_fractions: bool,
}

impl Names<'_> {
    /// The modulus as a list, constant first.
    pub fn modulus(&self) -> Option<String> {
        self.own
            .field
            .modulus()
            .map(|modulus| format!("{:?}", &modulus[..]))
    }
}

/// A polynomial over either type of field.
pub(super) trait Printable {
    fn coefficient_count(&self) -> usize;
    fn term_count(&self, powers: Range<usize>) -> usize;
    fn sum(&self, printer: Printer<'_>, style: Style) -> String;
    fn list(&self, printer: Printer<'_>, powers: Range<usize>, style: Style) -> String;
}

impl<E: Coefficient> Printable for Poly<E> {
    fn coefficient_count(&self) -> usize {
        self.len()
    }

    fn term_count(&self, powers: Range<usize>) -> usize {
        self[powers].iter().filter(|c| !c.is_zero()).count()
    }

    fn sum(&self, printer: Printer<'_>, style: Style) -> String {
        printer.print_in(self, style)
    }

    fn list(&self, printer: Printer<'_>, powers: Range<usize>, style: Style) -> String {
        printer.list(&self[powers], style)
    }
}

/// A matrix of them.
pub(super) trait Printables {
    fn printables(&self) -> Matrix<&dyn Printable>;
}

impl<E: Coefficient> Printables for PolyMatrix<E> {
    fn printables(&self) -> Matrix<&dyn Printable> {
        let polys = self.entries().iter().map(|poly| poly as &dyn Printable);
        Matrix::new(self.rows(), self.cols(), polys.collect())
    }
}

/// One entry, ready to be printed in a system's names.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub poly: &'a dyn Printable,
    /// Unless it is a polynomial.
    pub denominator: Option<&'a dyn Printable>,
    pub printer: Printer<'a>,
}

impl Entry<'_> {
    pub fn coefficient_count(self) -> usize {
        self.poly.coefficient_count()
    }

    pub fn is_constant(self) -> bool {
        self.coefficient_count() <= 1 && self.denominator.is_none()
    }

    /// The denominator, as an entry of its own.
    pub fn below(self) -> Option<Self> {
        Some(Self {
            poly: self.denominator?,
            denominator: None,
            printer: self.printer,
        })
    }

    pub fn sum(self) -> String {
        self.poly.sum(self.printer, Style::Plain)
    }

    pub fn is_long(self) -> bool {
        self.poly.term_count(0..self.coefficient_count()) > MAX_TERMS_IN_SUM
    }

    /// Its coefficients in brackets, constant first.
    pub fn list(self, style: Style) -> String {
        format!(
            "[{}]",
            self.poly
                .list(self.printer, 0..self.coefficient_count(), style)
        )
    }
}

/// A result or a transform.
pub(super) struct Part<'a> {
    pub names: &'a Names<'a>,
    /// The name to bind it to.
    pub binding: &'static str,
    /// Whether it is all that the file holds.
    pub is_alone: bool,
    /// Whether the one entry stands for itself, and not for a matrix.
    pub is_polynomial: bool,
    pub entries: Matrix<Entry<'a>>,
}

impl Part<'_> {
    pub fn cells(&self, print: impl Fn(Entry<'_>) -> String) -> Matrix<String> {
        self.entries
            .map(|&entry| as_fraction(print(entry), entry.below().map(&print)))
    }
}

/// The rows, each between `open` and `close`.
pub(super) fn join_rows(
    cells: &Matrix<String>,
    [open, between, close]: [&str; 3],
    below: &str,
) -> String {
    let rows: Vec<String> = (0..cells.rows())
        .map(|i| format!("{open}{}{close}", cells.row(i).join(between)))
        .collect();
    rows.join(below)
}
