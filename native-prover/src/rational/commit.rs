//! What the prover commits to over QQ.

use std::sync::Arc;
use std::time::{Duration, Instant};

use fastrand::Rng;
use polycert_algebra::rational::{Lifted, in_lowest_terms, lift, with_integer_rows};
use polycert_algebra::{Algebra, Context};
use polycert_core::field::{Coefficient, PrimeField, Rational, Rationals};
use polycert_core::instance::{Answer, AnswerKind, Instance};
use polycert_core::matrix::{PolyMatrix, StoredMatrix};
use polycert_core::rational::{Commitment, Reduction};

use super::image;
use crate::opening::{Opener, falsify};
use crate::prove::Halt;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
/// Every prime of a lift has more bits.
const PRIME_BITS: usize = 49;

type Transforms = Vec<StoredMatrix<Rational>>;

/// Works out the commitment for one problem.
pub struct Committer<'a> {
    pub instance: &'a Instance<Rationals>,
    pub context: &'a Arc<Context>,
    pub primes: &'a mut dyn Iterator<Item = PrimeField>,
    /// The limit on the bits of a numerator or a denominator.
    pub height: usize,
    pub progress: &'a mut dyn FnMut(&str) -> Result<(), Halt>,
}

impl Committer<'_> {
    /// A random prime decides the claim. No input can aim at it, and if it errs the claim stays
    /// unproven.
    pub fn honest(&mut self) -> Result<Commitment, Halt> {
        let instance = self.instance;
        let (is_objectionable, is_wrong) = self.at_next_prime(|opener| {
            let is_objectionable = opener.early_objection().is_some();
            (
                is_objectionable,
                !is_objectionable && opener.differs_from_truth(),
            )
        });
        Ok(match (is_objectionable, is_wrong) {
            (true, _) => Commitment::Object,
            (_, true) => self
                .result(false)?
                .map_or(Commitment::Object, |(truth, _)| Commitment::Correct(truth)),
            _ if instance.wants_result() => match self.result(true)? {
                Some((result, transforms)) => Commitment::Prove(Some(result), transforms),
                None => Commitment::Object,
            },
            _ => Commitment::Prove(None, self.transforms_of_claim()?),
        })
    }

    /// Stands by any claim, and alters each result that it computes.
    pub fn dishonest(&mut self) -> Result<Commitment, Halt> {
        if !self.instance.wants_result() {
            return Ok(Commitment::Prove(None, self.transforms_of_claim()?));
        }
        let (result, transforms) = match self.honest()? {
            Commitment::Prove(Some(result), transforms) => (result, transforms),
            _ => (falsify::invent(self.instance), Vec::new()),
        };
        let lie = falsify::alter(self.instance, result, |constant| {
            constant.plus(&Rational::ONE)
        });
        Ok(Commitment::Prove(Some(lie), transforms))
    }

    fn result(
        &mut self,
        with_transforms: bool,
    ) -> Result<Option<(Answer<Rational>, Transforms)>, Halt> {
        let instance = self.instance;
        let context = self.context;
        let lifted = self.lift(|field| {
            modulo(instance, field, context, |opener| {
                image::result(opener, with_transforms)
            })
        });
        let mut lifted = lifted?.into_iter();
        let Some(first) = lifted.next() else {
            return Ok(None);
        };
        let matrix = if instance.has_free_rows() {
            with_integer_rows(&first)
        } else {
            in_lowest_terms(first)
        };
        let answer = match instance.task.answer() {
            AnswerKind::Integer => Answer::Integer(matrix.rows()),
            _ if instance.options.right => Answer::matrix(matrix.transpose()),
            _ => instance
                .answer_from(matrix.into())
                .expect("the images were answers"),
        };
        Ok(Some((
            answer,
            lifted
                .map(in_lowest_terms)
                .map(StoredMatrix::from)
                .collect(),
        )))
    }

    fn transforms_of_claim(&mut self) -> Result<Transforms, Halt> {
        if self.instance.transform_count() == 0 {
            return Ok(Vec::new());
        }
        let of_claim = |opener: &mut Opener<'_, PrimeField>| {
            let transforms = opener.claim().map(|claim| opener.transforms(&claim));
            transforms
                .into_iter()
                .flatten()
                .map(|transform| Arc::unwrap_or_clone(transform.polynomials()))
                .collect()
        };
        let instance = self.instance;
        let context = self.context;
        let lifted = self.lift(|field| modulo(instance, field, context, of_claim));
        Ok(lifted?
            .into_iter()
            .map(in_lowest_terms)
            .map(StoredMatrix::from)
            .collect())
    }

    fn lift(
        &mut self,
        image: impl Fn(&PrimeField) -> Option<Vec<PolyMatrix<u64>>> + Sync,
    ) -> Result<Vec<Lifted>, Halt> {
        let Self {
            context,
            primes,
            height,
            progress,
            ..
        } = self;
        let mut last_report = Instant::now();
        let go_on = |count: usize| {
            // A numerator and a denominator at the limit, a margin, and a few unlucky primes.
            if count > 2 * *height / PRIME_BITS + 32 {
                return Err(Halt::Refused(format!(
                    "a coefficient of the result has more bits than the limit of {height}; raise it with --max-height"
                )));
            }
            if last_report.elapsed() >= PROGRESS_INTERVAL {
                last_report = Instant::now();
                progress(&format!("computing, modulo {count} primes so far"))?;
            }
            Ok(())
        };
        lift(context, primes, image, go_on)
    }

    fn at_next_prime<T>(&mut self, work: impl Fn(&mut Opener<'_, PrimeField>) -> T) -> T {
        let outcome =
            (&mut self.primes).find_map(|field| modulo(self.instance, &field, self.context, &work));
        outcome.expect("the primes never run out")
    }
}

/// Works on the problem's image, unless the prime divides a denominator.
fn modulo<T>(
    instance: &Instance<Rationals>,
    field: &PrimeField,
    context: &Arc<Context>,
    work: impl FnOnce(&mut Opener<'_, PrimeField>) -> T,
) -> Option<T> {
    let image = Reduction::new(field).instance(instance).ok()?;
    let algebra = Algebra::new(field, context);
    Some(work(&mut Opener::new(&image, &algebra, &mut Rng::new())))
}
