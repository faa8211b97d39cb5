//! The invariant factors of an integer matrix, with generators of the torsion of its cokernel.

use dashu_int::IBig;
use polycert_verifier::blackbox::scatter;
use polycert_verifier::matrix::complement;

use super::integers::{add_multiple, divided, modulo, of_rows, product};
use super::modular_smith::{Diagonalised, diagonalise};
use super::systems::{System, profile};
use super::{Hermite, Integers, Job, hermite};

/// Beside the pivots' columns, so many combinations nearly always generate all columns.
const SPARE_COLUMNS: usize = 16;
/// The size of their weights.
const WEIGHTS: i64 = 20;

/// The saturation of a lattice, modulo the lattice.
pub struct Torsion {
    /// That of the lattice.
    pub rank: usize,
    /// The invariant factors above 1.
    pub orders: Vec<IBig>,
    /// W: a row of the saturation for each.
    pub generators: Integers,
    /// M: a column for each, which takes the lattice to its multiples, and W to a unit vector modulo it.
    pub coordinates: Integers,
}

impl Torsion {
    /// Brings each column of M below its order.
    pub fn reduce_coordinates(&mut self) {
        let m = &self.coordinates;
        self.coordinates = Integers::from_fn(m.rows(), m.cols(), |i, j| {
            modulo(&m[(i, j)], &self.orders[j])
        });
    }
}

/// That of the lattice of the rows.
pub fn torsion(job: &mut Job<'_>, a: &Integers) -> Torsion {
    let used = Vec::from_iter((0..a.cols()).filter(|&j| a.column(j).any(|entry| !entry.is_zero())));
    if used.len() < a.cols() {
        let narrow = torsion(job, &a.select_cols(&used));
        return Torsion {
            generators: placed_rows(&narrow.generators.transpose(), &used, a.cols()).transpose(),
            coordinates: placed_rows(&narrow.coordinates, &used, a.cols()),
            ..narrow
        };
    }
    if a.cols() > 3 * SPARE_COLUMNS {
        let [rows, pivots] = profile(job, a);
        while a.cols() > pivots.len() + 3 * SPARE_COLUMNS {
            if let Some(torsion) = from_few_columns(job, a, &rows, &pivots) {
                return torsion;
            }
        }
    }
    let form = hermite(job, a);
    torsion_of_form(job, &form)
}

/// The same, for a Hermite form. A pivot of 1 only writes its column in terms of the others.
pub fn torsion_of_form(job: &mut Job<'_>, form: &Hermite) -> Torsion {
    let essential = form.essential_rows();
    let mut torsion = Torsion {
        rank: form.rank(),
        orders: Vec::new(),
        generators: Integers::zero(0, form.cols),
        coordinates: Integers::zero(form.cols, 0),
    };
    if essential.is_empty() {
        return torsion;
    }
    let ones = complement(&essential, form.rank());
    let kept = complement(
        &Vec::from_iter(ones.iter().map(|&i| form.rows[i][0].0)),
        form.cols,
    );
    let core =
        of_rows(form.cols, essential.iter().map(|&i| form.row(i)).collect()).select_cols(&kept);
    let Diagonalised {
        factors,
        left,
        right,
    } = diagonalise(job, &core, &form.exponent().pow(2));
    let proper = Vec::from_iter((0..factors.len()).filter(|&i| !factors[i].is_one()));
    torsion.orders = proper.iter().map(|&i| factors[i].clone()).collect();

    let multiples = product(job.context, &left.select_rows(&proper), &core);
    let generator = |(i, order): (usize, &IBig)| {
        scatter(
            &Vec::from_iter(multiples.row(i).iter().map(|entry| entry / order)),
            &kept,
            form.cols,
        )
    };
    torsion.generators = of_rows(
        form.cols,
        torsion.orders.iter().enumerate().map(generator).collect(),
    );

    torsion.coordinates = placed_rows(&right.select_rows(&proper).transpose(), &kept, form.cols);
    for &i in &ones {
        let mut sum = vec![IBig::ZERO; proper.len()];
        for (j, entry) in &form.rows[i][1..] {
            add_multiple(&mut sum, &-entry, torsion.coordinates.row(*j));
        }
        torsion
            .coordinates
            .row_mut(form.rows[i][0].0)
            .clone_from_slice(&sum);
    }
    torsion.reduce_coordinates();
    torsion
}

/// For a wide matrix, from a few combinations of its columns, unless they generate too little.
fn from_few_columns(
    job: &mut Job<'_>,
    a: &Integers,
    rows: &[usize],
    pivots: &[usize],
) -> Option<Torsion> {
    let weights = job.random(a.cols(), SPARE_COLUMNS, WEIGHTS);
    let mixed = product(job.context, a, &weights);
    let form = hermite(job, &a.select_cols(pivots).beside(mixed));
    let narrow = torsion_of_form(job, &form);

    // A generator is the same combination of the rows in all columns.
    let own = Vec::from_iter(0..pivots.len());
    let system = System::new(job, a.select(rows, pivots).transpose());
    let combinations = system.solve(job, &narrow.generators.select_cols(&own).transpose());
    let multiples = product(
        job.context,
        &combinations.numerators.transpose(),
        &a.select_rows(rows),
    );
    let generators = divided(&multiples, &combinations.denominator)?;

    let spare = complement(&own, pivots.len() + SPARE_COLUMNS);
    let mut coordinates = product(
        job.context,
        &weights,
        &narrow.coordinates.select_rows(&spare),
    );
    for (i, &j) in pivots.iter().enumerate() {
        add_multiple(
            coordinates.row_mut(j),
            &IBig::ONE,
            narrow.coordinates.row(i),
        );
    }
    let mut torsion = Torsion {
        generators,
        coordinates,
        ..narrow
    };
    torsion.reduce_coordinates();
    Some(torsion)
}

/// The matrix with these rows at these places, and zeros elsewhere.
pub(super) fn placed_rows(matrix: &Integers, places: &[usize], rows: usize) -> Integers {
    let mut placed = Integers::zero(rows, matrix.cols());
    for (i, &place) in places.iter().enumerate() {
        placed.row_mut(place).clone_from_slice(matrix.row(i));
    }
    placed
}
