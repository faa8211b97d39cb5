//! Claims that are refuted here, and true in another system's convention. A hint never changes a
//! verdict.

use super::whole::Problem;
use crate::blackbox::{BlackBox, Lifted, Operand};
use crate::field::{
    ChallengeField, Coefficient, Domain, Element, Field, Rational, Rationals, WideField,
};
use crate::instance::{Answer, AnyAnswer, AnyInstance, Instance, Task};
use crate::matrix::{PolyMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::rational::Reduction;
use crate::text::{Arithmetic, Printer};
use crate::wire::Coins;
use crate::{AnswerKind, with_instance};
use polycert_verifier::deadline::Deadline;

/// A wrong hint does no harm, so a small field of test points will do.
const TEST_POINTS: u64 = 1 << 40;
/// And over QQ, so will a fixed prime. It is wide, as the verifier's is, so that they share their code.
const TEST_PRIME: u128 = 29_847_458_893_032_750_223;

const INTEGER_COLUMN_FORM: &str =
    "if it is SymPy's or PARI's column form, transpose A and the claim, and use `--echelon lower`";

/// What may explain a refutation. `correction` is the certified true result, if there is one.
pub(crate) fn hints(problem: &Problem, correction: Option<&AnyAnswer>) -> Vec<String> {
    let of_task = match (&problem.instance, correction) {
        (AnyInstance::Word(instance), Some(AnyAnswer::Word(truth))) => hint(instance, Some(truth)),
        (AnyInstance::Wide(instance), Some(AnyAnswer::Wide(truth))) => hint(instance, Some(truth)),
        (AnyInstance::Word(instance), _) => hint(instance, None),
        (AnyInstance::Wide(instance), _) => hint(instance, None),
        (AnyInstance::Rational(instance), _) if instance.ring.field.is_integral() => {
            over_integers(instance, correction)
        }
        (AnyInstance::Rational(instance), _) => {
            of_integer_form(instance).or_else(|| hint_modulo_a_prime(instance, correction))
        }
    };
    let modulus = Printer(problem.instance.ring())
        .modulus_text()
        .filter(|_| problem.relies_on_default_modulus);
    let of_field = modulus.map(|modulus| format!("no modulus was given, so this is for Conway's, {modulus}: if your system took another, give it with --modulus"));
    let of_inverse = with_instance!(problem.instance, instance => of_missing_inverse(instance));
    of_task
        .or(of_inverse)
        .map(String::from)
        .into_iter()
        .chain(of_field)
        .collect()
}

/// A Hermite or Smith form of a constant integer matrix, with a pivot that only the integers would
/// keep.
fn of_integer_form(instance: &Instance<Rationals>) -> Option<&'static str> {
    let claim = instance
        .claim
        .as_ref()
        .filter(|_| matches!(instance.task, Task::Hermite | Task::Smith))?
        .as_matrix()?;
    let has_only_integers =
        |matrix: &StoredMatrix<Rational>| matrix.is_constant() && matrix.first_fraction().is_none();
    let is_large = |poly: &Poly<Rational>| !matches!(poly.leading().to_small(), Some(-1..=1));
    let is_over_integers = has_only_integers(&instance.a) && has_only_integers(&claim);
    let has_large_entry = claim
        .nonzero_positions()
        .any(|(i, j)| is_large(&claim.entry(i, j)));
    (is_over_integers && instance.quotient.is_none() && has_large_entry).then_some(
        "this could be the form over the integers, ZZ, which is another: QQ can divide by any integer, so there \
         every pivot and every factor of a constant matrix is 1; use `--field ZZ`",
    )
}

fn over_integers(
    instance: &Instance<Rationals>,
    correction: Option<&AnyAnswer>,
) -> Option<&'static str> {
    let Some(AnyAnswer::Rational(truth)) = correction else {
        return hint_modulo_a_prime(instance, None);
    };
    match (instance.claim.as_ref()?, truth) {
        (Answer::Factors(claim), Answer::Factors(truth)) => of_factors(claim, truth),
        (Answer::Polynomial(claim), Answer::Polynomial(truth)) => {
            let opposite = claim.iter().map(|c| Rationals.negative(c));
            let is_opposite = opposite.eq(truth.iter().cloned());
            is_opposite.then_some("the claim is right up to its sign")
        }
        (Answer::Matrix(claim), Answer::Matrix(truth)) if instance.task == Task::Hermite => {
            could_be_integer_column_form(claim, truth).then_some(INTEGER_COLUMN_FORM)
        }
        _ => hint_modulo_a_prime(instance, None),
    }
}

