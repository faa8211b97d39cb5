//! Sparse matrices, with a line for each entry: its row and its column, from 1, then its value.

use std::collections::BTreeSet;

use super::grid::Grid;
use crate::text::message::miss::Miss;
use crate::text::source::Piece;

/// The places that have been given so far.
#[derive(Default)]
pub(in crate::text) struct Triples(BTreeSet<(usize, usize)>);

impl Triples {
    /// A line's place in `grid`, from zero, and the rest of the line.
    pub fn read<'s>(
        &mut self,
        line: Piece<'s>,
        grid: &Grid,
    ) -> Result<(usize, usize, Piece<'s>), Miss> {
        let (row, rest) = index(line, grid.rows)?;
        let (col, value) = index(rest, grid.cols)?;
        self.claim(row, col, line).map(|()| (row, col, value))
    }

    /// Systems differ on whether a repeated entry adds or replaces.
    pub fn claim(&mut self, row: usize, col: usize, line: Piece<'_>) -> Result<(), Miss> {
        if self.0.insert((row, col)) {
            Ok(())
        } else {
            Err(line.fault("this position is given twice"))
        }
    }
}

fn index(text: Piece<'_>, len: usize) -> Result<(usize, Piece<'_>), Miss> {
    let (number, rest) = text
        .text
        .split_at(text.find([' ', '\t']).unwrap_or(text.len()));
    let index = number
        .parse::<usize>()
        .ok()
        .filter(|index| (1..=len).contains(index));
    let index = index.ok_or_else(|| text.fault(format!("expected an index from 1 to {len}")))?;
    Ok((index - 1, text.part(rest)))
}
