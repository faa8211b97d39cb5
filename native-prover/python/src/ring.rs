//! A ring, as Python describes it.

use num_bigint::BigUint;
use polycert::{Limits, Value};
use polycert_core::instance::{Ring, is_name};
use pyo3::prelude::*;

use crate::failure::Failure;

/// A field, its modulus, its generator and the variable.
pub type RingParts = (String, Option<String>, Option<String>, Option<String>);

/// The characteristic, the modulus and the generator of a field, and whether it is ZZ. It fails
/// for any other ring.
#[pyfunction]
pub fn describe_field(
    field: &str,
    modulus: Option<&str>,
) -> Result<(BigUint, Vec<u64>, String, bool), Failure> {
    let Ring {
        field, generator, ..
    } = ring_of(field, modulus)?;
    let modulus = field
        .modulus()
        .map_or(Vec::new(), |modulus| modulus.to_vec());
    Ok((
        field.characteristic().clone(),
        modulus,
        generator,
        field.is_integral(),
    ))
}

fn ring_of(field: &str, modulus: Option<&str>) -> Result<Ring, Failure> {
    Ok(Value::read(b"0", Some(field), modulus, &Limits::default())?.ring)
}

/// Results are rebuilt in the caller's own names, so one that polycert does not take is left out.
pub fn named_ring((field, modulus, generator, variable): RingParts) -> Result<Ring, Failure> {
    let mut ring = ring_of(&field, modulus.as_deref())?;
    ring.generator = generator
        .filter(|name| is_name(name))
        .unwrap_or(ring.generator);
    ring.variable = variable
        .filter(|name| is_name(name))
        .unwrap_or_else(|| "x".into());
    if ring.variable == ring.generator {
        ring.generator.push('0');
    }
    Ok(ring)
}
