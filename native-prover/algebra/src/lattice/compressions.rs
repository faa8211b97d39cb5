//! A few compressions R * A * C' of a matrix, whose determinants have the same gcd as its minors.

use dashu_base::{Abs, BitTest, DivEuclid};
use dashu_int::IBig;
use polycert_verifier::matrix::complement;

use super::form::{SparseRow, sparse_row};
use super::integers::{GcdStep, add_multiple, content, gcd, product};
use super::systems::{System, profile};
use super::{Integers, Job, determinant, kernel, with_sign_of_determinant};
use crate::runtime::Context;

/// R or C: `sparse - weights * mixed`.
pub struct Compressor {
    /// The nonzero entries of each row.
    pub sparse: Vec<SparseRow>,
    /// A few combinations of all lines.
    pub mixed: Integers,
    /// Each row's weights on those.
    pub weights: Integers,
}

/// R * A * C'.
pub struct Compression {
    /// R and C.
    pub sides: [Compressor; 2],
    /// Its determinant.
    pub determinant: IBig,
}

/// Some compressions, and the cofactors that combine their determinants into a given number.
pub struct Minors {
    /// The compressions.
    pub compressions: Vec<Compression>,
    /// One for each.
    pub cofactors: Vec<IBig>,
}

impl Compressor {
    fn of_sparse(sparse: Vec<SparseRow>, len: usize) -> Self {
        Self {
            mixed: Integers::zero(0, len),
            weights: Integers::zero(sparse.len(), 0),
            sparse,
        }
    }

    /// Some lines, each with a random combination of at most `inner` others added.
    fn random(job: &mut Job<'_>, lines: &[usize], len: usize, inner: usize, size: i64) -> Self {
        let inner = inner.min(lines.len()).min(len - lines.len());
        Self {
            sparse: lines.iter().map(|&line| vec![(line, IBig::ONE)]).collect(),
            mixed: job.random(inner, len, size),
            weights: job.random(lines.len(), inner, size),
        }
    }

    fn times(&self, context: &Context, a: &Integers) -> Integers {
        let mixed = product(context, &self.mixed, a).map(|entry| -entry);
        let mut rows = product(context, &self.weights, &mixed);
        for (i, entries) in self.sparse.iter().enumerate() {
            for (line, factor) in entries {
                add_multiple(rows.row_mut(i), factor, a.row(*line));
            }
        }
        rows
    }
}

impl Compression {
    /// Its entries.
    pub fn of(&self, context: &Context, a: &Integers) -> Integers {
        compress(context, &self.sides, a)
    }
}

fn compress(context: &Context, [left, right]: &[Compressor; 2], a: &Integers) -> Integers {
    right
        .times(context, &left.times(context, a).transpose())
        .transpose()
}

/// For a multiple of the gcd of the minors whose order is the rank. It keeps at most `most`
/// compressions, and settles for less than the truth after so many tries.
pub fn minors(
    job: &mut Job<'_>,
    a: &Integers,
    multiple: &IBig,
    most: usize,
    tries: usize,
) -> Minors {
    let [rows, columns] = profile(job, a);
    let mut kept: Vec<Compression> = Vec::new();
    let mut inner = 0;
    for attempt in 0..tries {
        let size = 1 + attempt as i64 / 2;
        let sides = [(&rows, a.rows()), (&columns, a.cols())]
            .map(|(lines, len)| Compressor::random(job, lines, len, inner, size));
        let determinant = match [a.rows(), a.cols()] == [rows.len(); 2] {
            true => with_sign_of_determinant(job, a, multiple.clone().abs()),
            false => determinant(job, &compress(job.context, &sides, a)),
        };
        kept.push(Compression { sides, determinant });
        drop_redundant(&mut kept);
        let common = common_divisor(kept.iter());
        let excess = &common / gcd(&common, multiple);
        if excess.is_one() {
            break;
        }
        // A large excess takes more combinations to remove, and a small one more luck.
        inner = match attempt {
            0 => 2,
            _ if excess.bit_len() > 4 * inner => 4 * inner,
            _ => inner + inner / 2,
        };
        inner = inner.min(rows.len());
        if kept.len() == most {
            kept.clear();
            inner = rows.len();
        }
    }
    combined(kept, multiple)
}