/// Whether the diagonal has the true form's product, modulo a word, and dominates each row.
fn could_be_integer_column_form(
    claim: &StoredMatrix<Rational>,
    truth: &StoredMatrix<Rational>,
) -> bool {
    let size = truth.rows();
    let is_square = [claim.rows(), claim.cols(), truth.cols()] == [size; 3];
    let entry = |form: &StoredMatrix<Rational>, i, j| form.entry(i, j).coefficient(0);
    let low_word = |number: Rational| number.numerator().iter_u64_digits().next().unwrap_or(0);
    let product = |form| {
        (0..size)
            .map(|i| low_word(entry(form, i, i)))
            .fold(1, u64::wrapping_mul)
    };
    let is_dominated =
        |(i, j)| i == j || entry(claim, i, j).numerator() < entry(claim, i, i).numerator();
    is_square
        && size > 1
        && product(claim) == product(truth)
        && claim.nonzero_positions().all(is_dominated)
}

fn hint_modulo_a_prime(
    instance: &Instance<Rationals>,
    correction: Option<&AnyAnswer>,
) -> Option<&'static str> {
    let field = WideField::prime(&TEST_PRIME.into())?;
    let mut reduction = Reduction::new(&field);
    let truth = if let Some(AnyAnswer::Rational(truth)) = correction {
        reduction.answer(truth).ok()
    } else {
        None
    };
    hint(&reduction.instance(instance).ok()?, truth.as_ref())
}

fn hint<K: Field>(instance: &Instance<K>, truth: Option<&Answer<K::Elem>>) -> Option<&'static str> {
    match (instance.task, instance.claim.as_ref()?, truth) {
        (_, Answer::Factors(claim), Some(Answer::Factors(truth))) => of_factors(claim, truth),
        (_, Answer::Factors(claim), _) => claim
            .iter()
            .any(Poly::is_zero)
            .then_some("leave out the zeros that SageMath and PARI list for a singular matrix"),
        (_, claim, Some(truth)) if instance.task.answer() == AnswerKind::Polynomial => {
            of_multiple(&instance.field, as_quotient(claim)?, as_quotient(truth)?)
        }
        (Task::Hermite | Task::Popov, Answer::Matrix(claim), Some(Answer::Matrix(truth))) => {
            could_be_column_form(&claim.polynomials(), &truth.polynomials())
                .then_some("if it is a column form, transpose A and the claim")
        }
        (Task::RowBasis | Task::Saturation, Answer::Matrix(claim), _) => {
            let has_zero_row = claim.nonzero_rows().len() < claim.rows();
            has_zero_row.then_some(
                "a basis has no zero rows, which SageMath's reduced form keeps: delete them",
            )
        }
        (Task::Kernel, Answer::Matrix(claim), _) if instance.quotient.is_none() => {
            of_kernel(instance, claim)
        }
        _ => None,
    }
}

/// The numerator and the denominator of an answer with one entry.
fn as_quotient<E: Coefficient>(answer: &Answer<E>) -> Option<[Poly<E>; 2]> {
    match answer {
        Answer::Polynomial(poly) => Some([poly.clone(), Poly::one()]),
        Answer::Solution(numerators, denominator) if numerators.area() == 1 => {
            Some([numerators.entry(0, 0).into_owned(), denominator.clone()])
        }
        _ => None,
    }
}

/// Such multiples are one polynomial to a system that makes it monic, or to a table of knots.
fn of_multiple<K: Field>(
    field: &K,
    claim: [Poly<K::Elem>; 2],
    truth: [Poly<K::Elem>; 2],
) -> Option<&'static str> {
    let mut has_other_power = false;
    for (claimed, true_part) in claim.iter().zip(&truth) {
        let (claimed_power, claimed) = without_power(claimed)?;
        let (true_power, true_part) = without_power(true_part)?;
        if claimed.scale(field, true_part.leading()) != true_part.scale(field, claimed.leading()) {
            return None;
        }
        has_other_power |= claimed_power != true_power;
    }
    Some(if has_other_power {
        "the claim is right up to a power of the variable, and perhaps a constant factor"
    } else {
        "the claim is right up to a constant factor, as if it had been made monic or had the other sign"
    })
}

