//! The results and the helpers of the problems on xI - M, from Krylov chains.

use std::sync::Arc;

use fastrand::Rng;
use polycert_algebra::constant::packed::{self, Chains};
use polycert_algebra::polynomial::Frobenius;
use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::Task;
use polycert_core::field::Element;
use polycert_core::instance::{Answer, row_of};
use polycert_core::matrix::{ConstantMatrix, Matrix, StoredMatrix, Table};
use polycert_core::plan::smith::proper_links;
use polycert_core::poly::Poly;

use super::constant::stored;
use super::{CONFIDENCE_BITS, Helpers, Opener};
use crate::findings::constant_of_pencil;
use crate::tuning::{suits_annihilation, suits_presentation};

/// What the result came from.
pub enum Module<E> {
    /// Chains whose relations multiply to the characteristic polynomial.
    Triangular(Chains<E>),
    /// Every invariant factor.
    Cyclic(Frobenius<E>),
    /// One chain, whose relation is the minimal polynomial.
    Largest(Chains<E>),
}

impl<E: Element> Module<E> {
    /// As much of the module of xI - M as the task needs. M is not empty.
    pub fn new<K: Scalars<Elem = E>>(
        task: Task,
        algebra: &Algebra<K>,
        m: &Table,
        rng: &mut Rng,
    ) -> Self {
        let first = Chains::first(algebra, m, rng);
        if task == Task::Minpoly && tells_the_minimal_polynomial(algebra, m, &first, rng) {
            return Self::Largest(first);
        }
        let chains = first.completed(algebra, m, rng);
        match task {
            Task::Charpoly | Task::Determinant => Self::Triangular(chains),
            _ => Self::Cyclic(Frobenius::new(algebra, chains)),
        }
    }

    /// The diagonal of its relations.
    pub fn orders(&self) -> Vec<Poly<E>> {
        match self {
            Self::Triangular(chains) | Self::Largest(chains) => chains.orders(),
            Self::Cyclic(form) => form.factors.clone(),
        }
    }

    /// The task's result, where M has so many rows.
    pub fn answer<K: Scalars<Elem = E>>(
        &self,
        task: Task,
        algebra: &Algebra<K>,
        size: usize,
    ) -> Answer<E> {
        let mut orders = self.orders();
        match task {
            Task::Charpoly | Task::Determinant => {
                Answer::Polynomial(polynomial::product_of_all(algebra, &orders))
            }
            Task::Minpoly => Answer::Polynomial(orders.swap_remove(0)),
            _ => {
                if task == Task::Smith {
                    orders.resize(size, Poly::one());
                }
                orders.reverse();
                Answer::Factors(orders)
            }
        }
    }
}

/// Whether the chain is short enough for a proof of its own, and its relation annihilates some
/// random rows too.
fn tells_the_minimal_polynomial<K: Scalars>(
    algebra: &Algebra<K>,
    m: &Table,
    chain: &Chains<K::Elem>,
    rng: &mut Rng,
) -> bool {
    let field = &algebra.field;
    let f = chain.relation(0, 0);
    let element_bits = field.order().bits() as usize - 1;
    if !suits_annihilation(m.rows(), f.len() - 1, element_bits) {
        return false;
    }
    let count = CONFIDENCE_BITS.div_ceil(element_bits);
    let starts = packed::from_fn(field, count, m.cols(), |_, _| {
        field.random(&mut || rng.u64(..))
    });
    let rows = packed::krylov_rows(algebra, m, &starts, &vec![f.len(); count]);
    let weights = packed::from_fn(field, count, rows.rows(), |i, place| {
        place
            .checked_sub(i * f.len())
            .map_or_else(Default::default, |power| f.coefficient(power))
    });
    packed::product(algebra, &weights, &rows).is_zero()
}

impl<K: Scalars> Opener<'_, K> {
    /// The result of a problem with a pencil.
    pub(super) fn compute_pencil(&self) -> Answer<K::Elem> {
        let module = self.module(&self.m());
        let answer = module.answer(self.instance.task, self.algebra, self.instance.a.rows());
        self.module.set(Some(module));
        answer
    }

    /// The diagonal of the relations that the result of a problem with a pencil comes from.
    pub fn orders(&self) -> Vec<Poly<K::Elem>> {
        self.module(&self.m()).orders()
    }

    /// V, U and what goes with them, or nothing for a determinant that has a shorter proof without.
    /// They are those of the true result.
    pub(super) fn pencil_helpers(&self) -> Helpers<K::Elem> {
        let algebra = self.algebra;
        let known = self.module.take();
        if known.is_none() && matches!(self.instance.task, Task::Charpoly | Task::Determinant) {
            // Over QQ the chains would have to be found again, and one elimination is quicker.
            return Vec::new();
        }
        let m = self.m();
        let module = known.unwrap_or_else(|| self.module(&m));
        let mut factors = module.orders();
        factors.reverse();
        let quotients = || self.quotients(&factors, &proper_links(&factors));
        let (chains, last) = match module {
            Module::Triangular(chains) => return self.triangular_presentation(chains),
            Module::Largest(chain) => (chain, quotients()),
            Module::Cyclic(form) => {
                let m = packed::table_of(&algebra.field, &m);
                (form.into_chains(algebra, &m), quotients())
            }
        };
        let mut helpers = self.presentation(chains, last);
        if self.instance.task == Task::Minpoly {
            helpers.insert(0, row_of(&factors[..factors.len() - 1]));
        }
        helpers
    }

    /// V, U and a triangular F, unless there are too many chains for a short proof.
    pub(super) fn triangular_presentation(&self, chains: Chains<K::Elem>) -> Helpers<K::Elem> {
        let count = chains.count();
        if !suits_presentation(chains.rows().cols(), count, self.algebra.field.bits()) {
            return Vec::new();
        }
        let relations = Matrix::from_fn(count, count, |i, j| chains.relation(i, j));
        self.presentation(chains, relations.into())
    }

    fn presentation(
        &self,
        chains: Chains<K::Elem>,
        last: StoredMatrix<K::Elem>,
    ) -> Helpers<K::Elem> {
        let helpers = vec![
            stored(chains.starts()),
            stored(chains.duals(self.algebra)),
            last,
        ];
        self.findings.chains.set(Some(chains));
        helpers
    }

    fn m(&self) -> Arc<ConstantMatrix<K::Elem>> {
        let [pencil, _] = self.instance.operands();
        constant_of_pencil(self.algebra, &pencil)
    }

    fn module(&self, m: &ConstantMatrix<K::Elem>) -> Module<K::Elem> {
        let m = packed::table_of(&self.algebra.field, m);
        Module::new(
            self.instance.task,
            self.algebra,
            &m,
            &mut self.rng.borrow_mut(),
        )
    }
}
