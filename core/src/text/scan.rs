//! Finding brackets and separators in a text.

use super::{Span, error_at};
use crate::Error;

/// The characters that people and programs write for minus.
pub(super) const MINUS: [char; 4] = ['-', '−', '–', '‐'];

/// A text, with the most cells that one of its rows may have.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub max_parts: usize,
}

impl Scanner<'_> {
    pub fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        error_at(self.text, offset, message)
    }

    pub fn trim(&self, span: Span) -> Span {
        let end = span.start + self.text[span.clone()].trim_end().len();
        end - self.text[span.start..end].trim_start().len()..end
    }

    pub fn starts_with(&self, span: &Span, chars: &[char]) -> bool {
        self.text[span.clone()].starts_with(chars)
    }

    /// The offset just past the bracket or the quoted string that opens at `span.start`.
    pub fn past_group(&self, span: Span) -> Result<usize, Error> {
        let (bytes, mut at, mut depth) = (&self.text.as_bytes()[..span.end], span.start, 0usize);
        while let Some(skipped) = bytes.get(at..).and_then(|rest| rest.iter().position(|&b| is_grouping(b))) {
            at += skipped;
            match bytes[at] {
                b'"' => at += 1 + self.text[at + 1..span.end].find('"').unwrap_or(span.end),
                b'(' | b'[' | b'{' => depth += 1,
                _ => depth = depth.saturating_sub(1),
            }
            at += 1;
            if depth == 0 && at <= span.end {
                let pair = [bytes[span.start], bytes[at - 1]];
                let matches = [*b"()", *b"[]", *b"{}", *b"\"\""].contains(&pair);
                return if matches {
                    Ok(at)
                } else {
                    Err(self.error(at - 1, "this bracket does not match the one it closes"))
                };
            }
        }
        Err(self.error(span.start, "this bracket or quote is never closed"))
    }

    /// The trimmed parts between the `separators` that lie outside brackets and quotes.
    pub fn split(&self, span: Span, separators: &[u8]) -> Result<Vec<Span>, Error> {
        let mut stops = [false; 256];
        separators.iter().chain(b"([{\"").for_each(|&byte| stops[usize::from(byte)] = true);
        let (bytes, mut parts, mut start, mut at) =
            (self.text.as_bytes(), Vec::new(), span.start, span.start);
        while let Some(skipped) = bytes[at..span.end].iter().position(|&byte| stops[usize::from(byte)]) {
            at += skipped;
            if separators.contains(&bytes[at]) {
                self.push(&mut parts, start..at)?;
                (start, at) = (at + 1, at + 1);
            } else {
                at = self.past_group(at..span.end)?;
            }
        }
        parts.push(self.trim(start..span.end));
        Ok(parts)
    }

    /// Like [`Self::split`], but a last separator may dangle, and nothing has no parts.
    pub fn list(&self, span: Span, separators: &[u8]) -> Result<Vec<Span>, Error> {
        let mut parts = self.split(span, separators)?;
        parts.pop_if(|last| last.start == last.end);
        Ok(parts)
    }

    /// The lines that are not blank. A line that ends in an operator goes on in the next.
    pub fn lines(&self, span: Span) -> Result<Vec<Span>, Error> {
        let (mut lines, mut start, mut at) = (Vec::new(), span.start, span.start);
        for piece in self.text[span.clone()].split(['\n', '\r']) {
            at += piece.len();
            let wraps = piece.trim_end().ends_with(|c| is_operator(c) || c == '\\') && at < span.end;
            if !wraps && (!piece.trim().is_empty() || at == span.end) {
                if !self.text[start..at].trim().is_empty() {
                    self.push(&mut lines, start..at)?;
                }
                start = at;
            }
            at += 1;
        }
        Ok(lines)
    }

    /// The parts between the gaps that do not belong to an operator: `x - 1` is one, `x -1` two.
    pub fn split_at_gaps(&self, span: Span) -> Result<Vec<Span>, Error> {
        let (span, bytes) = (self.trim(span), self.text.as_bytes());
        let (mut parts, mut start, mut at) = (Vec::new(), span.start, span.start);
        while let Some(skipped) =
            bytes[at..span.end].iter().position(|&b| b <= b' ' || b == 0xc2 || is_grouping(b))
        {
            at += skipped;
            if b"([{\"".contains(&bytes[at]) {
                at = self.past_group(at..span.end)?;
                continue;
            }
            let rest = self.text[at..span.end].trim_start();
            let (gap, mut ahead) = (at, rest.chars());
            at = span.end - rest.len();
            if at == gap {
                at += ahead.next().map_or(1, char::len_utf8);
                continue;
            }
            let binary = match ahead.next() {
                Some(sign) if sign == '+' || MINUS.contains(&sign) => {
                    ahead.next().is_some_and(char::is_whitespace)
                }
                next => next.is_some_and(is_operator),
            };
            if !binary && !self.text[start..gap].ends_with(|c| is_operator(c) || c == '\\') {
                self.push(&mut parts, start..gap)?;
                start = at;
            }
        }
        parts.extend(Some(start..span.end).filter(|last| !last.is_empty()));
        Ok(parts)
    }

    /// The insides of the bracketed groups that make up `span`, and whether commas part them.
    pub fn groups(&self, span: Span) -> Result<(Vec<Span>, bool), Error> {
        let (mut groups, mut commas, mut rest) = (Vec::new(), false, self.trim(span));
        while !rest.is_empty() {
            if !self.starts_with(&rest, &['[', '{', '(']) {
                return Err(self.error(rest.start, "expected a row in brackets"));
            }
            let end = self.past_group(rest.clone())?;
            self.push(&mut groups, rest.start + 1..end - 1)?;
            rest = self.trim(end..rest.end);
            if self.starts_with(&rest, &[',']) {
                (commas, rest) = (true, self.trim(rest.start + 1..rest.end));
            }
        }
        Ok((groups, commas))
    }

    fn push(&self, parts: &mut Vec<Span>, part: Span) -> Result<(), Error> {
        if parts.len() > self.max_parts {
            return Err(Error::Limit {
                what: "a dimension".into(),
                name: "dimension",
                limit: self.max_parts,
            });
        }
        parts.push(self.trim(part));
        Ok(())
    }
}

#[inline]
fn is_grouping(byte: u8) -> bool {
    const GROUPING: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < 256 {
            table[byte] = matches!(byte as u8, b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'"');
            byte += 1;
        }
        table
    };
    GROUPING[usize::from(byte)]
}

fn is_operator(c: char) -> bool {
    "+*/^·×⋅".contains(c) || MINUS.contains(&c)
}
