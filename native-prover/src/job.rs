//! One job, from the verifier's request to the last message, on threads of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use polycert_algebra::{Algebra, Cancelled, Context, Scalars, with_helpers_awake};
use polycert_core::instance::{AnyInstance, Instance};
use polycert_core::wire::Reader;
use polycert_core::wire::packet::{Packet, WIRE_VERSION};
use polycert_core::{Error, Limits, with_instance};
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::opening::Opener;
use crate::prove::{Conversation, Halt, Link, prove_opening};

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
    /// The copy of a verifier in this process.
    Shared(AnyInstance),
}

impl Request {
    fn into_problem(self, limits: &Limits) -> Result<AnyInstance, Error> {
        match self {
            Self::Encoded(bytes) => AnyInstance::decode(problem_in(&bytes)?, limits),
            Self::Shared(problem) => Ok(problem),
        }
    }
}

/// The encoded problem in the verifier's first turn.
pub fn problem_in(request: &[u8]) -> Result<&[u8], Error> {
    let mut reader = Reader(request);
    match reader.integer()? {
        WIRE_VERSION => Ok(reader.0),
        other => Err(Error::input(format!("it speaks wire version {WIRE_VERSION}, not {other}"))),
    }
}

/// Threads for one job at a time, so that the system shares the cores out between jobs.
pub fn pool(threads: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new().num_threads(threads).stack_size(16 << 20).build()
}

/// Answers a request on threads of its own.
pub fn run(request: Request, link: &mut dyn Link, settings: &JobSettings, context: &Arc<Context>) -> Outcome {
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
        let problem =
            request.into_problem(&settings.limits).map_err(|error| Halt::Refused(error.to_string()))?;
        with_instance!(problem, instance => answer(instance, &mut Conversation::new(link), settings, context))
    };
    let (outcome, farewell) = match catch_unwind(AssertUnwindSafe(|| with_helpers_awake(pool, work))) {
        Ok(Ok(())) => (Outcome::Finished, None),
        Ok(Err(Halt::Gone)) => (Outcome::Abandoned, None),
        Ok(Err(Halt::Refused(cause))) => (Outcome::Refused, Some(Packet::Refused(cause))),
        Err(payload) if payload.is::<Cancelled>() => (Outcome::Abandoned, None),
        Err(_) => (Outcome::Panicked, Some(Packet::GiveUp("an internal error stopped the job".into()))),
    };
    // The verifier may have left already.
    let _ = farewell.map(|packet| link.send(packet.encode()));
    outcome
}

fn answer<K: Scalars>(
    instance: &Instance<K>,
    conversation: &mut Conversation<'_>,
    settings: &JobSettings,
    context: &Arc<Context>,
) -> Result<(), Halt> {
    let algebra = Algebra::new(&instance.field, context);
    let mut rng = fastrand::Rng::new();
    conversation.progress(if instance.wants_result() { "computing" } else { "checking the claim" })?;
    let mut opener = Opener { instance, algebra: &algebra, rng: &mut rng };
    let opening = if settings.dishonest { opener.dishonest() } else { opener.honest() };
    conversation.end_computing();
    prove_opening(instance, opening, &algebra, conversation, rng, !settings.dishonest)
}
