//! A block LU factorisation that reveals both rank profiles.
//!
//! The rows are taken a panel at a time. A panel is reduced by those before it, which leaves its
//! part of the Schur complement, and then brought to reduced echelon form. So
//!
//! ```text
//! panel = weights * (the earlier echelon rows) + block * (its own echelon rows)
//! ```
//!
//! and the inverse of each block is kept, which makes every solution a few products. For an m by n
//! matrix of rank r, nearly all of the O(m n r) operations are in large products too.

use std::ops::Range;

use polycert_verifier::field::{Coefficient, Element, Field};
use polycert_verifier::matrix::{Table, is_odd};

use super::panel::{Elimination, Sources, TakenColumns, clear};
use super::product::{identity, negated};
use super::slots::{place_columns, rows_mut, select_columns, select_rows, tails, zero};
use crate::coefficient::Algebra;
use crate::constant::{ConstantKernels, Pivot};
use crate::runtime::tuning;

/// The factorisation of a matrix, which can take more rows.
pub struct Factorisation<E> {
    rows: usize,
    cols: usize,
    /// Those that have a pivot.
    pub(super) panels: Vec<Panel<E>>,
    /// By row.
    pivots: Vec<Pivot>,
    /// The column of each echelon row's pivot. They rise within a panel.
    columns: Vec<usize>,
    taken: TakenColumns,
}

pub(super) struct Panel<E> {
    /// Its rows of the matrix.
    pub rows: Range<usize>,
    /// The places of its echelon rows among all.
    pub places: Range<usize>,
    pub weights: Table,
    /// Minus the inverse of its block, with a zero column for each dependent row.
    pub minus_inverse: Table,
    pub echelon: Table,
    /// Before this column, the echelon rows have nothing but their pivots.
    first_free: usize,
    /// The product of the pivots' values.
    minor: E,
}

/// The Schur complement of a leading square part of a matrix, within the next larger one.
pub struct Block<E> {
    /// Its columns, in the order of their pivots' rows.
    pub columns: Vec<usize>,
    /// Its entries.
    pub matrix: Table,
    /// Its determinant.
    pub determinant: E,
}

impl<E: Element> Factorisation<E> {
    /// That of a matrix with no rows.
    pub fn empty(cols: usize) -> Self {
        Self {
            rows: 0,
            cols,
            panels: Vec::new(),
            pivots: Vec::new(),
            columns: Vec::new(),
            taken: TakenColumns::new(cols, &[]),
        }
    }

    /// That of a matrix. A square one has at most [`tuning::PANELS`] panels.
    pub fn new<K: ConstantKernels<Elem = E>>(algebra: &Algebra<K>, matrix: &Table) -> Self {
        let side = matrix.rows().min(matrix.cols());
        Self::in_panels(algebra, matrix, tuning::panel_rows(side))
    }

    /// The same, with so many rows to a panel.
    pub fn in_panels<K: ConstantKernels<Elem = E>>(
        algebra: &Algebra<K>,
        matrix: &Table,
        panel_rows: usize,
    ) -> Self {
        let mut factorisation = Self::empty(matrix.cols());
        factorisation.extend(algebra, matrix, panel_rows);
        factorisation
    }

    /// Adds rows to the matrix, with so many to a panel.
    pub(super) fn extend<K: ConstantKernels<Elem = E>>(
        &mut self,
        algebra: &Algebra<K>,
        rows: &Table,
        panel_rows: usize,
    ) {
        for first in (0..rows.rows()).step_by(panel_rows) {
            let panel = first..rows.rows().min(first + panel_rows);
            if self.rank() < self.cols {
                self.add_panel(algebra, select_rows(rows, panel.clone()));
            }
            self.rows += panel.len();
        }
    }

    /// Goes back to when the matrix had so many rows.
    pub(super) fn truncate(&mut self, rows: usize) {
        self.rows = rows;
        self.panels.retain(|panel| panel.rows.end <= rows);
        self.pivots.retain(|pivot| pivot.row < rows);
        self.columns.truncate(self.pivots.len());
        self.taken = TakenColumns::new(self.cols, &self.columns);
    }

