//! The two ways to a report: a live prover, or a certificate.

use crate::{Error, Host, Problem, Report, Settings, Transport};

/// Has the prover at the far end of `transport` settle a problem, and checks its proof.
pub async fn run(
    problem: &Problem,
    settings: &Settings,
    transport: &mut dyn Transport,
    host: &dyn Host,
) -> Result<Report, Error> {
    let judgement = polycert_verifier::run(&problem.instance, settings, transport, host).await?;
    Ok(Report::new(problem, judgement))
}

/// Checks a certificate with no prover. Returns the problem that it is about, and the verdict.
/// A certificate made for less than the settings' security is `Unproven`.
pub async fn verify_certificate(
    bytes: &[u8],
    settings: &Settings,
    host: &dyn Host,
) -> Result<(Problem, Report), Error> {
    let (instance, judgement) = polycert_verifier::verify_certificate(bytes, settings, host).await?;
    let problem = Problem::from(instance);
    let report = Report::new(&problem, judgement);
    Ok((problem, report))
}
