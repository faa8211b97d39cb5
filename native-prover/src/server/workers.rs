//! The server's end of its worker processes.

use std::ffi::OsString;
use std::io;
use std::process::Stdio;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use polycert_core::printable;
use polycert_core::wire::packet::MAX_PACKET_LEN;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader, BufWriter, Lines};
use tokio::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::budget::Share;
use crate::job::JobSettings;
use crate::memory::{Ulimit, cap, parse_plea};
use crate::worker::frame::{HEAD_LEN, Kind};

/// The MiB that a worker may take without drawing on the budget. Most small jobs need no more.
const ALLOWANCE: u32 = 8;
/// The MiB that the allocator maps at a time, if it may. Without that, a small job takes a third
/// longer.
const ARENA: u32 = 32;
/// One worker for small jobs has an arena on top of its allowance, for this many MiB of the budget.
const BUDGET_PER_ARENA: u32 = 256;
/// The allocator maps up to this many MiB more than it is asked for.
const OVERHEAD: u32 = 4;

/// Starts workers, and keeps those that have only run small jobs for the next ones.
pub struct Workers {
    settings: JobSettings,
    idle: Mutex<Vec<Worker>>,
    arenas: Arc<Semaphore>,
}

pub struct Worker {
    pub pipes: Pipes,
    pub guard: Guard,
}

/// The frames to a worker and from it.
pub struct Pipes {
    input: BufWriter<ChildStdin>,
    output: BufReader<ChildStdout>,
}

/// Holds a worker to its share of the memory. Dropping it kills the worker.
pub struct Guard {
    child: Child,
    errors: Lines<BufReader<ChildStderr>>,
    /// The bytes that it had mapped before any job, other than an arena.
    baseline: u64,
    free_arena: Option<OwnedSemaphorePermit>,
}

/// Why a job cannot have the memory that it needs.
pub enum Shortage {
    /// It needs more than all there is.
    Lasting,
    /// Other jobs hold it.
    Passing,
    /// The server was started under a limit, which its workers inherit.
    Inherited(Ulimit),
}

impl Workers {
    pub fn new(settings: JobSettings, budget: u32) -> Self {
        let arenas = Semaphore::new(budget.div_ceil(BUDGET_PER_ARENA) as usize).into();
        Self {
            settings,
            idle: Mutex::default(),
            arenas,
        }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A worker that is capped to this share.
    pub async fn hire(&self, share: &Share<'_>) -> io::Result<Worker> {
        let is_small = share.mib == 0;
        while let Some(mut worker) = is_small.then(|| self.idle().pop()).flatten() {
            if worker.guard.child.try_wait()?.is_none() {
                return Ok(worker);
            }
        }
        let worker = self.start(is_small).await?;
        worker.guard.cap_to(share)?;
        Ok(worker)
    }

    /// Takes back a worker whose job has ended in good order, and that never drew on the budget.
    pub fn keep(&self, worker: Worker) {
        let mut idle = self.idle();
        idle.push(worker);
        idle.sort_by_key(|worker| worker.guard.free_arena.is_some());
    }

    async fn start(&self, is_small: bool) -> io::Result<Worker> {
        let free_arena = is_small
            .then(|| self.arenas.clone().try_acquire_owned().ok())
            .flatten();
        let arena = if is_small && free_arena.is_none() {
            0
        } else {
            ARENA
        };
        let mut command = own_command()?;
        command
            .arg("worker")
            .arg(serde_json::to_string(&self.settings)?);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .kill_on_drop(true);
        // What the allocator reserves counts towards the cap, and by default that is a gibibyte.
        command.env("MIMALLOC_ARENA_RESERVE", format!("{arena}MiB"));
        command.env_remove("POLYCERT_TOKEN");
        // Ctrl-C is for the server, which lets running jobs finish.
        #[cfg(unix)]
        command.process_group(0);
        let mut child = command.spawn()?;
        let (Some(input), Some(output), Some(errors), Some(id)) = (
            child.stdin.take(),
            child.stdout.take(),
            child.stderr.take(),
            child.id(),
        ) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let mut pipes = Pipes {
            input: BufWriter::new(input),
            output: BufReader::new(output),
        };
        pipes.hear().await?;
        let baseline = cap::usage(id)?.saturating_sub(u64::from(arena) << 20);
        Ok(Worker {
            pipes,
            guard: Guard {
                child,
                errors: BufReader::new(errors).lines(),
                baseline,
                free_arena,
            },
        })
    }
}

/// The program and the first arguments that start polycert, where it is not a binary of its own.
pub static LAUNCHER: OnceLock<Vec<OsString>> = OnceLock::new();

/// This program, even if an upgrade has replaced its file.
fn own_command() -> io::Result<Command> {
    if let Some([program, arguments @ ..]) = LAUNCHER.get().map(Vec::as_slice) {
        let mut command = Command::new(program);
        command.args(arguments);
        return Ok(command);
    }
    let path = Some(std::env::current_exe()?).filter(|path| path.exists());
    Ok(Command::new(
        path.unwrap_or_else(|| "/proc/self/exe".into()),
    ))
}

impl Pipes {
    pub async fn tell(&mut self, kind: Kind, body: &[u8]) -> io::Result<()> {
        self.input.write_all(&kind.head(body.len())).await?;
        self.input.write_all(body).await?;
        self.input.flush().await
    }

