//! A whole run: the opening, the choice of the challenge field, the proofs and the verdict.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::deadline::Deadline;
use crate::field::{ChallengeField, Field};
use crate::instance::{Answer, AnyAnswer, AnyInstance, Instance};
use crate::judgement::Judgement;
use crate::limits::{Allowance, enforce};
use crate::plan::{Opening, Plan, Stance, align_transform, inspect_claim, opening_ceiling};
use crate::protocol::{Budget, Protocol, Run, Stop};
use crate::wire::certificate::{Certificate, HASH_SECURITY};
use crate::wire::packet::WIRE_VERSION;
use crate::wire::{Channel, Coins, Writer};
use crate::{Error, Event, Host, Limits, Task, Transport, Verdict, with_instance};

const LIVE_SECURITY: u32 = 64;
/// Beyond this, the challenge field might not fit an element.
const MAX_SECURITY: u32 = 256;
/// The timeout where the settings give none.
pub const DEFAULT_TIMEOUT_MS: f64 = 3_600_000.0;

/// How to run the verifier.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The least security in bits, from 1 to 256. The default is 64 live and 128 for a certificate.
    pub security: Option<u32>,
    /// Draw the challenges from a hash, and put a certificate in the report.
    pub certificate: bool,
    /// Bounds on what is read.
    pub limits: Limits,
    /// Give up after this many milliseconds, whether waiting for the prover or computing. The default is an hour.
    pub timeout_ms: Option<f64>,
    /// For measuring soundness only: seeded challenges, from the smallest field that has this many
    /// elements and keeps an honest prover successful.
    #[cfg(feature = "experiment")]
    pub experiment: Option<(u64, u64)>,
}

impl Settings {
    fn security_or(&self, default: u32) -> Result<u32, Error> {
        checked_security(self.security.unwrap_or(default))
    }

    fn deadline<'a>(&self, host: &'a dyn Host) -> Deadline<'a> {
        Deadline::after(self.timeout_ms.unwrap_or(DEFAULT_TIMEOUT_MS), host)
    }

    fn experiment(&self) -> Option<(u64, u64)> {
        #[cfg(feature = "experiment")]
        return self.experiment;
        #[cfg(not(feature = "experiment"))]
        None
    }
}

fn checked_security(bits: u32) -> Result<u32, Error> {
    let out_of_range = || {
        Error::input(format!("--security must be from 1 to the fixed limit of {MAX_SECURITY}, not {bits}"))
    };
    Some(bits).filter(|bits| (1..=MAX_SECURITY).contains(bits)).ok_or_else(out_of_range)
}

/// Has the prover at the far end of `transport` settle a problem, and checks its proof.
pub async fn run(
    problem: &AnyInstance,
    settings: &Settings,
    transport: &mut dyn Transport,
    host: &dyn Host,
) -> Result<Judgement, Error> {
    let security = settings.security_or(if settings.certificate { HASH_SECURITY } else { LIVE_SECURITY })?;
    let encoded = problem.encode();
    let mut request = Writer::default();
    request.integer(WIRE_VERSION);
    request.0.extend_from_slice(&encoded);

    let start_ms = host.now_ms();
    let coins = match settings.experiment() {
        Some((seed, _)) => Coins::hashing(&seed.to_le_bytes()),
        None if settings.certificate => Coins::hashing(&Certificate::header(security, &encoded)),
        None => Coins::system(),
    };
    let deadline = settings.deadline(host);
    let mut channel = Channel::live(transport, request, coins, host, &deadline);
    channel.record = settings.certificate.then(Vec::new);
    let mut judgement = judge(problem, encoded.len(), security, settings, &mut channel, start_ms).await?;
    if let Some(messages) = channel.record.as_deref().filter(|_| judgement.verdict != Verdict::Unproven) {
        judgement.certificate =
            Some(Certificate { security, problem: &encoded, messages, digest: channel.digest() }.encode());
    }
    Ok(judgement)
}

