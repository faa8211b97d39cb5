//! Constant products over GF(2^k) for k up to 8, with a byte for each entry.

use polycert_verifier::field::{Element, Field, Wide, WideField};

use crate::Algebra;
use crate::runtime::parallel::in_pieces;

/// The columns that are taken at once.
const STRIP: usize = 128;

type Bytes = [u8; STRIP];

/// c -= a * b. For each row of b it tabulates the multiples by either half of a byte.
pub fn subtract_byte_product(
    algebra: &Algebra<WideField>,
    c: &mut [&mut [Wide]],
    a: &[Wide],
    b: &[&[Wide]],
) {
    let (field, depth, cols) = (&algebra.field, b.len(), b[0].len());
    let (top, element) = (field.bits() - 1, |byte: u8| {
        Wide::from_digits([u64::from(byte)], 8)
    });
    // The generator times its highest power that fits.
    let wrapped = if top == 0 {
        0
    } else {
        field.mul(element(1 << top), element(2)).0[0] as u8
    };
    let double = |byte: u8| (byte & !(1 << top)) << 1 ^ (wrapped & (byte >> top).wrapping_neg());
    let factors: Vec<u8> = a.iter().map(|factor| factor.0[0] as u8).collect();
    in_pieces(
        c,
        c.len().div_ceil(rayon::current_num_threads()),
        a.len() * cols / 4,
        |first, c| {
            let (mut sums, mut tables) = (vec![[0; STRIP]; c.len()], [[[0; STRIP]; 16]; 2]);
            for start in (0..cols).step_by(STRIP) {
                algebra.context.checkpoint();
                for (k, row) in b.iter().enumerate() {
                    let mut multiple = [0; STRIP];
                    multiple
                        .iter_mut()
                        .zip(&row[start..])
                        .for_each(|(byte, entry)| *byte = entry.0[0] as u8);
                    for bit in 0..=top {
                        let (table, step) = (&mut tables[bit / 4], 1 << (bit % 4));
                        (0..step)
                            .for_each(|lower| table[step + lower] = add(&table[lower], &multiple));
                        multiple = multiple.map(double);
                    }
                    for (i, sum) in (first..).zip(&mut sums) {
                        let factor = usize::from(factors[i * depth + k]);
                        *sum = add(sum, &add(&tables[0][factor % 16], &tables[1][factor / 16]));
                    }
                }
                for (row, sum) in c.iter_mut().zip(&mut sums) {
                    let bytes = std::mem::replace(sum, [0; STRIP]);
                    row[start..]
                        .iter_mut()
                        .zip(bytes)
                        .for_each(|(entry, byte)| entry.words_mut()[0] ^= u64::from(byte));
                }
            }
        },
    );
}

#[inline(always)]
fn add(a: &Bytes, b: &Bytes) -> Bytes {
    std::array::from_fn(|i| a[i] ^ b[i])
}
