//! The prover's first message: it computes the result, or decides the claim, and takes a stance.

mod compute;
mod falsify;
mod objection;

use std::sync::Arc;

use fastrand::Rng;
use polycert_algebra::{Algebra, Scalars};
use polycert_core::Task;
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::PolyMatrix;
use polycert_core::plan::{Opening, Stance, has_unique_result};

type Helpers<E> = Vec<Arc<PolyMatrix<E>>>;

/// Works out the opening for one problem.
pub struct Opener<'a, K: Scalars> {
    pub instance: &'a Instance<K>,
    pub algebra: &'a Algebra<K>,
    pub rng: &'a mut Rng,
}

impl<K: Scalars> Opener<'_, K> {
    /// Proves what is true, and refutes what is false.
    pub fn honest(&mut self) -> Opening<K::Elem> {
        let instance = self.instance;
        // Trying to solve a system is the quickest way to decide whether it has a solution.
        if instance.task != Task::Solve
            && let Some(objection) = self.objection()
        {
            return objection;
        }
        match &instance.claim {
            Some(claim) if has_unique_result(instance.task) => {
                let (truth, smith_transform) = self.compute().expect("the requirements hold");
                let agrees = truth == self.without_zero_rows(claim);
                let helpers = self.helpers(Some(&truth), smith_transform, agrees);
                Opening { stance: if agrees { Stance::Prove(None) } else { Stance::Correct(truth) }, helpers }
            }
            None if instance.wants_result() => match self.compute() {
                Some((result, smith_transform)) => self.offer(result, smith_transform),
                None => self.objection().expect("a requirement fails when there is no result"),
            },
            claim => {
                Opening { stance: Stance::Prove(None), helpers: self.helpers(claim.as_ref(), None, true) }
            }
        }
    }

    /// Stands by any claim, and alters each result that it computes.
    pub fn dishonest(&mut self) -> Opening<K::Elem> {
        if !self.instance.wants_result() {
            let claim = self.instance.claim.as_ref().map(|claim| self.without_zero_rows(claim));
            return Opening {
                stance: Stance::Prove(None),
                helpers: self.helpers(claim.as_ref(), None, true),
            };
        }
        let can_compute = self.instance.task == Task::Solve || self.objection().is_none();
        let (result, smith_transform) = can_compute
            .then(|| self.compute())
            .flatten()
            .unwrap_or_else(|| (falsify::invent(self.instance), None));
        self.offer(falsify::alter(self.instance, result), smith_transform)
    }

    fn offer(
        &self,
        result: Answer<K::Elem>,
        smith_transform: Option<PolyMatrix<K::Elem>>,
    ) -> Opening<K::Elem> {
        Opening {
            helpers: self.helpers(Some(&result), smith_transform, true),
            stance: Stance::Prove(Some(result)),
        }
    }

    fn without_zero_rows(&self, claim: &Answer<K::Elem>) -> Answer<K::Elem> {
        match (self.instance.task, claim) {
            (Task::Hermite | Task::Popov, Answer::Matrix(form)) => {
                Answer::matrix(form.select_rows(&form.nonzero_rows()))
            }
            _ => claim.clone(),
        }
    }
}
