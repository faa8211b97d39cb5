//! Rows of equal slots, packed into words.

use crate::field::{Coefficient, low_mask};

/// A table of slots. Each row starts a word, and the bits after its last slot are zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    rows: usize,
    cols: usize,
    bits: usize,
    row_len: usize,
    words: Vec<u64>,
}

impl Table {
    /// A table of zeros, whose slots hold at least this many bits.
    pub fn zero(rows: usize, cols: usize, least_bits: usize) -> Self {
        let bits = Self::slot_bits(least_bits);
        let row_len = (cols * bits).div_ceil(64);
        Self {
            rows,
            cols,
            bits,
            row_len,
            words: vec![0; rows * row_len],
        }
    }

    /// The width of a slot for so many bits. It divides a word, or is whole words.
    pub fn slot_bits(least_bits: usize) -> usize {
        if least_bits <= 64 {
            least_bits.next_power_of_two()
        } else {
            least_bits.next_multiple_of(64)
        }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The width of a slot.
    #[inline]
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The words of a row.
    #[inline]
    pub fn row_len(&self) -> usize {
        self.row_len
    }

    /// All words, row by row.
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// All words, to be changed.
    #[inline]
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// Row `i`.
    #[inline]
    pub fn row(&self, i: usize) -> &[u64] {
        &self.words[i * self.row_len..][..self.row_len]
    }

    /// Row `i`, to be changed.
    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [u64] {
        &mut self.words[i * self.row_len..][..self.row_len]
    }

    /// Whether every slot is zero.
    pub fn is_zero(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The number of slots that are not zero.
    pub fn nonzero_count(&self) -> usize {
        if self.bits >= 64 {
            let slots = self.words.chunks(self.bits / 64);
            return slots
                .filter(|slot| slot.iter().any(|&word| word != 0))
                .count();
        }
        let top_bits = (u64::MAX / low_mask(self.bits)) << (self.bits - 1);
        // The lower bits of a slot carry into its top one unless they are zero.
        let marks = |word: u64| (((word & !top_bits) + !top_bits) | word) & top_bits;
        self.words
            .iter()
            .map(|&word| marks(word).count_ones() as usize)
            .sum()
    }

    /// The coefficient in a slot.
    #[inline]
    pub fn get<E: Coefficient>(&self, i: usize, j: usize) -> E {
        Self::slot(&self.words[i * self.row_len..], j, self.bits)
    }

    /// Overwrites a slot with a coefficient that fits it.
    #[inline]
    pub fn set<E: Coefficient>(&mut self, i: usize, j: usize, value: &E) {
        Self::set_slot(&mut self.words[i * self.row_len..], j, self.bits, value);
    }

    /// [`Self::get`], in a row with slots of this width.
    #[inline]
    pub fn slot<E: Coefficient>(row: &[u64], j: usize, bits: usize) -> E {
        let start = j * bits;
        if bits <= 64 {
            E::unpack(&[row[start / 64] >> (start % 64) & low_mask(bits)])
        } else {
            E::unpack(&row[start / 64..][..bits / 64])
        }
    }

    /// [`Self::set`], in a row with slots of this width.
    #[inline]
    pub fn set_slot<E: Coefficient>(row: &mut [u64], j: usize, bits: usize, value: &E) {
        let start = j * bits;
        if bits < 64 {
            let mut packed = [0];
            value.pack(&mut packed);
            row[start / 64] &= !(low_mask(bits) << (start % 64));
            row[start / 64] |= packed[0] << (start % 64);
        } else {
            value.pack(&mut row[start / 64..][..bits / 64]);
        }
    }

    /// Overwrites row `i` with coefficients that fit their slots. A word at a time is several times as
    /// quick as [`Self::set`].
    pub fn fill_row<E: Coefficient>(&mut self, i: usize, values: &[E]) {
        let bits = self.bits;
        let groups = self.row_mut(i).chunks_mut(bits.div_ceil(64));
        for (words, values) in groups.zip(values.chunks((64 / bits).max(1))) {
            if bits >= 64 {
                values[0].pack(words);
                continue;
            }
            words[0] = values.iter().rfold(0, |word, value| {
                let mut packed = [0];
                value.pack(&mut packed);
                word << bits | packed[0]
            });
        }
    }

    /// Fills `values` with the first coefficients of row `i`.
    pub fn read_row<E: Coefficient>(&self, i: usize, values: &mut [E]) {
        let bits = self.bits;
        let groups = self.row(i).chunks(bits.div_ceil(64));
        for (words, values) in groups.zip(values.chunks_mut((64 / bits).max(1))) {
            if bits >= 64 {
                values[0] = E::unpack(words);
                continue;
            }
            let mut word = words[0];
            for value in values {
                *value = E::unpack(&[word & low_mask(bits)]);
                word >>= bits;
            }
        }
    }

    /// Adds the rows of a table with as many columns and the same slots.
    pub fn stack(&mut self, below: &Self) {
        assert_eq!((self.cols, self.bits), (below.cols, below.bits));
        self.words.extend_from_slice(&below.words);
        self.rows += below.rows;
    }

    /// The columns of the slots of row `i` that are not zero, in order.
    pub fn support(&self, i: usize) -> impl DoubleEndedIterator<Item = usize> {
        let per_group = (64 / self.bits).max(1);
        let mask = low_mask(self.bits);
        let groups = self.row(i).chunks(self.bits.div_ceil(64)).enumerate();
        groups.flat_map(move |(group, words)| {
            let word = words.iter().fold(0, |any, word| any | word);
            let slots = if word == 0 { 0..0 } else { 0..per_group };
            slots
                .filter(move |slot| word >> (slot * self.bits) & mask != 0)
                .map(move |slot| group * per_group + slot)
        })
    }
}
