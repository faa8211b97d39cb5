//! Other systems than Linux offer no cap that holds. A worker there is only a process of its own.

use std::io;

use super::Ulimit;

pub fn own() -> Option<u64> {
    None
}

pub fn tightest_limit() -> Option<Ulimit> {
    None
}

pub fn limit_in_the_way(_process: u32, _cap: u64, _bytes: u64, _slack: u64) -> Option<Ulimit> {
    None
}

pub fn usage(_process: u32) -> io::Result<u64> {
    Ok(0)
}

pub fn set(_process: u32, _bytes: u64) -> io::Result<()> {
    Ok(())
}
