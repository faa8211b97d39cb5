//! The stance that the prover takes over ZZ, and the list of helpers that it adds to.

use std::time::Instant;

use polycert_algebra::lattice::{
    IBig, Integers, Job, LeastSolution, from_rational, from_stored, to_rational, to_stored,
    with_sign_of_determinant,
};
use polycert_core::Task;
use polycert_core::blackbox::{Operand, View};
use polycert_core::field::{Coefficient, Rational, Rationals};
use polycert_core::instance::{Answer, Instance};
use polycert_core::lattice::{Commitment, Stance};
use polycert_core::matrix::StoredMatrix;
use polycert_core::poly::Poly;

use super::Formed;
use super::smith::Smith;
use crate::opening::falsify;

/// A commitment, with what its proof will need.
pub struct Committed {
    pub commitment: Commitment,
    pub formed: Formed,
}

/// Works out the commitment for one problem.
pub struct Committer<'a> {
    pub(super) instance: &'a Instance<Rationals>,
    pub(super) job: Job<'a>,
    pub(super) is_honest: bool,
    /// When the stance was known.
    decided: Option<Instant>,
    pub(super) helpers: Vec<StoredMatrix<Rational>>,
    pub(super) formed: Formed,
    /// What the result came from, where the helpers need more than the result.
    pub(super) transform: Option<Integers>,
    pub(super) smith: Option<Smith>,
    pub(super) solution: Option<LeastSolution>,
}

impl<'a> Committer<'a> {
    pub fn new(instance: &'a Instance<Rationals>, job: Job<'a>, is_honest: bool) -> Self {
        Self {
            instance,
            job,
            is_honest,
            decided: None,
            helpers: Vec::new(),
            formed: Formed::default(),
            transform: None,
            smith: None,
            solution: None,
        }
    }

    /// An honest prover proves what is true, and refutes what is false. The other stands by any claim,
    /// and alters each result that it computes. It also says when the stance was known.
    pub fn commit(mut self) -> (Committed, Instant) {
        let stance = if self.is_honest {
            self.honest()
        } else {
            self.dishonest()
        };
        let decided = self.decided.unwrap_or_else(Instant::now);
        (
            Committed {
                commitment: Commitment {
                    stance,
                    helpers: self.helpers,
                },
                formed: self.formed,
            },
            decided,
        )
    }

    fn honest(&mut self) -> Stance {
        if let Some(index) = self.objection() {
            return Stance::Object(index);
        }
        let instance = self.instance;
        let stance = match &instance.claim {
            Some(claim) if instance.has_unique_result() => match self
                .compute()
                .expect("a unique result exists")
            {
                truth if truth == without_zero_rows(instance.task, claim) => Stance::Prove(None),
                truth => Stance::Correct(truth),
            },
            None if instance.wants_result() => Stance::Prove(self.compute()),
            _ => Stance::Prove(None),
        };
        self.support(&stance);
        stance
    }

    fn dishonest(&mut self) -> Stance {
        let instance = self.instance;
        let lie = instance.wants_result().then(|| {
            let has_result = self.objection().is_none();
            self.helpers.clear();
            self.formed = Formed::default();
            match has_result.then(|| self.compute()).flatten() {
                Some(Answer::Factors(factors)) => Answer::Factors(with_last_doubled(factors)),
                result => falsify::alter(
                    instance,
                    result.unwrap_or_else(|| falsify::invent(instance)),
                    |entry| entry.plus(&Rational::ONE),
                ),
            }
        });
        let stance = Stance::Prove(lie);
        self.support(&stance);
        stance
    }

    /// Adds the helpers of a stance that is no objection.
    fn support(&mut self, stance: &Stance) {
        self.decided = Some(Instant::now());
        match stance {
            Stance::Prove(result) => {
                let answer = result.as_ref().or(self.instance.claim.as_ref());
                self.prove(
                    answer
                        .map(|answer| without_zero_rows(self.instance.task, answer))
                        .as_ref(),
                    true,
                );
            }
            Stance::Correct(truth) => self.prove(Some(truth), false),
            Stance::Object(_) => {}
        }
    }

    /// A and the second input, as the task's proof takes them.
    pub(super) fn inputs(&self) -> [Integers; 2] {
        self.instance.operands().each_ref().map(exact)
    }

    pub(super) fn quotient(&self) -> Option<IBig> {
        self.instance.quotient.as_ref().map(integer)
    }

    pub(super) fn send(&mut self, matrix: &Integers) {
        self.helpers.push(to_stored(matrix));
    }

    pub(super) fn send_number(&mut self, number: impl Into<IBig>) {
        self.send(&Integers::row_vector(vec![number.into()]));
    }

    /// The value of a determinant that the plan has.
    pub(super) fn send_determinant(&mut self, matrix: &Integers, value: IBig) {
        self.send_number(value);
        self.formed.squares.push(to_stored(matrix));
    }

    pub(super) fn unimodular(&mut self, matrix: &Integers) {
        let sign = with_sign_of_determinant(&mut self.job, matrix, IBig::ONE);
        self.send_determinant(matrix, sign);
    }
}

fn without_zero_rows(task: Task, answer: &Answer<Rational>) -> Answer<Rational> {
    match (task, answer) {
        (Task::Hermite, Answer::Matrix(form)) if form.nonzero_rows().len() < form.rows() => {
            Answer::Matrix(form.select_rows(&form.nonzero_rows()))
        }
        _ => answer.clone(),
    }
}

fn with_last_doubled(mut factors: Vec<Poly<Rational>>) -> Vec<Poly<Rational>> {
    let last = factors.pop().map_or(IBig::ONE, |last| integer(&last) * 2);
    factors.push(constant(&last));
    factors
}

pub(super) fn integer(constant: &Poly<Rational>) -> IBig {
    from_rational(&constant.coefficient(0))
}

pub(super) fn constant(integer: &IBig) -> Poly<Rational> {
    Poly::constant(to_rational(integer))
}

/// The matrix that an input, a claim or a stack of them describes.
pub(super) fn exact(operand: &Operand<Rational>) -> Integers {
    let diagonal = |entry: &dyn Fn(usize) -> IBig| {
        Integers::from_fn(operand.rows(), operand.cols(), |i, j| {
            if i == j { entry(i) } else { IBig::ZERO }
        })
    };
    match operand.view() {
        View::Stored(matrix) => from_stored(matrix),
        View::Diagonal(entries) => diagonal(&|i| entries.get(i).map_or(IBig::ZERO, integer)),
        View::Scalar(entry) => diagonal(&|_| integer(entry)),
        View::Transposed(a) => exact(a).transpose(),
        View::Stacked(a, b) => exact(a).stack(exact(b)),
        _ => unreachable!("all others are formed as they are committed"),
    }
}
