//! Matrices of fractions: each entry in its own lowest terms, or all over one denominator.

use super::Arithmetic;
use super::calculator::Calculator;
use crate::Error;
use crate::field::{Coefficient, FieldSpec};
use crate::limits::Allowance;
use crate::matrix::{OverDenominator, SparseMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::text::message::miss::Miss;

/// Clearing takes at least a division and a product for each coefficient that it gives.
const OPERATIONS_PER_COEFFICIENT: u64 = 3;

/// A matrix in which each entry has a denominator of its own.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fractions<E: Coefficient> {
    /// The numerators.
    pub numerators: StoredMatrix<E>,
    /// The denominator of each that is not zero, unless all are 1.
    pub denominators: Option<StoredMatrix<E>>,
}

impl<E: Coefficient> From<StoredMatrix<E>> for Fractions<E> {
    fn from(numerators: StoredMatrix<E>) -> Self {
        Self {
            numerators,
            denominators: None,
        }
    }
}

type Entries<E> = Vec<(usize, usize, Poly<E>)>;

/// The matrix with these entries, in the shape and the form of another.
pub(super) fn like<E: Coefficient>(
    model: &StoredMatrix<E>,
    entries: Entries<E>,
) -> StoredMatrix<E> {
    let count = entries.len();
    let entries = entries
        .into_iter()
        .map(|(i, j, entry)| (i, j, entry.into_coefficients()));
    let matrix = StoredMatrix::from(SparseMatrix::new(
        [model.rows(), model.cols()],
        count,
        entries,
    ));
    if model.is_sparse() {
        matrix
    } else {
        matrix.dense()
    }
}

/// A copy of `denominator` for each numerator that is not zero.
pub fn for_each_entry<E: Coefficient>(
    numerators: &StoredMatrix<E>,
    denominator: &Poly<E>,
) -> StoredMatrix<E> {
    like(
        numerators,
        numerators
            .nonzero_positions()
            .map(|(i, j)| (i, j, denominator.clone()))
            .collect(),
    )
}

/// Works on matrices of fractions, within the limits.
pub struct Clearing<'a, K>(Calculator<'a, K>);

/// Only a limit stops the calculator, and that has no place in a text.
fn unplaced(miss: Miss) -> Error {
    miss.into_error("")
}

impl<'a, K: Arithmetic> Clearing<'a, K> {
    /// The one for this field.
    pub fn new(field: &'a K, spec: &'a FieldSpec, allowance: &'a mut Allowance<'static>) -> Self {
        Self(Calculator {
            field,
            spec,
            allowance,
            at: 0,
        })
    }

    /// The same matrix, with each entry in lowest terms. A denominator of zero stands for 1.
    pub fn cancel_each(
        &mut self,
        matrix: &Fractions<K::Elem>,
    ) -> Result<Fractions<K::Elem>, Error> {
        let Fractions {
            numerators,
            denominators: Some(denominators),
        } = matrix
        else {
            return Ok(matrix.clone());
        };
        let mut above = Vec::new();
        let mut below = Vec::new();
        for (i, j) in numerators.nonzero_positions() {
            let numerator = numerators.entry(i, j);
            let [numerator, denominator] = match denominators.entry(i, j) {
                none if none.is_zero() => [numerator.into_owned(), Poly::one()],
                denominator => self
                    .0
                    .lowest_terms(&numerator, &denominator)
                    .map_err(unplaced)?,
            };
            above.push((i, j, numerator));
            below.push((i, j, denominator));
        }
        let has_fraction = below
            .iter()
            .any(|(_, _, denominator)| denominator.len() > 1);
        Ok(Fractions {
            numerators: like(numerators, above),
            denominators: has_fraction.then(|| like(numerators, below)),
        })
    }

    /// A matrix in lowest terms, as polynomials over the least common denominator.
    pub fn clear(&mut self, matrix: Fractions<K::Elem>) -> Result<OverDenominator<K::Elem>, Error> {
        let Fractions {
            numerators,
            denominators,
        } = matrix;
        let Some(denominators) = denominators else {
            return Ok((numerators, Poly::one()));
        };
        let common = self.common_denominator(&denominators)?;
        let growth = denominators
            .nonzero_positions()
            .map(|(i, j)| common.len() - denominators.entry_len(i, j));
        self.0
            .allowance
            .constants::<K::Elem>(growth.fold(0, usize::saturating_add))?;
        let mut entries = Vec::new();
        for (i, j) in numerators.nonzero_positions() {
            let [missing, _] = self
                .0
                .cofactors(&common, &denominators.entry(i, j))
                .map_err(unplaced)?;
            let entry = self
                .0
                .product(&numerators.entry(i, j), &missing)
                .map_err(unplaced)?;
            entries.push((i, j, self.0.keep(entry).map_err(unplaced)?));
        }
        Ok((like(&numerators, entries), common))
    }

    /// The least common multiple. It stops as soon as clearing by it would pass a limit.
    pub fn common_denominator(
        &mut self,
        denominators: &StoredMatrix<K::Elem>,
    ) -> Result<Poly<K::Elem>, Error> {
        let count = denominators.nonzero_count();
        let longest = denominators.degree().unwrap_or(0) + 1;
        let mut common = Poly::one();
        for (i, j) in denominators.nonzero_positions() {
            let [_, missing] = self
                .0
                .cofactors(&common, &denominators.entry(i, j))
                .map_err(unplaced)?;
            if missing.len() > 1 {
                common = self.0.product(&common, &missing).map_err(unplaced)?;
                let least_growth = count.saturating_mul(common.len().saturating_sub(longest));
                let mut forecast = self.0.allowance.clone();
                forecast.constants::<K::Elem>(least_growth)?;
                forecast
                    .expansion(OPERATIONS_PER_COEFFICIENT.saturating_mul(least_growth as u64))?;
            }
        }
        Ok(common)
    }

    /// The matrix with each denominator inverted modulo a polynomial of positive degree.
    pub fn invert_modulo(
        &mut self,
        matrix: Fractions<K::Elem>,
        modulus: &Poly<K::Elem>,
    ) -> Result<StoredMatrix<K::Elem>, Error> {
        let Fractions {
            numerators,
            denominators,
        } = matrix;
        let Some(denominators) = denominators else {
            return Ok(numerators);
        };
        let mut entries = Vec::new();
        for (i, j) in numerators.nonzero_positions() {
            let [above, below] =
                [&numerators, &denominators].map(|matrix| matrix.entry(i, j).into_owned());
            let residue = match below.len() {
                1 => Some(above),
                _ => self
                    .0
                    .divide_modulo([above, below], modulus)
                    .map_err(unplaced)?,
            };
            let residue = residue.ok_or_else(|| {
                Error::input(format!(
                    "the denominator in row {}, column {} shares a factor with the quotient, so it has no inverse modulo it",
                    i + 1,
                    j + 1
                ))
            })?;
            self.0
                .allowance
                .polynomial::<K::Elem>(residue.len() as u64)?;
            entries.push((i, j, self.0.keep(residue).map_err(unplaced)?));
        }
        Ok(like(&numerators, entries))
    }
}
