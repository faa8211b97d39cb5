//! The binary matrix file.

use super::ring::declared::{Declared, Modulus};
use crate::Error;
use crate::instance::Ring;
use crate::matrix::StoredMatrix;
use crate::wire::{Encoding, Reader, Writer};

const MAGIC: &[u8] = b"\x89PCMAT\r\n";

pub(super) fn write<K: Encoding>(
    ring: &Ring,
    field: &K,
    matrix: &StoredMatrix<K::Elem>,
) -> Vec<u8> {
    let mut out = Writer(MAGIC.to_vec());
    out.integer(version(ring));
    ring.write(&mut out);
    out.matrix(field, matrix);
    out.0
}

fn version(ring: &Ring) -> u64 {
    1 + u64::from(ring.field.is_rational())
}

/// The ring and the bytes of the matrix, if this is such a file.
pub(super) fn split(bytes: &[u8]) -> Result<Option<(Declared, &[u8])>, Error> {
    let Some(body) = bytes.strip_prefix(MAGIC) else {
        return Ok(None);
    };
    let mut reader = Reader(body);
    let stated = reader.integer()?;
    if !(1..=2).contains(&stated) {
        return Err(Error::input(format!(
            "matrix format {stated} needs a newer polycert"
        )));
    }
    let ring = Ring::read(&mut reader)?;
    if stated != version(&ring) {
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
        modulus: field.modulus().map_or(Modulus::Unstated, |modulus| {
            Modulus::Written(format!("{:?}", &modulus[..]))
        }),
        generator: field.modulus().map(|_| generator),
        variable: Some(variable),
        ..Declared::default()
    };
    Ok(Some((declared, reader.0)))
}
