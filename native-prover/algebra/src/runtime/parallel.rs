//! Shares work out between the threads of the current pool.

use std::cell::Cell;
use std::sync::Mutex;

use super::threads::join;
use super::tuning;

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
    wanted
        .min(items)
        .min(tuning::TASKS_PER_THREAD * rayon::current_num_threads())
        .max(1)
}

/// The same, where a thread gains nothing from a second task.
pub(crate) fn thread_count(items: usize, cycles: usize) -> usize {
    task_count(items, cycles).min(rayon::current_num_threads())
}

/// Runs `task` on every piece. Each thread starts with the same part of the list as last time,
/// whose data it may still have in its cache. Then it takes what the others have not reached, from
/// the far end.
pub(crate) fn share_out<P: Send>(pieces: impl Iterator<Item = P>, task: impl Fn(P) + Sync) {
    let slots: Vec<_> = pieces.map(|piece| Slot(Mutex::new(Some(piece)))).collect();
    let count = slots.len();
    let threads = rayon::current_num_threads();
    let work = || {
        let thread = rayon::current_thread_index().unwrap_or(0);
        let start = thread * count / threads;
        let end = (thread + 1) * count / threads;
        for index in (start..end)
            .chain((0..start).rev())
            .chain((end..count).rev())
        {
            let piece = slots[index]
                .0
                .try_lock()
                .ok()
                .and_then(|mut slot| slot.take());
            if let Some(piece) = piece {
                task(piece);
            }
        }
    };
    on_several_threads(threads.min(count), &work);
}

/// Threads that take neighbouring pieces share no cache line.
#[repr(align(64))]
struct Slot<P>(Mutex<Option<P>>);

fn on_several_threads(count: usize, work: &(dyn Fn() + Sync)) {
    if count <= 1 {
        return work();
    }
    join(
        || on_several_threads(count / 2, work),
        || on_several_threads(count - count / 2, work),
    );
}

/// Runs `side` beside `main`, if it takes enough `cycles`.
pub(crate) fn beside<T: Send>(
    main: impl FnOnce() -> T + Send,
    cycles: usize,
    side: impl FnOnce() + Send,
) -> T {
    if task_count(2, 2 * cycles) > 1 {
        return join(main, side);
    }
    side();
    main()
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
            share_out(items.chunks_mut(piece).enumerate(), |(index, items)| {
                task(index * piece, items)
            });
        }
    }
}

/// `item(0)` to `item(count - 1)`, which take about `cycles` in all.
#[expect(unsafe_code, reason = "threads fill one vector")]
pub fn tabulate<T: Send>(count: usize, cycles: usize, item: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if task_count(count, cycles) == 1 {
        return (0..count).map(item).collect();
    }
    let mut items = Vec::with_capacity(count);
    in_pieces(
        &mut items.spare_capacity_mut()[..count],
        1,
        cycles,
        |first, slots| {
            for (index, slot) in (first..).zip(slots) {
                slot.write(item(index));
            }
        },
    );
    // SAFETY: the pieces cover the first `count` slots, and a task that unwinds does not let this
    // line run.
    unsafe { items.set_len(count) };
    items
}

/// The image of each item, which take about `cycles` in all.
pub(crate) fn convert<T: Send + Default, U: Send + Default>(
    mut items: Vec<T>,
    cycles: usize,
    image: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let tasks = task_count(items.len(), cycles);
    if tasks == 1 {
        return items.into_iter().map(image).collect();
    }
    let piece = items.len().div_ceil(tasks);
    let mut images = tabulate(items.len(), cycles, |_| U::default());
    share_out(
        items.chunks_mut(piece).zip(images.chunks_mut(piece)),
        |(items, images)| {
            for (slot, item) in images.iter_mut().zip(items) {
                *slot = image(std::mem::take(item));
            }
        },
    );
    images
}

/// The rows' parts in each band of so many columns.
pub(crate) fn column_bands<'a, T>(
    rows: impl Iterator<Item = &'a mut [T]>,
    band: usize,
) -> Vec<Vec<&'a mut [T]>> {
    let count = rows.size_hint().0;
    let mut bands = Vec::new();
    for row in rows {
        bands.resize_with(row.len().div_ceil(band), || Vec::with_capacity(count));
        for (band, part) in bands.iter_mut().zip(row.chunks_mut(band)) {
            band.push(part);
        }
    }
    bands
}
