//! The memory that running jobs share, in MiB.

use std::sync::atomic::{AtomicU32, Ordering};

use tokio::sync::{Mutex, Notify};

/// A semaphore would set memory aside for the jobs that wait. Here a running job may still grow
/// into it.
pub struct Budget {
    pub total: u32,
    free: AtomicU32,
    /// Held by the first of those who wait, so that they are served in order.
    line: Mutex<()>,
    returned: Notify,
}

/// Part of the budget. Dropping it gives it back.
pub struct Share<'a> {
    pub budget: &'a Budget,
    pub mib: u32,
}

impl Budget {
    pub fn new(total: u32) -> Self {
        Self {
            total,
            free: total.into(),
            line: Mutex::default(),
            returned: Notify::new(),
        }
    }

    pub fn reserved(&self) -> u32 {
        self.total - self.free.load(Ordering::SeqCst)
    }

    /// A share that has yet to grow.
    pub fn nothing(&self) -> Share<'_> {
        Share {
            budget: self,
            mib: 0,
        }
    }

    /// A share, if it is free and nobody waits.
    pub fn try_take(&self, mib: u32) -> Option<Share<'_>> {
        let _first = self.line.try_lock().ok()?;
        let mut share = self.nothing();
        share.grow(mib, mib).then_some(share)
    }

    pub async fn take(&self, mib: u32) -> Share<'_> {
        let _first = self.line.lock().await;
        let mut share = self.nothing();
        while !share.grow(mib, mib) {
            self.returned.notified().await;
        }
        share
    }
}

impl Share<'_> {
    /// Takes as much of `wanted` as is free, unless that is less than `needed`.
    pub fn grow(&mut self, needed: u32, wanted: u32) -> bool {
        let take = |free: u32| (free >= needed).then(|| free.saturating_sub(wanted));
        let before = self
            .budget
            .free
            .fetch_update(Ordering::SeqCst, Ordering::SeqCst, take);
        before.map(|free| self.mib += free.min(wanted)).is_ok()
    }
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        self.budget.free.fetch_add(self.mib, Ordering::SeqCst);
        self.budget.returned.notify_one();
    }
}
