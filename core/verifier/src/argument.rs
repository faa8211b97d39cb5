//! From a problem to its verdict: the opening, the choice of the fields, and the proofs.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::conclusion::Conclusion;
use crate::field::{ChallengeField, Coefficient, Domain, Field, Rational, Rationals, WideField};
use crate::instance::{Answer, AnswerKind, AnyAnswer, Instance};
use crate::lattice::{self, LatticePlan};
use crate::limits::{Allowance, enforce};
use crate::matrix::StoredMatrix;
use crate::plan::{
    Opening, Plan, Stance, align_transform, first_difference, inspect_claim, inspect_result,
    opening_ceiling,
};
use crate::protocol::{Budget, Protocol, Run, Stop};
use crate::rational::{Commitment, Reduction, Sampling, inspect_scaling};
use crate::reason::Reason;
use crate::settings::MAX_SECURITY;
use crate::wire::{Channel, Codec, Encoding, Reader};
use crate::{Error, Event, Settings, Task, Verdict};

/// Over QQ, three errors each get a quarter of the budget.
const QUARTER_BITS: u32 = 2;

/// One run. Its methods set the conclusion's verdict, or fail and leave it `Unproven`.
pub(crate) struct Argument<'t, 'c> {
    /// That of the formats and the proofs.
    pub version: u64,
    pub security: u32,
    pub settings: &'t Settings,
    pub channel: &'t mut Channel<'c>,
    pub conclusion: &'t mut Conclusion,
    /// After a failure, the protocols in which it happened.
    pub path: Vec<Protocol>,
}

impl Argument<'_, '_> {
    pub async fn settle<K: Field>(&mut self, instance: &Instance<K>) -> Result<(), Stop> {
        if let Err(flaw) = inspect_claim(instance) {
            self.conclusion.refute(flaw);
            return Ok(());
        }
        let opening = self
            .receive_opening(instance, instance.stored_answer(), "opening")
            .await?;
        match (self.certify(instance, &opening, 0.0).await?, opening.stance) {
            (None, Stance::Prove(result)) => self.accept(instance, result, &opening.helpers),
            (reason, Stance::Correct(truth)) => self.correct(reason.unwrap_or_default(), truth),
            (reason, _) => self.conclusion.refute(reason.unwrap_or_default()),
        }
        Ok(())
    }

    pub async fn settle_modulo_a_prime(
        &mut self,
        instance: &Instance<Rationals>,
    ) -> Result<(), Stop> {
        if let Err(flaw) = inspect_claim(instance) {
            self.conclusion.refute(flaw);
            return Ok(());
        }
        let commitment = self.receive_commitment(instance).await?;
        let (field, earlier_error) = self.draw_prime(instance, &commitment.matrices())?;
        let reduction = &mut Reduction::new(&field).until(self.channel.deadline());
        let image = reduction.instance(instance).map_err(Stop::Unlucky)?;
        let committed = commitment.image(reduction).map_err(Stop::Unlucky)?;
        let rest = self
            .receive_opening(&image, AnswerKind::None, "opening modulo p")
            .await?;
        let opening = match (committed, &rest.stance) {
            (None, Stance::Object(..)) => rest,
            (Some(Opening { stance, helpers }), Stance::Prove(None)) => Opening {
                stance,
                helpers: [helpers, rest.helpers].concat(),
            },
            _ => {
                return Err(Stop::malformed(
                    "it changes its stance after seeing the prime",
                ));
            }
        };
        match (
            self.certify(&image, &opening, earlier_error).await?,
            commitment,
        ) {
            (None, Commitment::Prove(result, transforms)) => {
                self.accept(instance, result, &transforms)
            }
            (_, Commitment::Correct(truth)) => {
                let claim = instance.claim.as_ref().unwrap_or(&truth);
                self.correct(
                    first_difference(instance, claim, &truth).map_err(Stop::Malformed)?,
                    truth,
                );
            }
            (reason, _) => self
                .conclusion
                .refute(reason.unwrap_or_default().without_polynomials()),
        }
        Ok(())
    }

    pub async fn settle_lattice(&mut self, instance: &Instance<Rationals>) -> Result<(), Stop> {
        if let Err(flaw) = lattice::inspect_claim(instance) {
            self.conclusion.refute(flaw);
            return Ok(());
        }
        let read = |reader: &mut Reader<'_>, allowance: &mut Allowance<'_>| {
            lattice::Commitment::read(instance.task.answer(), reader, allowance)
        };
        let (commitment, bytes) = self.receive(instance, read).await?;
        self.note_opening(
            "opening",
            bytes,
            match commitment.stance {
                lattice::Stance::Prove(Some(_)) => RESULT,
                lattice::Stance::Prove(None) => OFFER,
                lattice::Stance::Correct(_) => CORRECTION,
                lattice::Stance::Object(_) => OBJECTION,
            },
        );
        let LatticePlan {
            plan,
            transforms,
            generators,
        } = LatticePlan::new(instance, &commitment).map_err(Stop::Malformed)?;

        let (field, earlier_error) = self.draw_prime(instance, &commitment.matrices())?;
        let mut reduction = Reduction::new(&field).until(self.channel.deadline());
        let image = Plan {
            statements: reduction
                .statements(&plan.statements)
                .map_err(Stop::Unlucky)?,
            refutation: plan.refutation,
            claimed_identities: plan.claimed_identities,
        };
        drop(plan.statements);
        match (
            self.run_plan(instance, &field, image, earlier_error)
                .await?,
            commitment.stance,
        ) {
            (None, lattice::Stance::Prove(result)) => {
                self.accept(instance, result, &transforms);
                self.conclusion.generators = generators
                    .map(|pair| pair.map(|matrix| shown(instance, Answer::Matrix(matrix))));
            }
            (reason, lattice::Stance::Correct(truth)) => {
                self.correct(reason.unwrap_or_default(), truth)
            }
            (reason, _) => self.conclusion.refute(reason.unwrap_or_default()),
        }
        Ok(())
    }

