//! Comments, in the marks of any system. Some marks are also operators elsewhere, and those count
//! only where they cannot be one.

use std::borrow::Cow;

use memchr::memmem;

use super::lines;
use crate::printable;
use crate::text::message::miss::{Miss, Note};
use crate::text::ring::field_name::speaks_of_modulus;
use crate::text::words::prose::operation_in;
use crate::text::words::spelling::{head, prose_words};

const LINE_MARKS: [&str; 5] = ["#", "//", "%", "--", "\\\\"];
const BLOCK_MARKS: [(&str, &str); 4] = [("/*", "*/"), ("(*", "*)"), ("#=", "=#"), ("%{", "%}")];
const FENCE: &str = "```";
/// A row that starts with one of these must not vanish.
const SPREADSHEET_ERRORS: [&str; 12] = [
    "#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#ERROR!",
    "#CALC!", "#NV", "#WERT!",
];
const KEPT_COMMENTS: usize = 16;
/// This much of a comment decides whether it is one.
const HEAD_LEN: usize = 200;

/// The first few comments with their offsets, and a note if one might have been an operation.
type Skipped = (Vec<(usize, String)>, Vec<Note>);

pub(super) fn blank(text: &mut Cow<'_, str>) -> Result<Skipped, Miss> {
    let closing_words = blank_closing_words(text);
    let has = |mark: &str| memmem::find(text.as_bytes(), mark.as_bytes()).is_some();
    let is_latex = has("\\begin{") || has("\\pmatrix{");
    let present = LINE_MARKS
        .into_iter()
        .chain(["/*", "(*", FENCE])
        .filter(|mark| has(mark));
    let first_bytes: Vec<u8> = present.map(|mark| mark.as_bytes()[0]).collect();
    let mut comments = Vec::new();
    let mut note = None;
    let mut at = if first_bytes.is_empty() {
        text.len()
    } else {
        0
    };
    while let Some(skipped) = text.as_bytes()[at..]
        .iter()
        .position(|byte| first_bytes.contains(byte))
    {
        at += skipped;
        let (before, rest) = text.split_at(at);
        let Some(comment) = comment_at(before, rest, is_latex)? else {
            at += 1;
            continue;
        };
        if comments.len() < KEPT_COMMENTS {
            comments.push((at, comment.body.trim().to_owned()));
        }
        if comment.is_doubtful && note.is_none() {
            let message = format!(
                "skipped `{}` as a comment",
                printable(rest[..comment.len].trim(), 40)
            );
            note = Some(Note { at, message });
        }
        let end = at + comment.len;
        lines::blank(text, at..end);
        at = end;
    }
    Ok((comments, note.into_iter().chain(closing_words).collect()))
}

/// Blanks the sentences below a fenced block, as a chat has them, if they cannot change the matrix.
fn blank_closing_words(text: &mut Cow<'_, str>) -> Option<Note> {
    let fences: Vec<usize> = memmem::find_iter(text.as_bytes(), FENCE).take(3).collect();
    let [_, closing] = fences[..] else {
        return None;
    };
    let words = text[closing + FENCE.len()..].trim_start();
    let is_plain = |c: char| c.is_alphabetic() || c.is_whitespace() || ".,!?'’".contains(c);
    let is_harmless = prose_words(words).nth(1).is_some()
        && words.chars().all(is_plain)
        && operation_in(words).is_none()
        && !speaks_of_modulus(words);
    if !is_harmless {
        return None;
    }
    let at = text.len() - words.len();
    let message = format!(
        "skipped `{}` below the matrix",
        printable(words.trim_end(), 40)
    );
    let end = text.len();
    lines::blank(text, at..end);
    Some(Note { at, message })
}

struct Comment<'a> {
    body: &'a str,
    /// With its marks.
    len: usize,
    is_doubtful: bool,
}

