//! What the computing found, kept for the proofs.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use fastrand::Rng;
use polycert_algebra::constant::packed::{self, Chains, Factorisation};
use polycert_algebra::polynomial::Euclid;
use polycert_algebra::sparse::{Complement, Core, Ring};
use polycert_algebra::{Algebra, Context, Scalars};
use polycert_core::blackbox::{Operand, View};
use polycert_core::field::{Coefficient, Element, Field};
use polycert_core::matrix::{ConstantMatrix, PolyMatrix, StoredMatrix, Table};

/// The intermediate results of one job over one field.
#[derive(Default)]
pub struct Findings<E> {
    /// The first step of the last greatest common divisor. CoPrime asks for its cofactors.
    pub euclid: Cell<Option<Euclid<E>>>,

    /// The Krylov chains behind a presentation.
    pub chains: Cell<Option<Chains<E>>>,
    /// Those of a series, over the denominator in the opening.
    pub numerators: Cell<Option<PolyMatrix<E>>>,
    factorised: RefCell<Vec<Rc<Factorised<E>>>>,
    /// That of the one complement of a job.
    core: OnceCell<Rc<Core>>,
}

/// A constant matrix, with its factorisation.
pub struct Factorised<E> {
    pub matrix: Arc<ConstantMatrix<E>>,
    pub parts: Factorisation<E>,
}

impl<E: Element> Findings<E> {
    /// The factorisation of a matrix, which is worked out only once.
    pub fn factorise<K: Scalars<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        matrix: &Arc<ConstantMatrix<E>>,
    ) -> Rc<Factorised<E>> {
        let mut known = self.factorised.borrow_mut();
        let is_the_same = |found: &&Rc<Factorised<E>>| {
            Arc::ptr_eq(&found.matrix, matrix) || found.matrix == *matrix
        };
        if let Some(found) = known.iter().find(is_the_same) {
            return found.clone();
        }
        let found = Rc::new(Factorised {
            matrix: matrix.clone(),
            parts: Factorisation::new(algebra, &packed::table_of(&algebra.field, matrix)),
        });
        known.push(found.clone());
        found
    }

    /// The core of what some pivots leave, which is worked out only once.
    pub fn core<K: Scalars<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        rest: &Operand<E>,
        rng: &mut Rng,
    ) -> Rc<Core> {
        let find = || {
            let rest = complement_of(algebra, &algebra.context, rest).expect("it is a complement");
            Rc::new(Core::new(algebra, &rest, rng))
        };
        self.core.get_or_init(find).clone()
    }

    /// Those of a matrix that was factorised in panels of so many rows.
    #[cfg(test)]
    pub fn in_panels<K: Scalars<Elem = E>>(
        algebra: &Algebra<K>,
        matrix: Arc<ConstantMatrix<E>>,
        rows: usize,
    ) -> Self {
        let parts =
            Factorisation::in_panels(algebra, &packed::table_of(&algebra.field, &matrix), rows);
        Self {
            factorised: vec![Rc::new(Factorised { matrix, parts })].into(),
            ..Self::default()
        }
    }

    /// The factorisation of an operand, if it is constant.
    pub fn solver<K: Scalars<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        operand: &Operand<E>,
    ) -> Option<Solver<E>> {
        if let View::Transposed(transpose) = operand.view() {
            return self.solver(algebra, transpose).map(Solver::transposed);
        }
        Some(Solver {
            factorised: self.factorise(algebra, &constants(&algebra.field, operand)?),
            is_transposed: false,
        })
    }
}

/// A constant matrix A, which is a factorised one or its transpose. Vectors are rows of a table.
pub struct Solver<E> {
    factorised: Rc<Factorised<E>>,
    is_transposed: bool,
}

impl<E: Element> Solver<E> {
    #[must_use]
    pub fn transposed(self) -> Self {
        Self {
            is_transposed: !self.is_transposed,
            ..self
        }
    }

    pub fn rank(&self) -> usize {
        self.factorised.parts.rank()
    }

