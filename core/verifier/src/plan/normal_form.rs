//! The shapes of Hermite and Popov forms, which the verifier checks by itself.

use super::{Flaw, ensure};
use crate::blackbox::scatter;
use crate::field::Coefficient;
use crate::matrix::{StoredMatrix, complement};

/// A normal form. The kinds differ only in which entry of a row is its pivot.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form<'a> {
    /// The pivot is the first nonzero entry.
    UpperHermite,
    /// The pivot is the last nonzero entry.
    LowerHermite,
    /// The pivot is the last entry that reaches the row's shifted degree.
    Popov(&'a [i64]),
}

impl Form<'_> {
    pub fn hermite(is_lower: bool) -> Self {
        if is_lower {
            Self::LowerHermite
        } else {
            Self::UpperHermite
        }
    }

    fn pivot<E: Coefficient>(self, matrix: &StoredMatrix<E>, i: usize) -> Option<usize> {
        let mut support = matrix.support(i);
        match self {
            Self::UpperHermite => support.next(),
            Self::LowerHermite => support.next_back(),
            Self::Popov(shift) => support.max_by_key(|&j| matrix.entry_len(i, j) as i64 + shift[j]),
        }
    }

    /// The positions of the pivots, if each is to the right of the one before.
    pub fn staircase<E: Coefficient>(
        self,
        matrix: &StoredMatrix<E>,
    ) -> Result<Vec<(usize, usize)>, Flaw> {
        let pivots = self.pivots(matrix);
        if let Some(pair) = pivots.windows(2).find(|pair| pair[0].1 >= pair[1].1) {
            let (upper, _) = pair[0];
            let (lower, _) = pair[1];
            return Err(format!(
                "the pivot of row {} is not to the right of that of row {}",
                lower + 1,
                upper + 1
            ));
        }
        Ok(pivots)
    }

    /// The pivot columns of the nonzero rows, if the matrix has this form.
    pub fn check<E: Coefficient>(self, matrix: &StoredMatrix<E>) -> Result<Vec<usize>, Flaw> {
        let pivots = self.staircase(matrix)?;
        for &(i, j) in &pivots {
            let pivot = matrix.entry(i, j);
            let row = i + 1;
            ensure(pivot.is_monic(), || {
                format!(
                    "the pivot of row {row} is not monic; divide each row by its pivot's leading coefficient"
                )
            })?;
            if let Some(k) =
                (0..matrix.rows()).find(|&k| k != i && matrix.entry_len(k, j) >= pivot.len())
            {
                let place = format!("row {}, column {}", k + 1, j + 1);
                return Err(format!(
                    "the entry in {place} is not of lower degree than its column's pivot"
                ));
            }
        }
        Ok(pivots.into_iter().map(|(_, j)| j).collect())
    }

    fn pivots<E: Coefficient>(self, matrix: &StoredMatrix<E>) -> Vec<(usize, usize)> {
        (0..matrix.rows())
            .filter_map(|i| Some((i, self.pivot(matrix, i)?)))
            .collect()
    }

    /// The fix, when a matrix misses this form only by following another convention.
    pub fn hint<E: Coefficient>(self, matrix: &StoredMatrix<E>) -> Option<&'static str> {
        let mut pivots: Vec<_> = self
            .pivots(matrix)
            .into_iter()
            .map(|(i, j)| (j, i))
            .collect();
        pivots.sort_unstable();
        let sorted = matrix.select_rows(&pivots.iter().map(|&(_, i)| i).collect::<Vec<_>>());
        let has = |form: Form<'_>, matrix: &StoredMatrix<E>| form.check(matrix).is_ok();
        let hermite = !matches!(self, Self::Popov(_));
        if matches!(self, Self::UpperHermite) && has(Self::LowerHermite, matrix) {
            Some("it has the shape of a lower Hermite form: use `--echelon lower`")
        } else if matches!(self, Self::LowerHermite) && has(Self::UpperHermite, matrix) {
            Some("it has the shape of an upper Hermite form: use `--echelon upper`")
        } else if has(self, &sorted) {
            Some("only the order of the rows is off: sort them by pivot column")
        } else if hermite && has(Self::LowerHermite, &matrix.transpose()) {
            Some(
                "it has the shape of PARI's column form: transpose A and the claim, and use `--echelon lower`",
            )
        } else if hermite && has(Self::UpperHermite, &matrix.transpose()) {
            Some(
                "it has the shape of a column form: transpose A and the claim, and use `--echelon upper`",
            )
        } else if !hermite && matrix.rows() == matrix.cols() && has(self, &matrix.transpose()) {
            Some("it has the shape of a column form: transpose A and the claim")
        } else if pivots.windows(2).all(|pair| pair[0].0 < pair[1].0) {
            Some(
                "if it is only meant to be an echelon or a weak Popov form, check it with the task `row-basis`",
            )
        } else {
            None
        }
    }
}

pub(crate) fn without_zero_rows<E: Coefficient>(matrix: &StoredMatrix<E>) -> StoredMatrix<E> {
    let rows = matrix.nonzero_rows();
    if rows.len() == matrix.rows() {
        matrix.clone()
    } else {
        matrix.select_rows(&rows)
    }
}

/// The form and its transform as the user gets them. The proof is about a `u` that puts the zero
/// rows last, but a claim may have them anywhere, and more of them than A has room for.
pub(crate) fn align_transform<E: Coefficient>(
    form: &StoredMatrix<E>,
    u: &StoredMatrix<E>,
) -> (StoredMatrix<E>, StoredMatrix<E>) {
    let nonzero = form.nonzero_rows();
    if form.rows() > u.rows() || nonzero.len() == form.rows() {
        return (without_zero_rows(form), u.clone());
    }
    let places = [nonzero.clone(), complement(&nonzero, u.rows())].concat();
    let sources: Vec<usize> = (0..u.rows()).collect();
    (
        form.clone(),
        u.select_rows(&scatter(&sources, &places, u.rows())),
    )
}
