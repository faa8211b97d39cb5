//! What the prover commits to over QQ.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::opening::blocks::blocks_of;
use crate::opening::sparse::is_a_sparse_product;
use fastrand::Rng;
use polycert_algebra::rational::{
    Lifted, Linear, in_lowest_terms, integer_product, is_worth_lifting, lift, with_integer_rows,
};
use polycert_algebra::sparse::{self, Exact};
use polycert_algebra::{Algebra, Context};
use polycert_core::Task;
use polycert_core::field::{Coefficient, PrimeField, Rational, Rationals};
use polycert_core::instance::{Answer, AnswerKind, Instance};
use polycert_core::matrix::{PolyMatrix, StoredMatrix};
use polycert_core::poly::Poly;
use polycert_core::rational::{Commitment, Reduction};

use super::{constant, image};
use crate::opening::constant::is_linear_algebra;
use crate::opening::{Opener, falsify};
use crate::prove::Halt;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
/// Every prime of a lift has more bits.
const PRIME_BITS: usize = 49;
/// Beside a numerator and a denominator, a modulus needs a margin and a few unlucky primes.
const SPARE_BITS: usize = 32 * PRIME_BITS;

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
        // Plain linear algebra fails only where there is no result, which computing it shows.
        let is_plain = is_linear_algebra(instance) && instance.task != Task::Inverse;
        let needs_no_decision = instance.wants_result() && (is_plain || self.suits_lifting());
        let (is_objectionable, is_wrong) = match needs_no_decision {
            true => (false, false),
            false => self.at_next_prime(|opener| {
                let is_objectionable = opener.early_objection().is_some();
                (
                    is_objectionable,
                    !is_objectionable && opener.differs_from_truth(),
                )
            }),
        };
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
        let alone = |answer| (answer, Vec::new());
        let wants_transforms = with_transforms && instance.options.transform;
        match instance.task {
            Task::Series
                if self.at_next_prime(|opener| opener.least_height_of_terms())
                    > self.height as u64 =>
            {
                Err(Halt::Refused(format!(
                    "the terms that far on grow to more bits than the limit of {}; raise it with --max-height",
                    self.height
                )))
            }
            task if task != Task::Echelon && instance.has_fraction_result() => {
                self.result_from_images(with_transforms)
            }
            Task::Product if is_a_sparse_product(instance) => {
                let product = sparse::product(
                    &Exact,
                    self.context,
                    &instance.a.sparse(),
                    &instance.b.sparse(),
                );
                Ok(Some(alone(Answer::matrix(product))))
            }
            Task::Charpoly if blocks_of(instance).is_some() => self.result_from_images(false),
            Task::Product if is_linear_algebra(instance) => {
                let [a, b] = [&instance.a, &instance.b].map(StoredMatrix::constants);
                match integer_product(self.context, &a, &b) {
                    Some(product) => Ok(Some(alone(Answer::matrix(product)))),
                    None => self.result_from_images(false),
                }
            }
            Task::Determinant if self.suits_lifting() => self.determinant().map(alone).map(Some),
            Task::Charpoly | Task::Determinant if instance.has_a_pencil() => {
                self.characteristic_polynomial().map(alone).map(Some)
            }
            task if task != Task::Rank && self.suits_lifting() && !wants_transforms => Ok(self
                .with_lifting(|linear| constant::result(instance, linear))?
                .map(alone)),
            _ => self.result_from_images(with_transforms),
        }
    }

    fn suits_lifting(&self) -> bool {
        is_linear_algebra(self.instance) && is_worth_lifting(&self.instance.a.constants())
    }

    /// Lifting gives most of it, and a few primes the rest.
    fn determinant(&mut self) -> Result<Answer<Rational>, Halt> {
        let context = self.context;
        let a = self.instance.a.constants();
        let divisor = self.with_lifting(|linear| linear.divisor_of_determinant(&a))?;
        let cofactor =
            self.lift_row(|field| image::cofactor(&a, &divisor, &Algebra::new(field, context)))?;
        Ok(Answer::Polynomial(Poly::constant(
            cofactor[0].coefficient(0).times(&divisor),
        )))
    }

    /// Repeated eigenvalues make its coefficients long, but not those of its parts. So those are
    /// lifted first, and then only their product takes many primes.
    fn characteristic_polynomial(&mut self) -> Result<Answer<Rational>, Halt> {
        let instance = self.instance;
        let context = self.context;
        let mut parts =
            self.lift_row(|field| modulo(instance, field, context, image::parts_by_multiplicity)?)?;
        if parts.len() > 1 {
            parts = self.lift_row(|field| {
                image::product_of_powers(&parts, &Algebra::new(field, context))
            })?;
        }
        Ok(Answer::Polynomial(parts.swap_remove(0)))
    }

    /// For any task, from its results modulo many primes.
    fn result_from_images(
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

    /// Some polynomials, from their images.
    fn lift_row(
        &mut self,
        image: impl Fn(&PrimeField) -> Option<Vec<Poly<u64>>> + Sync,
    ) -> Result<Vec<Poly<Rational>>, Halt> {
        let mut lifted = self.lift(|field| Some(vec![PolyMatrix::row_vector(image(field)?)]))?;
        Ok(in_lowest_terms(lifted.swap_remove(0)).into_entries())
    }

    fn lift(
        &mut self,
        image: impl Fn(&PrimeField) -> Option<Vec<PolyMatrix<u64>>> + Sync,
    ) -> Result<Vec<Lifted>, Halt> {
        let mut watch = watch(self.height, self.progress);
        lift(self.context, self.primes, image, |count| {
            watch(count * PRIME_BITS)
        })
    }

    fn with_lifting<T>(&mut self, work: impl FnOnce(&mut Linear<'_, Halt>) -> T) -> T {
        let seed = self.primes.next().map_or(0, |field| field.modulus());
        work(&mut Linear {
            context: self.context,
            rng: &mut Rng::with_seed(seed),
            go_on: &mut watch(self.height, self.progress),
        })
    }

    fn at_next_prime<T>(&mut self, work: impl Fn(&mut Opener<'_, PrimeField>) -> T) -> T {
        let outcome =
            (&mut self.primes).find_map(|field| modulo(self.instance, &field, self.context, &work));
        outcome.expect("the primes never run out")
    }
}

/// Hears the bits of the modulus so far. It tells of progress, and stops a result that is too long.
pub fn watch(
    height: usize,
    progress: &mut dyn FnMut(&str) -> Result<(), Halt>,
) -> impl FnMut(usize) -> Result<(), Halt> {
    let mut last_report = Instant::now();
    move |bits| {
        if bits > 2 * height + SPARE_BITS {
            return Err(too_high(height));
        }
        if last_report.elapsed() >= PROGRESS_INTERVAL {
            last_report = Instant::now();
            progress(&format!("computing, to {bits} bits so far"))?;
        }
        Ok(())
    }
}

fn too_high(height: usize) -> Halt {
    Halt::Refused(format!(
        "a coefficient of the result has more bits than the limit of {height}; raise it with --max-height"
    ))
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
