//! Monomials down a diagonal are long, and multiplying by one is only a shift.

use std::ops::Range;

use polycert_verifier::field::{Coefficient, Element, Field};
use polycert_verifier::matrix::Matrix;

use crate::polynomial::entries::{Slices, clip, merge_into};
use crate::runtime::parallel::in_pieces;
use crate::runtime::tuning::MONOMIAL_DIAGONALS;

/// About what adding one shifted entry takes.
const CYCLES: usize = 200;

/// coefficient * x^power, at a position in a matrix.
struct Monomial<E> {
    row: usize,
    column: usize,
    power: usize,
    coefficient: E,
}

/// A matrix, as the sum of some monomials and the rest.
pub struct Factor<'a, E> {
    pub rest: Slices<'a, E>,
    /// Row by row.
    monomials: Vec<Monomial<E>>,
}

impl<'a, E: Element> Factor<'a, E> {
    /// Takes out the entries with one term, if there are about a diagonal's worth of them.
    pub fn new(mut rest: Slices<'a, E>) -> Self {
        let mut monomials = Vec::new();
        for index in few_monomials(&rest) {
            let entry = std::mem::take(&mut rest.entries_mut()[index]);
            let power = entry.len() - 1;
            monomials.push(Monomial {
                row: index / rest.cols(),
                column: index % rest.cols(),
                power,
                coefficient: entry[power],
            });
        }
        Self { rest, monomials }
    }

    fn in_row(&self, row: usize) -> impl Iterator<Item = &Monomial<E>> {
        let start = self
            .monomials
            .partition_point(|monomial| monomial.row < row);
        self.monomials[start..]
            .iter()
            .take_while(move |monomial| monomial.row == row)
    }
}

fn few_monomials<E: Element>(matrix: &Slices<'_, E>) -> Vec<usize> {
    let most = MONOMIAL_DIAGONALS * matrix.rows().min(matrix.cols());
    if most == 0 {
        return Vec::new();
    }
    let is_monomial = |entry: &&[E]| {
        entry
            .split_last()
            .is_some_and(|(_, lower)| lower.iter().all(E::is_zero))
    };
    // A dense matrix is recognised from a few rows, without touching the others' coefficients.
    let sample = [0, matrix.rows() / 2, matrix.rows() - 1];
    if !sample
        .iter()
        .any(|&i| matrix.row(i).iter().any(is_monomial))
    {
        return Vec::new();
    }
    let entries = matrix.entries();
    let found = (0..entries.len()).filter(|&index| is_monomial(&entries[index]));
    let found: Vec<usize> = found.take(most + 1).collect();
    if found.len() > most {
        Vec::new()
    } else {
        found
    }
}

/// Adds these coefficients of every term of a * b in which a factor is one of the monomials.
pub fn add_products<K: Field>(
    field: &K,
    sums: &mut Matrix<Vec<K::Elem>>,
    a: &Factor<'_, K::Elem>,
    b: &Factor<'_, K::Elem>,
    range: Range<usize>,
) {
    let cols = sums.cols();
    let terms = a.monomials.len() * cols + b.monomials.len() * sums.rows();
    if terms == 0 {
        return;
    }
    // Adds the monomial, times x^power, times `other`.
    let add =
        |sum: &mut Vec<K::Elem>, monomial: &Monomial<K::Elem>, power: usize, other: &[K::Elem]| {
            let power = power + monomial.power;
            let term = clip(
                other,
                range.start.saturating_sub(power)..range.end.saturating_sub(power),
            );
            let offset = power.saturating_sub(range.start);
            let factor = monomial.coefficient;
            if factor == K::Elem::ONE {
                merge_into(sum, offset, term, |x, y| field.add(x, y));
            } else {
                merge_into(sum, offset, term, |x, y| field.add(x, field.mul(factor, y)));
            }
        };
    in_pieces(
        sums.entries_mut(),
        cols,
        CYCLES * terms,
        |first, entries| {
            for (i, row) in (first / cols..).zip(entries.chunks_mut(cols)) {
                for left in a.in_row(i) {
                    for (sum, entry) in row.iter_mut().zip(b.rest.row(left.column)) {
                        add(sum, left, 0, entry);
                    }
                    for right in b.in_row(left.column) {
                        add(
                            &mut row[right.column],
                            left,
                            right.power,
                            &[right.coefficient],
                        );
                    }
                }
                for right in &b.monomials {
                    add(&mut row[right.column], right, 0, a.rest[(i, right.row)]);
                }
            }
        },
    );
}
