//! Matrix Market and SMS, which have a line for each entry that is not zero.

use std::fmt::Write;

use super::cells::{Cells, nonzero};
use super::print::Printer;
use crate::Error;

use crate::text::words::spelling::is_integer;

/// The remarks tell the reader the field.
pub(super) fn matrix_market(lines: &Lines, remarks: &[String]) -> String {
    let Lines {
        rows,
        cols,
        count,
        text,
    } = lines;
    let comments: String = remarks
        .iter()
        .flat_map(|remark| ["% ", remark, "\n"])
        .collect();
    format!(
        "%%MatrixMarket matrix coordinate integer general\n{comments}{rows} {cols} {count}\n{text}"
    )
}

pub(super) fn sms(
    Lines {
        rows, cols, text, ..
    }: &Lines,
) -> String {
    format!("{rows} {cols} M\n{text}0 0 0\n")
}

/// Each entry's row and column, from 1, and its value.
pub(super) struct Lines {
    rows: usize,
    cols: usize,
    count: usize,
    text: String,
}

impl Lines {
    pub fn of(printer: Printer<'_>, matrix: &dyn Cells) -> Result<Self, Error> {
        let mut text = String::new();
        let mut count = 0;
        for (i, j, entry) in nonzero(printer, matrix) {
            if !is_integer(&entry) {
                return Err(Error::input(format!(
                    "Matrix Market and SMS hold only integers, and the entry in row {}, column {} is none; use the format `json` or `binary`",
                    i + 1,
                    j + 1
                )));
            }
            let _ = writeln!(text, "{} {} {entry}", i + 1, j + 1);
            count += 1;
        }
        let [rows, cols] = matrix.shape();
        Ok(Self {
            rows,
            cols,
            count,
            text,
        })
    }
}
