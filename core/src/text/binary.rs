//! The binary matrix file.

use super::declared::{Declared, Modulus};
use crate::Error;
use crate::field::Field;
use crate::instance::Ring;
use crate::matrix::PolyMatrix;
use crate::wire::{Reader, Writer};

const MAGIC: &[u8] = b"\x89PCMAT\r\n";
const VERSION: u64 = 1;

pub(super) fn write<K: Field>(ring: &Ring, field: &K, matrix: &PolyMatrix<K::Elem>) -> Vec<u8> {
    let mut out = Writer(MAGIC.to_vec());
    out.integer(VERSION);
    ring.write(&mut out);
    out.matrix(field, matrix);
    out.0
}

/// The ring and the bytes of the matrix, if this is such a file.
pub(super) fn split(bytes: &[u8]) -> Result<Option<(Declared, &[u8])>, Error> {
    let Some(body) = bytes.strip_prefix(MAGIC) else { return Ok(None) };
    let mut reader = Reader(body);
    match reader.integer()? {
        VERSION => {}
        version => return Err(Error::input(format!("matrix format {version} needs a newer polycert"))),
    }
    let Ring { field, variable, generator } = Ring::read(&mut reader)?;
    let declared = Declared {
        order: Some(field.characteristic().pow(field.degree() as u32)),
        modulus: field
            .modulus()
            .map_or(Modulus::Unstated, |modulus| Modulus::Written(format!("{:?}", &modulus[..]))),
        generator: field.modulus().map(|_| generator),
        variable: Some(variable),
        ..Declared::default()
    };
    Ok(Some((declared, reader.0)))
}
