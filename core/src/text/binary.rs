//! The binary matrix file.

use super::expression::Fractions;
use super::ring::declared::{Declared, Modulus};
use crate::Error;
use crate::instance::Ring;
use crate::limits::Allowance;
use crate::matrix::StoredMatrix;
use crate::wire::{CONSTANT_VERSION, Codec, Encoding, Reader, Writer};

const MAGIC: &[u8] = b"\x89PCMAT\r\n";

pub(super) fn write<K: Encoding>(
    ring: &Ring,
    field: &K,
    matrix: &StoredMatrix<K::Elem>,
    denominators: Option<&StoredMatrix<K::Elem>>,
) -> Vec<u8> {
    let mut out = Writer(MAGIC.to_vec());
    let version = match matrix.is_constant() || matrix.is_sparse() || denominators.is_some() {
        true => CONSTANT_VERSION,
        false => oldest_version(ring),
    };
    out.integer(version);
    ring.write(&mut out);
    for matrix in [matrix].into_iter().chain(denominators) {
        Codec::new(field, version).write_matrix(matrix, &mut out);
    }
    out.0
}

fn oldest_version(ring: &Ring) -> u64 {
    if ring.field.is_integral() {
        return CONSTANT_VERSION;
    }
    1 + u64::from(ring.field.is_rational())
}

/// A binary file whose matrix has yet to be read.
#[derive(Debug)]
pub(super) struct BinaryFile<'a> {
    pub ring: Declared,
    version: u64,
    matrix: &'a [u8],
}

impl BinaryFile<'_> {
    /// Its matrix, which need not be in lowest terms.
    pub fn read<K: Encoding>(
        &self,
        field: &K,
        allowance: &mut Allowance<'_>,
    ) -> Result<Fractions<K::Elem>, Error> {
        let codec = Codec::new(field, self.version);
        let mut reader = Reader(self.matrix);
        let numerators = codec.read_matrix(&mut reader, allowance)?;
        if self.version < CONSTANT_VERSION || reader.0.is_empty() {
            return reader.finish().map(|()| numerators.into());
        }
        let denominators = codec.read_matrix(&mut reader, allowance)?;
        reader.finish()?;
        let has_the_shape =
            (denominators.rows(), denominators.cols()) == (numerators.rows(), numerators.cols());
        if !has_the_shape
            || numerators
                .nonzero_positions()
                .any(|(i, j)| denominators.entry_len(i, j) == 0)
        {
            return Err(Error::input(
                "an entry has no denominator, or one that is zero",
            ));
        }
        Ok(Fractions {
            numerators,
            denominators: Some(denominators),
        })
    }
}

/// The parts of such a file, if this is one.
pub(super) fn split(bytes: &[u8]) -> Result<Option<BinaryFile<'_>>, Error> {
    let Some(body) = bytes.strip_prefix(MAGIC) else {
        return Ok(None);
    };
    let mut reader = Reader(body);
    let stated = reader.integer()?;
    if !(1..=CONSTANT_VERSION).contains(&stated) {
        return Err(Error::input(format!(
            "matrix format {stated} needs a newer polycert"
        )));
    }
    let ring = Ring::read(&mut reader)?;
    if stated != oldest_version(&ring) && stated != CONSTANT_VERSION {
        return Err(Error::input(format!(
            "matrix format {stated} is not for this field"
        )));
    }
    let Ring {
        field,
        variable,
        generator,
    } = ring;
    let declared = Declared {
        order: (!field.is_rational()).then(|| field.characteristic().pow(field.degree() as u32)),
        is_rational: field.is_rational(),
        is_integral: field.is_integral(),
        modulus: field.modulus().map_or(Modulus::Unstated, |modulus| {
            Modulus::Written(format!("{:?}", &modulus[..]))
        }),
        generator: field.modulus().map(|_| generator),
        variable: Some(variable),
        ..Declared::default()
    };
    Ok(Some(BinaryFile {
        ring: declared,
        version: stated,
        matrix: reader.0,
    }))
}
