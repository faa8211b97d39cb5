//! The promise that a computed basis over QQ has rows of coprime integers. No image modulo a prime
//! shows it.

use num_bigint::BigUint;

use crate::deadline::Deadline;
use crate::field::euclid::gcd;
use crate::field::{Domain, Rational, Rationals};
use crate::instance::{Answer, Instance, Task};
use crate::poly::Poly;
use crate::protocol::Stop;

impl<K: Domain> Instance<K> {
    /// Whether the result's rows may be scaled at will. A transform would have to follow them.
    pub fn has_free_rows(&self) -> bool {
        let is_basis = matches!(
            self.task,
            Task::RowBasis | Task::Saturation | Task::Kernel | Task::Approximant | Task::Completion
        );
        is_basis && !self.options.transform && !self.has_unique_result()
    }
}

/// Fails unless each vector of a computed basis consists of coprime integers.
pub(crate) fn inspect_scaling(
    instance: &Instance<Rationals>,
    result: &Answer<Rational>,
    deadline: &Deadline<'_>,
) -> Result<(), Stop> {
    let Answer::Matrix(basis) = result else {
        return Ok(());
    };
    if !instance.has_free_rows() {
        return Ok(());
    }
    let in_columns = instance.options.right;
    for index in 0..if in_columns {
        basis.cols()
    } else {
        basis.rows()
    } {
        let vector: Vec<&Poly<Rational>> = if in_columns {
            basis.column(index).collect()
        } else {
            basis.row(index).iter().collect()
        };
        if !has_coprime_integers(&vector, deadline)? {
            return Err(Stop::Malformed(format!(
                "vector {} is not scaled to coprime integers",
                index + 1
            )));
        }
    }
    Ok(())
}

fn has_coprime_integers(vector: &[&Poly<Rational>], deadline: &Deadline<'_>) -> Result<bool, Stop> {
    let one = BigUint::from(1u8);
    let mut content = BigUint::ZERO;
    for number in vector.iter().flat_map(|entry| entry.iter()) {
        if number.denominator().is_some() {
            return Ok(false);
        }
        if content != one {
            let integer = number.numerator();
            deadline.admit(1 + integer.bits() as usize)?;
            content = gcd(&content, integer.magnitude());
        }
    }
    Ok(content == one)
}
