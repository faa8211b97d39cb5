//! The prover's first message.

use crate::Error;
use crate::field::{Coefficient, Element, Field};
use crate::instance::{Answer, AnswerKind};
use crate::limits::Allowance;
use crate::matrix::StoredMatrix;
use crate::poly::Poly;
use crate::wire::{CONSTANT_VERSION, Codec, Reader, Writer};

const MAX_HELPERS: usize = 6;

/// All that the prover sends over the input's field, before the challenge field is chosen.
#[derive(Clone, Debug)]
pub struct Opening<E: Coefficient> {
    /// What the prover sets out to show.
    pub stance: Stance<E>,
    /// The helper matrices that the task's protocol calls for.
    pub helpers: Vec<StoredMatrix<E>>,
}

/// What the prover sets out to show.
#[derive(Clone, Debug)]
pub enum Stance<E: Coefficient> {
    /// The claim is true, or this computed result is.
    Prove(Option<Answer<E>>),
    /// This is the true result, and the claim differs from it.
    Correct(Answer<E>),
    /// The requirement with this index fails.
    Object(usize, Evidence<E>),
}

/// Why a requirement fails.
#[derive(Clone, Debug)]
pub enum Evidence<E> {
    /// The true rank.
    Rank(usize),
    /// The true determinant.
    Determinant(Poly<E>),
    /// A common divisor, and the row of quotients.
    Divisor(Poly<E>, StoredMatrix<E>),
    /// The module has at most this rank, and the rows in question raise it.
    Separation(usize),
    /// The module's rows are independent, and this row is a combination with a denominator.
    Fraction(usize),
    /// This row leaves a nonzero remainder modulo a Popov form that contains the module.
    Remainder {
        /// The row's index.
        row: usize,
        /// The Popov form.
        form: StoredMatrix<E>,
        /// The remainder, as one row.
        remainder: StoredMatrix<E>,
    },
    /// The module takes this column to zero, and the rows in question do not. It is new in version 3.
    Annihilator(StoredMatrix<E>),
}

impl<E: Element> Opening<E> {
    /// Its bytes.
    pub fn encode(&self, codec: &Codec<'_, impl Field<Elem = E>>) -> Vec<u8> {
        let mut out = Writer::default();
        match &self.stance {
            Stance::Prove(None) => out.size(0),
            Stance::Prove(Some(result)) => {
                out.size(1);
                result.write(codec, &mut out);
            }
            Stance::Correct(truth) => {
                out.size(2);
                truth.write(codec, &mut out);
            }
            Stance::Object(index, evidence) => {
                out.size(3);
                out.size(*index);
                evidence.write(codec, &mut out);
            }
        }
        out.size(self.helpers.len());
        for helper in self.helpers.iter() {
            codec.write_matrix(helper, &mut out);
        }
        out.0
    }

    /// Reads an opening, and says how many of its bytes are the computed result.
    pub(crate) fn read(
        kind: AnswerKind,
        codec: &Codec<'_, impl Field<Elem = E>>,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<(Self, usize), Error> {
        let tag = reader.index(4)?;
        let unread = reader.0.len();
        let stance = match tag {
            0 => Stance::Prove(None),
            1 => Stance::Prove(Some(Answer::read(kind, codec, reader, allowance)?)),
            2 => Stance::Correct(Answer::read(kind, codec, reader, allowance)?),
            _ => Stance::Object(reader.count()?, Evidence::read(codec, reader, allowance)?),
        };
        let result_bytes = if tag == 1 { unread - reader.0.len() } else { 0 };
        allowance.turn_to_helpers();
        let helpers =
            (0..reader.index(MAX_HELPERS + 1)?).map(|_| codec.read_matrix(reader, allowance));
        Ok((
            Self {
                stance,
                helpers: helpers.collect::<Result<_, _>>()?,
            },
            result_bytes,
        ))
    }
}

impl<E: Element> Evidence<E> {
    fn write(&self, codec: &Codec<'_, impl Field<Elem = E>>, out: &mut Writer) {
        let mut numbers = |numbers: &[usize]| numbers.iter().for_each(|&number| out.size(number));
        match self {
            Self::Rank(rank) => numbers(&[0, *rank]),
            Self::Determinant(determinant) => {
                numbers(&[1]);
                out.poly(codec.field, determinant);
            }
            Self::Divisor(divisor, quotients) => {
                numbers(&[2]);
                out.poly(codec.field, divisor);
                codec.write_matrix(quotients, out);
            }
            Self::Separation(rank) => numbers(&[3, *rank]),
            Self::Fraction(row) => numbers(&[4, *row]),
            Self::Remainder {
                row,
                form,
                remainder,
            } => {
                numbers(&[5, *row]);
                codec.write_matrix(form, out);
                codec.write_matrix(remainder, out);
            }
            Self::Annihilator(column) => {
                numbers(&[6]);
                codec.write_matrix(column, out);
            }
        }
    }

    fn read(
        codec: &Codec<'_, impl Field<Elem = E>>,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<Self, Error> {
        let kinds = if codec.version >= CONSTANT_VERSION {
            7
        } else {
            6
        };
        Ok(match reader.index(kinds)? {
            0 => Self::Rank(reader.count()?),
            1 => Self::Determinant(reader.poly(codec.field, allowance)?),
            2 => Self::Divisor(
                reader.poly(codec.field, allowance)?,
                codec.read_matrix(reader, allowance)?,
            ),
            3 => Self::Separation(reader.count()?),
            4 => Self::Fraction(reader.count()?),
            6 => Self::Annihilator(codec.read_matrix(reader, allowance)?),
            _ => Self::Remainder {
                row: reader.count()?,
                form: codec.read_matrix(reader, allowance)?,
                remainder: codec.read_matrix(reader, allowance)?,
            },
        })
    }
}
