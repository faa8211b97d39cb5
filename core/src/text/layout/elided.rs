//! Dots in place of entries. What they stand for is not in the text.

use memchr::memmem;

use crate::text::message::miss::Miss;
use crate::text::source::Piece;

const ELLIPSES: [&str; 5] = ["...", "…", "⋯", "⋮", "⋱"];

pub(super) fn refuse(whole: Piece<'_>) -> Result<(), Miss> {
    // A word may trail off, and Julia spreads a list with dots.
    let stands_apart =
        |&at: &usize| !whole[..at].ends_with(|c: char| c.is_alphabetic() || c == '.' || c == ')');
    let first_of = |dots: &&str| memmem::find_iter(whole.as_bytes(), dots).find(stands_apart);
    match ELLIPSES.iter().filter_map(first_of).min() {
        Some(at) => Err(Miss::fault(
            whole.start() + at,
            "entries are left out here; print the whole matrix",
        )),
        None => Ok(()),
    }
}