    fn add_panel<K: ConstantKernels<Elem = E>>(&mut self, algebra: &Algebra<K>, mut rows: Table) {
        let weights = self.reduce(algebra, &mut rows);
        if rows.is_zero() {
            return;
        }
        let (mut work, record) = beside_minus_identity(&algebra.field, &rows);
        let Elimination {
            mut pivots, minor, ..
        } = Elimination::run(algebra, &mut work, rows.row_len(), &mut self.taken);
        self.pivots.extend(pivots.iter().map(|pivot| Pivot {
            row: self.rows + pivot.row,
            column: pivot.column,
        }));
        pivots.sort_unstable_by_key(|pivot| pivot.column);
        let found = select_rows(&work, Pivot::rows(&pivots));
        self.panels.push(Panel {
            rows: self.rows..self.rows + rows.rows(),
            places: self.columns.len()..self.pivots.len(),
            weights,
            minus_inverse: select_columns(&found, &record),
            echelon: select_columns(&found, &Vec::from_iter(0..self.cols)),
            first_free: self.taken.first_free,
            minor,
        });
        self.columns.extend(Pivot::columns(&pivots));
    }

    /// Takes multiples of the echelon rows from these rows until they are zero in the pivots'
    /// columns, and returns the multiples.
    pub(super) fn reduce<K: ConstantKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        rows: &mut Table,
    ) -> Table {
        let mut weights = zero(&algebra.field, rows.rows(), self.rank());
        for panel in &self.panels {
            let sources = Sources {
                rows: tails(&panel.echelon, 0),
                columns: &self.columns[panel.places.clone()],
                first_free: panel.first_free,
            };
            let factors = clear(algebra, &mut rows_mut(rows), &sources);
            place_columns(
                &mut weights,
                &Vec::from_iter(panel.places.clone()),
                &factors,
            );
        }
        weights
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// By row. Their rows are the first that are independent, and so are their columns.
    pub fn pivots(&self) -> &[Pivot] {
        &self.pivots
    }

    /// The column of each echelon row's pivot.
    pub(super) fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// The determinant of a square matrix.
    pub fn determinant<K: Field<Elem = E>>(&self, field: &K) -> E {
        if self.rank() < self.rows {
            return E::ZERO;
        }
        let minors = self.panels.iter().map(|panel| panel.minor);
        let product = minors.fold(E::ONE, |product, minor| field.mul(product, minor));
        if is_odd(Pivot::columns(&self.pivots)) {
            field.neg(product)
        } else {
            product
        }
    }

    /// The block of each panel of a nonsingular matrix.
    pub fn blocks<K: ConstantKernels<Elem = E>>(&self, algebra: &Algebra<K>) -> Vec<Block<E>> {
        let block = |panel: &Panel<E>| {
            let columns = Pivot::columns(&self.pivots[panel.places.clone()]);
            let rising = &self.columns[panel.places.clone()];
            let places = columns
                .iter()
                .map(|column| rising.partition_point(|other| other < column));
            let minus_inverse = select_rows(&panel.minus_inverse, places);
            let minus_one = negated(algebra, &identity(&algebra.field, columns.len()));
            Block {
                matrix: Self::new(algebra, &minus_inverse).solve_columns(algebra, &minus_one),
                columns,
                determinant: panel.minor,
            }
        };
        self.panels.iter().map(block).collect()
    }
}

/// The rows with -I beside them, from the next word on, and the columns of that.
fn beside_minus_identity<K: Field>(field: &K, rows: &Table) -> (Table, Vec<usize>) {
    let start = rows.row_len() * 64 / rows.bits();
    let record = Vec::from_iter(start..start + rows.rows());
    let minus_one = field.neg(K::Elem::ONE);
    let mut both = zero(field, rows.rows(), start + rows.rows());
    for (i, &column) in record.iter().enumerate() {
        both.row_mut(i)[..rows.row_len()].copy_from_slice(rows.row(i));
        both.set(i, column, &minus_one);
    }
    (both, record)
}
