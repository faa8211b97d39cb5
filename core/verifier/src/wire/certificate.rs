//! The certificate file: a problem, and what the prover said when the challenges were hashes.

use super::{Reader, Writer};
use crate::Error;

const MAGIC: &[u8] = b"\x89PCERT\r\n";
const NEWEST_VERSION: u64 = 3;
/// The bits of security that BLAKE3 gives, which is also the default for a certificate.
pub const HASH_SECURITY: u32 = 128;

/// The parts of a certificate, none of them checked yet.
#[derive(Debug)]
pub struct Certificate<'a> {
    /// The version of the format.
    pub version: u64,
    /// The security level that the challenge field was chosen for.
    pub security: u32,
    /// The encoded problem.
    pub problem: &'a [u8],
    /// The prover's messages, end to end.
    pub messages: &'a [u8],
    /// The transcript's final hash. It ties even a proof without challenges to its problem.
    pub digest: [u8; 32],
}

impl<'a> Certificate<'a> {
    /// The start of the file, which is also the start of the transcript.
    pub fn header(version: u64, security: u32, problem: &[u8]) -> Vec<u8> {
        let mut out = Writer(MAGIC.to_vec());
        out.integer(version);
        out.integer(security.into());
        out.blob(problem);
        out.0
    }

    /// The file.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Writer(Self::header(self.version, self.security, self.problem));
        out.blob(self.messages);
        out.0.extend(self.digest);
        out.0
    }

    /// Splits a file into its parts.
    pub fn decode(bytes: &'a [u8]) -> Result<Self, Error> {
        let body = bytes
            .strip_prefix(MAGIC)
            .ok_or_else(|| Error::input("this is not a polycert certificate"))?;
        let mut reader = Reader(body);
        let version = reader.integer().map_err(as_damage)?;
        if !(1..=NEWEST_VERSION).contains(&version) {
            return Err(Error::input(format!(
                "certificate format {version} needs a newer polycert"
            )));
        }
        Self::decode_parts(version, reader).map_err(as_damage)
    }

    fn decode_parts(version: u64, mut reader: Reader<'a>) -> Result<Self, Error> {
        let security = reader.index(1 << 16)? as u32;
        let problem = reader.blob()?;
        let messages = reader.blob()?;
        let mut digest = [0; 32];
        digest.copy_from_slice(reader.take(32)?);
        reader.finish().map(|()| Self {
            version,
            security,
            problem,
            messages,
            digest,
        })
    }
}

/// Nobody types a certificate, so one that cannot be read is damaged.
pub(crate) fn as_damage(error: Error) -> Error {
    match error {
        Error::Input { message, .. } => {
            Error::input(format!("the certificate is damaged: {message}"))
        }
        other => other.within("the certificate"),
    }
}