/// The highest power of x that divides it, and the quotient. Zero has none.
fn without_power<E: Coefficient>(poly: &Poly<E>) -> Option<(usize, Poly<E>)> {
    let power = poly.iter().position(|c| !c.is_zero())?;
    Some((power, Poly::new(poly[power..].to_vec())))
}

/// Without a claim, the inverse that does not exist is a polynomial one.
fn of_missing_inverse<K: Domain>(instance: &Instance<K>) -> Option<&'static str> {
    let is_over_polynomials = !instance.options.fractions && !instance.ring.field.is_integral();
    if instance.task != Task::Inverse || instance.claim.is_some() || !is_over_polynomials {
        return None;
    }
    Some(if instance.a.is_constant() {
        "it is singular"
    } else {
        "unless it is singular, `--fractions` gives its inverse with fractions"
    })
}

fn of_factors<E: Coefficient>(claim: &[Poly<E>], truth: &[Poly<E>]) -> Option<&'static str> {
    let proper = &truth[truth
        .iter()
        .take_while(|factor| factor[..] == [E::ONE])
        .count()..];
    let is_reversed = |factors: &[Poly<E>]| claim.iter().eq(factors.iter().rev());
    if is_reversed(truth) {
        Some(
            "the factors are right, but in PARI's order: reverse them, so that each divides the next",
        )
    } else if claim == proper {
        Some("the factors are right, but those equal to 1 are left out: list them too")
    } else {
        is_reversed(proper).then_some("the factors are right, but in PARI's order and with the ones left out: list the ones first, then the rest reversed")
    }
}

/// Whether the diagonal has the true form's degree, and dominates each row.
fn could_be_column_form<E: Element>(claim: &PolyMatrix<E>, truth: &PolyMatrix<E>) -> bool {
    let size = truth.rows();
    let is_square = [claim.rows(), claim.cols(), truth.cols()] == [size; 3];
    let degree = |form: &PolyMatrix<E>| (0..size).map(|i| form[(i, i)].len()).sum::<usize>();
    let dominates = |i: usize| {
        claim
            .row(i)
            .iter()
            .filter(|entry| entry.len() >= claim[(i, i)].len())
            .count()
            == 1
    };
    is_square && size > 1 && degree(claim) == degree(truth) && (0..size).all(dominates)
}

fn of_kernel<K: Field>(
    instance: &Instance<K>,
    claim: &StoredMatrix<K::Elem>,
) -> Option<&'static str> {
    if claim.degree().is_none() && claim.rows().min(claim.cols()) > 0 {
        return Some(
            "Singular writes the zero kernel as one zero vector, but its basis is empty: claim `[]`",
        );
    }
    let a = Operand::stored(instance.a.clone());
    let claim = Operand::stored(claim.clone());
    let annihilates = |left: &Operand<K::Elem>, right: &Operand<K::Elem>| {
        left.cols() == right.rows()
            && left.rows() * right.cols() > 0
            && vanishes(&instance.field, &left.times(right))
    };
    let is_right = instance.options.right;
    let as_asked = if is_right {
        annihilates(&a, &claim)
    } else {
        annihilates(&claim, &a)
    };
    let conventions = [
        (
            annihilates(&a, &claim.transposed()),
            "the claim's rows lie in the right kernel, as SageMath's `right_kernel` gives it: transpose the claim, and use `--side right`",
        ),
        (
            annihilates(&a, &claim),
            "the claim's columns lie in the right kernel: use `--side right`",
        ),
        (
            annihilates(&claim, &a),
            "the claim's rows lie in the left kernel: use `--side left`",
        ),
        (
            annihilates(&claim.transposed(), &a),
            "the claim's columns lie in the left kernel: transpose the claim, and use `--side left`",
        ),
    ];
    conventions
        .into_iter()
        .find(|(holds, _)| *holds && !as_asked)
        .map(|(_, hint)| hint)
}

/// Whether a matrix is zero at one fixed point and on one fixed vector.
fn vanishes<K: Field>(base: &K, matrix: &Operand<K::Elem>) -> bool {
    let Some(field) = ChallengeField::with_size(base, &TEST_POINTS.into()) else {
        return false;
    };
    let Ok(values) = Coins::hashing(b"hint").draw(&*field, matrix.cols() + 1) else {
        return false;
    };
    let lifted = Lifted {
        operand: matrix,
        field: &field,
        deadline: &Deadline::never(),
    };
    lifted
        .right(values[0], &values[1..])
        .iter()
        .all(Coefficient::is_zero)
}
