//! Decides when a job may run. Small jobs have a lane of their own, so they never wait for large
//! ones.

use std::sync::Arc;

use tokio::sync::{Semaphore, SemaphorePermit};

use super::budget::{Budget, Share};

/// A job is small up to this estimate, in MiB.
const SMALL_JOB: u32 = 16;
const SMALL_JOBS: usize = 16;
/// Checking a field can take a while, so few requests are outlined at once.
const READERS: usize = 2;

/// How much the server takes on.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    pub connections: u32,
    /// Large jobs that run at once.
    pub jobs: u32,
    /// Jobs that wait, in each lane.
    pub queue: u32,
    /// MiB for the jobs that run.
    pub memory: u32,
}

pub struct Load {
    pub running: usize,
    pub waiting: usize,
    pub reserved_bytes: usize,
}

struct Lane {
    slots: Semaphore,
    queue: Semaphore,
}

pub struct Admission {
    capacity: Capacity,
    small: Lane,
    large: Lane,
    memory: Budget,
    /// One permit for each packet of a request that is held. They add up to a quarter of the
    /// memory.
    pub uploads: Semaphore,
    pub readers: Arc<Semaphore>,
}

/// The right to run.
pub struct Pass<'a> {
    /// Empty for a small job, until it outgrows what every worker is given.
    pub memory: Share<'a>,
    _slot: SemaphorePermit<'a>,
}

pub enum Denial {
    QueueIsFull,
    /// The job would need this many MiB, which is more than there is.
    TooLarge(u64),
}

impl Admission {
    pub fn new(capacity: Capacity) -> Self {
        let lane = |slots| Lane {
            slots: Semaphore::new(slots),
            queue: Semaphore::new(capacity.queue as usize),
        };
        Self {
            capacity,
            small: lane(SMALL_JOBS),
            large: lane(capacity.jobs as usize),
            memory: Budget::new(capacity.memory),
            uploads: Semaphore::new(capacity.memory as usize),
            readers: Semaphore::new(READERS).into(),
        }
    }

    /// Waits in the queue, if there is room in it.
    pub async fn admit(&self, estimate_bytes: u64) -> Result<Pass<'_>, Denial> {
        let need = estimate_bytes.div_ceil(1 << 20);
        let need = u32::try_from(need)
            .ok()
            .filter(|&need| need <= self.capacity.memory.max(SMALL_JOB))
            .ok_or(Denial::TooLarge(need))?;
        let is_small = need <= SMALL_JOB;
        let lane = if is_small { &self.small } else { &self.large };
        let mut place = None;
        let mut join_queue = || {
            place = place.take().or_else(|| lane.queue.try_acquire().ok());
            place.is_some().then_some(()).ok_or(Denial::QueueIsFull)
        };
        let _slot = match lane.slots.try_acquire() {
            Ok(slot) => slot,
            Err(_) => {
                join_queue()?;
                lane.slots
                    .acquire()
                    .await
                    .map_err(|_| Denial::QueueIsFull)?
            }
        };
        let free = if is_small {
            Some(self.memory.nothing())
        } else {
            self.memory.try_take(need)
        };
        let memory = match free {
            Some(share) => share,
            None => {
                join_queue()?;
                self.memory.take(need).await
            }
        };
        Ok(Pass { memory, _slot })
    }

    pub fn load(&self) -> Load {
        let Capacity { jobs, queue, .. } = self.capacity;
        let free = |part: fn(&Lane) -> usize| part(&self.small) + part(&self.large);
        Load {
            running: SMALL_JOBS + jobs as usize - free(|lane| lane.slots.available_permits()),
            waiting: 2 * queue as usize - free(|lane| lane.queue.available_permits()),
            reserved_bytes: (self.memory.reserved() as usize) << 20,
        }
    }
}
