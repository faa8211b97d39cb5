//! From byte offsets to lines and columns.

use crate::Place;

/// The place of the byte `offset` in `text`.
pub(in crate::text) fn place_at(text: &str, offset: usize) -> Place {
    let offset = (0..=offset.min(text.len()))
        .rev()
        .find(|&i| text.is_char_boundary(i))
        .unwrap_or(0);
    let (before, after) = text.split_at(offset);
    let line_start = before.rfind(['\n', '\r']).map_or(0, |i| i + 1);
    let line_ends = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let column = before[line_start..].chars().count() + 1;
    Place::new(
        line_ends + 1,
        column,
        after.split(['\n', '\r']).next().unwrap_or(""),
    )
}