/// Checks a certificate with no prover. Returns the problem that it is about, and the verdict.
/// A certificate made for less than the settings' security is `Unproven`.
pub async fn verify_certificate(
    bytes: &[u8],
    settings: &Settings,
    host: &dyn Host,
) -> Result<(AnyInstance, Judgement), Error> {
    let least = settings.security_or(HASH_SECURITY)?;
    let deadline = settings.deadline(host);
    let certificate = Certificate::decode(bytes)?;
    let security = checked_security(certificate.security)?;
    let problem = AnyInstance::decode(certificate.problem, &settings.limits)
        .map_err(|error| error.within("the certificate"))?;

    let start_ms = host.now_ms();
    let coins = Coins::hashing(&Certificate::header(security, certificate.problem));
    let mut channel = Channel::recorded(certificate.messages, coins, host, &deadline);
    let mut judgement =
        judge(&problem, certificate.problem.len(), security, settings, &mut channel, start_ms).await?;
    let fault = if security < least {
        Some(format!("the certificate was made for {security} bits of security, and {least} are required"))
    } else if channel.finish().is_err() || channel.digest() != certificate.digest {
        Some("the certificate has been altered: its transcript does not match its digest".into())
    } else {
        None
    };
    if let Some(fault) = fault.filter(|_| judgement.verdict != Verdict::Unproven) {
        judgement.withdraw(fault);
    }
    Ok((problem, judgement))
}

async fn judge(
    problem: &AnyInstance,
    statement_bytes: usize,
    security: u32,
    settings: &Settings,
    channel: &mut Channel<'_>,
    start_ms: f64,
) -> Result<Judgement, Error> {
    let mut judgement = Judgement::open(security, statement_bytes);
    let mut path = vec![Protocol::Opening];
    let outcome = with_instance!(problem, instance => {
        settle(instance, security, settings, channel, &mut judgement, &mut path).await
    });
    if !matches!(outcome, Err(Stop::Error(_))) {
        channel.deadline().enforce()?;
    }
    if let Err(stop) = outcome {
        let cause = match stop {
            Stop::Error(error) => return Err(error),
            Stop::Failed(check) | Stop::Disproved(check, _) => {
                format!("the check \"{}\" failed", check.name())
            }
            Stop::Malformed(cause) => format!("the prover's message is not valid: {cause}"),
            Stop::GaveUp(text) => format!("the prover gave up, saying \"{text}\""),
        };
        let path: Vec<_> = path.iter().map(|protocol| protocol.name()).collect();
        judgement.reason = Some(format!("{}: {cause}", path.join(" > ")).into());
    }
    if channel.draws_from_a_hash() && settings.experiment().is_none() {
        judgement.hashed_security = Some(security);
        judgement.security_bits = judgement.security_bits.min(HASH_SECURITY.into());
    }
    let cost = &mut judgement.cost;
    cost.round_trips = channel.round_trips;
    cost.proof_bytes = channel.bytes - (cost.statement_bytes - statement_bytes);
    cost.compute_ms = channel.prover_times.compute as f64 / 1e3;
    cost.prove_ms = channel.prover_times.prove as f64 / 1e3;
    let working_ms = channel.host().now_ms() - start_ms - channel.waiting_ms;
    cost.verify_ms = (working_ms.max(0.0) * 1e3).round() / 1e3;
    Ok(judgement)
}

