//! The binary form of a problem, which a prover receives and a certificate holds.

use super::options::{MAX_SHIFT, MAX_START};
use super::{Answer, AnyInstance, Instance, Method, Options, Ring, Task};
use crate::field::{AnyField, Rationals, from_zigzag, zigzag};
use crate::limits::Allowance;
use crate::matrix::StoredMatrix;
use crate::poly::Poly;
use crate::wire::{CONSTANT_VERSION, Codec, Encoding, Reader, Writer};
use crate::{Error, Limits, with_instance};

impl AnyInstance {
    /// The one encoding of this problem in a version that has it.
    pub fn encode(&self, version: u64) -> Vec<u8> {
        with_instance!(self, instance => instance.encode(version))
    }

    /// Reads an encoding that may be hostile, and that says it has this version.
    pub fn decode(bytes: &[u8], version: u64, limits: &Limits) -> Result<Self, Error> {
        Self::decode_within(bytes, version, &mut Allowance::for_problem(limits))
    }

    pub(crate) fn decode_within(
        bytes: &[u8],
        version: u64,
        allowance: &mut Allowance<'_>,
    ) -> Result<Self, Error> {
        let mut reader = Reader(bytes);
        let ring = Ring::read(&mut reader)?;
        let problem = match ring.field.field().clone() {
            AnyField::Word(field) => {
                Self::Word(Instance::decode(field, ring, version, reader, allowance)?)
            }
            AnyField::Wide(field) => {
                Self::Wide(Instance::decode(field, ring, version, reader, allowance)?)
            }
            AnyField::Rational => Self::Rational(Instance::decode(
                Rationals, ring, version, reader, allowance,
            )?),
        };
        if problem.version() > version {
            return Err(Error::input(format!(
                "version {version} has no such problem"
            )));
        }
        Ok(problem)
    }
}

impl<K: Encoding> Instance<K> {
    pub(crate) fn encode(&self, version: u64) -> Vec<u8> {
        let codec = &Codec::new(&self.field, version);
        let mut out = Writer::default();
        self.ring.write(&mut out);
        out.size(self.task as usize);
        write_options(&self.options, version, &mut out);
        for input in [&self.a, &self.b].iter().take(self.task.inputs().len()) {
            codec.write_matrix(input, &mut out);
        }
        out.size(self.claim.is_some().into());
        if let Some(claim) = &self.claim {
            claim.write(codec, &mut out);
        }
        let denominators = &self.denominators[..denominator_count(self.task, &self.options)];
        for poly in denominators.iter().chain(&self.quotient) {
            out.poly(&self.field, poly);
        }
        out.0
    }

    fn decode(
        field: K,
        ring: Ring,
        version: u64,
        mut reader: Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<Self, Error> {
        let (task, options) = read_task(&mut reader, version, allowance.limits())?;
        let codec = &Codec::new(&field, version);
        let a = codec.read_matrix(&mut reader, allowance)?;
        let b = if task.inputs().len() == 2 {
            codec.read_matrix(&mut reader, allowance)?
        } else {
            StoredMatrix::default()
        };
        let kind = task.stored_answer(&options);
        let claim = reader.optional(|reader| Answer::read(kind, codec, reader, allowance))?;
        let mut denominators = [Poly::one(), Poly::one()];
        for denominator in &mut denominators[..denominator_count(task, &options)] {
            *denominator = reader.poly(&field, allowance)?;
        }
        let has_quotient = task.options().contains(&"quotient") && !reader.0.is_empty();
        let quotient = has_quotient
            .then(|| reader.poly(&field, allowance))
            .transpose()?;
        reader.finish()?;
        Self {
            field,
            ring,
            task,
            options,
            a,
            b,
            denominators,
            quotient,
            claim,
        }
        .validate(allowance.limits())
    }
}

fn denominator_count(task: Task, options: &Options) -> usize {
    if options.fractions {
        task.inputs().len()
    } else {
        0
    }
}

/// Reads what stands between a problem's ring and its matrices.
pub fn read_task(
    reader: &mut Reader<'_>,
    version: u64,
    limits: &Limits,
) -> Result<(Task, Options), Error> {
    Ok((
        Task::ALL[reader.index(Task::ALL.len())?],
        read_options(reader, version, limits)?,
    ))
}

fn write_options(options: &Options, version: u64, out: &mut Writer) {
    out.size(options.method as usize);
    for flag in [options.right, options.lower, options.transform] {
        out.size(flag.into());
    }
    for count in [
        options.rank,
        options.order,
        options.shift.as_ref().map(Vec::len),
    ] {
        out.size(count.is_some().into());
        if let Some(count) = count {
            out.size(count);
        }
    }
    for &entry in options.shift.iter().flatten() {
        out.integer(zigzag(entry));
    }
    if version >= CONSTANT_VERSION {
        out.size(options.generators.into());
        out.size(options.fractions.into());
        out.integer(options.start);
    }
}

fn read_options(reader: &mut Reader<'_>, version: u64, limits: &Limits) -> Result<Options, Error> {
    let method = Method::ALL[reader.index(Method::ALL.len())?];
    let right = reader.flag()?;
    let lower = reader.flag()?;
    let transform = reader.flag()?;
    let rank = reader.optional(Reader::count)?;
    let order = reader.optional(Reader::count)?;
    let shift = reader.optional(|reader| {
        let (len, _) = Allowance::for_problem(limits).matrix(reader.integer()?, 0)?;
        let entry = |_| match reader.integer()? {
            number if number <= 2 * MAX_SHIFT as u64 => Ok(from_zigzag(number)),
            _ => Err(Error::input("an entry of the shift is too large")),
        };
        (0..len).map(entry).collect()
    })?;
    let has_more = version >= CONSTANT_VERSION;
    let generators = has_more && reader.flag()?;
    let fractions = has_more && reader.flag()?;
    let start = if has_more { reader.integer()? } else { 0 };
    if start > MAX_START {
        return Err(Error::input("the start is too large"));
    }
    Ok(Options {
        method,
        rank,
        right,
        lower,
        shift,
        order,
        transform,
        generators,
        fractions,
        start,
    })
}
