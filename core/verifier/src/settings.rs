//! How to run the verifier.

use crate::deadline::Deadline;
use crate::{Error, Host, Limits};

/// Beyond this, the challenge field might not fit an element.
pub(crate) const MAX_SECURITY: u32 = 256;
/// The timeout where the settings give none.
pub const DEFAULT_TIMEOUT_MS: f64 = 3_600_000.0;

/// How to run the verifier.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The least security in bits, from 1 to 256. The default is 64 live and 128 for a
    /// certificate.
    pub security: Option<u32>,
    /// Draw the challenges from a hash, and put a certificate in the report.
    pub certificate: bool,
    /// Bounds on what is read.
    pub limits: Limits,
    /// Give up after this many milliseconds, whether waiting for the prover or computing. The
    /// default is an hour.
    pub timeout_ms: Option<f64>,
    /// For measuring soundness only: seeded challenges, from the smallest field that has this many
    /// elements and keeps an honest prover successful. Over QQ, the size is that of the prime in
    /// bits.
    #[cfg(feature = "experiment")]
    pub experiment: Option<(u64, u64)>,
}

impl Settings {
    pub(crate) fn security_or(&self, default: u32) -> Result<u32, Error> {
        checked_security(self.security.unwrap_or(default))
    }

    pub(crate) fn deadline<'a>(&self, host: &'a dyn Host) -> Deadline<'a> {
        Deadline::after(self.timeout_ms.unwrap_or(DEFAULT_TIMEOUT_MS), host)
    }

    pub(crate) fn experiment(&self) -> Option<(u64, u64)> {
        #[cfg(feature = "experiment")]
        return self.experiment;
        #[cfg(not(feature = "experiment"))]
        None
    }
}

pub(crate) fn checked_security(bits: u32) -> Result<u32, Error> {
    if !(1..=MAX_SECURITY).contains(&bits) {
        return Err(Error::input(format!(
            "--security must be from 1 to the fixed limit of {MAX_SECURITY}, not {bits}"
        )));
    }
    Ok(bits)
}
