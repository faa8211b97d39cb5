//! A matrix as Macaulay2 shows it: rows between bars, and below them its type.

use num_bigint::BigUint;

use super::wrapping::{self, degrees};
use crate::text::layout::grid::{Grid, Notation};
use crate::text::layout::{at_gaps, from_rows, zeros};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::script::{Found, Scope};
use crate::text::source::{Piece, Source};
use crate::text::words::integer::literal;
use crate::text::words::spelling::{after_pattern, is_digits, is_name_character};

pub(super) fn matrix<'s>(scope: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let is_laurent = scope.rings.last().is_some_and(|ring| ring.is_laurent);
    let has_bars = without_degree(block).starts_with('|');
    if !has_bars && !block.starts_with('0') {
        return Ok(None);
    }
    let (body, Type { shape, prime }) = split_off_type(block)?;
    let grid = match shape {
        Some((rows, cols)) if body.text == "0" => zeros(body, rows, cols)?,
        _ if !has_bars => return Ok(None),
        _ if body.lines().any(|line| wrapping::is_rule(&line)) => {
            unwrapped(body, shape, is_laurent)?
        }
        _ => between_bars(body, is_laurent)?,
    };
    match shape.filter(|&shape| shape != (grid.rows as u64, grid.cols as u64)) {
        Some((rows, cols)) => Err(body.fault(format!(
            "this is not the {rows}x{cols} matrix that its type says; paste `toString A`"
        ))),
        None => Ok(Some(Found {
            ring: prime.map(Declared::residues),
            ..Found::new(
                block,
                Grid {
                    notation: Notation::ShortPowers,
                    ..grid
                },
            )
        })),
    }
}

/// A row may start with its degree, as in `{1} | x |`.
fn without_degree(line: Piece<'_>) -> Piece<'_> {
    let is_degree = |inside: Piece<'_>| {
        inside
            .chars()
            .all(|c| c.is_ascii_digit() || ", -".contains(c))
    };
    line.group("{")
        .ok()
        .flatten()
        .filter(|(inside, _)| is_degree(*inside))
        .map_or(line, |(_, rest)| rest)
}

fn between_bars(body: Piece<'_>, is_laurent: bool) -> Result<Grid, Miss> {
    let lines: Vec<Piece<'_>> = body.lines().collect();
    from_rows(&lines, |line| {
        let row = without_degree(line)
            .after("|")
            .and_then(|rest| rest.before("|"));
        let cells = at_gaps(row.ok_or_else(|| line.fault("expected a row between two bars"))?)?;
        match cells.iter().find(|cell| !is_laurent && has_negative_power(cell)) {
            Some(cell) => Err(cell.fault(
                "this is how Macaulay2 shows a negative power; paste the declaration of its Laurent ring too, or `toString A`",
            )),
            None => Ok(cells),
        }
    })
}

/// Terms come in falling degree, so in `4+2x-1` and in `x-1+4` the -1 is an exponent.
fn has_negative_power(entry: &str) -> bool {
    // In `x+a-1` the generator follows the variable, and is constant.
    let mut letters = entry.chars().filter(|c| c.is_alphabetic());
    let first = letters.next();
    let ends_in_generator =
        first != Some('a') && letters.next_back().is_some_and(|last| Some(last) != first);
    let has_letter_before_minus = entry
        .match_indices('-')
        .any(|(at, _)| entry[..at].ends_with(char::is_alphabetic));
    let is_out_of_order = |terms: &[Option<u64>]| match terms {
        [Some(0 | 1), Some(1), Some(0)] => true,
        [Some(1), Some(0), Some(0 | 1)] => has_letter_before_minus && !entry.contains('a'),
        _ => false,
    };
    degrees(entry).windows(3).any(is_out_of_order)
        && !ends_in_generator
        && !entry.contains(['(', ' '])
}

/// A known shape can confirm that all the unclear cuts are of one kind, since each gap adds a
/// column.
fn unwrapped(body: Piece<'_>, shape: Option<Shape>, is_laurent: bool) -> Result<Grid, Miss> {
    let Some((_, cols)) = shape else {
        return rejoined(body, None, is_laurent);
    };
    let without_gaps = rejoined(body, Some(false), is_laurent)
        .ok()
        .filter(|grid| grid.cols as u64 == cols);
    without_gaps.map_or_else(|| rejoined(body, Some(true), is_laurent), Ok)
}

fn rejoined(body: Piece<'_>, when_unclear: Option<bool>, is_laurent: bool) -> Result<Grid, Miss> {
    let text = wrapping::rejoin(body, when_unclear)?;
    let source = body.source;
    let inner = Source::verbatim(&text, 0..text.len(), source.entries, &source.limits);
    let inner = inner.map_err(|error| Miss::placed(body.start(), error))?;
    let grid = between_bars(Piece::whole(&inner), is_laurent)
        .map_err(|miss| miss.relocated(&text, body.start()))?;
    Ok(Grid {
        rejoined: Some((text.as_str().into(), body.start())),
        ..grid
    })
}

type Shape = (u64, u64);

/// What `o2 : Matrix R  <--- R` says, with the exponents above it or within it.
#[derive(Default)]
struct Type {
    shape: Option<Shape>,
    /// A ring without a name is shown with the fraction ZZ over p.
    prime: Option<BigUint>,
}

fn split_off_type(block: Piece<'_>) -> Result<(Piece<'_>, Type), Miss> {
    let mut from_end = block.text.rsplit('\n').map(|line| block.part(line));
    let mut last = from_end.next().unwrap_or(block);
    let prime = last
        .split_whitespace()
        .all(is_digits)
        .then(|| last.split_whitespace().next().and_then(literal))
        .flatten();
    if prime.is_some() {
        last = from_end.next().unwrap_or(last);
    }
    let Some(modules) = after_pattern(last.text, "o# : Matrix") else {
        return Ok((block, Type::default()));
    };
    let above = from_end.next().filter(|line| {
        line.split_whitespace()
            .all(|word| is_digits(word) || word == "ZZ")
    });
    let mut raised = above
        .iter()
        .flat_map(|line| line.text.split_whitespace())
        .filter(|word| is_digits(word));
    let is_plain_ring = |ring: &str| {
        let variable = ring
            .strip_prefix("(--[")
            .and_then(|rest| rest.strip_suffix("])"))
            .filter(|_| prime.is_some());
        variable.unwrap_or(ring).chars().all(is_name_character)
    };
    let mut rank = |module: &str| match module.trim().split_once('^').unwrap_or((module.trim(), ""))
    {
        ("0", _) => Some(0),
        (ring, _) if !is_plain_ring(ring) => None,
        (_, "") => raised.next()?.parse().ok(),
        (_, rank) => rank.parse().ok(),
    };
    let shape = modules
        .split_once("<-")
        .and_then(|(target, source)| Some((rank(target)?, rank(source.trim_start_matches('-'))?)));
    let unclear = || {
        last.fault("this type is not understood; paste `toString A`, or if the ring is one of polynomials, delete it")
    };
    let body = Piece::new(
        block.source,
        block.start()..above.unwrap_or(last).start().max(block.start()),
    );
    Ok((
        body,
        Type {
            shape: Some(shape.ok_or_else(unclear)?),
            prime,
        },
    ))
}
