//! One job, from the verifier's request to the last message, on threads of its own.

use crate::lattice::{self, prove_lattice};
use crate::opening::sparse::without_crowded_forms;
use polycert_algebra::lattice::Job;
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::Instant;

use fastrand::Rng;
use polycert_algebra::rational::random_primes;
use polycert_algebra::{Algebra, Cancelled, Context, Scalars, TooMuchFill, with_helpers_awake};
use polycert_core::field::{Rationals, WordField};
use polycert_core::instance::{AnyInstance, Instance};
use polycert_core::wire::packet::{Packet, WIRE_VERSION};
use polycert_core::wire::{Codec, Reader};
use polycert_core::{Error, Limits, with_instance};
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::opening::Opener;
use crate::prove::{Conversation, Halt, Link, Means, prove_opening};
use crate::rational::{Committer, prove_commitment, watch};

/// How jobs are run.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct JobSettings {
    /// Zero for one thread on each core.
    pub threads: usize,
    /// Falsify results, and try to prove false claims.
    pub dishonest: bool,
    pub limits: Limits,
}

/// How a job ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Finished,
    Refused,
    Abandoned,
    Panicked,
}

/// A problem, as a prover gets it.
pub enum Request {
    /// The verifier's first turn.
    Encoded(Vec<u8>),
    /// The copy of a verifier in this process, and the version that it speaks.
    Shared(Box<AnyInstance>, u64),
}

impl Request {
    /// The problem, and the version to answer in.
    fn into_problem(self, limits: &Limits) -> Result<(AnyInstance, u64), Error> {
        match self {
            Self::Encoded(bytes) => problem_in(&bytes).and_then(|(version, bytes)| {
                Ok((AnyInstance::decode(bytes, version, limits)?, version))
            }),
            Self::Shared(problem, version) => Ok((*problem, version)),
        }
    }
}

/// The version and the encoded problem in the verifier's first turn.
pub fn problem_in(request: &[u8]) -> Result<(u64, &[u8]), Error> {
    let mut reader = Reader(request);
    match reader.integer()? {
        version @ 1..=WIRE_VERSION => Ok((version, reader.0)),
        other => Err(Error::input(format!(
            "it speaks wire version {WIRE_VERSION}, not {other}"
        ))),
    }
}

/// Threads for one job at a time, so that the system shares the cores out between jobs.
pub fn pool(threads: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(16 << 20)
        .build()
}

/// Answers a request on threads of its own.
pub fn run(
    request: Request,
    link: &mut dyn Link,
    settings: &JobSettings,
    context: &Arc<Context>,
) -> Outcome {
    let Ok(pool) = pool(settings.threads) else {
        let _ = link.send(Packet::Busy("it cannot start more threads".into()).encode());
        return Outcome::Refused;
    };
    run_in(&pool, request, link, settings, context)
}

/// Answers a request.
pub fn run_in(
    pool: &ThreadPool,
    request: Request,
    link: &mut dyn Link,
    settings: &JobSettings,
    context: &Arc<Context>,
) -> Outcome {
    let work = || {
        let (problem, version) = request
            .into_problem(&settings.limits)
            .map_err(|error| Halt::Refused(error.to_string()))?;
        answer(
            &problem,
            &mut Conversation::new(link, version),
            settings,
            context,
            Rng::new(),
        )
    };
    let ending = catch_unwind(AssertUnwindSafe(|| with_helpers_awake(pool, work)));
    let (outcome, farewell) =
        match ending.or_else(|payload| halt_in(payload, &settings.limits).map(Err).ok_or(())) {
            Ok(Ok(())) => (Outcome::Finished, None),
            Ok(Err(Halt::Gone)) => (Outcome::Abandoned, None),
            Ok(Err(Halt::Refused(cause))) => (Outcome::Refused, Some(Packet::Refused(cause))),
            Err(()) => (
                Outcome::Panicked,
                Some(Packet::GiveUp("an internal error stopped the job".into())),
            ),
        };
    // The verifier may have left already.
    let _ = farewell.map(|packet| link.send(packet.encode()));
    outcome
}

