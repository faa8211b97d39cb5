//! The reduced row echelon form over K(x), as a matrix P over one denominator g.

use super::normal_form::{Form, without_zero_rows};
use super::{Flaw, ensure};
use crate::blackbox::Operand;
use crate::field::Coefficient;
use crate::matrix::StoredMatrix;
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{self, All, Product, RankAtLeast};

/// The pivot columns of the nonzero rows, if the matrix has the form.
pub(super) fn pivot_columns<E: Coefficient>(
    form: &StoredMatrix<E>,
    denominator: &Poly<E>,
) -> Result<Vec<usize>, Flaw> {
    let pivots = Form::UpperHermite.staircase(form)?;
    for &(i, j) in &pivots {
        ensure(*form.entry(i, j) == *denominator, || {
            format!(
                "the pivot of row {} is not 1; for an echelon form without fractions, use `hermite`",
                i + 1
            )
        })?;
        if let Some(k) = (0..i).find(|&k| form.entry_len(k, j) > 0) {
            return Err(format!(
                "the entry in row {}, column {} is above a pivot, and is not zero",
                k + 1,
                j + 1
            ));
        }
    }
    Ok(pivots.into_iter().map(|(_, j)| j).collect())
}

/// The rows of A are combinations of those of the form, and span as much.
pub(super) fn statement<E: Coefficient>(
    a: Operand<E>,
    form: &StoredMatrix<E>,
    denominator: &Poly<E>,
) -> Result<Statement<E>, Flaw> {
    let pivots = pivot_columns(form, denominator)?;
    let spans = Product {
        a: a.transposed().select_rows(&pivots).transposed(),
        b: Operand::stored(without_zero_rows(form)),
        c: a.scaled(denominator),
    };
    Ok(All(
        Protocol::EchelonForm,
        vec![spans, RankAtLeast(a, pivots.len())],
    ))
}
