//! The torsion of a sparse matrix, from a few rows of what its pivots leave.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Rational;
use polycert_verifier::rational::Reduction;

use super::integers::{from_rational, modulo, of_rows, to_rational};
use super::systems::random_field;
use super::{Integers, Job, Torsion, torsion};
use crate::coefficient::Algebra;
use crate::sparse::{Complement, Core, Exact};

/// Beside one for each factor, so many more rows are taken in each round.
const SPARE_ROWS: usize = 16;

/// Some rows of S that generate all, and their torsion.
pub struct SparseTorsion {
    /// Their numbers, rising.
    pub rows: Vec<usize>,
    /// Their entries.
    pub core: Integers,
    /// That of S.
    pub torsion: Torsion,
}

impl SparseTorsion {
    /// It starts with rows that span all over QQ. Any row with a nonzero coordinate is still missing.
    pub fn new(job: &mut Job<'_>, rest: &Complement<'_, Exact>) -> Self {
        let mut wanted = spanning_rows(job, rest);
        let mut rows = Vec::new();
        let mut core = Integers::zero(0, rest.cols());
        loop {
            job.context
                .admit((rows.len() + wanted.len()).saturating_mul(rest.cols()));
            let entries = rest.map_rows(&wanted, |row| row.iter().map(from_rational).collect());
            core = core.stack(of_rows(rest.cols(), entries));
            rows.append(&mut wanted);
            let torsion = torsion(job, &core);
            wanted = rows_outside(rest, &torsion);
            if wanted.is_empty() {
                let mut order = Vec::from_iter(0..rows.len());
                order.sort_unstable_by_key(|&i| rows[i]);
                return Self {
                    rows: gather(&rows, &order),
                    core: core.select_rows(&order),
                    torsion,
                };
            }
            job.rng.shuffle(&mut wanted);
            wanted.truncate(2 * torsion.orders.len() + SPARE_ROWS);
        }
    }

    /// M for the whole matrix.
    pub fn whole_coordinates(&self, rest: &Complement<'_, Exact>) -> Integers {
        let Torsion {
            orders,
            coordinates,
            ..
        } = &self.torsion;
        let reduce = |j: usize, column: Vec<Rational>| {
            Vec::from_iter(
                column
                    .iter()
                    .map(|entry| modulo(&from_rational(entry), &orders[j])),
            )
        };
        let columns = rest.map_completed(
            orders.len(),
            |i, j| to_rational(&coordinates[(i, j)]),
            reduce,
        );
        of_rows(rest.whole_cols(), columns).transpose()
    }
}

fn spanning_rows(job: &mut Job<'_>, rest: &Complement<'_, Exact>) -> Vec<usize> {
    let field = random_field(job);
    let algebra = Algebra::new(&field, job.context);
    let image = rest.image(&algebra, &mut Reduction::new(&field));
    Core::new(&algebra, &image, job.rng).rows
}

fn rows_outside(rest: &Complement<'_, Exact>, torsion: &Torsion) -> Vec<usize> {
    let outside = |j: usize, image: Vec<Rational>| {
        Vec::from_iter(
            (0..image.len())
                .filter(|&i| !(from_rational(&image[i]) % &torsion.orders[j]).is_zero()),
        )
    };
    let mut rows = rest
        .map_images(
            torsion.orders.len(),
            |i, j| to_rational(&torsion.coordinates[(i, j)]),
            outside,
        )
        .concat();
    rows.sort_unstable();
    rows.dedup();
    rows
}
