//! A factor on a line of its own, such as MATLAB's `1.0e+03 *`. It is refused: it scales every
//! entry, and the entries that it comes with are rounded.

use crate::text::message::miss::Miss;
use crate::text::source::Piece;
use crate::text::words::spelling::{DIVIDED_BY, is_operator};

const ADVICE: &str = "this line seems to scale the whole matrix; multiply it into each entry, or print the \
    exact ones, as `mat2str(A, 17)` and `sym(A)` do in MATLAB";
const MAX_LEN: usize = 40;

pub(super) fn refuse(whole: Piece<'_>) -> Result<(), Miss> {
    let mut previous: Option<Piece<'_>> = None;
    let mut lines = whole.lines().peekable();
    while let Some(line) = lines.next() {
        let goes_on_with_a_term = previous.is_some_and(|previous| previous.ends_with(is_operator));
        let value = line.around("=").map_or(line, |(_, value)| value);
        let scales_below = value.strip_suffix(is_scaling).is_some_and(is_factor)
            && !goes_on_with_a_term
            && lines.peek().is_some_and(|next| {
                !next.starts_with(char::is_alphabetic) || next.contains("olumn")
            });
        let scales_above =
            line.strip_prefix(is_scaling).is_some_and(is_factor) && previous.is_some();
        if scales_below || scales_above {
            return Err(line.fault(ADVICE));
        }
        previous = Some(line);
    }
    Ok(())
}

fn is_scaling(c: char) -> bool {
    c == '*' || c == '×' || DIVIDED_BY.contains(&c)
}

fn is_factor(text: &str) -> bool {
    text.len() <= MAX_LEN
        && text.contains(char::is_numeric)
        && text
            .chars()
            .all(|c| c.is_numeric() || " .eE+-/^()".contains(c))
}
