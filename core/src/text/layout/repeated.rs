//! One row that gives its entries with their multiplicities: `[1 (99 times), 2]`.

use super::grid::{Edit, Grid};
use super::triples::Triples;
use crate::text::message::miss::{Attempt, Miss};
use crate::text::source::Piece;

const MARK: &str = " times)";

pub(in crate::text) fn repeated(block: Piece<'_>) -> Attempt<Grid> {
    let is_one_row = |inside: &Piece<'_>| !inside.starts_with('[') && inside.contains(MARK);
    let Some(inside) = block.inside("[").filter(is_one_row) else {
        return Ok(None);
    };
    let runs: Vec<_> = inside
        .list(b',')?
        .into_iter()
        .map(run)
        .collect::<Result<_, _>>()?;
    let len = runs.iter().map(|&(_, count)| u64::from(count)).sum();
    let mut triples = Triples::new(block, 1, len)?;
    let mut col = 0;
    let mut written_out = 0usize;
    for (entry, count) in runs {
        // Each copy is read anew, so it counts as if it were written out.
        written_out = written_out.saturating_add(entry.len().saturating_mul(count as usize));
        entry.admit(written_out)?;
        for _ in 0..count {
            triples.push(0, col, Edit::Set(entry.span()), entry)?;
            col += 1;
        }
    }
    triples.finish().map(Some)
}

/// An entry and its multiplicity.
fn run(item: Piece<'_>) -> Result<(Piece<'_>, u32), Miss> {
    let Some(start) = item.before(MARK) else {
        return Ok((item, 1));
    };
    let parts = start
        .text
        .rsplit_once('(')
        .and_then(|(entry, count)| Some((item.part(entry), count.parse().ok()?)));
    parts.filter(|&(_, count)| count > 0).ok_or_else(|| {
        item.fault("expected an entry and how often it occurs, such as `2 (5 times)`")
            .vetoing()
    })
}
