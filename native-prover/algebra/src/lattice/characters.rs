//! The lattice of the rows u with u * Y = 0 modulo d. Each column of Y is a *character*, and a few
//! characters cut out a lattice with few pivots above 1.

use dashu_int::IBig;

use super::integers::{GcdStep, divided, modulo, product};
use super::residues::{Long, Residues};
use super::{Hermite, Integers, Job};
use crate::runtime::Context;

/// So many combinations of the characters are tried first.
const FIRST_COMBINATIONS: usize = 3;
/// The size of their weights.
const WEIGHTS: i64 = 100;

/// The Hermite form P of the rows u for which u * Y / d has integers, and P * Y / d.
pub fn integral_rows(job: &mut Job<'_>, y: &Integers, denominator: &IBig) -> (Hermite, Integers) {
    let mut count = FIRST_COMBINATIONS;
    loop {
        let form = match 2 * count < y.cols() {
            true => {
                let weights = job.random(y.cols(), count, WEIGHTS);
                annihilator(job.context, &product(job.context, y, &weights), denominator)
            }
            false => annihilator(job.context, y, denominator),
        };
        if let Some(quotients) = divided(&form.times(job.context, y), denominator) {
            return (form, quotients);
        }
        count *= 3;
    }
}

/// That lattice's Hermite form, from its last row to its first.
pub(super) fn annihilator(context: &Context, characters: &Integers, modulus: &IBig) -> Hermite {
    let size = characters.rows();
    let count = characters.cols();
    let mut span = Span {
        ring: Long(modulus.clone()),
        pivots: vec![modulus.clone(); count],
        basis: vec![vec![IBig::ZERO; count]; count],
        essential: Vec::new(),
    };
    let relation = |i| {
        let (order, weights) = span.insert(i, characters.row(i));
        let mut row = vec![IBig::ZERO; size];
        for (&j, weight) in span.essential.iter().zip(weights) {
            row[j] = weight;
        }
        row[i] = order;
        row
    };
    Hermite {
        annihilator: Some(modulus.clone()),
        ..Hermite::reduced(context, size, (0..size).rev().map(relation))
    }
}

/// The group that some rows of Y generate modulo d.
struct Span {
    ring: Long,
    pivots: Vec<IBig>,
    /// A triangular basis. After its own entries, a row has its weight on each essential row.
    basis: Vec<Vec<IBig>>,
    /// The rows of Y that have enlarged the group.
    essential: Vec<usize>,
}

impl Span {
    /// Adds a row. It gives the least multiple that was in the group, and the weights on the
    /// essential rows that cancel that multiple.
    fn insert(&mut self, index: usize, values: &[IBig]) -> (IBig, Vec<IBig>) {
        let count = values.len();
        let mut row = Vec::from_iter(values.iter().map(|value| modulo(value, &self.ring.0)));
        row.resize(count + self.essential.len(), IBig::ZERO);
        row.push(IBig::ONE);
        let mut order = IBig::ONE;
        for (j, (pivot, source)) in self.pivots.iter_mut().zip(&mut self.basis).enumerate() {
            if (&row[j] % &*pivot).is_zero() {
                let factor = -(&row[j] / &*pivot);
                self.ring.add_multiple(&mut row[j..], &factor, &source[j..]);
                continue;
            }
            let step = GcdStep::new(pivot, &row[j]);
            source.resize(row.len(), IBig::ZERO);
            self.ring
                .combine(&step.matrix, [&mut source[j..], &mut row[j..]]);
            order *= &step.matrix[1][1];
            *pivot = step.gcd;
        }
        if !order.is_one() {
            self.essential.push(index);
        }
        (order, row.split_off(count))
    }
}
