//! Decides when a job may run. Small jobs have a lane of their own, so they never wait for large ones.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore, SemaphorePermit};

/// A job is small up to this estimate, in MiB.
const SMALL_JOB: u32 = 16;
const SMALL_JOBS: usize = 16;
/// Reading a request may expand it up to the limits, so few are read at once.
const READERS: usize = 2;

/// How much the server takes on.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    pub connections: u32,
    /// Large jobs that run at once.
    pub jobs: u32,
    /// Jobs that wait, in each lane.
    pub queue: u32,
    /// MiB for the large jobs that run.
    pub memory: u32,
}

pub struct Load {
    pub running: usize,
    pub waiting: usize,
    pub reserved_bytes: usize,
}

struct Lane {
    slots: Arc<Semaphore>,
    queue: Semaphore,
}

pub struct Admission {
    capacity: Capacity,
    small: Lane,
    large: Lane,
    memory: Arc<Semaphore>,
    /// One permit for each packet of a request that is held. They add up to a quarter of the memory.
    pub uploads: Arc<Semaphore>,
    pub readers: Arc<Semaphore>,
}

/// The right to run. It goes with the job's thread, so it is held until the work has really stopped.
pub struct Pass {
    _slot: OwnedSemaphorePermit,
    _memory: Option<OwnedSemaphorePermit>,
}

pub enum Denial {
    QueueIsFull,
    /// The job would need this many MiB, which is more than there is.
    TooLarge(u64),
}

impl Admission {
    pub fn new(capacity: Capacity) -> Self {
        let permits = |count: usize| Arc::new(Semaphore::new(count));
        let lane = |slots| Lane { slots: permits(slots), queue: Semaphore::new(capacity.queue as usize) };
        let (small, large, memory) =
            (lane(SMALL_JOBS), lane(capacity.jobs as usize), capacity.memory as usize);
        Self {
            capacity,
            small,
            large,
            memory: permits(memory),
            uploads: permits(memory),
            readers: permits(READERS),
        }
    }

    /// Waits in the queue, if there is room in it.
    pub async fn admit(&self, estimate_bytes: u64) -> Result<Pass, Denial> {
        let need = estimate_bytes.div_ceil(1 << 20);
        let need = u32::try_from(need)
            .ok()
            .filter(|&need| need <= self.capacity.memory.max(SMALL_JOB))
            .ok_or(Denial::TooLarge(need))?;
        let (lane, need) = if need <= SMALL_JOB { (&self.small, 0) } else { (&self.large, need) };
        let mut place: Option<SemaphorePermit<'_>> = None;
        let mut take = async |permits: &Arc<Semaphore>, count: u32| match permits
            .clone()
            .try_acquire_many_owned(count)
        {
            Ok(permit) => Ok(permit),
            Err(_) => {
                place =
                    Some(place.take().or_else(|| lane.queue.try_acquire().ok()).ok_or(Denial::QueueIsFull)?);
                permits.clone().acquire_many_owned(count).await.map_err(|_| Denial::QueueIsFull)
            }
        };
        let _slot = take(&lane.slots, 1).await?;
        Ok(Pass { _slot, _memory: if need > 0 { Some(take(&self.memory, need).await?) } else { None } })
    }

    pub fn load(&self) -> Load {
        let Capacity { jobs, queue, memory, .. } = self.capacity;
        let free = |part: fn(&Lane) -> usize| part(&self.small) + part(&self.large);
        Load {
            running: SMALL_JOBS + jobs as usize - free(|lane| lane.slots.available_permits()),
            waiting: 2 * queue as usize - free(|lane| lane.queue.available_permits()),
            reserved_bytes: (memory as usize - self.memory.available_permits()) << 20,
        }
    }
}
