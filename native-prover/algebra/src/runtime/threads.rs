//! Keeps a pool's threads ready. Parallel steps are short, and waking a thread takes about as long.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Barrier, Mutex, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, Yield};

use super::tuning::{LONGEST_NAP, SPINNING, WAKEFULNESS};

/// Runs `work` on the pool, while its other threads watch for tasks instead of going to sleep.
pub fn with_helpers_awake<T: Send>(pool: &ThreadPool, work: impl FnOnce() -> T + Send) -> T {
    let work = Mutex::new(Some(work));
    let is_done = AtomicBool::new(false);
    let threads = Mutex::new(Vec::<Thread>::new());
    let start = Barrier::new(pool.current_num_threads());
    let results = pool.broadcast(|_| {
        threads
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(thread::current());
        // A thread that began to watch in the middle of a task would never finish that task.
        start.wait();
        let Some(work) = work.lock().unwrap_or_else(PoisonError::into_inner).take() else {
            watch(&is_done);
            return None;
        };
        let outcome = catch_unwind(AssertUnwindSafe(work));
        is_done.store(true, Ordering::SeqCst);
        for thread in threads
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .iter()
        {
            thread.unpark();
        }
        Some(outcome)
    });
    let outcome = results
        .into_iter()
        .flatten()
        .next()
        .expect("one thread has done the work");
    outcome.unwrap_or_else(|payload| resume_unwind(payload))
}

/// [`rayon::join`], but this thread stays awake for a while if it has to wait for `side`.
pub(crate) fn join<T: Send>(main: impl FnOnce() -> T + Send, side: impl FnOnce() + Send) -> T {
    let is_done = AtomicBool::new(false);
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| {
            side();
            is_done.store(true, Ordering::Release);
        });
        let result = main();
        // The end of the scope waits for the rest, asleep.
        work_while_wakeful(&is_done);
        result
    })
}

/// Takes tasks until the flag is set, or until there has been none for some time.
fn work_while_wakeful(is_done: &AtomicBool) {
    let mut last_task = Instant::now();
    while !is_done.load(Ordering::Acquire) {
        match (rayon::yield_now(), last_task.elapsed()) {
            (Some(Yield::Executed), _) => last_task = Instant::now(),
            (Some(Yield::Idle), idle) if idle < SPINNING => std::hint::spin_loop(),
            (Some(Yield::Idle), idle) if idle < WAKEFULNESS => thread::yield_now(),
            _ => return,
        }
    }
}

/// The longer there has been no task, the longer the naps, so that a job that waits costs next to
/// nothing.
fn watch(is_done: &AtomicBool) {
    while !is_done.load(Ordering::SeqCst) {
        work_while_wakeful(is_done);
        let drowsy_since = Instant::now();
        while !is_done.load(Ordering::SeqCst) && rayon::yield_now() != Some(Yield::Executed) {
            thread::park_timeout(Duration::min(
                (WAKEFULNESS + drowsy_since.elapsed()) / 16,
                LONGEST_NAP,
            ));
        }
    }
}
