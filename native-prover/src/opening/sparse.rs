//! Ranks, determinants, products and solutions of sparse matrices, from their pivots.

use std::rc::Rc;

use polycert_algebra::Scalars;
use polycert_algebra::constant::packed::{self, Factorisation};
use polycert_algebra::sparse::{self, Core, Pivots};
use polycert_core::Task;
use polycert_core::blackbox::Operand;
use polycert_core::field::{Coefficient, Domain};
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::{ConstantMatrix, Matrix, SparseMatrix, StoredMatrix};
use polycert_core::plan::pivots::{Cut, is_nonzero};
use polycert_core::poly::Poly;

use super::{Helpers, Opener};
use crate::findings::complement_of;
use crate::tuning::suits_pivots;

/// The pivots of A.
pub struct Eliminated<E> {
    pub helpers: Helpers<E>,
    cut: Cut<E>,
}

/// Whether a product is of sparse matrices, or has a factor that came as one and should stay so.
pub fn is_a_sparse_product<K: Domain>(instance: &Instance<K>) -> bool {
    let factors = [&instance.a, &instance.b];
    instance.task == Task::Product
        && factors.iter().all(|factor| factor.is_constant())
        && (factors.iter().all(|factor| suits_pivots(factor))
            || factors
                .iter()
                .any(|factor| factor.is_sparse() && suits_pivots(factor)))
}

/// The problem with dense forms, if it has sparse ones that hold too few zeros to be worth it.
pub fn without_crowded_forms<K: Domain>(instance: &Instance<K>) -> Option<Instance<K>> {
    let is_worth_it = if instance.task == Task::Product {
        is_a_sparse_product(instance)
    } else {
        suits_pivots(&instance.a)
    };
    (instance.is_sparse() && !is_worth_it).then(|| Instance {
        a: instance.a.dense(),
        b: instance.b.dense(),
        ..instance.clone()
    })
}

/// The selections of the pivots' rows and columns in a matrix, and L and U if there are any.
pub fn pivot_helpers<E: Coefficient>(pivots: Pivots<E>, matrix: &StoredMatrix<E>) -> Helpers<E> {
    let selections = [
        SparseMatrix::selection(&pivots.rows, matrix.rows()),
        SparseMatrix::selection(&pivots.columns, matrix.cols()),
    ];
    selections
        .into_iter()
        .chain(pivots.factors.into_iter().flatten())
        .map(StoredMatrix::from)
        .collect()
}

/// The matrix as the verifier will cut it.
pub fn cut_by<E: Coefficient>(
    helpers: &[StoredMatrix<E>],
    matrix: StoredMatrix<E>,
    is_unit: impl Fn(&E) -> bool,
) -> Cut<E> {
    Cut::new(&Operand::stored(matrix), helpers, is_unit).expect("the pivots are sound")
}

