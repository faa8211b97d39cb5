//! Pivots: the prover shows the part of its elimination that keeps a constant matrix sparse.
//!
//! Its pivots cut A into four blocks, and A11 is a product of triangular matrices with units on
//! their diagonals. So A is equivalent to that diagonal beside S = A22 - A21 * A11^-1 * A12, and all
//! other statements are about S.

use std::sync::Arc;

use super::modules::{Helpers, sized};
use super::{Flaw, ensure};
use crate::blackbox::{Operand, View};
use crate::field::{Coefficient, Domain, Element, Field};
use crate::instance::{Instance, Task};
use crate::matrix::{Side, SparseMatrix, StoredMatrix, Triangle, is_odd};
use crate::protocol::Protocol;
use crate::protocol::Statement::{
    self, All, Determinant, NonSingular, Product, RankAtLeast, RankAtMost, Singular,
};

/// A matrix, cut by some pivots.
#[derive(Debug)]
pub struct Cut<E> {
    /// A.
    pub whole: Operand<E>,
    /// S.
    pub rest: Operand<E>,
    /// L * U = A11, unless A11 is triangular itself.
    pub premise: Option<Statement<E>>,
    sides: Arc<[Side; 2]>,
    triangles: Vec<Triangle<E>>,
}

impl<E: Coefficient> Cut<E> {
    /// The helpers are the matrices that select the pivots' rows and columns, and then perhaps L and
    /// U. Without any, S is A.
    pub fn new(
        a: &Operand<E>,
        helpers: &Helpers<E>,
        is_unit: impl Fn(&E) -> bool,
    ) -> Result<Self, Flaw> {
        let (stored, rows, columns, factors) = match (a.view(), helpers) {
            (_, []) => return Ok(Self::by_nothing(a)),
            (View::Stored(stored), [rows, columns, factors @ ..]) if stored.is_constant() => {
                (stored, rows, columns, factors)
            }
            _ => {
                return Err(
                    "pivots are named by their rows and their columns, in a constant matrix".into(),
                );
            }
        };
        let count = rows.rows();
        let sides = Arc::new([
            side(rows, count, a.rows())?,
            side(columns, count, a.cols())?,
        ]);
        let matrix = stored.sparse();
        let block = Arc::new(pivot_block(&matrix, &sides));
        let (triangles, premise) = match factors {
            [] => {
                let triangle =
                    Triangle::new(block.clone(), false).or_else(|| Triangle::new(block, true));
                (
                    vec![triangle.ok_or(
                        "the pivots' block is not triangular, or has a zero on its diagonal",
                    )?],
                    None,
                )
            }
            [lower, upper] => {
                let triangles = vec![
                    triangle(lower, count, true)?,
                    triangle(upper, count, false)?,
                ];
                let [a, b, c] = [lower.clone(), upper.clone(), StoredMatrix::Sparse(block)]
                    .map(Operand::stored);
                (
                    triangles,
                    Some(All(Protocol::Pivots, vec![Product { a, b, c }])),
                )
            }
            _ => return Err("the pivots' block has two factors, or none".into()),
        };
        let cut = Self {
            whole: a.clone(),
            rest: Operand::complement(matrix, sides.clone(), triangles.clone()),
            premise,
            sides,
            triangles,
        };
        ensure(cut.diagonal().all(|entry| is_unit(&entry)), || {
            "a pivot is not a unit".into()
        })?;
        Ok(cut)
    }

    fn by_nothing(a: &Operand<E>) -> Self {
        let sides = [a.rows(), a.cols()].map(|len| Side {
            pivots: Vec::new(),
            others: (0..len).collect(),
        });
        Self {
            whole: a.clone(),
            rest: a.clone(),
            premise: None,
            sides: Arc::new(sides),
            triangles: Vec::new(),
        }
    }

    /// The number of pivots.
    pub fn count(&self) -> usize {
        self.sides[0].pivots.len()
    }

    /// Those of S, as columns of A.
    pub fn other_columns(&self) -> &[usize] {
        &self.sides[1].others
    }

    fn diagonal(&self) -> impl Iterator<Item = E> {
        self.triangles
            .iter()
            .flat_map(|triangle| (0..triangle.size()).map(|i| triangle.diagonal(i)))
    }
}

