//! The operating system's cap on a process's memory, and what happens on reaching it.

mod allocator;
#[cfg(target_os = "linux")]
pub mod cap;
#[cfg(not(target_os = "linux"))]
#[path = "no_cap.rs"]
pub mod cap;

pub use allocator::{Allocator, ask_server_for_memory, parse_plea, release_free_memory};

/// A limit that this process was started under.
#[derive(Clone, Copy, Debug)]
pub struct Ulimit {
    /// The shell's command that sets it.
    pub command: &'static str,
    pub bytes: u64,
}
