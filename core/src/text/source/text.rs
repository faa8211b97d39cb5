//! One text, with all that is worked out about it only once.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::brackets::Brackets;
use super::{comments, lines};
use crate::text::layout::grid::Grid;
use crate::text::message::miss::{Attempt, Note};
use crate::text::ring::entries::Entries;
use crate::text::words::integer::prime_power;
use crate::text::words::spelling::Span;
use crate::{Error, Limits};

/// A layout's name, and the span that it was tried on.
pub(super) type Trial = (&'static str, Span);

#[derive(Debug)]
pub(in crate::text) struct Source<'a> {
    pub original: Cow<'a, str>,
    cleaned: Option<String>,
    /// The first few comments, each with its offset.
    pub comments: Vec<(usize, String)>,
    pub notes: Vec<Note>,
    /// Where the first `//` that is no comment stands.
    pub double_slash: Option<usize>,
    pub limits: Limits,
    pub entries: Entries,
    pub(super) brackets: Brackets,
    /// Many dialects share a layout, and only the first pays for it.
    pub(super) trials: RefCell<Vec<(Trial, Attempt<Grid>)>>,
    /// Likewise for the test of a field's order.
    orders: RefCell<BTreeMap<BigUint, Option<(BigUint, usize)>>>,
}

impl<'a> Source<'a> {
    /// A whole file.
    pub fn new(original: Cow<'a, str>, entries: Entries, limits: &Limits) -> Result<Self, Error> {
        let mut text = lines::with_plain_blanks(&original);
        let (comments, notes) =
            comments::blank(&mut text).map_err(|miss| miss.into_error(&original))?;
        lines::blank_continuation_prompts(&mut text);
        lines::blank_name_beside_rows(&mut text);
        lines::blank_braces_of_script(&mut text);
        lines::join_continued(&mut text);
        let cleaned = if let Cow::Owned(text) = text {
            Some(text)
        } else {
            None
        };
        let whole = 0..original.len();
        Ok(Self {
            comments,
            notes,
            ..Self::indexed(original, cleaned, whole, entries, limits)?
        })
    }

    /// A part of a text that has no comments, such as a value within JSON.
    pub fn verbatim(
        text: &'a str,
        span: Span,
        entries: Entries,
        limits: &Limits,
    ) -> Result<Self, Error> {
        Self::indexed(text.into(), None, span, entries, limits)
    }

    fn indexed(
        original: Cow<'a, str>,
        cleaned: Option<String>,
        span: Span,
        entries: Entries,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let text = cleaned.as_deref().unwrap_or(&original);
        let brackets = Brackets::new(text, span, limits);
        Ok(Self {
            double_slash: memchr::memmem::find(text.as_bytes(), b"//"),
            brackets: brackets.map_err(|miss| miss.into_error(&original))?,
            original,
            cleaned,
            comments: Vec::new(),
            notes: Vec::new(),
            limits: *limits,
            entries,
            trials: RefCell::default(),
            orders: RefCell::default(),
        })
    }

    #[inline]
    pub fn text(&self) -> &str {
        self.cleaned.as_deref().unwrap_or(&self.original)
    }

    /// p and k, if `order` is p^k.
    pub fn prime_power(&self, order: &BigUint) -> Option<(BigUint, usize)> {
        let factor =
            || prime_power(order).map(|(prime, degree)| (prime.characteristic().clone(), degree));
        self.orders
            .borrow_mut()
            .entry(order.clone())
            .or_insert_with(factor)
            .clone()
    }

    /// What follows `start`, in either case, in the first comment that has it there.
    pub fn comment(&self, start: &str) -> Option<&str> {
        let parts = self
            .comments
            .iter()
            .filter_map(|(_, comment)| comment.split_at_checked(start.len()));
        parts
            .filter(|(key, _)| key.eq_ignore_ascii_case(start))
            .map(|(_, value)| value.trim())
            .next()
    }
}
