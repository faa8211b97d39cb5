//! Unimodular transforms to the Hermite and Smith forms. They are Hermite forms themselves, of A
//! beside I, which keeps their entries near the size of the minors of A.

use dashu_int::IBig;
use polycert_verifier::blackbox::gather;
use polycert_verifier::matrix::complement;

use super::integers::{GcdStep, add_multiple, identity, product};
use super::{Hermite, Integers, Job, hermite};

/// The Hermite form, and U with U * A equal to it above zero rows.
pub fn hermite_transform(job: &mut Job<'_>, a: &Integers) -> (Hermite, Integers) {
    let both = hermite(job, &a.clone().beside(identity(a.rows()))).to_matrix();
    let own = Vec::from_iter(0..a.cols());
    (
        Hermite::of(&both.select_cols(&own)),
        both.select_cols(&complement(&own, both.cols())),
    )
}

/// An entry that is alone in its row and its column.
struct Settled {
    value: IBig,
    lines: [usize; 2],
}

/// The invariant factors, U and V, by Hermite forms of the rows and of the columns in turn. Each
/// leaves the next only the few lines that it could not settle.
pub fn smith_transforms(job: &mut Job<'_>, a: &Integers) -> (Vec<IBig>, [Integers; 2]) {
    // U, and the transpose of V.
    let mut transforms = [identity(a.rows()), identity(a.cols())];
    let mut lines = [a.rows(), a.cols()].map(|len| Vec::from_iter(0..len));
    let mut settled = Vec::new();
    let mut block = a.clone();
    let mut side = 0;
    while block.rows().min(block.cols()) > 0 {
        let other = 1 - side;
        let (form, step) = hermite_transform(job, &block);
        multiply_rows(job, &mut transforms[side], &lines[side], &step);
        let mut rows_done = Vec::new();
        let mut columns_done = Vec::new();
        for i in rows_to_settle(&form) {
            let (j, pivot) = &form.rows[i][0];
            let source = transforms[other].row(lines[other][*j]).to_vec();
            for (k, entry) in &form.rows[i][1..] {
                add_multiple(
                    transforms[other].row_mut(lines[other][*k]),
                    &-(entry / pivot),
                    &source,
                );
            }
            let mut place = [lines[side][i], lines[other][*j]];
            place.rotate_left(side);
            settled.push(Settled {
                value: pivot.clone(),
                lines: place,
            });
            rows_done.push(i);
            columns_done.push(*j);
        }
        let rows = complement(&rows_done, form.rank());
        let columns = complement(&columns_done, block.cols());
        block = form.to_matrix().select(&rows, &columns).transpose();
        lines[side] = gather(&lines[side], &rows);
        lines[other] = gather(&lines[other], &columns);
        side = other;
    }
    make_chain(job, &mut settled, &mut transforms);
    let [u, v] = [0, 1].map(|side| {
        let first = Vec::from_iter(settled.iter().map(|entry| entry.lines[side]));
        transforms[side]
            .select_rows(&[first.clone(), complement(&first, transforms[side].rows())].concat())
    });
    (
        settled.into_iter().map(|entry| entry.value).collect(),
        [u, v.transpose()],
    )
}

/// Those whose pivot is alone in its column, and divides its row.
fn rows_to_settle(form: &Hermite) -> Vec<usize> {
    let mut counts = vec![0; form.cols];
    for (j, _) in form.rows.iter().flatten() {
        counts[*j] += 1;
    }
    let is_ready = |&i: &usize| {
        let (j, pivot) = &form.rows[i][0];
        counts[*j] == 1
            && form.rows[i]
                .iter()
                .all(|(_, entry)| (entry % pivot).is_zero())
    };
    (0..form.rank()).filter(is_ready).collect()
}

/// Replaces pairs by their gcd and their lcm, until each divides the next.
fn make_chain(job: &Job<'_>, settled: &mut [Settled], transforms: &mut [Integers; 2]) {
    settled.sort_by(|one, other| one.value.cmp(&other.value));
    for i in 0..settled.len() {
        for j in i + 1..settled.len() {
            if (&settled[j].value % &settled[i].value).is_zero() {
                continue;
            }
            let GcdStep {
                gcd,
                matrix: [[s, t], [minus_b, a]],
            } = GcdStep::new(&settled[i].value, &settled[j].value);
            let on_columns = vec![IBig::ONE, IBig::ONE, &t * &minus_b, &s * &a];
            settled[j].value *= &a;
            settled[i].value = gcd;
            for (side, step) in [vec![s, t, minus_b, a], on_columns].into_iter().enumerate() {
                let lines = [settled[i].lines[side], settled[j].lines[side]];
                multiply_rows(
                    job,
                    &mut transforms[side],
                    &lines,
                    &Integers::new(2, 2, step),
                );
            }
        }
    }
}

/// Multiplies some rows of a matrix by a square one.
fn multiply_rows(job: &Job<'_>, matrix: &mut Integers, rows: &[usize], step: &Integers) {
    let changed = product(job.context, step, &matrix.select_rows(rows));
    for (i, &row) in rows.iter().enumerate() {
        matrix.row_mut(row).clone_from_slice(changed.row(i));
    }
}
