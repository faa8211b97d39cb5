//! c -= a * b over GF(2^k), as one product of polynomial matrices over GF(2).

use polycert_verifier::field::{
    BinaryProduct, Coefficient, Element, Representation, Wide, WideField,
};

use crate::coefficient::Algebra;
use crate::coefficient::binary::{self, BitMatrix};
use crate::runtime::parallel::in_pieces;

/// About what reducing an entry takes.
const CYCLES: usize = 50;

pub fn subtract<E: Element>(algebra: &Algebra<WideField>, c: &mut [&mut [E]], a: &[E], b: &[&[E]]) {
    let Representation::Binary(ring, modulus) = algebra.field.representation() else {
        unreachable!("this method is chosen only for GF(2^k)");
    };
    let planes = ring.degree().div_ceil(64);
    let a: Vec<_> = a.chunks(b.len()).take(c.len()).collect();
    let product = binary::multiply(&algebra.context, &pack(&a, planes), &pack(b, planes));
    in_pieces(c, 1, CYCLES * product.area(), |first, rows| {
        let entries = rows.iter_mut().flat_map(|row| row.iter_mut());
        for (index, entry) in (first * product.cols..).zip(entries) {
            let mut sum: BinaryProduct = [0; 2 * Wide::WORDS + 1];
            sum[..E::WORDS].copy_from_slice(entry.words());
            let terms = product.words.iter().skip(index).step_by(product.area());
            for (word, term) in sum.iter_mut().zip(terms) {
                *word ^= term;
            }
            *entry = E::narrowed(&modulus.residue(sum));
        }
    });
}

fn pack<E: Element>(rows: &[&[E]], planes: usize) -> BitMatrix {
    let cols = rows[0].len();
    let mut words = Vec::with_capacity(planes * rows.len() * cols);
    for plane in 0..planes {
        for row in rows {
            words.extend(row.iter().map(|entry| entry.words()[plane]));
        }
    }
    BitMatrix {
        rows: rows.len(),
        cols,
        words,
    }
}
