//! Shares work out between the threads of the current pool.

use std::cell::Cell;

use rayon::prelude::*;

use crate::tuning;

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
