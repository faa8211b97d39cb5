//! The prover's first message over QQ.

use super::Reduction;
use crate::Error;
use crate::field::{Field, Rational, Rationals};
use crate::instance::{Answer, Instance};
use crate::limits::Allowance;
use crate::matrix::StoredMatrix;
use crate::plan::{Flaw, Opening, Stance};
use crate::wire::{Codec, Reader, Writer};

/// The first integer of a commitment.
const CLAIM_IS_TRUE: usize = 0;
const RESULT: usize = 1;
const CORRECTION: usize = 2;
const OBJECTION: usize = 3;

/// What the prover stands by before it knows the prime.
#[derive(Clone, Debug)]
pub enum Commitment {
    /// The claim is true, or this computed result is, with the transforms that the problem asks
    /// for.
    Prove(Option<Answer<Rational>>, Vec<StoredMatrix<Rational>>),
    /// This is the true result, and the claim differs from it.
    Correct(Answer<Rational>),
    /// Some requirement fails.
    Object,
}

impl Commitment {
    /// Its bytes.
    pub fn encode(&self, version: u64) -> Vec<u8> {
        let codec = &Codec::new(&Rationals, version);
        let mut out = Writer::default();
        out.size(match self {
            Self::Prove(None, _) => CLAIM_IS_TRUE,
            Self::Prove(Some(_), _) => RESULT,
            Self::Correct(_) => CORRECTION,
            Self::Object => OBJECTION,
        });
        if let Some(answer) = self.answer() {
            answer.write(codec, &mut out);
        }
        for transform in self.transforms().iter() {
            codec.write_matrix(transform, &mut out);
        }
        out.0
    }

    /// Reads a commitment, and says how many of its bytes are the computed result.
    pub(crate) fn read(
        instance: &Instance<Rationals>,
        version: u64,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<(Self, usize), Error> {
        let codec = &Codec::new(&Rationals, version);
        let tag = reader.index(OBJECTION + 1)?;
        let unread = reader.0.len();
        let kind = instance.stored_answer();
        let result = match tag {
            CLAIM_IS_TRUE => None,
            RESULT => Some(Answer::read(kind, codec, reader, allowance)?),
            CORRECTION => {
                let truth = Answer::read(kind, codec, reader, allowance)?;
                return Ok((Self::Correct(truth), 0));
            }
            _ => return Ok((Self::Object, 0)),
        };
        let result_bytes = unread - reader.0.len();
        allowance.turn_to_helpers();
        let mut transforms = Vec::new();
        for _ in 0..instance.transform_count() {
            transforms.push(codec.read_matrix(reader, allowance)?);
        }
        Ok((Self::Prove(result, transforms), result_bytes))
    }

    /// The result or the correction.
    pub fn answer(&self) -> Option<&Answer<Rational>> {
        match self {
            Self::Prove(result, _) => result.as_ref(),
            Self::Correct(truth) => Some(truth),
            Self::Object => None,
        }
    }

    /// All that it holds, as matrices.
    pub(crate) fn matrices(&self) -> Vec<StoredMatrix<Rational>> {
        self.answer()
            .and_then(Answer::as_matrix)
            .into_iter()
            .chain(self.transforms().iter().cloned())
            .collect()
    }

    /// The transforms.
    pub fn transforms(&self) -> &[StoredMatrix<Rational>] {
        if let Self::Prove(_, transforms) = self {
            transforms
        } else {
            &[]
        }
    }

    /// Its image as the start of an opening, or as none for an objection. It fails if the prime
    /// divides a denominator.
    pub fn image<K: Field>(
        &self,
        reduction: &mut Reduction<'_, K>,
    ) -> Result<Option<Opening<K::Elem>>, Flaw> {
        let stance = match self {
            Self::Prove(result, _) => Stance::Prove(
                result
                    .as_ref()
                    .map(|result| match result {
                        Answer::Matrix(matrix) => {
                            reduction.in_little_room(matrix).map(Answer::Matrix)
                        }
                        _ => reduction.answer(result),
                    })
                    .transpose()?,
            ),
            Self::Correct(truth) => Stance::Correct(reduction.answer(truth)?),
            Self::Object => return Ok(None),
        };
        let helpers = self
            .transforms()
            .iter()
            .map(|transform| reduction.matrix(transform));
        Ok(Some(Opening {
            stance,
            helpers: helpers.collect::<Result<_, _>>()?,
        }))
    }
}
