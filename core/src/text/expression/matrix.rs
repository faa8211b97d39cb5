//! From a grid to its matrix.

use super::Arithmetic;
use super::clearing::{Clearing, Fractions, like};
use super::growing::GrowingFractions;
use super::parser::{Findings, Parser, Vocabulary};
use super::quotients::Fraction;
use crate::field::{Coefficient, FieldSpec, MAX_FIELD_BITS, PrimeField, WordField};
use crate::limits::Allowance;
use crate::matrix::SparseMatrix;
use crate::poly::Poly;
use crate::text::layout::grid::{Edit, Grid, Notation, ZERO_DOTS};
use crate::text::message::miss::Miss;
use crate::text::ring::entries::Entries;
use crate::text::words::spelling::Span;
use crate::{Error, Limits};

pub(in crate::text) fn read_grid<K: Arithmetic>(
    text: &str,
    grid: &Grid,
    (field, spec): (&K, &FieldSpec),
    vocabulary: Vocabulary<'_>,
    allowance: &mut Allowance<'static>,
) -> Result<(Fractions<K::Elem>, Findings), Miss> {
    let [rows, cols] = [grid.rows as u64, grid.cols as u64];
    let admitted = match grid.is_sparse {
        true => allowance
            .sparse_matrix(rows, cols, grid.edits.len())
            .map(drop),
        false => allowance.matrix(rows, cols).map(drop),
    };
    admitted.map_err(|error| Miss::placed(0, error))?;
    let Some((rejoined, start)) = &grid.rejoined else {
        return Parser::new(text, grid.notation, field, spec, vocabulary, allowance).matrix(grid);
    };
    // The definitions lie in the other text, and no system prints their names.
    let vocabulary = Vocabulary {
        definitions: &[],
        ..vocabulary
    };
    let read =
        Parser::new(rejoined, grid.notation, field, spec, vocabulary, allowance).matrix(grid);
    read.map_err(|miss| miss.relocated(rejoined, *start))
}

/// The modulus of a field, and the letter that it is written in.
pub(in crate::text) fn read_modulus(
    text: &str,
    base: &PrimeField,
    prime: &FieldSpec,
) -> Result<(Poly<u64>, Option<String>), Error> {
    let mut limits = Limits::default();
    limits.degree = MAX_FIELD_BITS;
    let notation = if text.contains('[') {
        Notation::Usual
    } else {
        Notation::ShortPowers
    };
    let grid = Grid {
        notation,
        ..Grid::new(1, 1, std::iter::once(0..text.len()).collect())
    };
    let vocabulary = Vocabulary {
        allows_any_word: true,
        ..Vocabulary::default()
    };
    let read = read_grid(
        text,
        &grid,
        (&WordField::Prime(*base), prime),
        vocabulary,
        &mut Allowance::for_problem(&limits),
    );
    let (matrix, findings) = read.map_err(|miss| match miss.into_error(text) {
        Error::Limit { .. } => Error::input("the field's modulus has too high a degree"),
        error => error.within("the field's modulus"),
    })?;
    if matrix.denominators.is_some() {
        return Err(Error::input("the field's modulus must be a polynomial"));
    }
    Ok((
        matrix.numerators.entry(0, 0).into_owned(),
        findings.variable.map(|(name, _)| name),
    ))
}

