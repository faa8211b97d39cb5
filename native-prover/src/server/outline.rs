//! The sizes of a request, read without storing a coefficient. Only a worker decodes the whole of
//! it.

use std::fmt;

use polycert_core::blackbox::Shape;
use polycert_core::field::{AnyField, Coefficient, Field, Rational, Wide};
use polycert_core::instance::{Options, Ring, read_task};
use polycert_core::limits::Allowance;
use polycert_core::matrix::Table;
use polycert_core::wire::{CONSTANT_VERSION, Form, Reader, packed_len, read_indices};
use polycert_core::{AnswerKind, Error, Limits, Task};

use crate::job::problem_in;

pub struct Outline {
    pub version: u64,
    pub ring: Ring,
    pub task: Task,
    pub options: Options,
    /// The inputs, and then the matrix in the claim, if it has one.
    pub matrices: Vec<Shape>,
    /// Those of the matrices, in all.
    pub coefficients: u64,
    /// The memory that a coefficient takes.
    pub coefficient_bytes: usize,
    /// The bits of an entry, if the problem consists of packed constant matrices.
    pub packed_bits: Option<usize>,
    /// Whether a matrix has the sparse form.
    pub is_sparse: bool,
}

impl Outline {
    pub fn read(request: &[u8], limits: &Limits) -> Result<Self, Error> {
        let (version, problem) = problem_in(request)?;
        let mut reader = Reader(problem);
        let ring = Ring::read(&mut reader)?;
        let (task, options) = read_task(&mut reader, version, limits)?;
        let field = ring.field.field().clone();
        let outline = Self {
            version,
            ring,
            task,
            options,
            matrices: Vec::new(),
            coefficients: 0,
            coefficient_bytes: 0,
            packed_bits: None,
            is_sparse: false,
        };
        let allowance = &mut Allowance::for_problem(limits);
        match field {
            AnyField::Word(field) => {
                outline.with_matrices::<u64>(Some(field.bits()), reader, allowance)
            }
            AnyField::Wide(field) => {
                outline.with_matrices::<Wide>(Some(field.bits()), reader, allowance)
            }
            // Its proof runs over a wide field.
            AnyField::Rational => outline
                .with_matrices::<Rational>(None, reader, allowance)
                .map(|outline| Self {
                    coefficient_bytes: size_of::<Wide>(),
                    ..outline
                }),
        }
    }

    /// A coefficient has this many bits, or is a rational.
    fn with_matrices<E: Coefficient>(
        mut self,
        bits: Option<usize>,
        mut reader: Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<Self, Error> {
        self.coefficient_bytes = 8 * E::UNITS;
        self.packed_bits = Some(Table::slot_bits(bits.unwrap_or(Wide::BITS / 2)));
        for _ in self.task.inputs() {
            self.add_matrix::<E>(bits, &mut reader, allowance)?;
        }
        let has_claim = reader.flag()?;
        if has_claim
            && matches!(
                self.task.answer(),
                AnswerKind::Matrix | AnswerKind::Solution | AnswerKind::Factors
            )
        {
            self.add_matrix::<E>(bits, &mut reader, allowance)?;
        }
        if self.task.options().contains(&"quotient") && !reader.0.is_empty() {
            self.packed_bits = None;
        }
        Ok(self)
    }

    fn add_matrix<E: Coefficient>(
        &mut self,
        bits: Option<usize>,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<(), Error> {
        let [rows, cols] = [reader.integer()?, reader.integer()?];
        let form = if self.version >= CONSTANT_VERSION {
            Form::read(reader)?
        } else {
            Form::Polynomial
        };
        if form == Form::Sparse {
            return self.add_sparse::<E>([rows, cols], bits, reader, allowance);
        }
        let (rows, cols) = allowance.matrix(rows, cols)?;
        if form == Form::Constant {
            for _ in 0..rows {
                skip_coefficients(cols, bits, reader)?;
            }
            self.coefficients += (rows * cols) as u64;
            self.matrices.push(Shape::constant(rows, cols));
            return Ok(());
        }
        self.packed_bits = None;
        let mut by_row = vec![0; rows];
        let mut by_column = vec![0; cols];
        let mut count = 0;
        for longest_in_row in &mut by_row {
            for longest_in_column in &mut by_column {
                let len = allowance.polynomial::<E>(reader.integer()?)?;
                *longest_in_row = len.max(*longest_in_row);
                *longest_in_column = len.max(*longest_in_column);
                count += len;
            }
        }
        skip_coefficients(count, bits, reader)?;
        self.coefficients += count as u64;
        self.matrices.push(Shape::with_lengths(&by_row, &by_column));
        Ok(())
    }

    fn add_sparse<E: Coefficient>(
        &mut self,
        [rows, cols]: [u64; 2],
        bits: Option<usize>,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<(), Error> {
        let count = reader.count()?;
        let shape = allowance.sparse_matrix(rows, cols, count)?;
        read_indices(count, rows * cols, reader)?;
        let mut coefficients = count;
        let mut longest = 1;
        if !reader.flag()? {
            coefficients = 0;
            for _ in 0..count {
                let len = allowance.polynomial::<E>(reader.integer()?)?;
                coefficients += len;
                longest = len.max(longest);
            }
        }
        skip_coefficients(coefficients, bits, reader)?;
        self.is_sparse = true;
        self.coefficients += coefficients as u64;
        self.matrices
            .push(Shape::new(shape[0], shape[1], longest as u64 - 1));
        Ok(())
    }
}

fn skip_coefficients(
    count: usize,
    bits: Option<usize>,
    reader: &mut Reader<'_>,
) -> Result<(), Error> {
    match bits {
        Some(bits) => reader.take(packed_len(count, bits)).map(drop),
        None => (0..count).try_for_each(|_| reader.rational_parts().map(drop)),
    }
}

/// For the log.
impl fmt::Display for Outline {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let describe = |(name, shape): (&&str, &Shape)| {
            format!(
                "{name} {}x{} (degree at most {})",
                shape.rows, shape.cols, shape.degree
            )
        };
        let inputs = self.task.inputs().iter().zip(&self.matrices).map(describe);
        let parts: Vec<_> = inputs
            .chain(self.options.order.map(|order| format!("order {order}")))
            .collect();
        write!(
            out,
            "{} over {}: {}",
            self.task.name(),
            self.ring.field.name(),
            parts.join(", ")
        )
    }
}
