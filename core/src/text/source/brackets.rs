//! One pass that matches brackets, so that a dialect can step over a large matrix at once.

use crate::Limits;
use crate::limits::enforce;
use crate::text::message::miss::Miss;
use crate::text::words::spelling::Span;

/// A shorter group is quicker to scan again than to look up.
const LONG: usize = 256;
/// Lists and calls around a polynomial do not count towards its nesting.
const OUTER_LEVELS: usize = 8;

const fn table(members: &[u8]) -> [bool; 256] {
    let mut table = [false; 256];
    let mut i = 0;
    while i < members.len() {
        table[members[i] as usize] = true;
        i += 1;
    }
    table
}

const GROUPING: [bool; 256] = table(b"()[]{}\"");
const NOTABLE: [bool; 256] = table(b"()[]{}\"<>\n;$:=");

#[derive(Debug, Default)]
pub(super) struct Brackets {
    /// From opening bracket to closing bracket, in order, for the long groups and the angle
    /// brackets.
    groups: Vec<(usize, usize)>,
    /// The offsets of the line ends and of `;`, `$`, `:` and `=`, outside all brackets.
    pub marks: Vec<usize>,
}

impl Brackets {
    pub fn new(text: &str, span: Span, limits: &Limits) -> Result<Self, Miss> {
        let bytes = &text.as_bytes()[..span.end];
        let mut index = Self::default();
        let mut open: Vec<usize> = Vec::new();
        let mut at = span.start;
        while let Some(skipped) = bytes[at..]
            .iter()
            .position(|&byte| NOTABLE[usize::from(byte)])
        {
            at += skipped;
            let is_in_angles = open.last().is_some_and(|&start| bytes[start] == b'<');
            match bytes[at] {
                b'"' => at = closing_quote(bytes, at).unwrap_or(at),
                b'<' if !opens_angles(&bytes[span.start..at]) => {}
                b'>' if !is_in_angles => {}
                b'(' | b'[' | b'{' | b'<' => {
                    open.push(at);
                    let depth = open.len().saturating_sub(OUTER_LEVELS) as u64;
                    enforce("a nesting depth of", depth, "nesting", limits.nesting)
                        .map_err(|error| Miss::limit(at, error))?;
                }
                b')' | b']' | b'}' | b'>' => {
                    let start = open
                        .pop()
                        .filter(|start| is_in_angles || at - start >= LONG);
                    index.groups.extend(start.map(|start| (start, at)));
                }
                _ if open.is_empty() => index.marks.push(at),
                _ => {}
            }
            at += 1;
        }
        index.groups.sort_unstable();
        Ok(index)
    }

    /// The offset of what closes the bracket or the quote at `start`, if that lies within `bytes`.
    #[inline]
    pub fn closer(&self, bytes: &[u8], start: usize) -> Option<usize> {
        let recorded = || {
            let found = self
                .groups
                .binary_search_by_key(&start, |group| group.0)
                .ok()?;
            Some(self.groups[found].1).filter(|&end| end < bytes.len())
        };
        match bytes[start] {
            b'"' => closing_quote(bytes, start),
            b'<' => recorded(),
            _ => {
                closer_by_scanning(&bytes[..bytes.len().min(start + LONG)], start).or_else(recorded)
            }
        }
    }
}

/// In `P<x>`, `R.<x>` and `quo<R | f>` the angle brackets belong to the name, and in `f(x) < 1`
/// there is none.
fn opens_angles(before: &[u8]) -> bool {
    let previous = before.trim_ascii_end().last();
    previous.is_none_or(|byte| !byte.is_ascii_alphanumeric() && !b".)]".contains(byte))
}

fn closing_quote(bytes: &[u8], start: usize) -> Option<usize> {
    let end = start + 1 + memchr::memchr2(b'"', b'\n', &bytes[start + 1..])?;
    (bytes[end] == b'"').then_some(end)
}

#[inline]
fn closer_by_scanning(bytes: &[u8], start: usize) -> Option<usize> {
    let mut depth = 1;
    let mut at = start;
    while depth > 0 {
        at += 1 + bytes[at + 1..]
            .iter()
            .position(|&byte| GROUPING[usize::from(byte)])?;
        match bytes[at] {
            b'"' => at = closing_quote(bytes, at)?,
            b'(' | b'[' | b'{' => depth += 1,
            _ => depth -= 1,
        }
    }
    Some(at)
}