impl<K: Scalars> Opener<'_, K> {
    /// The pivots, if the proof is to show them.
    pub(super) fn eliminated(&self) -> Option<&Eliminated<K::Elem>> {
        let find = || {
            let instance = self.instance;
            if !self.has_constant_proofs() || !instance.takes_pivots() || !suits_pivots(&instance.a)
            {
                return None;
            }
            let a = instance.a.sparse();
            let helpers = pivot_helpers(
                Pivots::find(self.algebra, &self.algebra.context, &a),
                &instance.a,
            );
            Some(Eliminated {
                cut: cut_by(&helpers, StoredMatrix::Sparse(a), is_nonzero),
                helpers,
            })
        };
        self.eliminated.get_or_init(find).as_ref()
    }

    fn core(&self, Eliminated { cut, .. }: &Eliminated<K::Elem>) -> Rc<Core> {
        self.findings
            .core(self.algebra, &cut.tall_rest(), &mut self.rng.borrow_mut())
    }

    pub(super) fn sparse_rank(&self, eliminated: &Eliminated<K::Elem>) -> usize {
        eliminated.cut.count() + self.core(eliminated).rows.len()
    }

    /// The result, if it comes from sparse matrices. A system may have none.
    pub(super) fn compute_sparse(&self) -> Option<Option<Answer<K::Elem>>> {
        let Instance { a, b, task, .. } = self.instance;
        if is_a_sparse_product(self.instance) {
            return Some(Some(Answer::matrix(sparse::product(
                self.algebra,
                &self.algebra.context,
                &a.sparse(),
                &b.sparse(),
            ))));
        }
        if self.is_a_sparse_system() {
            return Some(
                self.solve_sparse()
                    .ok()
                    .map(|v| Answer::Solution(v, Poly::one())),
            );
        }
        let eliminated = self.eliminated()?;
        let rank = self.sparse_rank(eliminated);
        Some(Some(match task {
            Task::Smith => Answer::Factors(vec![Poly::one(); rank]),
            Task::Determinant if rank < a.rows() => Answer::Polynomial(Poly::ZERO),
            Task::Determinant => {
                let field = &self.algebra.field;
                let rest = ConstantMatrix::from_table(self.core(eliminated).table.clone());
                let value = field.mul(
                    self.determinant_of_constants(&rest.into()),
                    eliminated.cut.determinant_ratio(field),
                );
                Answer::Polynomial(Poly::constant(value))
            }
            _ => Answer::Integer(rank),
        }))
    }

    pub(super) fn is_a_sparse_system(&self) -> bool {
        let Instance { a, b, task, .. } = self.instance;
        *task == Task::Solve && self.has_constant_proofs() && b.is_constant() && suits_pivots(a)
    }

    /// v with A * v = b, or else a column y with y' * A = 0 and y' * b not zero. The pivots of A cut A
    /// beside b too, and leave a small system.
    pub(super) fn solve_sparse(&self) -> Result<StoredMatrix<K::Elem>, StoredMatrix<K::Elem>> {
        let algebra = self.algebra;
        let field = &algebra.field;
        let Instance { a, b, .. } = self.instance;
        let both = StoredMatrix::Sparse(a.sparse())
            .transpose()
            .stack(&b.transpose())
            .transpose();
        let helpers = pivot_helpers(Pivots::find(algebra, &algebra.context, &a.sparse()), &both);
        let cut = cut_by(&helpers, both, is_nonzero);
        let rest = complement_of(algebra, &algebra.context, &cut.rest).expect("there are helpers");
        let core = Core::new(algebra, &rest, &mut self.rng.borrow_mut());
        let unknowns = rest.cols() - b.cols();
        let [own, sides] = [0..unknowns, unknowns..rest.cols()]
            .map(|columns| packed::select_columns(&core.table, &Vec::from_iter(columns)));
        let parts = Factorisation::new(algebra, &own);
        let columns = |count: usize, len: usize, entries: Vec<Vec<K::Elem>>| {
            StoredMatrix::from(&Matrix::from_fn(len, count, |i, j| entries[j][i]))
        };
        if parts.rank() < core.rows.len() {
            // The rows of the core are independent, so a relation among their first parts is none of b's.
            let relation = parts.left_kernel(algebra, &own);
            let entry = |i, _| {
                core.rows
                    .binary_search(&i)
                    .map_or(K::Elem::ZERO, |place| relation.get(0, place))
            };
            return Err(columns(
                1,
                a.rows(),
                rest.transposed().map_completed(1, entry, |_, y| y),
            ));
        }
        let x = parts.solve_columns(algebra, &sides);
        let entry = |i: usize, j: usize| match i.checked_sub(unknowns) {
            None => x.get(i, j),
            Some(side) if side == j => field.neg(K::Elem::ONE),
            Some(_) => K::Elem::ZERO,
        };
        Ok(columns(
            b.cols(),
            a.cols(),
            rest.map_completed(b.cols(), entry, |_, v| v),
        ))
    }
}