    pub async fn hear(&mut self) -> io::Result<(Kind, Vec<u8>)> {
        let mut head = [0; HEAD_LEN];
        self.output.read_exact(&mut head).await?;
        let announced = Kind::parse(head).filter(|&(_, len)| len <= MAX_PACKET_LEN);
        let (kind, len) = announced.ok_or(io::ErrorKind::InvalidData)?;
        let mut body = vec![0; len];
        self.output.read_exact(&mut body).await?;
        Ok((kind, body))
    }
}

impl Guard {
    fn cap_for(&self, share: &Share<'_>) -> u64 {
        let allowance = ALLOWANCE + if self.free_arena.is_some() { ARENA } else { 0 };
        self.baseline + (u64::from(allowance + share.mib) << 20)
    }

    fn cap_to(&self, share: &Share<'_>) -> io::Result<()> {
        cap::set(
            self.child.id().ok_or(io::ErrorKind::NotFound)?,
            self.cap_for(share),
        )
    }

    fn limit_in_the_way(&self, share: &Share<'_>, needed: u32) -> Option<Ulimit> {
        let [needed, slack] = [needed, ARENA].map(|mib| u64::from(mib) << 20);
        cap::limit_in_the_way(self.child.id()?, self.cap_for(share), needed, slack)
    }

    /// Raises the cap whenever the worker asks, and returns only when it cannot.
    pub async fn watch(&mut self, share: &mut Share<'_>) -> Shortage {
        while let Ok(Some(line)) = self.errors.next_line().await {
            let Some(bytes) = parse_plea(&line) else {
                if !line.is_empty() {
                    tracing::error!(said = printable(&line, 300), "a worker complains");
                }
                continue;
            };
            let needed = u32::try_from(bytes.div_ceil(1 << 20))
                .unwrap_or(u32::MAX)
                .saturating_add(OVERHEAD);
            if let Some(limit) = self.limit_in_the_way(share, needed) {
                return Shortage::Inherited(limit);
            }
            // With no cap, as on other systems than Linux, it is the machine that has run out.
            if !cfg!(target_os = "linux") || share.mib.saturating_add(needed) > share.budget.total {
                return Shortage::Lasting;
            }
            if !share.grow(needed, needed + share.mib / 8) {
                return Shortage::Passing;
            }
            if self.cap_to(share).is_err() {
                return Shortage::Lasting;
            }
        }
        // The worker has died, which its pipes will show.
        std::future::pending().await
    }

    /// Returns once the worker has gone, and its memory with it.
    pub async fn kill(mut self) {
        // It may be dead already.
        let _ = self.child.kill().await;
    }
}
