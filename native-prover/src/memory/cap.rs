//! Caps on Linux, where `RLIMIT_DATA` counts every private page that a process may write.

use std::io;

use rustix::process::{Pid, Resource, Rlimit, getrlimit, prlimit};

use super::Ulimit;

/// This process's cap, in bytes.
pub fn own() -> Option<u64> {
    getrlimit(Resource::Data).current
}

/// The tightest limit on this process.
pub fn tightest_limit() -> Option<Ulimit> {
    [address_limit(), data_limit()]
        .into_iter()
        .flatten()
        .min_by_key(|limit| limit.bytes)
}

/// The limit of this process that keeps a child with this cap from mapping more bytes, if there is
/// one. `slack` is what the allocator may ask for beyond those.
pub fn limit_in_the_way(process: u32, cap: u64, bytes: u64, slack: u64) -> Option<Ulimit> {
    let pages = Mapped::by(process).ok()?;
    let data_limit = data_limit().filter(|limit| cap >= limit.bytes);
    let is_cap_blameless = data_limit.is_some() || pages.data + bytes <= cap;
    let address_limit = address_limit().filter(|limit| pages.all + bytes + slack > limit.bytes);
    address_limit.filter(|_| is_cap_blameless).or(data_limit)
}

/// The bytes that count towards the cap of another process. Most of an idle one's are untouched
/// stacks.
pub fn usage(process: u32) -> io::Result<u64> {
    Ok(Mapped::by(process)?.data)
}

/// Sets the cap of a child process, but not above this process's own.
pub fn set(process: u32, bytes: u64) -> io::Result<()> {
    let process = i32::try_from(process)
        .ok()
        .and_then(Pid::from_raw)
        .ok_or(io::ErrorKind::InvalidInput)?;
    let own = getrlimit(Resource::Data);
    let limit = Rlimit {
        current: Some(bytes.min(own.current.unwrap_or(u64::MAX))),
        ..own
    };
    prlimit(Some(process), Resource::Data, limit)?;
    Ok(())
}

fn address_limit() -> Option<Ulimit> {
    getrlimit(Resource::As).current.map(|bytes| Ulimit {
        command: "ulimit -v",
        bytes,
    })
}

fn data_limit() -> Option<Ulimit> {
    own().map(|bytes| Ulimit {
        command: "ulimit -d",
        bytes,
    })
}

/// The bytes that a process has mapped.
struct Mapped {
    all: u64,
    data: u64,
}

impl Mapped {
    fn by(process: u32) -> io::Result<Self> {
        let figures = std::fs::read_to_string(format!("/proc/{process}/statm"))?;
        let bytes = |column: usize| {
            let pages = figures
                .split(' ')
                .nth(column)
                .and_then(|pages| pages.parse::<u64>().ok());
            pages
                .map(|pages| pages * rustix::param::page_size() as u64)
                .ok_or(io::ErrorKind::InvalidData)
        };
        Ok(Self {
            all: bytes(0)?,
            data: bytes(5)?,
        })
    }
}
