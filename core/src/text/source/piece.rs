//! A part of a text that knows its place, and can be taken apart along its brackets.

use std::ops::Deref;

use super::Source;
use crate::limits::enforce;
use crate::printable;
use crate::text::layout::grid::Grid;
use crate::text::message::miss::{Attempt, Miss, Note};
use crate::text::words::spelling::{Span, is_name_character};

/// Dialects try the same few spans, so older trials are not worth keeping.
const KEPT_TRIALS: usize = 64;

/// It dereferences to its text. The methods that return a piece trim it.
#[derive(Clone, Copy)]
pub(in crate::text) struct Piece<'s> {
    pub source: &'s Source<'s>,
    pub text: &'s str,
}

impl Deref for Piece<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.text
    }
}

impl<'s> Piece<'s> {
    pub fn new(source: &'s Source<'s>, span: Span) -> Self {
        Self {
            source,
            text: source.text()[span].trim(),
        }
    }

    pub fn whole(source: &'s Source<'s>) -> Self {
        Self::new(source, 0..source.text().len())
    }

    /// The piece that a slice of the source is.
    #[inline]
    pub fn part(self, slice: &'s str) -> Self {
        Self {
            text: slice.trim(),
            ..self
        }
    }

    #[inline]
    pub fn start(self) -> usize {
        self.text.as_ptr().addr() - self.source.text().as_ptr().addr()
    }

    #[inline]
    pub fn span(self) -> Span {
        self.start()..self.start() + self.len()
    }

    pub fn first(self) -> Option<char> {
        self.chars().next()
    }

    /// What stands before this piece on its line, if only blanks do.
    pub fn indent(self) -> Option<usize> {
        let before = &self.source.text()[..self.start()];
        let unindented = before.trim_end_matches([' ', '\t']);
        (unindented.is_empty() || unindented.ends_with('\n'))
            .then_some(before.len() - unindented.len())
    }

    pub fn after(self, prefix: &str) -> Option<Self> {
        self.text.strip_prefix(prefix).map(|rest| self.part(rest))
    }

    pub fn before(self, suffix: &str) -> Option<Self> {
        self.text.strip_suffix(suffix).map(|rest| self.part(rest))
    }

    /// The two sides of the first `separator`, brackets or not.
    pub fn around(self, separator: &str) -> Option<(Self, Self)> {
        self.text
            .split_once(separator)
            .map(|(left, right)| (self.part(left), self.part(right)))
    }

    /// The name at the start, and the rest.
    pub fn name(self) -> Option<(&'s str, Self)> {
        let len = self.find(|c| !is_name_character(c)).unwrap_or(self.len());
        let (name, rest) = self.text.split_at(len);
        name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            .then(|| (name, self.part(rest)))
    }

