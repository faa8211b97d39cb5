//! A table that several threads fill at once, each in columns of its own.

#![allow(unsafe_code, reason = "the columns of a table are interleaved")]

use std::marker::PhantomData;

/// Sole access to `WIDTH` neighbouring words in each row of a table.
///
/// Only [`Self::split`] makes these. They borrow the whole table, lie within it, and do not
/// overlap.
pub struct Columns<'a, const WIDTH: usize> {
    first: *mut [u64; WIDTH],
    row_len: usize,
    rows: usize,
    table: PhantomData<&'a mut [u64]>,
}

// SAFETY: it stands for a set of `&mut [u64; WIDTH]`, which may be sent.
unsafe impl<const WIDTH: usize> Send for Columns<'_, WIDTH> {}

impl<'a, const WIDTH: usize> Columns<'a, WIDTH> {
    /// Cuts up a row-major table. Words past the last whole row or group of columns are left out.
    pub fn split(table: &'a mut [u64], row_len: usize) -> Vec<Self> {
        let rows = table.len() / row_len;
        let start = table.as_mut_ptr();
        let group = |index: usize| Self {
            first: start.wrapping_add(index * WIDTH).cast(),
            row_len,
            rows,
            table: PhantomData,
        };
        (0..row_len / WIDTH).map(group).collect()
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [u64; WIDTH] {
        assert!(index < self.rows);
        let offset = index * self.row_len * size_of::<u64>();
        // SAFETY: the row exists, and only `self`, which is borrowed, reaches these words of it.
        unsafe { &mut *self.first.byte_add(offset) }
    }
}

#[cfg(test)]
mod tests {
    use super::Columns;

    #[test]
    fn each_group_writes_its_own_words_and_no_others() {
        let mut table = [0; 11];
        for (mut group, mark) in Columns::<2>::split(&mut table, 5).into_iter().zip(1..) {
            for row in 0..group.rows() {
                group.row_mut(row).fill(mark);
            }
        }
        assert_eq!(table, [1, 1, 2, 2, 0, 1, 1, 2, 2, 0, 0]);
    }

    #[test]
    #[should_panic(expected = "index < self.rows")]
    fn a_row_past_the_end_is_refused() {
        Columns::<2>::split(&mut [0; 5], 2)[0].row_mut(2);
    }
}
