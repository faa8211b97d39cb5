//! A whole run, live or from a certificate: its settings, its coins and what it cost.

use crate::instance::AnyInstance;
use crate::judgement::Judgement;
use crate::limits::Allowance;
use crate::protocol::{Protocol, Stop};
use crate::settings::{Settings, checked_security};
use crate::trial::Trial;
use crate::wire::certificate::{Certificate, HASH_SECURITY};
use crate::wire::{Channel, Coins, Writer};
use crate::{Error, Host, Task, Transport, Verdict};

const LIVE_SECURITY: u32 = 64;

/// Has the prover at the far end of `transport` settle a problem, and checks its proof.
pub async fn run(
    problem: &AnyInstance,
    settings: &Settings,
    transport: &mut dyn Transport,
    host: &dyn Host,
) -> Result<Judgement, Error> {
    let security = settings.security_or(if settings.certificate {
        HASH_SECURITY
    } else {
        LIVE_SECURITY
    })?;
    let encoded = problem.encode();
    let mut request = Writer::default();
    request.integer(problem.version());
    request.0.extend_from_slice(&encoded);

    // A prover of version 1 would refuse a request for the short Smith proof, but passes over an
    // offer.
    let offer = (problem.task() == Task::Smith).then_some(2);
    let start_ms = host.now_ms();
    let version = offer.unwrap_or(problem.version());
    let coins = match settings.experiment() {
        Some((seed, _)) => Coins::hashing(&seed.to_le_bytes()),
        None if settings.certificate => {
            Coins::hashing(&Certificate::header(version, security, &encoded))
        }
        None => Coins::system(),
    };
    let deadline = settings.deadline(host);
    let mut channel = Channel::live(transport, request, coins, host, &deadline);
    channel.offer = offer;
    channel.record = settings.certificate.then(Vec::new);
    let mut judgement = judge(
        problem,
        encoded.len(),
        security,
        settings,
        &mut channel,
        start_ms,
    )
    .await?;
    if let Some(messages) = channel
        .record
        .as_deref()
        .filter(|_| judgement.verdict != Verdict::Unproven)
    {
        judgement.certificate = Some(
            Certificate {
                version,
                security,
                problem: &encoded,
                messages,
                digest: channel.digest(),
            }
            .encode(),
        );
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
    let allowance = &mut Allowance::for_problem(&settings.limits).until(&deadline);
    let problem = AnyInstance::decode_within(certificate.problem, certificate.version, allowance)
        .map_err(|error| error.within("the certificate"))?;

    let start_ms = host.now_ms();
    let coins = Coins::hashing(&Certificate::header(
        certificate.version,
        security,
        certificate.problem,
    ));
    let mut channel = Channel::recorded(certificate.messages, coins, host, &deadline);
    let mut judgement = judge(
        &problem,
        certificate.problem.len(),
        security,
        settings,
        &mut channel,
        start_ms,
    )
    .await?;
    let fault = if security < least {
        Some(format!(
            "the certificate was made for {security} bits of security, and {least} are required"
        ))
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
    let mut trial = Trial {
        security,
        settings,
        channel,
        judgement: &mut judgement,
        path: vec![Protocol::Opening],
    };
    let outcome = match problem {
        AnyInstance::Word(instance) => trial.settle(instance).await,
        AnyInstance::Wide(instance) => trial.settle(instance).await,
        AnyInstance::Rational(instance) => trial.settle_modulo_a_prime(instance).await,
    };
    let path = trial.path;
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
            Stop::Unlucky(cause) => cause,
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
