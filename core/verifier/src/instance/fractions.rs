//! Problems over K(x).
//!
//! Each input is a polynomial matrix over one denominator. So is an answer, as an
//! [`Answer::Solution`], except for a Smith-McMillan form. That is a matrix
//! with the numerators in its first row and the denominators in its second.

use super::{Answer, AnswerKind, Instance, Options, Task};
use crate::field::Domain;
use crate::limits::enforce;
use crate::poly::Poly;
use crate::{Error, Limits};

impl Task {
    /// Whether, with these options, the answer holds fractions.
    fn has_fraction_result(self, options: &Options) -> bool {
        match self {
            Self::Echelon => true,
            Self::Determinant | Self::Product | Self::Solve | Self::Inverse | Self::Smith => {
                options.fractions
            }
            _ => false,
        }
    }

    /// The form in which the answer is held and sent, with these options.
    pub(super) fn stored_answer(self, options: &Options) -> AnswerKind {
        match self {
            _ if !self.has_fraction_result(options) => self.answer(),
            Self::Smith => AnswerKind::Matrix,
            _ => AnswerKind::Solution,
        }
    }
}

impl<K: Domain> Instance<K> {
    /// Whether the answer holds fractions. Ranks and kernels are those of the numerators.
    pub fn has_fraction_result(&self) -> bool {
        self.task.has_fraction_result(&self.options)
    }

    /// The form in which the answer is held and sent.
    pub fn stored_answer(&self) -> AnswerKind {
        self.task.stored_answer(&self.options)
    }

    /// The same task on the numerators, with no claim.
    pub(crate) fn of_numerators(&self) -> Self {
        let mut plain = self.with_field(self.field.clone());
        plain.options.fractions = false;
        plain.denominators = [Poly::one(), Poly::one()];
        plain.claim = None;
        plain
    }

    /// A report shows fractions with monic denominators, so no other may be judged. Only the
    /// denominator of a solution is shown as it is.
    fn has_monic_denominators_in_claim(&self) -> bool {
        match &self.claim {
            _ if !self.has_fraction_result() || self.task == Task::Solve => true,
            Some(Answer::Solution(_, denominator)) => denominator.is_monic(),
            Some(Answer::Matrix(factors)) if factors.rows() == 2 => {
                (0..factors.cols()).all(|j| factors.entry(1, j).is_monic())
            }
            _ => true,
        }
    }

    pub(super) fn validate_fractions(&self, limits: &Limits) -> Result<(), Error> {
        if !self.denominators.iter().all(Poly::is_monic) {
            return Err(Error::input("a denominator is not monic"));
        }
        if !self.has_monic_denominators_in_claim() {
            return Err(Error::input("a denominator of the claim is not monic"));
        }
        if self.options.fractions && self.quotient.is_some() {
            return Err(Error::input(
                "there are no fractions modulo a polynomial; leave out `fractions`, and each denominator is inverted modulo the quotient",
            ));
        }
        if self.task == Task::Determinant {
            let degree = self.a.rows() as u64 * (self.denominators[0].len() as u64 - 1);
            enforce(
                "the determinant's denominator, with a degree of",
                degree,
                "degree",
                limits.degree,
            )?;
        }
        Ok(())
    }
}