impl<K: Arithmetic> Parser<'_, K> {
    fn matrix(mut self, grid: &Grid) -> Result<(Fractions<K::Elem>, Findings), Miss> {
        let mut matrix = if grid.is_sparse {
            self.sparse(grid)?
        } else {
            self.dense(grid)?
        };
        self.refuse_doubtful_variable()?;
        if matrix.denominators.is_some() {
            let cancelled =
                Clearing::new(self.field, self.spec, self.allowance).cancel_each(&matrix);
            matrix = cancelled.map_err(|error| self.over_limit(error))?;
        }
        Ok((matrix, self.findings))
    }

    fn sparse(&mut self, grid: &Grid) -> Result<Fractions<K::Elem>, Miss> {
        let mut failure = None;
        let mut denominators = Vec::new();
        let entries = grid.edits.iter().map_while(|&([row, col], ref edit)| {
            let (i, j) = (row as usize, col as usize);
            let entry = self
                .edited(Fraction::default(), edit)
                .map_err(|miss| failure = Some(miss))
                .ok()?;
            denominators.extend(entry.denominator.map(|below| (i, j, below)));
            Some((i, j, entry.numerator.into_coefficients()))
        });
        let numerators =
            SparseMatrix::new([grid.rows, grid.cols], grid.edits.len(), entries).into();
        let denominators = (!denominators.is_empty()).then(|| like(&numerators, denominators));
        failure.map_or(
            Ok(Fractions {
                numerators,
                denominators,
            }),
            Err,
        )
    }

    fn dense(&mut self, grid: &Grid) -> Result<Fractions<K::Elem>, Miss> {
        let mut matrix = GrowingFractions::zero(grid.rows, grid.cols);
        for (i, row) in grid.cells.chunks(grid.cols.max(1)).enumerate() {
            let indices = i * grid.cols..;
            if self.vocabulary.entries == Entries::Octal {
                for (index, entry) in indices.zip(self.octal_row(row)?) {
                    matrix.set(index, entry.into());
                }
                continue;
            }
            for (index, cell) in indices.zip(row) {
                matrix.set(index, self.cell(cell)?);
            }
        }
        for &([row, col], ref edit) in grid.edits.iter() {
            let index = row as usize * grid.cols + col as usize;
            let entry = self.edited(matrix.take(index), edit)?;
            matrix.set(index, entry);
        }
        Ok(matrix.finish())
    }

    fn edited(&mut self, entry: Fraction<K::Elem>, edit: &Edit) -> Result<Fraction<K::Elem>, Miss> {
        let (cell, sign) = match edit {
            Edit::SetToOne(_) => return Ok(Poly::one().into()),
            Edit::Set(cell) => return self.cell(cell),
            Edit::Add(cell) => (cell, K::Elem::ONE),
            Edit::Subtract(cell) => (cell, self.field.negative(&K::Elem::ONE)),
        };
        let value = self.cell(cell)?;
        self.calculator().add_fractions(entry, value, &sign)
    }

    fn cell(&mut self, span: &Span) -> Result<Fraction<K::Elem>, Miss> {
        (self.at, self.end) = (span.start, span.end);
        let entry = match (self.peek(), self.vocabulary.entries) {
            (None, _) => return Err(self.error("this entry is empty; write 0 for zero")),
            (_, Entries::Shifts) => return self.shift(span).map(Fraction::from),
            (_, Entries::Octal) => {
                return Err(self.error("octal entries are aligned by rows, so list every entry"));
            }
            _ if self.notation == Notation::Flint => self.flint_coefficients()?.into(),
            _ if self.notation == Notation::DotsForZero && ZERO_DOTS.contains(&self.rest()) => {
                return Ok(Fraction::default());
            }
            (Some(b'{'), _) if self.rest()[1..].trim_start().starts_with('"') => {
                self.fraction_object()?
            }
            _ => self.list_or_expression()?,
        };
        self.expect_end()?;
        Ok(Fraction {
            numerator: self.calculator().keep(entry.numerator)?,
            denominator: entry
                .denominator
                .map(|below| self.calculator().keep(below))
                .transpose()?,
        })
    }

    pub fn list_or_expression(&mut self) -> Result<Fraction<K::Elem>, Miss> {
        if self.peek() != Some(b'[') {
            return self.maybe_quoted();
        }
        let start = self.at;
        let coefficients = self.coefficient_list(self.rest().contains(','))?;
        if coefficients.len() > 1 {
            self.findings.coefficient_list.get_or_insert(start);
        }
        Ok(Poly::new(coefficients).into())
    }
}
