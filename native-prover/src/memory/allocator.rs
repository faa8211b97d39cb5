//! An allocator that never fails in silence. Nothing in this file may allocate.

use std::alloc::{GlobalAlloc, Layout};
use std::io::{Cursor, Write, stderr};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

// Polynomial matrices are many small allocations, which the system's allocator is slow at.
use mimalloc::MiMalloc;

use super::{Ulimit, cap};

/// A worker writes this and a number of bytes to standard error, and waits for its cap to rise.
const PLEA: &str = "polycert needs bytes: ";
/// The exit status for input that is over a limit.
const OVER_A_LIMIT: i32 = 2;

static IS_WORKER: AtomicBool = AtomicBool::new(false);
/// One thread at a time deals with a shortage.
static SHORTAGE: Mutex<()> = Mutex::new(());

/// From now on, this process asks its parent for more memory instead of ending.
pub fn ask_server_for_memory() {
    IS_WORKER.store(true, Ordering::Relaxed);
}

/// The bytes that a line of a worker's standard error asks for.
pub fn parse_plea(line: &str) -> Option<u64> {
    line.strip_prefix(PLEA)?.parse().ok()
}

/// Hands what has been freed back to the system. The allocator would keep it for a second.
#[expect(unsafe_code, reason = "the allocator's own interface")]
pub fn release_free_memory() {
    // SAFETY: it may be called at any time.
    unsafe { libmimalloc_sys::mi_collect(true) }
}

/// The allocator of the `polycert` command.
pub struct Allocator;

#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: every call goes to `MiMalloc` unchanged, and is only repeated after it has failed, which
// leaves its arguments as they were.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        insist(layout.size(), || unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        insist(layout.size(), || unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        insist(size, || unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

#[inline(always)]
fn insist(bytes: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if block.is_null() {
        overcome_shortage(bytes, &allocate)
    } else {
        block
    }
}

#[cold]
fn overcome_shortage(bytes: usize, allocate: &dyn Fn() -> *mut u8) -> *mut u8 {
    let _turn = SHORTAGE.lock().unwrap_or_else(PoisonError::into_inner);
    loop {
        // Another thread may have had the cap raised meanwhile.
        let block = allocate();
        if !block.is_null() {
            return block;
        }
        if !IS_WORKER.load(Ordering::Relaxed) {
            give_up(bytes);
        }
        plead(bytes);
    }
}

/// Returns once the cap has risen. A server that will not raise it kills this process.
fn plead(bytes: usize) {
    let before = cap::own();
    let mut is_heard = say(format_args!("\n{PLEA}{bytes}\n"));
    while is_heard && cap::own() == before {
        std::thread::sleep(Duration::from_micros(200));
        is_heard = say(format_args!("\n"));
    }
    if !is_heard {
        std::process::exit(OVER_A_LIMIT);
    }
}

fn give_up(bytes: usize) -> ! {
    let more = bytes.div_ceil(1 << 20);
    match cap::tightest_limit() {
        Some(Ulimit {
            command,
            bytes: limit,
        }) => say(format_args!(
            "error: out of memory: {more} MiB more would pass this process's limit of {} MiB; raise it with `{command}`\n",
            limit >> 20
        )),
        None => say(format_args!(
            "error: out of memory: {more} MiB more would pass the limit of this machine's memory\n"
        )),
    };
    std::process::exit(OVER_A_LIMIT)
}

/// Writes a short text in one piece, and says whether anybody is there to read it.
fn say(text: std::fmt::Arguments<'_>) -> bool {
    let mut line = Cursor::new([0; 200]);
    let _ = line.write_fmt(text);
    stderr()
        .write_all(&line.get_ref()[..line.position() as usize])
        .is_ok()
}
