//! Where challenges come from: the system's generator, or a hash of the transcript.

use num_bigint::BigUint;

use crate::Error;
use crate::field::{Field, low_mask};

const BLOCK: usize = 512;

/// A source of challenges.
pub struct Coins {
    /// Absent when the coins come from the system.
    transcript: Option<blake3::Hasher>,
    stream: Option<blake3::OutputReader>,
    block: [u8; BLOCK],
    used: usize,
}

impl Coins {
    /// Coins from `getrandom`.
    pub fn system() -> Self {
        Self {
            transcript: None,
            stream: None,
            block: [0; BLOCK],
            used: BLOCK,
        }
    }

    /// Fiat-Shamir coins: a function of `instance` and of all that is absorbed afterwards.
    pub fn hashing(instance: &[u8]) -> Self {
        let mut transcript = blake3::Hasher::new_derive_key("polycert 1 certificate transcript");
        transcript.update(instance);
        Self {
            transcript: Some(transcript),
            ..Self::system()
        }
    }

    /// Whether these are Fiat-Shamir coins.
    pub fn are_hashed(&self) -> bool {
        self.transcript.is_some()
    }

    /// Takes note of a message. Coins tossed before it arrived are never used after it.
    pub fn absorb(&mut self, message: &[u8]) {
        self.stream = None;
        self.used = BLOCK;
        if let Some(transcript) = &mut self.transcript {
            transcript.update(message);
        }
    }

    /// Uniform elements.
    pub fn draw<L: Field>(&mut self, field: &L, count: usize) -> Result<Vec<L::Elem>, Error> {
        self.with_words(|next_word| (0..count).map(|_| field.random(next_word)).collect())
    }

    /// A uniform integer below 2^bits.
    pub fn draw_integer(&mut self, bits: u64) -> Result<BigUint, Error> {
        let bytes = self.with_words(|next_word| {
            let words = (0..bits)
                .step_by(64)
                .map(|start| next_word() & low_mask((bits - start) as usize));
            words.flat_map(u64::to_le_bytes).collect::<Vec<u8>>()
        });
        bytes.map(|bytes| BigUint::from_bytes_le(&bytes))
    }

    fn with_words<T>(
        &mut self,
        sample: impl FnOnce(&mut dyn FnMut() -> u64) -> T,
    ) -> Result<T, Error> {
        let mut outcome = Ok(());
        let sampled = sample(&mut || {
            if self.used == BLOCK {
                outcome = outcome.clone().and(self.refill());
            }
            self.used += 8;
            if outcome.is_ok() {
                u64::from_le_bytes(self.block.as_chunks().0[self.used / 8 - 1])
            } else {
                0
            }
        });
        outcome.map(|()| sampled)
    }

    /// A hash of everything absorbed.
    pub fn digest(&self) -> [u8; 32] {
        self.transcript
            .as_ref()
            .map_or([0; 32], |transcript| transcript.finalize().into())
    }

    fn refill(&mut self) -> Result<(), Error> {
        self.used = 0;
        let Some(transcript) = &mut self.transcript else {
            return getrandom::fill(&mut self.block)
                .map_err(|cause| Error::Entropy(cause.to_string()));
        };
        let stream = self.stream.get_or_insert_with(|| {
            // The hash is rekeyed, so that even an empty message leads to fresh coins.
            let mut stream = transcript.finalize_xof();
            let mut key = [0; 32];
            stream.fill(&mut key);
            *transcript = blake3::Hasher::new_keyed(&key);
            stream
        });
        stream.fill(&mut self.block);
        Ok(())
    }
}