impl<E: Element> Cut<E> {
    /// det A / det S, for a square A.
    pub fn determinant_ratio(&self, field: &impl Field<Elem = E>) -> E {
        let product = self
            .diagonal()
            .fold(E::ONE, |product, entry| field.mul(product, entry));
        let [by_rows, by_columns] = self
            .sides
            .each_ref()
            .map(|side| is_odd([&side.pivots[..], &side.others].concat()));
        if by_rows == by_columns {
            product
        } else {
            field.neg(product)
        }
    }

    /// S, or its transpose if that has more rows. Challenges are then shorter.
    pub fn tall_rest(&self) -> Operand<E> {
        match self.rest.rows() < self.rest.cols() {
            true => self.rest.transposed(),
            false => self.rest.clone(),
        }
    }

    /// The statement about S that says the same as one about A.
    pub(super) fn translate(
        &self,
        field: &impl Field<Elem = E>,
        statement: &Statement<E>,
    ) -> Result<Statement<E>, Flaw> {
        let at_most = |bound: Option<usize>| {
            let rest = bound.and_then(|bound| bound.checked_sub(self.count()));
            Ok(RankAtMost(
                self.tall_rest(),
                rest.ok_or("there are more pivots than the rank allows")?,
            ))
        };
        match statement {
            RankAtLeast(_, rank) => Ok(RankAtLeast(
                self.tall_rest(),
                rank.saturating_sub(self.count()),
            )),
            RankAtMost(_, rank) => at_most(Some(*rank)),
            NonSingular(_) => Ok(RankAtLeast(self.rest.clone(), self.rest.rows())),
            Singular(a) => at_most(a.rows().checked_sub(1)),
            Determinant(a, value) if value[0].is_zero() => at_most(a.rows().checked_sub(1)),
            Determinant(_, value) => {
                let scaled = value[0].scale(field, field.invert(self.determinant_ratio(field)));
                Ok(Determinant(self.rest.clone(), vec![scaled]))
            }
            All(protocol, parts) => {
                let parts = parts.iter().map(|part| self.translate(field, part));
                Ok(All(*protocol, parts.collect::<Result<_, _>>()?))
            }
            _ => Err("pivots do not serve this statement".into()),
        }
    }
}

impl<K: Domain> Instance<K> {
    /// Whether every statement of its plan is a rank or the determinant of the constant matrix A.
    pub fn takes_pivots(&self) -> bool {
        let has_such_a_task = match self.task {
            Task::Smith => self.quotient.is_none() && !self.options.transform,
            task => matches!(
                task,
                Task::Singular
                    | Task::NonSingular
                    | Task::Rank
                    | Task::RankAtLeast
                    | Task::RankAtMost
                    | Task::Determinant
            ),
        };
        has_such_a_task && !self.has_fraction_result() && self.a.is_constant()
    }
}

/// The lines that a helper selects.
fn side<E: Coefficient>(
    selection: &StoredMatrix<E>,
    count: usize,
    len: usize,
) -> Result<Side, Flaw> {
    let lines = selected(&sized(selection, count, len)?)?;
    Side::new(lines, len).ok_or_else(|| "two pivots share a row or a column".into())
}

/// The column of the one entry of each row.
pub(super) fn selected<E: Coefficient>(selection: &StoredMatrix<E>) -> Result<Vec<usize>, Flaw> {
    let selection = selection.sparse();
    let rows = selection.positions().map(|(i, ..)| i);
    ensure(rows.eq(0..selection.rows()), || {
        "a selection does not have one entry in each row".into()
    })?;
    Ok(selection.positions().map(|(_, j, _)| j).collect())
}

/// A11.
fn pivot_block<E: Coefficient>(
    a: &SparseMatrix<E>,
    [rows, columns]: &[Side; 2],
) -> SparseMatrix<E> {
    let mut places = vec![None; a.cols()];
    for (place, &column) in columns.pivots.iter().enumerate() {
        places[column] = Some(place);
    }
    a.select(&rows.pivots, columns.pivots.len(), |j| places[j])
}

fn triangle<E: Coefficient>(
    helper: &StoredMatrix<E>,
    size: usize,
    is_lower: bool,
) -> Result<Triangle<E>, Flaw> {
    Triangle::new(sized(helper, size, size)?.sparse(), is_lower)
        .ok_or_else(|| "L or U is not triangular, or has a zero on its diagonal".into())
}

/// Whether an element of a field is a unit.
pub fn is_nonzero<E: Coefficient>(element: &E) -> bool {
    !element.is_zero()
}