    /// Draws a prime for all that has been committed. It gives its field, and the chance that it is of no
    /// use.
    fn draw_prime(
        &mut self,
        instance: &Instance<Rationals>,
        committed: &[StoredMatrix<Rational>],
    ) -> Result<(WideField, f64), Stop> {
        self.security += QUARTER_BITS;
        let mut sampling = Sampling::new(instance, committed, self.security);
        sampling.bits = self
            .settings
            .experiment()
            .map_or(sampling.bits, |(_, bits)| bits);
        let prime = sampling.draw(self.channel)?;
        self.channel.host().event(Event::Prime {
            prime: prime.to_string(),
            bits: sampling.bits,
        });
        self.channel.say(|out| out.blob(&prime.to_bytes_le()))?;
        Ok((WideField::integers_modulo(&prime), sampling.error()))
    }

    /// Runs the proofs that follow from an opening, and gives the reason if they make the claim
    /// false.
    async fn certify<K: Field>(
        &mut self,
        instance: &Instance<K>,
        opening: &Opening<K::Elem>,
        earlier_error: f64,
    ) -> Result<Option<Reason>, Stop> {
        let plan = Plan::new(instance, opening, self.version).map_err(Stop::Malformed)?;
        self.run_plan(instance, &instance.field, plan, earlier_error)
            .await
    }

    /// The same for a plan, which may be the image of one over ZZ.
    async fn run_plan<K: Field>(
        &mut self,
        instance: &Instance<impl Domain>,
        base: &K,
        plan: Plan<K::Elem>,
        earlier_error: f64,
    ) -> Result<Option<Reason>, Stop> {
        let budget = plan.budget();
        let field = self.choose_field(base, budget)?;
        let bits = log2(&field.order());
        let own = bits - (budget.error.max(1) as f64).log2();
        let achieved = if earlier_error == 0.0 {
            own
        } else {
            -(earlier_error + (-own).exp2()).log2()
        };
        self.conclusion.security_bits = (achieved.min(MAX_SECURITY.into()) * 10.0).floor() / 10.0;
        self.channel.host().event(Event::Field {
            degree: field.degree(),
            bits,
        });
        self.channel.announce(field.degree())?;
        let statements = Arc::new(plan.statements);
        self.channel.lend(statements.clone());

        let allowance = Allowance::for_result(&self.settings.limits);
        let mut run = Run::new(self.channel, self.version, &field, budget.error, allowance);
        for (index, statement) in statements.iter().enumerate() {
            match statement.verify(&field, &mut run).await {
                Ok(()) => {}
                Err(Stop::Disproved(_, reason)) if index < plan.claimed_identities => {
                    return Ok(Some(match (instance.task, instance.options.right) {
                        (Task::Kernel, false) => {
                            format!("the claim times A is not zero: {reason}").into()
                        }
                        (Task::Kernel, true) => "A times the claim is not zero".into(),
                        (Task::Echelon, _) => {
                            format!("the pivot columns of A times the claim are not A: {reason}")
                                .into()
                        }
                        _ => reason.into(),
                    }));
                }
                Err(stop) => {
                    self.path = run.path;
                    return Err(stop);
                }
            }
        }
        self.channel.finish().map(|()| plan.refutation)
    }

    /// The transforms are the first helpers.
    fn accept<K: Domain>(
        &mut self,
        instance: &Instance<K>,
        result: Option<Answer<K::Elem>>,
        helpers: &[StoredMatrix<K::Elem>],
    ) {
        let mut result = result.or_else(|| instance.claim.clone());
        let mut transforms = helpers.iter().take(instance.transform_count()).cloned();
        let mut left = transforms.next();
        if let (Some(Answer::Matrix(form)), Some(u)) = (&mut result, &mut left)
            && instance.task != Task::Smith
        {
            (*form, *u) = align_transform(form, u);
        }
        self.conclusion.verdict = Verdict::Accepted;
        self.conclusion.result = result.map(|result| shown(instance, result));
        self.conclusion.transform = left.map(|u| shown(instance, Answer::Matrix(u)));
        self.conclusion.right_transform = transforms
            .next()
            .map(|v| shown(instance, Answer::Matrix(v)));
    }