fn comment_at<'a>(
    before: &str,
    rest: &'a str,
    is_latex: bool,
) -> Result<Option<Comment<'a>>, Miss> {
    let certain = |body, len| {
        Ok(Some(Comment {
            body,
            len,
            is_doubtful: false,
        }))
    };
    if let Some(after) = rest.strip_prefix(FENCE) {
        let language = head(after, HEAD_LEN)
            .split('\n')
            .next()
            .unwrap_or("")
            .trim_end();
        let names_language = language.starts_with(char::is_alphabetic)
            && language.chars().all(char::is_alphanumeric);
        return certain(
            "",
            FENCE.len()
                + if names_language && before.ends_with('\n') | before.is_empty() {
                    language.len()
                } else {
                    0
                },
        );
    }
    // `#=====` and `%{x}` start ordinary comments.
    let opens_block = |open: &str| {
        rest.strip_prefix(open)
            .is_some_and(|after| open.ends_with('*') || after.starts_with([' ', '\n']))
    };
    if let Some((open, close)) = BLOCK_MARKS.into_iter().find(|(open, _)| opens_block(open)) {
        let unclosed = || {
            Miss::fault(
                before.len(),
                format!("this comment is never closed by `{close}`"),
            )
        };
        let (body, _) = rest[open.len()..].split_once(close).ok_or_else(unclosed)?;
        return certain(body, open.len() + body.len() + close.len());
    }
    let Some(mark) = LINE_MARKS.into_iter().find(|mark| rest.starts_with(mark)) else {
        return Ok(None);
    };
    let after = &rest[mark.len()..];
    let start = head(after, HEAD_LEN).split('\n').next().unwrap_or("");
    let previous = previous_on_line(before);
    let is_comment = match (mark, previous) {
        ("#", _) => !is_spreadsheet_error(rest),
        ("\\\\", _) => !is_latex,
        ("--", _) => {
            start.starts_with(' ') && matches!(previous, None | Some(';'))
                || is_prose(previous, start)
        }
        // PARI numbers its outputs %1, %2.
        ("%", None) => !start.starts_with(|c: char| c.is_ascii_digit()),
        (_, None | Some(';')) => true,
        ("%", Some(_)) if is_latex => true,
        // Maxima has %i and %o1.
        ("%", Some(',' | '[' | '{' | '(')) => start.starts_with([' ', '%']),
        (_, Some(',' | '[' | '{' | '(')) => true,
        _ => is_prose(previous, start),
    };
    if !is_comment {
        return Ok(None);
    }
    let body = after.split('\n').next().unwrap_or("");
    let could_be_operator = matches!(mark, "%" | "//" | "--")
        && !matches!(previous, None | Some(';' | ',' | '[' | '{' | '('));
    let is_doubtful = could_be_operator && !is_latex && !start.trim().contains(' ');
    Ok(Some(Comment {
        body,
        len: mark.len() + body.len(),
        is_doubtful,
    }))
}

/// The last character before here on this line.
fn previous_on_line(before: &str) -> Option<char> {
    before
        .trim_end_matches([' ', '\t'])
        .chars()
        .next_back()
        .filter(|&c| c != '\n')
}

/// After an operand only prose is a comment: `% 2` reduces, `//2` divides and `// Transpose`
/// applies.
fn is_prose(previous: Option<char>, start: &str) -> bool {
    let first = start.split_whitespace().next().unwrap_or("");
    let is_function =
        first.starts_with(char::is_uppercase) && previous == Some('}') && start.trim() == first;
    let is_code = first.contains(['(', '[', '^', '*', '=', '&'])
        || start.contains("//")
        || first.starts_with('-');
    !matches!(previous, Some('<' | '-'))
        && !is_function
        && !is_code
        && prose_words(start).next().is_some()
}

fn is_spreadsheet_error(rest: &str) -> bool {
    // A number too wide for its column is shown, and sometimes saved, as hashes.
    let is_overflow =
        rest.starts_with("###") && rest.trim_start_matches('#').starts_with([',', ';', '\t']);
    is_overflow
        || SPREADSHEET_ERRORS
            .iter()
            .any(|error| rest.starts_with(error))
}
