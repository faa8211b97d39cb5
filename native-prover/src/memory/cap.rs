//! Caps on Linux, where `RLIMIT_DATA` counts every private page that a process may write.

use std::io;

use rustix::process::{Pid, Resource, Rlimit, getrlimit, prlimit};

/// This process's cap, in bytes.
pub fn own() -> Option<u64> {
    getrlimit(Resource::Data).current
}

/// The tightest limit on this process: the command that sets it, and its bytes.
pub fn tightest_limit() -> Option<(&'static str, u64)> {
    let limits = [("ulimit -v", getrlimit(Resource::As).current), ("ulimit -d", own())];
    limits.into_iter().filter_map(|(name, bytes)| Some((name, bytes?))).min_by_key(|&(_, bytes)| bytes)
}

/// The bytes that count towards the cap of another process. Most of an idle one's are untouched stacks.
pub fn usage(process: u32) -> io::Result<u64> {
    let figures = std::fs::read_to_string(format!("/proc/{process}/statm"))?;
    let pages = figures.split(' ').nth(5).and_then(|pages| pages.parse::<u64>().ok());
    Ok(pages.ok_or(io::ErrorKind::InvalidData)? * rustix::param::page_size() as u64)
}

/// Sets the cap of a child process. It fails above this process's own hard limit.
pub fn set(process: u32, bytes: u64) -> io::Result<()> {
    let process = i32::try_from(process).ok().and_then(Pid::from_raw).ok_or(io::ErrorKind::InvalidInput)?;
    let limit = Rlimit { current: Some(bytes), maximum: getrlimit(Resource::Data).maximum };
    prlimit(Some(process), Resource::Data, limit)?;
    Ok(())
}
