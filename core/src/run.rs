//! The two ways to a report: a live prover, or a certificate.

use crate::names::make_plain;
use crate::{Error, Host, Problem, Report, Settings, Transport};

/// Has the prover at the far end of `transport` settle a problem, and checks its proof.
pub async fn run(
    problem: &Problem,
    settings: &Settings,
    transport: &mut dyn Transport,
    host: &dyn Host,
) -> Result<Report, Error> {
    let conclusion = polycert_verifier::run(&problem.instance, settings, transport, host).await?;
    Ok(Report::new(problem, conclusion, &settings.limits))
}

/// Checks a certificate with no prover. Returns the problem that it is about, and the verdict.
/// A certificate made for less than the settings' security is `Unproven`.
pub async fn verify_certificate(
    bytes: &[u8],
    settings: &Settings,
    host: &dyn Host,
) -> Result<(Problem, Report), Error> {
    verify_certificate_for(None, bytes, settings, host).await
}

/// The same, but a certificate about anything other than the `expected` problem is `Unproven`, and
/// one about that problem is shown in its names.
#[doc(hidden)]
pub async fn verify_certificate_for(
    expected: Option<&Problem>,
    bytes: &[u8],
    settings: &Settings,
    host: &dyn Host,
) -> Result<(Problem, Report), Error> {
    let (instance, mut conclusion) =
        polycert_verifier::verify_certificate(bytes, settings, host).await?;
    let mut problem = Problem::from(instance);
    if let Some(expected) = expected.filter(|&expected| *expected == problem) {
        problem = expected.clone();
    } else {
        problem
            .notes
            .extend(make_plain(problem.instance.ring_mut()));
        if let Some(expected) = expected {
            problem.notes.extend_from_slice(&expected.notes);
            conclusion.withdraw(format!(
                "the certificate is about another problem ({})",
                problem.summary()
            ));
        }
    }
    let report = Report::new(&problem, conclusion, &settings.limits);
    Ok((problem, report))
}
