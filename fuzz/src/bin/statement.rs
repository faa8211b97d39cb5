//! Mutates the problem inside a golden certificate, under the default limits. The verifier's time and
//! memory must follow the size of what it is given, and the old proof must fit no other problem.
#![no_main]

use polycert_core::wire::certificate::Certificate;
use polycert_core::{Settings, Verdict, verify_certificate};
use polycert_fuzz::{GOLDEN, StoppedClock};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, problem)) = bytes.split_first() else {
        return;
    };
    let original =
        Certificate::decode(&GOLDEN[usize::from(choice) % GOLDEN.len()]).expect("it is golden");
    let mutant = Certificate {
        problem,
        ..original
    }
    .encode();
    if let Ok((_, report)) = pollster::block_on(verify_certificate(
        &mutant,
        &Settings::default(),
        &StoppedClock,
    )) {
        assert!(report.verdict == Verdict::Unproven || problem == original.problem);
    }
});
