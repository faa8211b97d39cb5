//! The SMS format of LinBox and SpaSM: `ROWS COLUMNS M`, a line for each entry, and `0 0 0`.

use crate::text::layout::grid::{Edit, Grid};
use crate::text::layout::triples::Triples;

use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::integer::literal;
use crate::text::words::spelling::head;

pub(super) const SMS: Dialect = Dialect {
    name: "sms",
    title: "SMS",
    displays: &[matrix],
    ..Dialect::BARE
};

fn matrix<'s>(scope: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let Some((header, _)) = head(block.text, 80).split_once('\n') else {
        return Ok(None);
    };
    let [rows, cols, kind] = header.split_whitespace().collect::<Vec<_>>()[..] else {
        return Ok(None);
    };
    let (Ok(rows), Ok(cols)) = (rows.parse(), cols.parse()) else {
        return Ok(None);
    };
    if let Some(prime) = literal(kind).filter(|_| block.ends_with("0 0 0")) {
        // SpaSM may put the modulus there, and then the file is also a table.
        let grid = entries(block, rows, cols).ok();
        let is_prime = block
            .source
            .prime_power(&prime)
            .is_some_and(|(_, degree)| degree == 1);
        let found = |grid| Found {
            ring: Some(Declared::residues(prime)).filter(|_| scope.is_announced),
            ..Found::new(block, grid)
        };
        return Ok(grid.filter(|_| is_prime).map(found));
    }
    if !["M", "m", "I", "R", "P"].contains(&kind) {
        // Any other letter could be the variable, and then the file is also a table.
        let is_letter =
            kind.len() == 1 && kind.starts_with(char::is_alphabetic) && block.ends_with("0 0 0");
        let grid = is_letter.then(|| entries(block, rows, cols).ok());
        return Ok(grid.flatten().map(|grid| Found::new(block, grid)));
    }
    let grid = entries(block, rows, cols).map_err(Miss::vetoing)?;
    Ok(Some(Found {
        is_signed: true,
        ..Found::new(block, grid)
    }))
}

fn entries(block: Piece<'_>, rows: u64, cols: u64) -> Result<Grid, Miss> {
    let mut triples = Triples::new(block, rows, cols)?;
    let mut lines = block.lines().skip(1);
    while let Some(line) = lines.next() {
        if line.split_whitespace().eq(["0"; 3]) {
            return match lines.next() {
                None => triples.finish(),
                Some(extra) => {
                    Err(extra.fault("this comes after the `0 0 0` that ends an SMS file"))
                }
            };
        }
        let (row, col, value) = triples.split(line)?;
        triples.push(row, col, Edit::Set(value.span()), line)?;
    }
    Err(block
        .fault("an SMS file ends with `0 0 0`, so this one is cut short; if it is a table, use `--from csv`"))
}
