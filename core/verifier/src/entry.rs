//! A whole run, live or from a certificate: its settings, its coins and what it cost.

use crate::argument::Argument;
use crate::conclusion::{Conclusion, Cost};
use crate::instance::AnyInstance;
use crate::limits::Allowance;
use crate::plan::inspect_claim;
use crate::protocol::{Protocol, Stop};
use crate::settings::{Settings, checked_security};
use crate::wire::certificate::{Certificate, HASH_SECURITY, as_damage};
use crate::wire::{CONSTANT_VERSION, Channel, Coins, Writer};
use crate::{Error, Host, Task, Transport, Verdict, with_instance};

const LIVE_SECURITY: u32 = 64;

/// Has the prover at the far end of `transport` settle a problem, and checks its proof.
pub async fn run(
    problem: &AnyInstance,
    settings: &Settings,
    transport: &mut dyn Transport,
    host: &dyn Host,
) -> Result<Conclusion, Error> {
    let usual = if settings.certificate {
        HASH_SECURITY
    } else {
        LIVE_SECURITY
    };
    let security = settings.security_or(usual)?;
    let spoken = choose_version(problem, transport).await?;
    let encoded = problem.encode(spoken);
    let mut request = Writer::default();
    request.integer(spoken);
    request.0.extend_from_slice(&encoded);

    // A prover of version 1 would refuse a request for the short Smith proof, but passes over an
    // offer.
    let offer = (problem.task() == Task::Smith && spoken == 1).then_some(2);
    let start_ms = host.now_ms();
    let version = offer.unwrap_or(spoken);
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
    let mut conclusion = conclude(
        problem,
        encoded.len(),
        (version, security),
        settings,
        &mut channel,
        start_ms,
    )
    .await?;
    if let Some(messages) = &channel.record
        && conclusion.verdict != Verdict::Unproven
    {
        let certificate = Certificate {
            version,
            security,
            problem: &encoded,
            messages,
            digest: channel.digest(),
        };
        conclusion.certificate = Some(certificate.encode());
    }
    Ok(conclusion)
}

/// The oldest version that has the problem, unless the problem gains from a later one that the
/// prover speaks.
async fn choose_version(
    problem: &AnyInstance,
    transport: &mut dyn Transport,
) -> Result<u64, Error> {
    let could_gain =
        with_instance!(problem, instance => instance.a.is_constant() || instance.has_a_pencil());
    if !could_gain || problem.version() == CONSTANT_VERSION {
        return Ok(problem.version());
    }
    let needs_no_prover = with_instance!(problem, instance => inspect_claim(instance).is_err());
    Ok(
        if needs_no_prover || transport.version().await? >= CONSTANT_VERSION {
            CONSTANT_VERSION
        } else {
            problem.version()
        },
    )
}

/// Checks a certificate with no prover. Returns the problem that it is about, and the verdict.
/// A certificate made for less than the settings' security is `Unproven`.
pub async fn verify_certificate(
    bytes: &[u8],
    settings: &Settings,
    host: &dyn Host,
) -> Result<(AnyInstance, Conclusion), Error> {
    let least = settings.security_or(HASH_SECURITY)?;
    let deadline = settings.deadline(host);
    let certificate = Certificate::decode(bytes)?;
    let security = checked_security(certificate.security)?;
    let allowance = &mut Allowance::for_problem(&settings.limits).until(&deadline);
    let problem = AnyInstance::decode_within(certificate.problem, certificate.version, allowance)
        .map_err(as_damage)?;

    let start_ms = host.now_ms();
    let coins = Coins::hashing(&Certificate::header(
        certificate.version,
        security,
        certificate.problem,
    ));
    let mut channel = Channel::recorded(certificate.messages, coins, host, &deadline);
    let mut conclusion = conclude(
        &problem,
        certificate.problem.len(),
        (certificate.version, security),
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
    if let Some(fault) = fault.filter(|_| conclusion.verdict != Verdict::Unproven) {
        conclusion.withdraw(fault);
    }
    Ok((problem, conclusion))
}

async fn conclude(
    problem: &AnyInstance,
    statement_bytes: usize,
    (version, security): (u64, u32),
    settings: &Settings,
    channel: &mut Channel<'_>,
    start_ms: f64,
) -> Result<Conclusion, Error> {
    let mut conclusion = Conclusion::open(security, statement_bytes);
    let mut argument = Argument {
        version,
        security,
        settings,
        channel,
        conclusion: &mut conclusion,
        path: vec![Protocol::Opening],
    };
    let outcome = match problem {
        AnyInstance::Word(instance) => argument.settle(instance).await,
        AnyInstance::Wide(instance) => argument.settle(instance).await,
        AnyInstance::Rational(instance) if instance.is_about_a_lattice() => {
            argument.settle_lattice(instance).await
        }
        AnyInstance::Rational(instance) => argument.settle_modulo_a_prime(instance).await,
    };
    let path = argument.path;
    if !matches!(outcome, Err(Stop::Error(_))) {
        channel.deadline().enforce()?;
    }
    if let Err(stop) = outcome {
        conclusion.reason = Some(why_unproven(stop, &path)?.into());
    }
    if channel.draws_from_a_hash() && settings.experiment().is_none() {
        conclusion.hashed_security = Some(security);
        conclusion.security_bits = conclusion.security_bits.min(HASH_SECURITY.into());
    }
    tally(&mut conclusion.cost, channel, statement_bytes, start_ms);
    Ok(conclusion)
}

/// What stopped the proofs within these protocols, unless it was an error and so no verdict.
fn why_unproven(stop: Stop, path: &[Protocol]) -> Result<String, Error> {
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
    Ok(format!("{}: {cause}", path.join(" > ")))
}

/// `statement_bytes` are those of the problem alone.
fn tally(cost: &mut Cost, channel: &Channel<'_>, statement_bytes: usize, start_ms: f64) {
    cost.round_trips = channel.round_trips;
    cost.proof_bytes = channel.bytes - (cost.statement_bytes - statement_bytes);
    cost.compute_ms = channel.prover_times.compute as f64 / 1e3;
    cost.prove_ms = channel.prover_times.prove as f64 / 1e3;
    let working_ms = channel.host().now_ms() - start_ms - channel.waiting_ms;
    cost.verify_ms = (working_ms.max(0.0) * 1e3).round() / 1e3;
}
