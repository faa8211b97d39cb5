//! Rows in brackets, as SageMath prints them.

use super::system::{Part, System};
use crate::matrix::Matrix;

/// Wider entries are not padded into columns, so that one long entry cannot blow up the output.
const MAX_ALIGNED_WIDTH: usize = 120;

pub(super) const TEXT: System = System {
    body,
    ..System::PLAIN
};

fn body(part: &Part<'_>) -> String {
    let cells = part.cells(|entry| entry.sum());
    if part.is_polynomial {
        cells[(0, 0)].clone()
    } else {
        aligned(&cells)
    }
}

fn aligned(cells: &Matrix<String>) -> String {
    let width = |j| {
        cells
            .column(j)
            .map(|cell| cell.chars().count())
            .max()
            .filter(|&width| width <= MAX_ALIGNED_WIDTH)
    };
    let widths: Vec<usize> = (0..cells.cols()).map(|j| width(j).unwrap_or(0)).collect();
    let row = |i| {
        cells
            .row(i)
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:>width$}"))
            .collect::<Vec<_>>()
    };
    let rows: Vec<String> = (0..cells.rows())
        .map(|i| format!("[{}]", row(i).join("  ")))
        .collect();
    if cells.entries().is_empty() {
        "[]".into()
    } else {
        rows.join("\n")
    }
}
