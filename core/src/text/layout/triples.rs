//! Sparse matrices, which give each entry with its row and its column.

use std::rc::Rc;

use super::grid::{Edit, Grid};
use crate::limits::Allowance;
use crate::text::message::miss::Miss;
use crate::text::source::Piece;

/// The entries that have been given so far.
pub(in crate::text) struct Triples {
    pub rows: usize,
    pub cols: usize,
    edits: Vec<([u32; 2], Edit)>,
}

impl Triples {
    /// For a shape that `place` states.
    pub fn new(place: Piece<'_>, rows: u64, cols: u64) -> Result<Self, Miss> {
        let shape = Allowance::for_problem(&place.source.limits).sparse_matrix(rows, cols, 0);
        let [rows, cols] = shape.map_err(|error| Miss::limit(place.start(), error))?;
        Ok(Self {
            rows,
            cols,
            edits: Vec::new(),
        })
    }

    /// The position, from zero, that a line gives from 1, and the rest of the line.
    pub fn split<'s>(&self, line: Piece<'s>) -> Result<(usize, usize, Piece<'s>), Miss> {
        let (row, rest) = index(line, self.rows)?;
        let (col, value) = index(rest, self.cols)?;
        Ok((row, col, value))
    }

    /// Adds the entry that `place` gives.
    pub fn push(
        &mut self,
        row: usize,
        col: usize,
        edit: Edit,
        place: Piece<'_>,
    ) -> Result<(), Miss> {
        place.admit(self.edits.len())?;
        self.edits.push(([row as u32, col as u32], edit));
        Ok(())
    }

    /// Systems differ on whether a repeated entry adds or replaces, so that fails.
    pub fn finish(mut self) -> Result<Grid, Miss> {
        self.edits.sort_unstable_by_key(|(position, _)| *position);
        if let Some(pair) = self.edits.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let later = pair[0].1.span().start.max(pair[1].1.span().start);
            return Err(Miss::fault(later, "this position is given twice"));
        }
        Ok(Grid {
            edits: Rc::new(self.edits),
            is_sparse: true,
            is_sized: true,
            ..Grid::new(self.rows, self.cols, Vec::new())
        })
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
