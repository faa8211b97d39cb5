//! What the computations of one job share: the instruction set, scratch memory and a stop flag.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use crate::{Isa, tuning};

/// The payload that a computation unwinds with after [`Context::cancel`].
#[derive(Debug)]
pub struct Cancelled;

/// The surroundings of one job. Dropping it frees the job's scratch memory.
#[derive(Debug)]
pub struct Context {
    pub(crate) isa: Isa,
    cancelled: AtomicBool,
    scratch: Mutex<Vec<Vec<u64>>>,
}

impl Default for Context {
    fn default() -> Self {
        Self::new(Isa::best())
    }
}

impl Context {
    /// A context that uses this instruction set.
    pub fn new(isa: Isa) -> Self {
        Self { isa, cancelled: AtomicBool::new(false), scratch: Mutex::default() }
    }

    /// Makes every computation in this context unwind soon, with [`Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Unwinds if the job has been cancelled.
    #[inline]
    pub fn checkpoint(&self) {
        if self.cancelled.load(Ordering::Relaxed) {
            std::panic::resume_unwind(Box::new(Cancelled));
        }
    }

    /// Lends `len` words with arbitrary contents, aligned to a cache line. Reuse spares page faults.
    pub(crate) fn with_scratch<T>(&self, len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
        let pool = || self.scratch.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let mut words = {
            // The smallest buffer that fits, or else the largest, which is then replaced.
            let mut pool = pool();
            pool.sort_unstable_by_key(Vec::len);
            let index = pool.partition_point(|words| words.len() < len + 8);
            if index < pool.len() { pool.remove(index) } else { pool.pop().unwrap_or_default() }
        };
        if words.len() < len + 8 {
            drop(words);
            words = vec![0; len + 8];
        }
        let start = words.as_ptr().align_offset(64);
        let result = work(&mut words[start..start + len]);
        pool().push(words);
        result
    }
}

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// Keeps `work` on this thread, for when every other thread has work of the same kind.
pub(crate) fn alone<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_ALONE.set(self.0);
        }
    }
    let _restore = Restore(IS_ALONE.replace(true));
    work()
}

/// Into how many tasks to cut `items` that take about `cycles` in all.
pub(crate) fn task_count(items: usize, cycles: usize) -> usize {
    let wanted = cycles / tuning::CYCLES_PER_TASK;
    if wanted < 2 || IS_ALONE.get() || rayon::current_num_threads() == 1 {
        return 1;
    }
    wanted.min(items).min(8 * rayon::current_num_threads()).max(1)
}

/// Runs `task` on pieces of `items`, each with the index of its first item. A piece is a multiple
/// of `unit` items, but for the last.
pub(crate) fn in_pieces<T: Send>(
    items: &mut [T],
    unit: usize,
    cycles: usize,
    task: impl Fn(usize, &mut [T]) + Sync,
) {
    let units = items.len().div_ceil(unit);
    match task_count(units, cycles) {
        1 => task(0, items),
        tasks => {
            let piece = units.div_ceil(tasks) * unit;
            items.par_chunks_mut(piece).enumerate().for_each(|(index, items)| task(index * piece, items));
        }
    }
}

/// `item(0)` to `item(count - 1)`, which take about `cycles` in all.
pub(crate) fn tabulate<T: Send>(count: usize, cycles: usize, item: impl Fn(usize) -> T + Sync) -> Vec<T> {
    match task_count(count, cycles) {
        1 => (0..count).map(item).collect(),
        tasks => (0..count).into_par_iter().with_min_len(count / tasks).map(&item).collect(),
    }
}