    fn correct<E: Coefficient>(&mut self, reason: Reason, truth: Answer<E>) {
        self.conclusion.refute(reason);
        self.conclusion.correction = Some(truth.into());
    }

    async fn receive_opening<K: Field>(
        &mut self,
        instance: &Instance<K>,
        kind: AnswerKind,
        label: &'static str,
    ) -> Result<Opening<K::Elem>, Stop> {
        let codec = &Codec::new(&instance.field, self.version);
        let read = |reader: &mut Reader<'_>, allowance: &mut Allowance<'_>| {
            Opening::read(kind, codec, reader, allowance)
        };
        let (opening, bytes) = self.receive(instance, read).await?;
        let summary = match opening.stance {
            Stance::Prove(None) if instance.ring.field.is_rational() => {
                "what the proof needs besides"
            }
            Stance::Prove(Some(_)) => RESULT,
            Stance::Prove(None) => OFFER,
            Stance::Correct(_) => CORRECTION,
            Stance::Object(..) => OBJECTION,
        };
        self.note_opening(label, bytes, summary);
        Ok(opening)
    }

    async fn receive_commitment(
        &mut self,
        instance: &Instance<Rationals>,
    ) -> Result<Commitment, Stop> {
        let version = self.version;
        let read = |reader: &mut Reader<'_>, allowance: &mut Allowance<'_>| {
            Commitment::read(instance, version, reader, allowance)
        };
        let (commitment, bytes) = self.receive(instance, read).await?;
        let summary = match commitment {
            Commitment::Prove(Some(_), _) => RESULT,
            Commitment::Prove(None, _) => OFFER,
            Commitment::Correct(_) => CORRECTION,
            Commitment::Object => OBJECTION,
        };
        self.note_opening("opening", bytes, summary);
        if let Some(answer) = commitment.answer() {
            inspect_result(instance, answer).map_err(Stop::Malformed)?;
            inspect_scaling(instance, answer, self.channel.deadline())?;
        }
        Ok(commitment)
    }

    fn note_opening(&self, label: &'static str, bytes: usize, summary: &str) {
        self.channel.host().event(Event::Message {
            label,
            bytes,
            summary: summary.into(),
        });
    }

    /// A blob within the problem's ceiling, and its length. `read` also says how much of it is the
    /// result.
    async fn receive<K: Encoding, T>(
        &mut self,
        instance: &Instance<K>,
        read: impl FnOnce(&mut Reader<'_>, &mut Allowance<'_>) -> Result<(T, usize), Error>,
    ) -> Result<(T, usize), Stop> {
        let len = self.channel.integer().await?;
        let limits = &self.settings.limits;
        let ceiling = opening_ceiling(instance, limits);
        if len > ceiling.bytes {
            return Err(Stop::undecodable(instance.field.too_many_bytes(limits)));
        }
        // A unit of the limit takes at most 8 bytes, and the tags fewer than 16 units.
        enforce(
            "a coefficient count of about",
            (len / 8).saturating_sub(16),
            "result",
            limits.result,
        )
        .map_err(Stop::undecodable)?;
        let len = usize::try_from(len).unwrap_or(usize::MAX);
        let allowance = &mut Allowance::for_result(limits)
            .within(ceiling)
            .until(self.channel.deadline());
        let (value, result_bytes) = self
            .channel
            .read(len, |reader| read(reader, allowance))
            .await?;
        self.conclusion.cost.statement_bytes += result_bytes;
        Ok((value, len))
    }

    /// The smallest extension that brings the error down to 2^-security and lets an honest prover
    /// succeed.
    fn choose_field<K: Field>(&self, base: &K, budget: Budget) -> Result<ChallengeField<K>, Error> {
        let sound = match self.settings.experiment() {
            Some((_, size)) => size.into(),
            None => BigUint::from(budget.error.max(1)) << self.security,
        };
        ChallengeField::with_size(base, &sound.max(budget.least_size.into())).ok_or_else(|| {
            Error::input(format!(
                "{} bits of security need too large an extension of this field; lower --security",
                self.security
            ))
        })
    }
}

const RESULT: &str = "a result, and an offer to prove it";
const OFFER: &str = "an offer to prove the claim";
const CORRECTION: &str = "the true result, which differs from the claim";
const OBJECTION: &str = "an objection to the claim";

/// An answer for the report. It has the sparse form only if the problem does.
fn shown<K: Domain>(instance: &Instance<K>, answer: Answer<K::Elem>) -> AnyAnswer {
    match answer {
        Answer::Matrix(matrix) if !instance.is_sparse() => Answer::Matrix(matrix.dense()).into(),
        Answer::Solution(v, denominator) => Answer::Solution(v.dense(), denominator).into(),
        other => other.into(),
    }
}

fn log2(n: &BigUint) -> f64 {
    let dropped = n.bits().saturating_sub(53);
    (u64::try_from(n >> dropped).unwrap_or(1) as f64).log2() + dropped as f64
}