fn common_divisor<'a>(compressions: impl Iterator<Item = &'a Compression>) -> IBig {
    content(
        &IBig::ZERO,
        compressions.map(|compression| &compression.determinant),
    )
}

/// Drops those without which the gcd is the same, from the last on.
fn drop_redundant(kept: &mut Vec<Compression>) {
    let common = common_divisor(kept.iter());
    for index in (0..kept.len()).rev() {
        if common_divisor(kept[..index].iter().chain(&kept[index + 1..])) == common {
            kept.remove(index);
        }
    }
}

/// With cofactors that are no longer than the determinants.
fn combined(compressions: Vec<Compression>, multiple: &IBig) -> Minors {
    let mut common = IBig::ZERO;
    let mut cofactors: Vec<IBig> = Vec::new();
    for compression in &compressions {
        let GcdStep {
            gcd,
            matrix: [[earlier, own], _],
        } = GcdStep::new(&common, &compression.determinant);
        cofactors = cofactors
            .iter()
            .map(|cofactor| cofactor * &earlier)
            .chain([own])
            .collect();
        common = gcd;
    }
    for cofactor in &mut cofactors {
        *cofactor *= multiple / &common;
    }
    for (index, compression) in compressions.iter().enumerate().skip(1) {
        let first = &compressions[0].determinant;
        let quotient = (&cofactors[index]).div_euclid(first);
        cofactors[index] -= &quotient * first;
        cofactors[0] += quotient * &compression.determinant;
    }
    Minors {
        compressions,
        cofactors,
    }
}

/// For the gcd of the entries of adj A, where A is nonsingular: one compression. If the rows of R and
/// C are bases of the vectors orthogonal to b and u, its determinant is u * adj A * b, or minus that.
pub fn adjugate_minors(job: &mut Job<'_>, a: &Integers, volume: &IBig, common: &IBig) -> Minors {
    let size = a.rows();
    let system = System::new(job, a.clone());
    let mut range = 4;
    let (b, z) = loop {
        let mut b = job.random(size, 1, range);
        b[(size - 1, 0)] = IBig::ONE;
        let z = system.solve(job, &b);
        let divisor = content(&IBig::ZERO, z.numerators.entries());
        if &divisor * volume == common * &z.denominator {
            break (b, z.numerators.map(|entry| entry / &divisor));
        }
        range += 1;
    };
    let left = (0..size - 1).map(|i| vec![(i, IBig::ONE), (size - 1, -&b[(i, 0)])]);

    let (support, u) = unit_combination(z.entries());
    let block = kernel(job, &Integers::new(u.len(), 1, u)).to_matrix();
    let on_support = (0..block.rows()).map(|i| {
        sparse_row(block.row(i).to_vec())
            .into_iter()
            .map(|(j, entry)| (support[j], entry))
            .collect()
    });
    let elsewhere = complement(&support, size)
        .into_iter()
        .map(|j| vec![(j, IBig::ONE)]);

    let sides = [left.collect(), elsewhere.chain(on_support).collect()]
        .map(|rows| Compressor::of_sparse(rows, size));
    let determinant =
        with_sign_of_determinant(job, &compress(job.context, &sides, a), common.clone());
    combined(vec![Compression { sides, determinant }], common)
}

/// A few of some coprime integers, and weights that combine those into 1.
fn unit_combination(integers: &[IBig]) -> (Vec<usize>, Vec<IBig>) {
    let mut common = IBig::ZERO;
    let mut support = Vec::new();
    let mut weights: Vec<IBig> = Vec::new();
    for (index, integer) in integers.iter().enumerate() {
        if common.is_one() || gcd(&common, integer) == common {
            continue;
        }
        let GcdStep {
            gcd,
            matrix: [[earlier, own], _],
        } = GcdStep::new(&common, integer);
        weights = weights
            .iter()
            .map(|weight| weight * &earlier)
            .chain([own])
            .collect();
        support.push(index);
        common = gcd;
    }
    (support, weights)
}
