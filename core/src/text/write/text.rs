//! Rows in brackets, as SageMath prints them.

use super::cells::Cells;
use super::print::Printer;
use super::system::{Part, System};
use crate::field::Coefficient;

use crate::poly::Poly;

/// Wider entries are not padded into columns, so that one long entry cannot blow up the output.
const MAX_ALIGNED_WIDTH: usize = 120;
/// A longer list of invariant factors gives each once, with its multiplicity.
const MAX_REPEATED_FACTORS: usize = 64;

pub(super) const TEXT: System = System {
    body,
    ..System::PLAIN
};

fn body(part: &Part<'_>) -> String {
    let cells = part.cells(|entry| entry.sum());
    if part.is_polynomial {
        return cells[(0, 0)].clone();
    }
    aligned([cells.rows(), cells.cols()], |i, j, cell| {
        cell.clone_from(&cells[(i, j)])
    })
}

/// The same for a constant matrix, with no string kept for an entry.
pub(super) fn constants(printer: Printer<'_>, matrix: &dyn Cells) -> String {
    aligned(matrix.shape(), |i, j, cell| {
        matrix.print(printer, i, j, cell)
    })
}

pub(super) fn is_long_and_repeats<E: Coefficient>(factors: &[Poly<E>]) -> bool {
    factors.len() > MAX_REPEATED_FACTORS && factors.windows(2).any(|pair| pair[0] == pair[1])
}

/// `[1 (99 times), 2]`.
pub(super) fn with_multiplicities<E: Coefficient>(
    printer: Printer<'_>,
    factors: &[Poly<E>],
) -> String {
    let print = |run: &[Poly<E>]| match run.len() {
        1 => printer.print(&run[0]),
        count => format!("{} ({count} times)", printer.print(&run[0])),
    };
    format!(
        "[{}]",
        Vec::from_iter(factors.chunk_by(Poly::eq).map(print)).join(", ")
    )
}

/// `print` overwrites a string with an entry.
fn aligned([rows, cols]: [usize; 2], print: impl Fn(usize, usize, &mut String)) -> String {
    if rows.min(cols) == 0 {
        return "[]".into();
    }
    let mut cell = String::new();
    let mut widths = vec![0; cols];
    for i in 0..rows {
        for (j, width) in widths.iter_mut().enumerate() {
            print(i, j, &mut cell);
            *width = cell.chars().count().max(*width);
        }
    }
    let mut out = String::new();
    for i in 0..rows {
        out.push_str(if i == 0 { "[" } else { "\n[" });
        for (j, &width) in widths.iter().enumerate() {
            print(i, j, &mut cell);
            let padding = if width <= MAX_ALIGNED_WIDTH {
                width - cell.chars().count()
            } else {
                0
            };
            let gap = if j == 0 { 0 } else { 2 };
            out.extend(std::iter::repeat_n(' ', gap + padding));
            out.push_str(&cell);
        }
        out.push(']');
    }
    out
}
