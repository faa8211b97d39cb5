//! Products over an extension field, by Kronecker's substitution.
//!
//! For degree k, each coefficient becomes a run of 2k - 1 coordinates, with room for a product. The
//! cost is that of a product so many times longer over the base field.

use std::ops::Range;

use polycert_verifier::field::{Coefficient, Element};
use polycert_verifier::matrix::Matrix;

use crate::coefficient::Algebra;
use crate::coefficient::wide::{Extension, map_entries};
use crate::constant::{self, ConstantKernels};
use crate::polynomial::entries::{Slices, borrowed, clip, longest};

/// `multiply_even` takes the product over the base field.
pub fn multiply<K: ConstantKernels, E: Element>(
    extension: &Extension<K>,
    a: &Slices<'_, E>,
    b: &Slices<'_, E>,
    range: Range<usize>,
    multiply_even: impl Fn(
        &Algebra<K>,
        &Slices<'_, K::Elem>,
        &Slices<'_, K::Elem>,
        Range<usize>,
    ) -> Matrix<Vec<K::Elem>>,
) -> Matrix<Vec<E>> {
    let run = 2 * extension.ring.degree() - 1;
    let [a, b] =
        [a, b].map(|factor| map_entries(factor, longest(factor), |entry| spread(extension, entry)));
    let runs = range.start * run..range.end * run;
    let product = multiply_even(&extension.base, &borrowed(&a), &borrowed(&b), runs);
    map_entries(&product, range.len(), |digits| {
        gather(extension, digits, range.len())
    })
}

fn spread<K: ConstantKernels, E: Element>(
    Extension { ring, .. }: &Extension<K>,
    entry: &[E],
) -> Vec<K::Elem> {
    let run = 2 * ring.degree() - 1;
    let len = (entry.len() * run).saturating_sub(ring.degree() - 1);
    let mut digits = vec![K::Elem::ZERO; len];
    for (slots, coefficient) in digits.chunks_mut(run).zip(entry) {
        for (slot, digit) in slots.iter_mut().zip(ring.digits(&coefficient.widened())) {
            *slot = digit;
        }
    }
    digits
}

/// The elements that so many runs stand for. Their upper halves are folded down by one product.
fn gather<K: ConstantKernels, E: Element>(
    extension: &Extension<K>,
    digits: &[K::Elem],
    count: usize,
) -> Vec<E> {
    let degree = extension.ring.degree();
    let run = 2 * degree - 1;
    let half_of_runs = |half: Range<usize>| {
        let mut part = Matrix::zero(count, half.len());
        for (index, digits) in digits.chunks(run).take(count).enumerate() {
            let present = clip(digits, half.clone());
            part.row_mut(index)[..present.len()].copy_from_slice(present);
        }
        part
    };
    let mut low = half_of_runs(0..degree);
    constant::subtract_product(
        &extension.base,
        &mut low,
        &half_of_runs(degree..run),
        extension.overflow(),
    );
    let element =
        |coordinates: &[K::Elem]| E::narrowed(&extension.ring.pack(coordinates.iter().copied()));
    low.entries().chunks(degree).map(element).collect()
}
