//! No file has a verdict but the golden certificates themselves.
#![no_main]

use std::sync::LazyLock;

use polycert_core::{Verdict, verify_certificate};
use polycert_fuzz::{StoppedClock, settings};

static GOLDEN: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../core/tests/golden/1"));
    files.into_iter().flatten().flatten().filter_map(|file| std::fs::read(file.path()).ok()).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok((_, report)) = pollster::block_on(verify_certificate(bytes, &settings(), &StoppedClock)) {
        assert!(report.verdict == Verdict::Unproven || GOLDEN.iter().any(|golden| golden == bytes));
    }
});