    pub fn as_name(self) -> Option<&'s str> {
        self.name()
            .filter(|(_, rest)| rest.is_empty())
            .map(|(name, _)| name)
    }

    /// The lines that are not blank.
    pub fn lines(self) -> impl Iterator<Item = Self> + Clone {
        self.text
            .split('\n')
            .map(move |line| self.part(line))
            .filter(|line| !line.is_empty())
    }

    /// The offset, within this piece, of what closes the bracket or the quote at `open`.
    #[inline]
    pub fn closer(self, open: usize) -> Result<usize, Miss> {
        let span = self.span();
        let bytes = &self.source.text().as_bytes()[..span.end];
        let start = span.start + open;
        let unclosed = || Miss::fault(start, "this bracket or quote is never closed");
        let end = self
            .source
            .brackets
            .closer(bytes, start)
            .ok_or_else(unclosed)?;
        match [bytes[start], bytes[end]] {
            [b'(', b')'] | [b'[', b']'] | [b'{', b'}'] | [b'<', b'>'] | [b'"', b'"'] => {
                Ok(end - span.start)
            }
            _ => Err(Miss::fault(
                end,
                "this bracket does not match the one it closes",
            )),
        }
    }

    /// If the piece starts with one of these brackets: what is inside, and what follows.
    pub fn group(self, openers: &str) -> Attempt<(Self, Self)> {
        if !self.first().is_some_and(|first| openers.contains(first)) {
            return Ok(None);
        }
        let end = self.closer(0)?;
        Ok(Some((
            self.part(&self.text[1..end]),
            self.part(&self.text[end + 1..]),
        )))
    }

    /// If the whole piece stands in one of these brackets: what is inside.
    pub fn inside(self, openers: &str) -> Option<Self> {
        let (inside, rest) = self.group(openers).ok()??;
        rest.is_empty().then_some(inside)
    }

    /// The parts between the `separator`s that lie outside brackets and quotes.
    pub fn parts(self, separator: u8) -> Result<Vec<Self>, Miss> {
        let mut stops = [false; 256];
        for byte in [separator, b'(', b'[', b'{', b'<', b'"'] {
            stops[usize::from(byte)] = true;
        }
        let bytes = self.as_bytes();
        let mut parts = Vec::new();
        let mut start = 0;
        let mut at = 0;
        while let Some(skipped) = bytes[at..]
            .iter()
            .position(|&byte| stops[usize::from(byte)])
        {
            at += skipped;
            match bytes[at] {
                byte if byte == separator => {
                    self.admit(parts.len())?;
                    parts.push(self.part(&self.text[start..at]));
                    start = at + 1;
                }
                b'<' => at = self.closer(at).unwrap_or(at),
                _ => at = self.closer(at)?,
            }
            at += 1;
        }
        parts.push(self.part(&self.text[start..]));
        Ok(parts)
    }

    /// Like [`Self::parts`], but a last separator may dangle, and nothing has no parts.
    pub fn list(self, separator: u8) -> Result<Vec<Self>, Miss> {
        let mut parts = self.parts(separator)?;
        parts.pop_if(|last| last.is_empty());
        Ok(parts)
    }

    /// Fails if a matrix with this many entries would be over the limits.
    #[inline]
    pub fn admit(self, entries: usize) -> Result<(), Miss> {
        let units = (entries as u64).saturating_mul(3);
        let admitted = enforce(
            "a coefficient count of",
            units,
            "coefficients",
            self.source.limits.coefficients,
        );
        admitted
            .map(drop)
            .map_err(|error| Miss::limit(self.start(), error))
    }

    /// The line ends and the `;`, `$`, `:` and `=` outside all brackets of the text, as offsets
    /// from here.
    pub fn marks(self) -> impl Iterator<Item = usize> {
        let marks = &self.source.brackets.marks;
        let span = self.span();
        let from_here = &marks[marks.partition_point(|&mark| mark < span.start)..];
        from_here
            .iter()
            .take_while(move |&&mark| mark < span.end)
            .map(move |mark| mark - span.start)
    }

    /// The outcome of a layout on this piece, which is worked out only once.
    pub fn remember(
        self,
        layout: &'static str,
        work: impl FnOnce() -> Attempt<Grid>,
    ) -> Attempt<Grid> {
        let trial = (layout, self.span());
        if let Some((_, outcome)) = self
            .source
            .trials
            .borrow()
            .iter()
            .find(|(tried, _)| *tried == trial)
        {
            return outcome.clone();
        }
        let outcome = work();
        let mut trials = self.source.trials.borrow_mut();
        if trials.len() == KEPT_TRIALS {
            trials.drain(..KEPT_TRIALS / 2);
        }
        trials.push((trial, outcome.clone()));
        outcome
    }

    pub fn fault(self, message: impl Into<String>) -> Miss {
        Miss::fault(self.start(), message)
    }

    pub fn note(self, message: impl Into<String>) -> Note {
        Note {
            at: self.start(),
            message: message.into(),
        }
    }

    /// Its start, for a message.
    pub fn quoted(self) -> String {
        format!("`{}`", printable(self.text, 40))
    }
}
