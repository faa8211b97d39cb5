//! Comments, in the syntax of any supported system.

use std::borrow::Cow;

/// Opening and closing marks. A line comment has no closing mark, and a Markdown fence counts as one.
const MARKS: [(&str, &str); 8] =
    [("#", ""), ("```", ""), ("//", ""), ("%", ""), ("-- ", ""), ("\\\\", ""), ("/*", "*/"), ("(*", "*)")];

/// A row that starts with one of these must not vanish as a comment.
const SPREADSHEET_ERRORS: [&str; 9] =
    ["#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#ERROR!"];

/// The text with its comments overwritten by spaces, so that offsets hold, and the comments.
pub(super) fn take_comments(text: Cow<'_, str>) -> (Cow<'_, str>, Vec<String>) {
    let is_latex = text.contains("\\begin{");
    let marks: Vec<_> =
        MARKS.iter().filter(|(open, _)| !(is_latex && *open == "\\\\") && text.contains(open)).collect();
    let (mut clean, mut comments, mut copied, mut at) = (String::new(), Vec::new(), 0, 0);
    let starts_mark = |byte: &u8| b"#/%-\\(`".contains(byte);
    while let Some(skipped) =
        text.as_bytes()[at..].iter().take_while(|_| !marks.is_empty()).position(starts_mark)
    {
        at += skipped;
        let rest = &text[at..];
        let is_error_cell = SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error));
        let mark = marks.iter().find(|(open, _)| !is_error_cell && rest.starts_with(open));
        // PARI numbers its outputs %1, %2, and `x % 7` is no comment either.
        let is_comment = |open: &str| {
            // In Mathematica, `// f` after a matrix applies f, and only a display form changes nothing.
            let applies = || {
                let function = rest[2..].lines().next().unwrap_or("").trim_end_matches([';', ' ', '\r']);
                text[..at].trim_end_matches(' ').ends_with('}')
                    && !["MatrixForm", "InputForm"].contains(&function.trim())
            };
            if open == "//" {
                return !applies();
            }
            open != "%" || !rest[1..].trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit())
        };
        let Some((open, close)) =
            mark.filter(|(open, _)| is_comment(open) || starts_line(&text[..at], &rest[1..]))
        else {
            at += 1;
            continue;
        };
        let body = &rest[open.len()..];
        let len = if close.is_empty() { body.find(['\n', '\r']) } else { body.find(close) };
        let end = len.map_or(text.len(), |len| at + open.len() + len + close.len());
        if comments.len() < 16 {
            comments.push(body[..len.unwrap_or(body.len())].trim().to_owned());
        }
        clean.push_str(&text[copied..at]);
        clean.extend(
            text[at..end].bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { byte.into() } else { ' ' }),
        );
        (copied, at) = (end, end);
    }
    if copied == 0 { (text, comments) } else { (Cow::Owned(clean + &text[copied..]), comments) }
}

/// Whether a percent sign between these two starts a line and is followed by a space.
fn starts_line(before: &str, after: &str) -> bool {
    (before.is_empty() || before.ends_with(['\n', '\r'])) && after.starts_with(' ')
}

/// The value of a comment `key: value`. The writers use these for what a format cannot say itself.
pub(super) fn noted<'a>(comments: &'a [String], key: &str) -> Option<&'a str> {
    comments.iter().find_map(|comment| Some(comment.strip_prefix(key)?.strip_prefix(':')?.trim()))
}
