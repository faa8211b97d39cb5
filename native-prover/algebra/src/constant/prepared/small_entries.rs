//! A matrix modulo a large prime whose entries are nearly all small integers, as the image of one
//! over QQ is.

use polycert_verifier::field::{Coefficient, Field, Wide, WideField};
use polycert_verifier::matrix::Matrix;

use crate::runtime::parallel::tabulate;
use crate::runtime::tuning::LARGE_ENTRY_SHARE;
use crate::scalars::LinearMap;

/// This makes a small entry positive.
const BIAS: u32 = 1 << 31;

/// The product with columns, unless too many entries are large.
pub fn linear_map<'a>(
    field: &'a WideField,
    matrix: &'a Matrix<Wide>,
) -> Option<LinearMap<'a, Wide>> {
    let bias = field.integer(BIAS.into());
    let small = matrix.map(|&entry| {
        let [low, high @ ..] = field.add(entry, bias).0;
        u32::try_from(low)
            .ok()
            .filter(|_| high.iter().all(|&word| word == 0))
    });
    let large_columns = |i| {
        (0..matrix.cols())
            .filter(|&j| small[(i, j)].is_none())
            .collect::<Vec<_>>()
    };
    let large: Vec<_> = (0..matrix.rows()).map(large_columns).collect();
    if large.iter().map(Vec::len).sum::<usize>() * LARGE_ENTRY_SHARE > matrix.entries().len() {
        return None;
    }
    let biased = small.map(|entry| entry.unwrap_or(BIAS));
    let (words, radix) = (
        field.bits().div_ceil(64),
        field.pow(field.integer(2), &64u8.into()),
    );
    let powers = std::iter::successors(Some(Wide::ONE), |&power| Some(field.mul(power, radix)));
    let powers: Vec<Wide> = powers.take(words + 1).collect();
    Some(Box::new(move |v| {
        let planes = Matrix::from_fn(words, v.len(), |word, j| v[j].0[word]);
        let excess = field.dot(&vec![bias; v.len()], v);
        let entry = |i: usize| {
            let digits = integer_dot(biased.row(i), &planes).map(|digit| field.integer(digit));
            let total = field.sub(field.dot(&digits.collect::<Vec<_>>(), &powers), excess);
            large[i].iter().fold(total, |total, &j| {
                field.add(total, field.mul(matrix[(i, j)], v[j]))
            })
        };
        tabulate(matrix.rows(), 2 * words * matrix.entries().len(), entry)
    }))
}

/// The words of a dot product over the integers. Each row of `planes` has one word of every factor.
fn integer_dot(row: &[u32], planes: &Matrix<u64>) -> impl Iterator<Item = u64> {
    let product = |(&a, &b): (&u32, &u64)| u128::from(a) * u128::from(b);
    let sums = (0..planes.rows())
        .map(move |word| row.iter().zip(planes.row(word)).map(product).sum::<u128>());
    sums.chain([0]).scan(0, |carry, sum| {
        let total = *carry + sum;
        *carry = total >> 64;
        Some(total as u64)
    })
}
