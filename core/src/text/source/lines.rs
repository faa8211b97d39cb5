//! Line ends, unusual blanks, and the ways in which one line goes on in the next.

use std::borrow::Cow;

use memchr::{memchr, memchr3, memmem};

use crate::instance::is_name;
use crate::text::words::spelling::{Span, is_operator};

/// Overwrites a part of the text with spaces, except for its line ends.
pub(super) fn blank(text: &mut Cow<'_, str>, span: Span) {
    let blanks: String = text[span.clone()]
        .bytes()
        .map(|byte| if byte == b'\n' { '\n' } else { ' ' })
        .collect();
    text.to_mut().replace_range(span, &blanks);
}

/// The text with a newline for every kind of line end, and spaces for every kind of blank but the
/// tab.
pub(super) fn with_plain_blanks(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && memchr3(b'\r', 0x0c, 0x1a, text.as_bytes()).is_none() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let is_line_end = matches!(c, '\r' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}')
            && !text[at..].starts_with("\r\n");
        let is_blank =
            c.is_whitespace() && !matches!(c, '\n' | '\t') || matches!(c, '\u{1a}' | '\u{feff}');
        if is_blank {
            plain.extend(std::iter::repeat_n(' ', c.len_utf8() - 1));
            plain.push(if is_line_end { '\n' } else { ' ' });
        } else {
            plain.push(c);
        }
    }
    plain.into()
}

/// Blanks the prompts with which a system asks for the rest of a statement.
pub(super) fn blank_continuation_prompts(text: &mut Cow<'_, str>) {
    if memchr(b'>', text.as_bytes()).is_none() && memmem::find(text.as_bytes(), b"...:").is_none() {
        return;
    }
    // GAP goes on with Magma's prompt. R has it too, and ends no statement with a semicolon.
    let may_be_magma = text.contains(';');
    let mut prompts = Vec::new();
    let mut previous = "";
    let mut start = 0;
    for whole_line in text.split_inclusive('\n') {
        let line = whole_line.trim();
        // Dots after any other line are NumPy's sign that rows are missing.
        let follows_python = previous.starts_with(">>>") || previous.starts_with("... ");
        let follows_prompt = previous.starts_with("> ") || previous.starts_with("gap> ");
        let follows_magma = may_be_magma && follows_prompt && !previous.ends_with([';', ':']);
        let prompt = ["....:", "...:"]
            .into_iter()
            .chain(follows_python.then_some("... "))
            .chain(follows_magma.then_some("> "))
            .find(|prompt| line.starts_with(prompt));
        let indent = whole_line.len() - whole_line.trim_start().len();
        prompts.extend(prompt.map(|prompt| start + indent..start + indent + prompt.len()));
        previous = line;
        start += whole_line.len();
    }
    for prompt in prompts {
        blank(text, prompt);
    }
}

/// Blanks the `A =` that stands beside a later row of a drawn matrix, instead of above it.
pub(super) fn blank_name_beside_rows(text: &mut Cow<'_, str>) {
    const OPENERS: [char; 8] = ['[', '(', '|', '│', '⎡', '⎢', '⎜', '┌'];
    let Some(equals) = memchr(b'=', text.as_bytes()) else {
        return;
    };
    let Some(line_end) = text[..equals].rfind('\n') else {
        return;
    };
    let above = text[..line_end].rsplit('\n').next().unwrap_or("");
    let row = text[equals + 1..].trim_start_matches(' ');
    let label = line_end + 1..text.len() - row.len();
    let indent = above.len() - above.trim_start_matches(' ').len();
    let is_beside_rows = is_name(text[label.start..equals].trim())
        && above[indent..].starts_with(OPENERS)
        && row.starts_with(|c| OPENERS.contains(&c) || c == '⎣' || c == '⎝')
        && text[label.clone()].chars().count() == indent;
    if is_beside_rows {
        blank(text, label);
    }
}

/// Blanks the braces that PARI/GP's scripts put around several statements, each on a line of its
/// own.
pub(super) fn blank_braces_of_script(text: &mut Cow<'_, str>) {
    let Some(inside) = text
        .trim()
        .strip_prefix("{")
        .and_then(|rest| rest.strip_suffix('}'))
    else {
        return;
    };
    let is_script = inside.trim_start().starts_with(char::is_alphabetic)
        && !inside.contains(['{', '}'])
        && inside
            .split([';', '[', '('])
            .next()
            .is_some_and(|start| start.contains('='));
    if is_script {
        let open = text.len() - text.trim_start().len();
        let close = text.trim_end().len() - 1;
        blank(text, open..open + 1);
        blank(text, close..close + 1);
    }
}

/// Joins each line that ends in a backslash, or in MATLAB's dots, to the next. A backslash may cut
/// a number in two, so the blanks that make up for it come only where the text has a blank anyway.
pub(super) fn join_continued(text: &mut Cow<'_, str>) {
    if memchr(b'\\', text.as_bytes()).is_none() && memmem::find(text.as_bytes(), b"...").is_none() {
        return;
    }
    let mut joined = String::with_capacity(text.len());
    let mut owed = 0;
    let mut cuts_a_number = false;
    let mut open_brackets = 0;
    // In LaTeX, one backslash at the end of a line is half of a lost `\\`.
    let is_latex = text.contains("\\begin{");
    for whole_line in text.split_inclusive('\n') {
        let resumes_number = cuts_a_number
            && whole_line
                .trim_start()
                .starts_with(|c: char| c.is_ascii_digit());
        let line = if resumes_number {
            whole_line.trim_start()
        } else {
            whole_line
        };
        let before_backslash = line
            .trim_end()
            .strip_suffix('\\')
            .filter(|before| !before.ends_with('\\') && !is_latex);
        open_brackets += line.matches(['[', '(', '{']).count() as isize;
        open_brackets -= line.matches([']', ')', '}']).count() as isize;
        let before_dots = line
            .trim_end()
            .strip_suffix("...")
            .filter(|before| before.ends_with([' ', ',', ';', '[']) && !before.trim().is_empty())
            // After a finished row, the dots stand for more entries.
            .filter(|before| {
                open_brackets > 0 || before.trim_end().ends_with(|c| c == '=' || is_operator(c))
            });
        let kept = before_backslash
            .or(before_dots)
            .filter(|_| line.ends_with('\n'))
            .unwrap_or(line);
        owed += whole_line.len() - line.len();
        let (word, rest) = kept.split_at(kept.find([' ', '\t', '\n']).unwrap_or(kept.len()));
        joined.push_str(word);
        if !rest.is_empty() {
            joined.extend(std::iter::repeat_n(' ', std::mem::take(&mut owed)));
        }
        joined.push_str(rest);
        owed += line.len() - kept.len();
        cuts_a_number = kept.ends_with(|c: char| c.is_ascii_digit());
    }
    joined.extend(std::iter::repeat_n(' ', owed));
    *text = joined.into();
}