/// Why a computation unwound, unless it panicked.
fn halt_in(payload: Box<dyn Any + Send>, limits: &Limits) -> Option<Halt> {
    if payload.is::<Cancelled>() {
        return Some(Halt::Gone);
    }
    if let Some(TooMuchFill(entries)) = payload.downcast_ref() {
        let error = Error::Limit {
            what: format!("filling in the sparse matrix to {entries} entries"),
            name: "coefficients",
            limit: limits.coefficients,
        };
        return Some(Halt::Refused(error.to_string()));
    }
    payload.downcast().ok().map(|halt| *halt)
}

/// Takes a stance, and proves it.
pub fn answer(
    problem: &AnyInstance,
    conversation: &mut Conversation<'_>,
    settings: &JobSettings,
    context: &Arc<Context>,
    rng: Rng,
) -> Result<(), Halt> {
    conversation.side =
        with_instance!(problem, instance => instance.a.rows().max(instance.a.cols()));
    context.limit_fill(settings.limits.coefficients);
    let wants_result = with_instance!(problem, instance => instance.wants_result());
    conversation.progress(if wants_result {
        "computing"
    } else {
        "checking the claim"
    })?;
    match problem {
        AnyInstance::Word(instance) => match instance.field.clone() {
            WordField::Prime(field) => answer_over(
                &instance.with_field(field),
                conversation,
                settings,
                context,
                rng,
            ),
            WordField::Extension(field) => answer_over(
                &instance.with_field(field),
                conversation,
                settings,
                context,
                rng,
            ),
        },
        AnyInstance::Wide(instance) => answer_over(instance, conversation, settings, context, rng),
        AnyInstance::Rational(instance) => {
            let dense = without_crowded_forms(instance);
            let instance = dense.as_ref().unwrap_or(instance);
            match instance.is_about_a_lattice() {
                true => answer_over_integers(instance, conversation, settings, context, rng),
                false => answer_over_rationals(instance, conversation, settings, context, rng),
            }
        }
    }
}

fn answer_over_rationals(
    instance: &Instance<Rationals>,
    conversation: &mut Conversation<'_>,
    settings: &JobSettings,
    context: &Arc<Context>,
    mut rng: Rng,
) -> Result<(), Halt> {
    let primes = &mut random_primes(rng.u64(..));
    let progress = &mut |text: &str| conversation.progress(text);
    let mut committer = Committer {
        instance,
        context,
        primes,
        height: settings.limits.height,
        progress,
    };
    let commitment = if settings.dishonest {
        committer.dishonest()
    } else {
        committer.honest()
    }?;
    conversation.end_computing(Instant::now());
    prove_commitment(
        instance,
        &commitment,
        context,
        conversation,
        rng,
        !settings.dishonest,
    )
}

fn answer_over_integers(
    instance: &Instance<Rationals>,
    conversation: &mut Conversation<'_>,
    settings: &JobSettings,
    context: &Arc<Context>,
    mut rng: Rng,
) -> Result<(), Halt> {
    let (committed, decided) = {
        let progress = &mut |text: &str| conversation.progress(text);
        let mut watch = watch(settings.limits.height, progress);
        let on_progress =
            &mut |bits| watch(bits).unwrap_or_else(|halt| resume_unwind(Box::new(halt)));
        lattice::Committer::new(
            instance,
            Job {
                context,
                rng: &mut rng,
                on_progress,
            },
            !settings.dishonest,
        )
        .commit()
    };
    conversation.end_computing(decided);
    prove_lattice(
        instance,
        committed,
        context,
        conversation,
        rng,
        !settings.dishonest,
    )
}

fn answer_over<K: Scalars>(
    instance: &Instance<K>,
    conversation: &mut Conversation<'_>,
    settings: &JobSettings,
    context: &Arc<Context>,
    mut rng: Rng,
) -> Result<(), Halt> {
    let dense = without_crowded_forms(instance);
    let instance = dense.as_ref().unwrap_or(instance);
    let algebra = Algebra::new(&instance.field, context);
    let mut opener = Opener::new(instance, &algebra, &mut rng);
    opener.version = conversation.version;
    let mut opening = if settings.dishonest {
        opener.dishonest()
    } else {
        opener.honest()
    };
    conversation.end_computing(Instant::now());
    let helpers = opener.remaining_helpers(&opening);
    opening.helpers.extend(helpers);
    let findings = opener.findings;
    let means = Means {
        algebra: &algebra,
        rng,
        is_honest: !settings.dishonest,
        findings,
    };
    let encoded = opening.encode(&Codec::new(&instance.field, conversation.version));
    prove_opening(instance, encoded, opening, means, conversation)
}
