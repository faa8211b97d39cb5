//! Exponents on a line of their own. They are refused: one shifted column would change the
//! polynomial.

use crate::text::message::miss::Miss;
use crate::text::source::Piece;

pub(super) const ONE_LINE_ADVICE: &str = "print it on one line, with `toString` in Macaulay2, `display2d: false` \
    in Maxima, `lprint` in Maple, `InputForm` in Mathematica, `char` in MATLAB or `print` in SymPy";
const FRAME: &str = "[]|⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠+↪>";

pub(super) fn refuse(whole: Piece<'_>) -> Result<(), Miss> {
    let lines = whole.source.text().split('\n');
    for (upper, lower) in lines.clone().zip(lines.skip(1)) {
        let has_only_numbers = upper
            .chars()
            .all(|c| c == ' ' || is_in_exponent(c) || FRAME.contains(c));
        // Macaulay2 puts the shape above the line that gives a matrix's type.
        let is_candidate = has_only_numbers
            && upper.contains(|c: char| c.is_ascii_digit())
            && lower.contains(char::is_alphabetic)
            && !lower.contains("<-");
        if is_candidate && (fit_into_gaps(upper, lower) || has_room_for_exponent(lower)) {
            return Err(whole.part(upper).fault(format!(
                "this has exponents on a line of their own; {ONE_LINE_ADVICE}"
            )));
        }
    }
    Ok(())
}

fn is_in_exponent(c: char) -> bool {
    c.is_ascii_digit() || c == '-'
}

/// Whether each number above stands over blanks, just after a letter or a parenthesis.
fn fit_into_gaps(upper: &str, lower: &str) -> bool {
    let upper: Vec<char> = upper.chars().collect();
    let lower: Vec<char> = lower.chars().collect();
    let below = |column: usize| lower.get(column).copied().unwrap_or(' ');
    let mut start = 0;
    upper
        .chunk_by(|&a, &b| is_in_exponent(a) == is_in_exponent(b))
        .all(|run| {
            let columns = start..start + run.len();
            start = columns.end;
            let base = columns.start.checked_sub(1).map_or(' ', below);
            let is_exponent = (base.is_alphabetic() || base == ')')
                && !matches!(run, ['0' | '1'])
                && !matches!(below(columns.end), '+' | '-')
                && columns.clone().all(|column| below(column) == ' ');
            !is_in_exponent(run[0]) || is_exponent
        })
}

/// The gap in `x  + 1`, which still shows when a paste has lost the indentation above.
fn has_room_for_exponent(line: &str) -> bool {
    ["  + ", "  - "]
        .iter()
        .flat_map(|gap| line.match_indices(gap))
        .any(|(at, _)| line[..at].trim_end().ends_with(char::is_alphabetic))
}
