//! A matrix modulo a large prime whose entries are nearly all small, as the image of one over QQ
//! is.

use std::iter::successors;

use polycert_verifier::field::{Coefficient, Field, Wide, WideField};
use polycert_verifier::matrix::Matrix;

use super::LinearMap;
use crate::runtime::tabulate;
use crate::runtime::tuning::LARGE_ENTRY_SHARE;

/// This makes a small entry positive.
const BIAS: u32 = 1 << 31;

/// The product with columns, unless too many entries are large.
pub fn linear_map<'a>(field: &'a WideField, matrix: &'a Matrix<Wide>) -> Option<LinearMap<'a>> {
    let bias = field.integer(BIAS.into());
    let small = matrix.map(|&entry| as_small(field.add(entry, bias)));
    let large_columns = |i| -> Vec<usize> {
        (0..matrix.cols())
            .filter(|&j| small[(i, j)].is_none())
            .collect()
    };
    let large: Vec<_> = (0..matrix.rows()).map(large_columns).collect();
    let large_count: usize = large.iter().map(Vec::len).sum();
    if large_count * LARGE_ENTRY_SHARE > matrix.entries().len() {
        return None;
    }

    let biased = small.map(|entry| entry.unwrap_or(BIAS));
    let words = field.bits().div_ceil(64);
    let radix = field.pow(field.integer(2), &64u8.into());
    let powers = successors(Some(Wide::ONE), |&power| Some(field.mul(power, radix)));
    let powers: Vec<Wide> = powers.take(words + 1).collect();
    Some(Box::new(move |v| {
        let planes = Matrix::from_fn(words, v.len(), |word, j| v[j].0[word]);
        let excess = field.dot(&vec![bias; v.len()], v);
        tabulate(matrix.rows(), 2 * words * matrix.entries().len(), |i| {
            let digits = integer_dot(field, biased.row(i), &planes);
            let mut total = field.sub(field.dot(&digits, &powers), excess);
            for &j in &large[i] {
                total = field.add(total, field.mul(matrix[(i, j)], v[j]));
            }
            total
        })
    }))
}

fn as_small(Wide([low, high @ ..]): Wide) -> Option<u32> {
    if high.iter().any(|&word| word != 0) {
        return None;
    }
    u32::try_from(low).ok()
}

/// The words of a dot product over the integers. Each row of `planes` has one word of every factor.
fn integer_dot(field: &WideField, row: &[u32], planes: &Matrix<u64>) -> Vec<Wide> {
    let mut digits = Vec::with_capacity(planes.rows() + 1);
    let mut sum = 0;
    for word in 0..planes.rows() {
        for (&a, &b) in row.iter().zip(planes.row(word)) {
            sum += u128::from(a) * u128::from(b);
        }
        digits.push(field.integer(sum as u64));
        sum >>= 64;
    }
    digits.push(field.integer(sum as u64));
    digits
}
