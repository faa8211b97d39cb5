//! FLINT's printed `nmod_poly_mat`: a header such as `<2 x 3 matrix over Z/nZ[x]>`, then rows in
//! brackets.

use crate::text::layout::grid::{Grid, Notation};
use crate::text::layout::lists::Rows;
use crate::text::layout::{at_commas, from_rows, zeros};
use crate::text::message::miss::Attempt;
use crate::text::ring::declared::Declared;
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::integer::literal;
use crate::text::words::spelling::after_pattern;

pub(super) const FLINT: Dialect = Dialect {
    name: "flint",
    title: "FLINT",
    displays: &[matrix],
    ..Dialect::BARE
};

fn matrix<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    if after_pattern(&block, "<# x # matrix over ").is_none() {
        return Ok(None);
    }
    let Some((header, body)) = block.group("<")? else {
        return Ok(None);
    };
    let mut sizes = header
        .split(' ')
        .step_by(2)
        .map(|size| size.parse().unwrap_or(u64::MAX));
    let shape = zeros(header, sizes.next().unwrap_or(0), sizes.next().unwrap_or(0))?;
    let grid = from_rows(&Rows::read(body, "[")?.rows, at_commas)?;
    if grid.cells.len() != shape.rows * shape.cols
        || grid.rows != shape.rows && !grid.cells.is_empty()
    {
        return Err(header.fault(format!(
            "the entries do not fill a {}x{} matrix",
            shape.rows, shape.cols
        )));
    }
    let modulus = grid
        .cells
        .first()
        .and_then(|cell| block.source.text()[cell.clone()].split_whitespace().nth(1));
    let ring = modulus.and_then(literal).map(Declared::residues);
    Ok(Some(Found {
        ring,
        ..Found::new(
            block,
            Grid {
                cells: grid.cells,
                notation: Notation::Flint,
                ..shape
            },
        )
    }))
}
