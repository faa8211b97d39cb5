//! The results of the tasks on constant matrices, from one factorisation.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::rc::Rc;

use polycert_algebra::Scalars;
use polycert_algebra::constant::packed::{self, Factorisation};
use polycert_core::Task;
use polycert_core::blackbox::{gather, scatter};
use polycert_core::field::{Coefficient, Domain};
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::{ConstantMatrix, StoredMatrix, Table};
use polycert_core::poly::Poly;

use super::Opener;
use crate::findings::Factorised;

/// Whether a problem is plain linear algebra.
pub fn is_linear_algebra<K: Domain>(instance: &Instance<K>) -> bool {
    let has_such_a_task = matches!(
        instance.task,
        Task::Rank
            | Task::Determinant
            | Task::Solve
            | Task::Product
            | Task::Inverse
            | Task::RowBasis
            | Task::Saturation
            | Task::Kernel
            | Task::Hermite
            | Task::Popov
            | Task::Echelon
    );
    has_such_a_task
        && instance.quotient.is_none()
        && instance.a.as_constant().is_some()
        && instance.b.as_constant().is_some()
}

/// The columns in the order in which the task's normal form prefers them as pivots.
pub fn pivot_order<K: Domain>(instance: &Instance<K>) -> Vec<usize> {
    let mut order = Vec::from_iter(0..instance.a.cols());
    // A basis over QQ is the Popov form, for constant and polynomial matrices alike.
    let is_upper = match instance.task {
        Task::Hermite | Task::Echelon => !instance.options.lower,
        Task::Popov => false,
        _ => !instance.ring.field.is_rational(),
    };
    if !is_upper {
        let shift = instance.options.shift_or_zero(order.len());
        order.sort_unstable_by_key(|&j| Reverse((shift[j], j)));
    }
    order
}

impl<K: Scalars> Opener<'_, K> {
    /// The result of plain linear algebra, unless there is none.
    pub(super) fn compute_constant(&self) -> Option<Answer<K::Elem>> {
        let algebra = self.algebra;
        let field = &algebra.field;
        let a = self.table(&self.instance.a);
        let b = self.table(&self.instance.b);
        if self.instance.task == Task::Product {
            return Some(Answer::Matrix(stored(packed::product(algebra, &a, &b))));
        }
        let factorised = self.factorised();
        let parts = &factorised.parts;
        let matrix = match self.instance.task {
            Task::Rank => return Some(Answer::Integer(parts.rank())),
            Task::Determinant => {
                return Some(Answer::Polynomial(Poly::constant(parts.determinant(field))));
            }
            Task::Solve => {
                let v = parts.solve_columns(algebra, &b);
                let holds = parts.rank() == a.rows() || packed::product(algebra, &a, &v) == *b;
                return holds.then(|| Answer::Solution(stored(v), Poly::one()));
            }
            Task::Inverse => parts.solve_columns(algebra, &packed::identity(field, a.rows())),
            Task::Kernel if self.instance.options.right => parts.right_kernel(algebra),
            Task::Kernel => parts.left_kernel(algebra, &a),
            _ => self.normal_form(&a, parts),
        };
        Some(Answer::Matrix(stored(matrix)))
    }

    fn normal_form(&self, a: &Table, parts: &Factorisation<K::Elem>) -> Table {
        let order = pivot_order(self.instance);
        if order.is_sorted() {
            return parts.echelon_form(self.algebra);
        }
        let parts = Factorisation::new(self.algebra, &packed::select_columns(a, &order));
        let places = scatter(&Vec::from_iter(0..order.len()), &order, order.len());
        let form = packed::select_columns(&parts.echelon_form(self.algebra), &places);
        let pivots = gather(&order, &parts.pivot_columns());
        let mut rows = Vec::from_iter(0..pivots.len());
        rows.sort_unstable_by_key(|&i| pivots[i]);
        packed::select_rows(&form, rows)
    }

    /// U with U * A equal to a basis of the row space above zero rows.
    pub(super) fn constant_transform(
        &self,
        basis: &StoredMatrix<K::Elem>,
    ) -> StoredMatrix<K::Elem> {
        let parts = &self.factorised().parts;
        let (mut u, _) = parts.solve_rows(self.algebra, self.table(basis).into_owned());
        u.stack(&parts.left_kernel(self.algebra, &self.table(&self.instance.a)));
        stored(u)
    }

    fn factorised(&self) -> Rc<Factorised<K::Elem>> {
        self.findings
            .factorise(self.algebra, &self.instance.a.constants())
    }

    fn table<'m>(&self, matrix: &'m StoredMatrix<K::Elem>) -> Cow<'m, Table> {
        let matrix = matrix.as_constant().expect("the matrix is constant");
        packed::table_of(&self.algebra.field, matrix)
    }
}

pub(super) fn stored<E: Coefficient>(table: Table) -> StoredMatrix<E> {
    ConstantMatrix::from_table(table).into()
}
