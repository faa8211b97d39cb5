//! The ways in which entries are laid out, each shared by several dialects.

mod cells;
mod elided;
pub(super) mod framed;
pub(super) mod grid;
pub(super) mod integers;
pub(super) mod lists;
pub(super) mod printed;
mod raised;
pub(super) mod repeated;
mod scaled;
mod stacked;
pub(super) mod table;
pub(super) mod triples;

pub(super) use cells::{
    at_commas, at_gaps, at_gaps_and_dots, from_rows, side_by_side, unwrapped_lines, zeros,
};

use super::message::miss::Miss;
use super::source::Piece;

/// Fails on the layouts that no dialect reads, and that some would misread.
pub(super) fn refuse_unreadable(whole: Piece<'_>) -> Result<(), Miss> {
    elided::refuse(whole)?;
    stacked::refuse(whole)?;
    raised::refuse(whole)?;
    scaled::refuse(whole)
}
