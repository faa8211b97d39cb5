//! The parts of two factors that a register tile reads.

use std::mem::MaybeUninit;

use super::Lanes;

/// Room for `V` vectors from each of `DEPTH` rows, side by side in the first-level cache.
/// It is not cleared, and lends only the rows that it has just written.
pub struct Panel<L, const V: usize, const DEPTH: usize>([MaybeUninit<[L; V]>; DEPTH]);

impl<L: Lanes, const V: usize, const DEPTH: usize> Panel<L, V, DEPTH> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; DEPTH])
    }

    /// Copies the start of each row, padded with zeros.
    #[inline(always)]
    pub fn pack<'a>(&mut self, rows: impl Iterator<Item = &'a [u64]>) -> &mut [[L; V]] {
        let mut depth = 0;
        for (slot, row) in self.0.iter_mut().zip(rows) {
            let mut vectors = [L::splat(0); V];
            for (v, vector) in vectors.iter_mut().enumerate() {
                *vector = L::load(&row[row.len().min(v * L::WIDTH)..]);
            }
            slot.write(vectors);
            depth += 1;
        }
        // SAFETY: the first `depth` slots have just been written.
        unsafe { std::slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), depth) }
    }
}

/// The first `len` words of `R` rows that lie `stride` apart.
#[inline(always)]
pub fn rows_of<const R: usize>(words: &[u64], stride: usize, len: usize) -> [&[u64]; R] {
    let mut rows = [&words[..0]; R];
    for (r, row) in rows.iter_mut().enumerate() {
        *row = &words[r * stride..][..len];
    }
    rows
}