    /// The rows and the columns of a largest nonsingular submatrix. Solutions use no others.
    pub fn profile(&self) -> [Vec<usize>; 2] {
        let parts = &self.factorised.parts;
        let mut profile = [parts.pivot_rows(), parts.pivot_columns()];
        if self.is_transposed {
            profile.reverse();
        }
        profile
    }

    /// x with x * A = v.
    pub fn solve_left<K: Scalars<Elem = E>>(&self, algebra: &Algebra<K>, v: Table) -> Table {
        self.solve(algebra, v, self.is_transposed)
    }

    /// x with A * x = b.
    pub fn solve_right<K: Scalars<Elem = E>>(&self, algebra: &Algebra<K>, b: Table) -> Table {
        self.solve(algebra, b, !self.is_transposed)
    }

    fn solve<K: Scalars<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        targets: Table,
        are_columns: bool,
    ) -> Table {
        let parts = &self.factorised.parts;
        if are_columns {
            packed::transposed(&parts.solve_columns(algebra, &packed::transposed(&targets)))
        } else {
            parts.solve_rows(algebra, targets).0
        }
    }

    /// A * v.
    pub fn apply<K: Scalars<Elem = E>>(&self, algebra: &Algebra<K>, v: &Table) -> Table {
        let matrix = packed::table_of(&algebra.field, &self.factorised.matrix);
        if self.is_transposed {
            packed::product(algebra, v, &matrix)
        } else {
            packed::transposed(&packed::product(algebra, &matrix, &packed::transposed(v)))
        }
    }
}

/// The matrix that an operand describes, if it is made of constant ones.
pub fn constants<K: Field>(
    field: &K,
    operand: &Operand<K::Elem>,
) -> Option<Arc<ConstantMatrix<K::Elem>>> {
    let table = |part| Some(packed::table_of(field, &*constants(field, part)?).into_owned());
    let whole = match operand.view() {
        View::Stored(matrix) => return is_of_constants(matrix).then(|| matrix.constants()),
        View::Transposed(a) => packed::transposed(&table(a)?),
        View::Rows(a, rows) => packed::select_rows(&table(a)?, rows.clone()),
        View::Stacked(a, b) => {
            let mut both = table(a)?;
            both.stack(&table(b)?);
            both
        }
        _ => return None,
    };
    Some(Arc::new(ConstantMatrix::from_table(whole)))
}

/// Whether a matrix is constant, and stored as such.
pub fn is_of_constants<E: Element>(matrix: &StoredMatrix<E>) -> bool {
    !matches!(matrix, StoredMatrix::Polynomial(_)) && matrix.is_constant()
}

/// Whether an operand is what some pivots leave, or the transpose of that.
pub fn is_a_complement<E: Coefficient>(operand: &Operand<E>) -> bool {
    match operand.view() {
        View::Transposed(a) => is_a_complement(a),
        view => matches!(view, View::Complement(..)),
    }
}

/// Such an operand, to be applied to many vectors.
pub fn complement_of<'a, R: Ring>(
    ring: &'a R,
    context: &'a Context,
    operand: &Operand<R::Elem>,
) -> Option<Complement<'a, R>> {
    match operand.view() {
        View::Transposed(a) => Some(complement_of(ring, context, a)?.transposed()),
        View::Complement(matrix, sides, triangles) => Some(Complement::new(
            ring,
            context,
            matrix.clone(),
            sides.clone(),
            triangles,
        )),
        _ => None,
    }
}

/// M, from an operand that is xI - M.
pub fn constant_of_pencil<K: Scalars>(
    algebra: &Algebra<K>,
    pencil: &Operand<K::Elem>,
) -> Arc<ConstantMatrix<K::Elem>> {
    match pencil.view() {
        View::Difference(_, m) => constant_term(m),
        _ => {
            let minus_m = constant_term(pencil);
            let m = packed::negated(algebra, &packed::table_of(&algebra.field, &minus_m));
            Arc::new(ConstantMatrix::from_table(m))
        }
    }
}

fn constant_term<E: Element>(part: &Operand<E>) -> Arc<ConstantMatrix<E>> {
    match part.view() {
        View::Stored(matrix) => matrix.constants(),
        _ => unreachable!("a pencil is stored, or xI minus a stored matrix"),
    }
}
