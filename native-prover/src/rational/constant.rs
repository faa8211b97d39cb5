//! The results of linear algebra over QQ, by lifting.

use polycert_algebra::rational::{Combinations, Linear};
use polycert_core::Task;
use polycert_core::blackbox::gather;
use polycert_core::field::{Coefficient, Rational, Rationals};
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::ConstantMatrix;
use polycert_core::poly::Poly;

use crate::opening::constant::pivot_order;
use crate::prove::Halt;

type Fractions = ConstantMatrix<Rational>;

/// The result of a task that an echelon form answers, unless there is none.
pub fn result(
    instance: &Instance<Rationals>,
    linear: &mut Linear<'_, Halt>,
) -> Result<Option<Answer<Rational>>, Halt> {
    let a = &*instance.a.constants();
    Ok(match instance.task {
        Task::Solve => {
            let b = instance.b.constants();
            let v = solve(a, b.cols(), |i, j| b.get(i, j), linear)?;
            v.map(|v| Answer::Solution(v.into(), Poly::one()))
        }
        Task::Inverse => {
            solve(a, a.rows(), |i, j| i64::from(i == j).into(), linear)?.map(Answer::matrix)
        }
        Task::Echelon => Some(Answer::Solution(
            normal_form(instance, linear)?.into(),
            Poly::one(),
        )),
        Task::Kernel if instance.options.right => {
            Some(Answer::matrix(kernel(&linear.combinations(a, 0)?, true)))
        }
        Task::Kernel => Some(Answer::matrix(kernel(
            &linear.combinations(&a.transpose(), 0)?,
            false,
        ))),
        _ => Some(Answer::matrix(normal_form(instance, linear)?)),
    })
}

/// The solution for so many columns with these entries, if there is one.
fn solve(
    a: &Fractions,
    count: usize,
    b: impl Fn(usize, usize) -> Rational,
    linear: &mut Linear<'_, Halt>,
) -> Result<Option<Fractions>, Halt> {
    let unknowns = a.cols();
    let both = ConstantMatrix::from_fn(a.rows(), unknowns + count, |i, j| {
        match j.checked_sub(unknowns) {
            None => a.get(i, j),
            Some(column) => b(i, column),
        }
    });
    let found = linear.combinations(&both, unknowns)?;
    if found.others.len() < count {
        return Ok(None);
    }
    let mut v = ConstantMatrix::zero(unknowns, count);
    for (index, weight) in found.weights().into_entries().into_iter().enumerate() {
        v.set(
            found.pivots[index % found.pivots.len()],
            index / found.pivots.len(),
            weight,
        );
    }
    Ok(Some(v))
}

/// The vectors that the matrix takes to zero, as columns or as rows.
fn kernel(found: &Combinations, in_columns: bool) -> Fractions {
    let count = found.others.len();
    let len = found.pivots.len() + count;
    let oriented = |vector, place| {
        if in_columns {
            (place, vector)
        } else {
            (vector, place)
        }
    };
    let (rows, cols) = oriented(count, len);
    let mut basis = ConstantMatrix::zero(rows, cols);
    for (vector, other) in found.others.iter().enumerate() {
        let places = found.pivots.iter().chain([other]);
        for (&place, entry) in places.zip(found.kernel_vector(vector)) {
            let (i, j) = oriented(vector, place);
            basis.set(i, j, entry);
        }
    }
    basis
}

fn normal_form(
    instance: &Instance<Rationals>,
    linear: &mut Linear<'_, Halt>,
) -> Result<Fractions, Halt> {
    let a = instance.a.constants();
    let order = pivot_order(instance);
    let ordered = ConstantMatrix::from_fn(a.rows(), a.cols(), |i, j| a.get(i, order[j]));
    let found = linear.combinations(&ordered, 0)?;
    let pivots = gather(&order, &found.pivots);
    let others = gather(&order, &found.others);
    let weights = (!instance.has_free_rows()).then(|| found.weights());
    let mut rows = Vec::from_iter(0..pivots.len());
    rows.sort_unstable_by_key(|&row| pivots[row]);
    let mut form = ConstantMatrix::zero(rows.len(), a.cols());
    for (i, row) in rows.into_iter().enumerate() {
        let entries = match &weights {
            Some(weights) => weights
                .column(row)
                .cloned()
                .chain([Rational::ONE])
                .collect(),
            None => found.echelon_row(row),
        };
        for (&j, entry) in others.iter().chain([&pivots[row]]).zip(entries) {
            form.set(i, j, entry);
        }
    }
    Ok(form)
}
