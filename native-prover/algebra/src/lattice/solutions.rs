//! Integer solutions of linear systems, and the columns that show that there are none.

use dashu_base::Abs;
use dashu_int::IBig;

use super::integers::{GcdStep, content, divided, gcd, product};
use super::smith::placed_rows;
use super::systems::{Fractions, System, profile};
use super::{Hermite, Integers, Job, hermite_transform};

/// The size of the first random weights. It grows with each that fails.
const WEIGHTS: i64 = 8;

/// A * v = denominator * b, where no smaller positive denominator has a solution.
pub struct LeastSolution {
    /// v.
    pub numerators: Integers,
    /// The denominator.
    pub denominator: IBig,
    /// The columns of A, or others that have their lattice and are independent.
    basis: Integers,
    /// v, in terms of those.
    weights: Integers,
}

/// Why no smaller denominator will do: z * A / e has integers, and z * b * mu / e has that denominator.
pub struct Obstruction {
    /// A row.
    pub z: Integers,
    /// A column.
    pub mu: Integers,
    /// Positive.
    pub e: IBig,
    /// The numerator of z * b * mu / e.
    pub t: IBig,
    /// They combine the denominator and t into 1.
    pub cofactors: [IBig; 2],
}

/// Unless the system has no solution over QQ.
pub fn least_solution(job: &mut Job<'_>, a: &Integers, b: &Integers) -> Option<LeastSolution> {
    let [rows, pivots] = profile(job, a);
    if pivots.len() == a.cols() {
        let Fractions {
            numerators,
            denominator,
        } = unique_solution(job, a, &rows, b)?;
        return Some(LeastSolution {
            weights: numerators.clone(),
            numerators,
            denominator,
            basis: a.clone(),
        });
    }
    let (form, transform) = hermite_transform(job, &a.transpose());
    let basis = form.to_matrix().transpose();
    let Fractions {
        numerators: weights,
        denominator,
    } = unique_solution(job, &basis, &form.pivot_columns(), b)?;
    let own = Vec::from_iter(0..form.rank());
    let kernel = Hermite::of(&transform.select_rows(&Vec::from_iter(form.rank()..a.cols())));
    let long = product(
        job.context,
        &weights.transpose(),
        &transform.select_rows(&own),
    );
    let [_, short] = kernel.divide(job.context, &long);
    Some(LeastSolution {
        numerators: short.transpose(),
        denominator,
        basis,
        weights,
    })
}

impl LeastSolution {
    /// For a denominator above 1.
    pub fn obstruction(&self, job: &mut Job<'_>) -> Obstruction {
        let mut size = WEIGHTS;
        let (lambda, mu, t) = loop {
            let lambda = job.random(1, self.weights.rows(), size);
            let mu = job.random(self.weights.cols(), 1, size);
            let t = product(
                job.context,
                &lambda,
                &product(job.context, &self.weights, &mu),
            )[(0, 0)]
                .clone();
            if gcd(&self.denominator, &t).is_one() {
                break (lambda, mu, t);
            }
            size += 1;
        };
        let [rows, _] = profile(job, &self.basis);
        let z = System::new(job, self.basis.select_rows(&rows).transpose())
            .solve(job, &lambda.transpose());
        let [cofactors, _] = GcdStep::new(&self.denominator, &t).matrix;
        Obstruction {
            z: placed_rows(&z.numerators, &rows, self.basis.rows()).transpose(),
            mu,
            e: z.denominator,
            t,
            cofactors,
        }
    }
}

/// In lowest terms, for independent columns. These rows of them are independent too.
fn unique_solution(
    job: &mut Job<'_>,
    a: &Integers,
    rows: &[usize],
    b: &Integers,
) -> Option<Fractions> {
    let Fractions {
        numerators,
        denominator,
    } = System::new(job, a.select_rows(rows)).solve(job, &b.select_rows(rows));
    if rows.len() < a.rows()
        && product(job.context, a, &numerators) != b.map(|entry| entry * &denominator)
    {
        return None;
    }
    let common = content(&denominator, numerators.entries());
    Some(Fractions {
        numerators: divided(&numerators, &common)?,
        denominator: denominator / common,
    })
}

/// X with X * generators = rows, if the first independent generators are enough for one.
pub fn combination(job: &mut Job<'_>, rows: &Integers, generators: &Integers) -> Option<Integers> {
    let [independent, pivots] = profile(job, generators);
    let columns = generators.select_rows(&independent).transpose();
    let weights = unique_solution(job, &columns, &pivots, &rows.transpose())?;
    weights
        .denominator
        .is_one()
        .then(|| placed_rows(&weights.numerators, &independent, generators.rows()).transpose())
}

/// A column z and a number e, such that z takes the form's lattice into the multiples of e and a nonzero
/// reduced row elsewhere.
pub fn separating_column(form: &Hermite, remainder: &[IBig]) -> (Integers, IBig) {
    let first = remainder
        .iter()
        .position(|entry| !entry.is_zero())
        .expect("the row is not zero");
    let earlier = form.rows.partition_point(|row| row[0].0 < first);
    let mut z = vec![IBig::ZERO; form.cols];
    z[first] = form.pivots().take(earlier).product();
    for row in form.rows[..earlier].iter().rev() {
        let (j, pivot) = &row[0];
        let known: IBig = row[1..].iter().map(|(k, entry)| entry * &z[*k]).sum();
        z[*j] = -known / pivot;
    }
    let bound = match form.rows.get(earlier).map(|row| &row[0]) {
        Some((j, pivot)) if *j == first => pivot.clone(),
        _ => remainder[first].clone().abs() + 1,
    };
    let e = &z[first] * bound;
    let common = content(&e, &z);
    (
        Integers::from_fn(form.cols, 1, |i, _| &z[i] / &common),
        e / common,
    )
}
