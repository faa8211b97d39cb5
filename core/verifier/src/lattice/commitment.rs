//! The prover's first message about a lattice. Nothing else is ever sent over ZZ.

use super::Integers;
use crate::Error;
use crate::field::{Rational, Rationals};
use crate::instance::{Answer, AnswerKind};
use crate::limits::Allowance;
use crate::wire::{CONSTANT_VERSION, Codec, Reader, Writer};

/// Two inclusions, with all their compressions, take fewer.
const MAX_HELPERS: usize = 256;

/// The first integer of a commitment.
const CLAIM_IS_TRUE: usize = 0;
const RESULT: usize = 1;
const CORRECTION: usize = 2;
const OBJECTION: usize = 3;

const CODEC: Codec<'static, Rationals> = Codec {
    field: &Rationals,
    version: CONSTANT_VERSION,
};

/// What the prover stands by before it knows the prime.
#[derive(Clone, Debug)]
pub struct Commitment {
    /// What it sets out to show.
    pub stance: Stance,
    /// In the order in which the plan asks for them. A number is a 1x1 matrix.
    pub helpers: Vec<Integers>,
}

/// What the prover sets out to show.
#[derive(Clone, Debug)]
pub enum Stance {
    /// The claim is true, or this computed result is.
    Prove(Option<Answer<Rational>>),
    /// This is the true result, and the claim differs from it.
    Correct(Answer<Rational>),
    /// The requirement with this index fails. The helpers are the evidence.
    Object(usize),
}

impl Commitment {
    /// Its bytes.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Writer::default();
        match &self.stance {
            Stance::Prove(None) => out.size(CLAIM_IS_TRUE),
            Stance::Prove(Some(result)) => {
                out.size(RESULT);
                result.write(&CODEC, &mut out);
            }
            Stance::Correct(truth) => {
                out.size(CORRECTION);
                truth.write(&CODEC, &mut out);
            }
            Stance::Object(index) => {
                out.size(OBJECTION);
                out.size(*index);
            }
        }
        out.size(self.helpers.len());
        for helper in &self.helpers {
            CODEC.write_matrix(helper, &mut out);
        }
        out.0
    }

    /// Reads a commitment, and says how many of its bytes are the computed result.
    pub(crate) fn read(
        kind: AnswerKind,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<(Self, usize), Error> {
        let tag = reader.index(OBJECTION + 1)?;
        let unread = reader.0.len();
        let stance = match tag {
            CLAIM_IS_TRUE => Stance::Prove(None),
            RESULT => Stance::Prove(Some(Answer::read(kind, &CODEC, reader, allowance)?)),
            CORRECTION => Stance::Correct(Answer::read(kind, &CODEC, reader, allowance)?),
            _ => Stance::Object(reader.count()?),
        };
        let result_bytes = if tag == RESULT {
            unread - reader.0.len()
        } else {
            0
        };
        allowance.turn_to_helpers();
        let mut helpers = Vec::new();
        for _ in 0..reader.index(MAX_HELPERS + 1)? {
            helpers.push(CODEC.read_matrix(reader, allowance)?);
        }
        Ok((Self { stance, helpers }, result_bytes))
    }

    /// All that it holds, as matrices.
    pub(crate) fn matrices(&self) -> Vec<Integers> {
        self.answer()
            .and_then(Answer::as_matrix)
            .into_iter()
            .chain(self.helpers.iter().cloned())
            .collect()
    }

    /// The result or the correction.
    pub fn answer(&self) -> Option<&Answer<Rational>> {
        match &self.stance {
            Stance::Prove(result) => result.as_ref(),
            Stance::Correct(truth) => Some(truth),
            Stance::Object(_) => None,
        }
    }
}
