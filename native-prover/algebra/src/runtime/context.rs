//! What the computations of one job share: the instruction set, scratch memory and a stop flag.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::parallel::{tabulate, task_count};
use crate::simd::Isa;

/// The payload that a computation unwinds with after [`Context::cancel`].
#[derive(Debug)]
pub struct Cancelled;

/// The payload that it unwinds with when it would make so many entries.
#[derive(Debug)]
pub struct TooMuchFill(pub usize);

/// The surroundings of one job. Dropping it frees the job's scratch memory.
#[derive(Debug)]
pub struct Context {
    pub(crate) isa: Isa,
    cancelled: AtomicBool,
    /// The most entries that may be made from a sparse matrix.
    room: AtomicUsize,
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
        Self {
            isa,
            cancelled: AtomicBool::new(false),
            room: AtomicUsize::new(usize::MAX),
            scratch: Mutex::default(),
        }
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

    /// Sets the most entries that may be made from a sparse matrix. Its size does not foretell them.
    pub fn limit_fill(&self, entries: usize) {
        self.room.store(entries, Ordering::Relaxed);
    }

    /// The same as [`Self::checkpoint`], but it also unwinds with [`TooMuchFill`] if there is no room for so
    /// many entries.
    #[inline]
    pub fn admit(&self, entries: usize) {
        self.checkpoint();
        if entries > self.room.load(Ordering::Relaxed) {
            std::panic::resume_unwind(Box::new(TooMuchFill(entries)));
        }
    }

    /// Lends `len` words with arbitrary contents, aligned to a cache line. Reuse spares page
    /// faults.
    pub(crate) fn with_scratch<T>(&self, len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
        let pool = || {
            self.scratch
                .lock()
                .unwrap_or_else(|poisoned| poisoned.into_inner())
        };
        let mut words = {
            // The smallest buffer that fits, or else the largest, which is then replaced.
            let mut pool = pool();
            pool.sort_unstable_by_key(Vec::len);
            let index = pool.partition_point(|words| words.len() < len + 8);
            if index < pool.len() {
                pool.remove(index)
            } else {
                pool.pop().unwrap_or_default()
            }
        };
        if words.len() < len + 8 {
            drop(words);
            // Threads that met on fresh pages later would wait for each other.
            words = if task_count(len, len) == 1 {
                vec![0; len + 8]
            } else {
                tabulate(len + 8, len, |_| 0)
            };
        }
        let start = words.as_ptr().align_offset(64);
        let result = work(&mut words[start..start + len]);
        pool().push(words);
        result
    }
}
