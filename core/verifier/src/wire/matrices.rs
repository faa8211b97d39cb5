//! The encoding of a matrix, which depends on the version of the format.

use super::{Encoding, Reader, Writer, sparse};
use crate::Error;
use crate::field::Field;
use crate::limits::{Allowance, WIDEST_PACKED_ZERO};
use crate::matrix::{ConstantMatrix, PolyMatrix, StoredMatrix, Table};

/// The version that packs constant matrices, and has the proofs that are made for them.
pub const CONSTANT_VERSION: u64 = 3;

/// How a matrix is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The coefficients of each entry. One entry has a positive degree.
    Polynomial,
    /// Each entry of a constant matrix.
    Constant,
    /// The entries that are not zero.
    Sparse,
}

impl Form {
    /// Reads its number.
    pub fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        Ok([Self::Polynomial, Self::Constant, Self::Sparse][reader.index(3)?])
    }
}

/// How the values of one field are written in one version.
#[derive(Debug)]
pub struct Codec<'a, K> {
    /// The field.
    pub field: &'a K,
    /// The version.
    pub version: u64,
}

impl<'a, K: Encoding> Codec<'a, K> {
    /// That of this field and this version.
    pub fn new(field: &'a K, version: u64) -> Self {
        Self { field, version }
    }

    /// A matrix: its shape, the length of each entry, then all coefficients. From version 3 on, its
    /// [`Form`] follows the shape.
    pub fn write_matrix(&self, matrix: &StoredMatrix<K::Elem>, out: &mut Writer) {
        out.size(matrix.rows());
        out.size(matrix.cols());
        if self.version >= CONSTANT_VERSION {
            let form = self.form_of(matrix);
            out.size(form as usize);
            match form {
                Form::Polynomial => {}
                Form::Constant => return self.field.write_constants(&matrix.constants(), out),
                Form::Sparse => return sparse::write(self.field, &matrix.sparse(), out),
            }
        }
        let matrix = matrix.polynomials();
        for entry in matrix.entries() {
            out.size(entry.len());
        }
        self.field.write(matrix.entries(), out);
    }

    fn form_of(&self, matrix: &StoredMatrix<K::Elem>) -> Form {
        match matrix {
            StoredMatrix::Sparse(_) => Form::Sparse,
            _ if !matrix.is_constant() => Form::Polynomial,
            _ if self.field.zero_bits() > WIDEST_PACKED_ZERO && matrix.is_mostly_zero() => {
                Form::Sparse
            }
            _ => Form::Constant,
        }
    }

    /// See [`Self::write_matrix`].
    pub fn read_matrix(
        &self,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<StoredMatrix<K::Elem>, Error> {
        let [rows, cols] = [reader.integer()?, reader.integer()?];
        let has_form = self.version >= CONSTANT_VERSION;
        let form = if has_form {
            Form::read(reader)?
        } else {
            Form::Polynomial
        };
        if form == Form::Sparse {
            return Ok(sparse::read(self.field, [rows, cols], reader, allowance)?.into());
        }
        let (rows, cols) = allowance.matrix(rows, cols)?;
        if form == Form::Constant {
            return Ok(self
                .field
                .read_constants([rows, cols], reader, allowance)?
                .into());
        }
        let lengths = (0..rows * cols).map(|_| allowance.polynomial::<K::Elem>(reader.integer()?));
        let lengths: Vec<usize> = lengths.collect::<Result<_, _>>()?;
        if has_form && lengths.iter().all(|&len| len <= 1) {
            return Err(Error::input("a constant matrix is not packed"));
        }
        let entries = self.field.read(&lengths, reader, allowance)?;
        Ok(PolyMatrix::new(rows, cols, entries).into())
    }
}

/// Each row as a vector.
pub(super) fn write_rows<K: Field>(field: &K, matrix: &ConstantMatrix<K::Elem>, out: &mut Writer) {
    let row_bytes = super::packed_len(matrix.cols(), field.bits());
    out.0.reserve(matrix.rows() * row_bytes + 8);
    for i in 0..matrix.rows() {
        match matrix.table() {
            // Such a row is its own encoding.
            Some(table) if table.bits() == field.bits() => {
                let end = out.0.len() + row_bytes;
                out.0
                    .extend(table.row(i).iter().flat_map(|word| word.to_le_bytes()));
                out.0.truncate(end);
            }
            _ => out.elements(
                field,
                &Vec::from_iter((0..matrix.cols()).map(|j| matrix.get(i, j))),
            ),
        }
    }
}

/// See [`write_rows`].
pub(super) fn read_rows<K: Field>(
    field: &K,
    [rows, cols]: [usize; 2],
    reader: &mut Reader<'_>,
    allowance: &mut Allowance<'_>,
) -> Result<ConstantMatrix<K::Elem>, Error> {
    let row_bytes = super::packed_len(cols, field.bits());
    let mut encoded = Reader(reader.take(rows.saturating_mul(row_bytes))?);
    let excess_words = field.bits().saturating_sub(WIDEST_PACKED_ZERO).div_ceil(64);
    allowance.constants::<u64>((rows * cols).saturating_mul(excess_words))?;
    let mut table = Table::zero(rows, cols, field.bits());
    // Every pattern of bits is then an element, and a row is its own encoding.
    let is_verbatim = table.bits() == field.bits()
        && field.order().count_ones() == 1
        && (cols * field.bits()).is_multiple_of(8);
    for i in 0..rows {
        allowance.take_time(cols as u64)?;
        if is_verbatim {
            for (word, bytes) in table
                .row_mut(i)
                .iter_mut()
                .zip(encoded.take(row_bytes)?.chunks(8))
            {
                *word = bytes
                    .iter()
                    .rfold(0, |high, &byte| high << 8 | u64::from(byte));
            }
        } else {
            table.fill_row(i, &encoded.elements(field, cols)?);
        }
    }
    allowance.constants::<K::Elem>(table.nonzero_count())?;
    Ok(ConstantMatrix::from_table(table))
}
