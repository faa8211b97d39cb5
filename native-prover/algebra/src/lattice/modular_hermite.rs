//! The Hermite form of some rows above N * I, by elimination modulo N.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::integers::GcdStep;
use super::residues::{Long, Residues, Word};
use super::{Hermite, Integers, Job};
use crate::runtime::parallel::in_pieces;

/// The modulus is positive.
pub fn hermite_modulo(job: &mut Job<'_>, rows: &Integers, modulus: &IBig) -> Hermite {
    let form = match Word::new(modulus) {
        Some(ring) => eliminate(job, &ring, rows),
        None => eliminate(job, &Long(modulus.clone()), rows),
    };
    Hermite {
        annihilator: Some(modulus.clone()),
        ..form
    }
}

fn eliminate<R: Residues>(job: &mut Job<'_>, ring: &R, matrix: &Integers) -> Hermite {
    let cols = matrix.cols();
    let reduced = |i| Vec::from_iter(matrix.row(i).iter().map(|entry| ring.reduce(entry)));
    let mut rows = Vec::from_iter((0..matrix.rows()).map(reduced));
    let mut echelon = Vec::new();
    for j in 0..cols {
        job.context.checkpoint();
        (job.on_progress)(ring.modulus().bit_len());
        let (pivot, source) = gather_pivot(ring, &mut rows, j, cols);
        let cycles = rows.len() * source.len() * R::CYCLES;
        in_pieces(&mut rows, 1, cycles, |_, rows| {
            for row in rows.iter_mut().filter(|row| row[j] != R::Elem::default()) {
                let factor = -(ring.lift(&row[j]) / &pivot);
                ring.add_multiple(&mut row[j..], &factor, &source);
            }
        });
        echelon.push((pivot, source));
    }
    let lifted = |(pivot, row): (IBig, Vec<R::Elem>)| {
        let mut whole = vec![IBig::ZERO; cols - row.len()];
        whole.push(pivot);
        whole.extend(row[1..].iter().map(|residue| ring.lift(residue)));
        whole
    };
    Hermite::reduced(job.context, cols, echelon.into_iter().rev().map(lifted))
}

/// The gcd of N and column j, and a combination that starts with it there. That starts as row j of
/// N * I, so the rows keep whatever multiple of it vanishes in that column.
fn gather_pivot<R: Residues>(
    ring: &R,
    rows: &mut Vec<Vec<R::Elem>>,
    j: usize,
    cols: usize,
) -> (IBig, Vec<R::Elem>) {
    let mut pivot = ring.modulus();
    let mut source = vec![R::Elem::default(); cols - j];
    rows.retain_mut(|row| {
        let entry = ring.lift(&row[j]);
        if (&entry % &pivot).is_zero() {
            return true;
        }
        let step = GcdStep::new(&pivot, &entry);
        ring.combine(&step.matrix, [&mut source, &mut row[j..]]);
        pivot = step.gcd;
        row[j..]
            .iter()
            .any(|residue| *residue != R::Elem::default())
    });
    (pivot, source)
}
