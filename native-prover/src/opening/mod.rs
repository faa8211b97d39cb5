//! The prover's first message: it computes the result, or decides the claim, and takes a stance.

pub mod blocks;
mod compute;
pub mod constant;
pub mod falsify;
mod fractions;
mod helpers;
mod objection;
mod pencil;
mod series;
mod smith;
pub mod sparse;

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

use fastrand::Rng;
use polycert_algebra::polynomial::Factored;
use polycert_algebra::{Algebra, Scalars};
use polycert_core::Task;
use polycert_core::field::Coefficient;
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::{PolyMatrix, StoredMatrix};
use polycert_core::plan::{Opening, Stance};
use polycert_core::wire::CONSTANT_VERSION;

use crate::findings::Findings;
use crate::prove::form;
use polycert_core::wire::packet::WIRE_VERSION;

use blocks::Split;
use pencil::Module;
use sparse::Eliminated;

/// The prover's own random tests miss a false claim with probability 2 to minus this. A miss could
/// only turn `refuted` into `unproven`.
const CONFIDENCE_BITS: usize = 48;

type Helpers<E> = Vec<StoredMatrix<E>>;

/// Works out the opening for one problem.
pub struct Opener<'a, K: Scalars> {
    pub instance: &'a Instance<K>,
    pub algebra: &'a Algebra<K>,
    pub rng: RefCell<&'a mut Rng>,
    /// That of the proofs that the verifier knows.
    pub version: u64,
    pub findings: Findings<K::Elem>,
    /// What the result of a problem with a pencil came from.
    module: Cell<Option<Module<K::Elem>>>,
    /// What any other invariant factors came from.
    factored: Cell<Option<Factored<K::Elem>>>,
    /// The pivots of a sparse matrix.
    eliminated: OnceCell<Option<Eliminated<K::Elem>>>,
    /// Its diagonal blocks.
    split: Cell<Option<Split<K::Elem>>>,
    /// Over K(x), the determinant or the invariant factors of the numerators.
    of_numerators: OnceCell<Option<Answer<K::Elem>>>,
    /// The system behind a series.
    solved: OnceCell<series::Solved<K::Elem>>,
}

impl<'a, K: Scalars> Opener<'a, K> {
    /// For a verifier that knows every proof.
    pub fn new(instance: &'a Instance<K>, algebra: &'a Algebra<K>, rng: &'a mut Rng) -> Self {
        Self {
            instance,
            algebra,
            rng: rng.into(),
            version: WIRE_VERSION,
            module: Cell::default(),
            factored: Cell::default(),
            eliminated: OnceCell::new(),
            split: Cell::default(),
            of_numerators: OnceCell::new(),
            solved: OnceCell::new(),
            findings: Findings::default(),
        }
    }

    /// Proves what is true, and refutes what is false. The opening has only the helpers that the
    /// user sees, until it is [completed](Self::remaining_helpers).
    pub fn honest(&mut self) -> Opening<K::Elem> {
        if let Some(objection) = self.early_objection() {
            return objection;
        }
        let stance = match self.claim() {
            Some(claim) if self.instance.has_unique_result() => {
                match self.compute().expect("the requirements hold") {
                    truth if truth == claim => Stance::Prove(None),
                    truth => Stance::Correct(truth),
                }
            }
            None if self.instance.wants_result() => match self.compute() {
                Some(result) => Stance::Prove(Some(result)),
                None => {
                    return self
                        .objection()
                        .expect("a requirement fails when there is no result");
                }
            },
            _ => Stance::Prove(None),
        };
        self.with_transforms(stance)
    }

    /// Stands by any claim, and alters each result that it computes.
    pub fn dishonest(&mut self) -> Opening<K::Elem> {
        if !self.instance.wants_result() {
            return self.with_transforms(Stance::Prove(None));
        }
        let computed = match self.early_objection() {
            None => self.compute(),
            Some(_) => None,
        };
        let result = computed.unwrap_or_else(|| falsify::invent(self.instance));
        let lie = falsify::alter(self.instance, result, |constant| {
            self.algebra.field.add(constant, K::Elem::ONE)
        });
        self.with_transforms(Stance::Prove(Some(lie)))
    }

    /// Trying to solve a system is the quickest way to decide whether it has a solution, so that
    /// waits.
    pub fn early_objection(&mut self) -> Option<Opening<K::Elem>> {
        if self.instance.task == Task::Solve {
            None
        } else {
            self.objection()
        }
    }

    /// Whether the claim is not the one true result. The requirements must hold.
    pub fn differs_from_truth(&self) -> bool {
        let claim = self.claim().filter(|_| self.instance.has_unique_result());
        claim.is_some_and(|claim| self.compute().is_none_or(|truth| truth != claim))
    }

    /// The claim, without the zero rows of a normal form, and in lowest terms if it is to be compared.
    pub fn claim(&self) -> Option<Answer<K::Elem>> {
        match (self.instance.task, self.instance.claim.as_ref()?) {
            (Task::Hermite | Task::Popov, Answer::Matrix(form)) => {
                Some(Answer::matrix(form.select_rows(&form.nonzero_rows())))
            }
            (Task::Determinant | Task::Smith, claim) if self.instance.has_fraction_result() => {
                Some(self.in_lowest_terms(claim))
            }
            (_, claim) => Some(claim.clone()),
        }
    }

    /// The helpers that follow those that an opening has so far.
    pub fn remaining_helpers(&mut self, start: &Opening<K::Elem>) -> Helpers<K::Elem> {
        match start.stance {
            Stance::Object(..) => Vec::new(),
            _ if self.instance.has_fraction_result() => self.fraction_helpers(&start.helpers),
            _ => self.hidden_helpers(self.answer_in(&start.stance).as_ref(), &start.helpers),
        }
    }

    fn with_transforms(&self, stance: Stance<K::Elem>) -> Opening<K::Elem> {
        // A refutation has no use for the user's transforms.
        let helpers = match (&stance, self.answer_in(&stance)) {
            (Stance::Prove(_), Some(answer)) => self.transforms(&answer),
            _ => Vec::new(),
        };
        Opening { stance, helpers }
    }

    fn has_constant_proofs(&self) -> bool {
        self.version >= CONSTANT_VERSION
    }

    /// A, as the task's protocol takes it.
    fn a(&self) -> Arc<PolyMatrix<K::Elem>> {
        let [a, _] = self.instance.operands();
        form(self.algebra, &a)
    }

    fn answer_in(&self, stance: &Stance<K::Elem>) -> Option<Answer<K::Elem>> {
        match stance {
            Stance::Prove(Some(answer)) | Stance::Correct(answer) => Some(answer.clone()),
            _ => self.claim(),
        }
    }
}