/// Sets the judgement's verdict, or fails and leaves it `Unproven` with the place of failure in `path`.
async fn settle<K: Field>(
    instance: &Instance<K>,
    security: u32,
    settings: &Settings,
    channel: &mut Channel<'_>,
    judgement: &mut Judgement,
    path: &mut Vec<Protocol>,
) -> Result<(), Stop> {
    if let Err(flaw) = inspect_claim(instance) {
        judgement.refute(flaw);
        return Ok(());
    }
    let (opening, result_bytes) = receive_opening(instance, &settings.limits, channel).await?;
    judgement.cost.statement_bytes += result_bytes;
    let plan = Plan::new(instance, &opening).map_err(Stop::Malformed)?;

    let budget = plan.budget();
    let field = choose_field(&instance.field, budget, security, settings)?;
    let bits = log2(&field.order());
    let achieved = bits - (budget.error.max(1) as f64).log2();
    judgement.security_bits = (achieved.min(MAX_SECURITY.into()) * 10.0).floor() / 10.0;
    channel.host().event(Event::Field { degree: field.degree(), bits });
    channel.announce(field.degree())?;

    let statements = Arc::new(plan.statements);
    channel.lend(statements.clone());

    let deadline = channel.deadline();
    let mut run = Run::new(channel, &field, deadline, budget.error, Allowance::for_result(&settings.limits));
    for statement in statements.iter() {
        match statement.verify(&field, &mut run).await {
            Ok(()) => {}
            Err(Stop::Disproved(_, reason)) if instance.claims_an_identity(&opening) => {
                let reason = match (instance.task, instance.options.right) {
                    (Task::Kernel, false) => format!("the claim times A is not zero: {reason}"),
                    (Task::Kernel, true) => "A times the claim is not zero".into(),
                    _ => reason,
                };
                judgement.refute(reason);
                return Ok(());
            }
            Err(stop) => {
                *path = run.path;
                return Err(stop);
            }
        }
    }
    channel.finish()?;

    if let Stance::Prove(result) = opening.stance {
        judgement.verdict = Verdict::Accepted;
        let mut result = result.or_else(|| instance.claim.clone());
        if let (true, Some(Answer::Matrix(form)), Some(u)) =
            (instance.options.transform, &mut result, opening.helpers.first())
        {
            let transform;
            (*form, transform) = align_transform(form, u);
            judgement.transform = Some(Answer::Matrix(transform).into());
        }
        judgement.result = result.map(AnyAnswer::from);
    } else {
        judgement.refute(plan.refutation.unwrap_or_default());
        if let Stance::Correct(truth) = opening.stance {
            judgement.correction = Some(truth.into());
        }
    }
    Ok(())
}

async fn receive_opening<K: Field>(
    instance: &Instance<K>,
    limits: &Limits,
    channel: &mut Channel<'_>,
) -> Result<(Opening<K::Elem>, usize), Stop> {
    // A unit of the limit takes at most 8 bytes, and the tags fewer than 16 units.
    let len = channel.integer().await?;
    let ceiling = opening_ceiling(instance);
    if len > ceiling.bytes {
        return Err(Stop::malformed("the opening is larger than this problem can call for"));
    }
    enforce("a coefficient count of about", (len / 8).saturating_sub(16), "result", limits.result)
        .map_err(Stop::undecodable)?;
    let len = usize::try_from(len).unwrap_or(usize::MAX);
    let allowance = &mut Allowance::for_result(limits).within(ceiling);
    let kind = instance.task.answer();
    let (opening, result_bytes) =
        channel.read(len, |reader| Opening::read(kind, &instance.field, reader, allowance)).await?;
    let summary = match opening.stance {
        Stance::Prove(Some(_)) => "a result, and an offer to prove it",
        Stance::Prove(None) => "an offer to prove the claim",
        Stance::Correct(_) => "the true result, which differs from the claim",
        Stance::Object(..) => "an objection to the claim",
    };
    channel.host().event(Event::Message { label: "opening", bytes: len, summary: summary.into() });
    Ok((opening, result_bytes))
}

/// The smallest extension that brings the error down to 2^-security and lets an honest prover succeed.
fn choose_field<K: Field>(
    base: &K,
    budget: Budget,
    security: u32,
    settings: &Settings,
) -> Result<ChallengeField<K>, Error> {
    let sound = match settings.experiment() {
        Some((_, size)) => size.into(),
        None => BigUint::from(budget.error.max(1)) << security,
    };
    ChallengeField::with_size(base, &sound.max(budget.least_size.into())).ok_or_else(|| {
        Error::input(format!(
            "{security} bits of security need too large an extension of this field; lower --security"
        ))
    })
}

fn log2(n: &BigUint) -> f64 {
    let dropped = n.bits().saturating_sub(53);
    (u64::try_from(n >> dropped).unwrap_or(1) as f64).log2() + dropped as f64
}
