//! No file has a verdict but the golden certificates themselves.
#![no_main]

use polycert_core::{Verdict, verify_certificate};
use polycert_fuzz::{GOLDEN, StoppedClock, settings};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok((_, report)) =
        pollster::block_on(verify_certificate(bytes, &settings(), &StoppedClock))
    {
        assert!(report.verdict == Verdict::Unproven || GOLDEN.iter().any(|golden| golden == bytes));
    }
});
