//! A Smith form over ZZ as an abelian group.

use crate::field::{Coefficient, Rational};
use crate::instance::{Answer, AnyAnswer, AnyInstance, Task};
use crate::poly::Poly;
use crate::text::Printer;

/// Z^n modulo the rows of A, such as `Z^2 x (Z/2)^3 x Z/12`, if the result is A's Smith form over ZZ.
pub(crate) fn cokernel(instance: &AnyInstance, result: &AnyAnswer) -> Option<String> {
    let (AnyInstance::Rational(instance), AnyAnswer::Rational(Answer::Factors(factors))) =
        (instance, result)
    else {
        return None;
    };
    if instance.task != Task::Smith || !instance.ring.field.is_integral() {
        return None;
    }
    let mut parts = match instance.a.cols().saturating_sub(factors.len()) {
        0 => Vec::new(),
        1 => vec!["Z".into()],
        rank => vec![format!("Z^{rank}")],
    };
    for run in factors
        .chunk_by(Poly::eq)
        .filter(|run| run[0].leading() != Rational::ONE)
    {
        let order = Printer(&instance.ring).print(&run[0]);
        parts.push(match run.len() {
            1 => format!("Z/{order}"),
            count => format!("(Z/{order})^{count}"),
        });
    }
    Some(if parts.is_empty() {
        "0".into()
    } else {
        parts.join(" x ")
    })
}
