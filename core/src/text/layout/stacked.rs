//! Fractions drawn on three lines. They are refused, as their lines would pass for rows.

use super::raised::ONE_LINE_ADVICE;
use crate::text::message::miss::Miss;
use crate::text::source::Piece;

const FRAME: &str = "[]⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠│";
/// Without a frame, a longer bar that stands alone is a rule.
const MAX_LONE_BAR: usize = 8;

pub(super) fn refuse(whole: Piece<'_>) -> Result<(), Miss> {
    if whole.source.entries.are_tokens() {
        return Ok(());
    }
    let mut lines = whole.source.text().split('\n');
    let (Some(mut above), Some(mut middle)) = (lines.next(), lines.next()) else {
        return Ok(());
    };
    for below in lines {
        if is_on_bars(above, middle)
            && is_on_bars(below, middle)
            && !is_rule([above, middle, below])
        {
            let message = format!(
                "this has fractions with the denominator on a line of its own; {ONE_LINE_ADVICE}"
            );
            return Err(whole.part(middle).fault(message));
        }
        (above, middle) = (middle, below);
    }
    Ok(())
}

fn is_bar(c: char) -> bool {
    matches!(c, '-' | '─' | '—' | '―')
}

/// Whether the line holds something, and only in columns where `bars` has a bar.
fn is_on_bars(line: &str, bars: &str) -> bool {
    let columns = line.chars().zip(bars.chars().chain(std::iter::repeat(' ')));
    let mut filled = columns
        .filter(|&(c, _)| c != ' ' && !FRAME.contains(c))
        .peekable();
    filled.peek().is_some() && filled.all(|(_, under)| is_bar(under))
}

/// Whether the middle line parts blocks or strips, or belongs to Macaulay2's ZZ/p.
fn is_rule([above, middle, below]: [&str; 3]) -> bool {
    let is_all_bar = |text: &str| text.chars().all(is_bar);
    if let Some(inside) = middle
        .trim()
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
    {
        // SageMath aligns its entries to the right, and a fraction is centred.
        let is_centred = [above, below]
            .iter()
            .any(|line| line.trim_end().ends_with(" ]"));
        return inside.len() > 1 && is_all_bar(inside) && !is_centred;
    }
    above.trim() == "ZZ"
        || middle.trim().len() > MAX_LONE_BAR && middle.trim().bytes().all(|byte| byte == b'-')
}
