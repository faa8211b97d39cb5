//! The prover's first message over QQ.

use std::sync::Arc;

use super::Reduction;
use crate::Error;
use crate::field::{Field, Rational, Rationals};
use crate::instance::{Answer, Instance};
use crate::limits::Allowance;
use crate::matrix::PolyMatrix;
use crate::plan::{Flaw, Opening, Stance};
use crate::poly::Poly;
use crate::wire::{Reader, Writer};

/// What the prover stands by before it knows the prime.
#[derive(Clone, Debug)]
pub enum Commitment {
    /// The claim is true, or this computed result is, with the transforms that the problem asks
    /// for.
    Prove(Option<Answer<Rational>>, Vec<Arc<PolyMatrix<Rational>>>),
    /// This is the true result, and the claim differs from it.
    Correct(Answer<Rational>),
    /// Some requirement fails.
    Object,
}

impl Commitment {
    /// Its bytes.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Writer::default();
        out.size(match self {
            Self::Prove(result, _) => result.is_some().into(),
            Self::Correct(_) => 2,
            Self::Object => 3,
        });
        if let Some(answer) = self.answer() {
            answer.write(&Rationals, &mut out);
        }
        for transform in self.transforms().iter() {
            out.matrix(&Rationals, transform);
        }
        out.0
    }

    /// Reads a commitment, and says how many of its bytes are the computed result.
    pub(crate) fn read(
        instance: &Instance<Rationals>,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<(Self, usize), Error> {
        let tag = reader.index(4)?;
        let unread = reader.0.len();
        let read = |_| Answer::read(instance.task.answer(), &Rationals, reader, allowance);
        let answer = Some(tag)
            .filter(|tag| (1..=2).contains(tag))
            .map(read)
            .transpose()?;
        let result_bytes = unread - reader.0.len();
        allowance.turn_to_helpers();
        Ok(match (tag, answer) {
            (2, Some(truth)) => (Self::Correct(truth), 0),
            (3, _) => (Self::Object, 0),
            (_, result) => {
                let transforms = (0..instance.transform_count())
                    .map(|_| reader.matrix(&Rationals, allowance).map(Arc::new));
                (
                    Self::Prove(result, transforms.collect::<Result<_, _>>()?),
                    result_bytes,
                )
            }
        })
    }

    /// The result or the correction.
    pub fn answer(&self) -> Option<&Answer<Rational>> {
        match self {
            Self::Prove(result, _) => result.as_ref(),
            Self::Correct(truth) => Some(truth),
            Self::Object => None,
        }
    }

    /// The transforms.
    pub fn transforms(&self) -> &[Arc<PolyMatrix<Rational>>] {
        if let Self::Prove(_, transforms) = self {
            transforms
        } else {
            &[]
        }
    }

    /// All of its polynomials.
    pub(crate) fn polys(&self) -> impl Iterator<Item = &Poly<Rational>> {
        let transforms = self
            .transforms()
            .iter()
            .flat_map(|transform| transform.entries());
        self.answer()
            .into_iter()
            .flat_map(Answer::polys)
            .chain(transforms)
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
                    .map(|result| reduction.answer(result))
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
