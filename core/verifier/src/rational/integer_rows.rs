//! The promise that a computed basis over QQ has rows of coprime integers. No image modulo a prime
//! shows it.

use num_bigint::BigUint;

use crate::deadline::Deadline;
use crate::field::euclid::gcd;
use crate::field::{Domain, Rational, Rationals};
use crate::instance::{Answer, Instance, Task};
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
    let count = if in_columns {
        basis.cols()
    } else {
        basis.rows()
    };
    let mut contents = vec![Content::default(); count];
    basis.for_each_nonzero(|i, j, numbers| {
        let content = &mut contents[if in_columns { j } else { i }];
        for number in numbers {
            content.add(number, deadline);
        }
    });
    deadline.enforce()?;
    match contents.iter().position(|content| !content.is_one()) {
        Some(index) => Err(Stop::Malformed(format!(
            "vector {} is not scaled to coprime integers",
            index + 1
        ))),
        None => Ok(()),
    }
}

/// What the numbers of a vector have in common, so far.
#[derive(Clone, Default)]
struct Content {
    divisor: BigUint,
    has_fraction: bool,
}

impl Content {
    fn add(&mut self, number: &Rational, deadline: &Deadline<'_>) {
        self.has_fraction |= number.denominator().is_some();
        if self.divisor.bits() == 1 {
            return;
        }
        let integer = number.numerator();
        if deadline.allows(1 + integer.bits() as usize) {
            self.divisor = gcd(&self.divisor, integer.magnitude());
        }
    }

    fn is_one(&self) -> bool {
        !self.has_fraction && self.divisor.bits() == 1
    }
}
