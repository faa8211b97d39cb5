//! A text as every dialect sees it: without its comments, and with its brackets matched.
//!
//! What is skipped becomes blanks, so that every byte keeps its offset for errors.

mod brackets;
mod comments;
mod lines;
mod piece;
mod text;

pub(super) use piece::Piece;
pub(super) use text::Source;
