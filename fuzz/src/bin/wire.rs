//! Both directions of the wire: a request has one encoding, and no packets lead to a wrong verdict.
#![no_main]

use std::future::ready;
use std::sync::LazyLock;

use polycert_core::instance::AnyInstance;
use polycert_core::wire::packet::{Packet, ProverTimes, WIRE_VERSION};
use polycert_core::{Error, Pending, Problem, Transport, Verdict};
use polycert_fuzz::{StoppedClock, settings};

/// Claims over large prime fields, where choosing the challenge field is quick, with their wrong verdicts.
static CLAIMS: LazyLock<Vec<(Problem, Verdict)>> = LazyLock::new(|| {
    let claim = |line: &str| {
        let case: serde_json::Value = serde_json::from_str(line).ok()?;
        let problem =
            Problem::from_json(case["problem"].to_string().as_bytes(), &settings().limits).ok()?;
        let is_quick = case["problem"]["field"].to_string().len() > 6
            && problem.instance.encode(WIRE_VERSION).len() < 400;
        is_quick.then(|| {
            (
                problem,
                if case["holds"] == true {
                    Verdict::Refuted
                } else {
                    Verdict::Accepted
                },
            )
        })
    };
    include_str!("../../../native-prover/tests/fixtures/cases.jsonl")
        .lines()
        .filter_map(claim)
        .collect()
});

/// Each packet is a length byte and its bytes. A length from 128 on makes it the end of a turn.
struct Packets<'a>(&'a [u8]);

impl Transport for Packets<'_> {
    fn send(&mut self, _: Vec<u8>) -> Pending<'_, ()> {
        Box::pin(ready(Ok(())))
    }

    fn receive(&mut self) -> Pending<'_, Vec<u8>> {
        let packet = self.0.split_off_first().and_then(|&len| {
            let bytes = self.0.split_off(..usize::from(len % 128))?;
            Some(if len < 128 {
                bytes.to_vec()
            } else {
                Packet::End(ProverTimes::default(), bytes).encode()
            })
        });
        Box::pin(ready(
            packet.ok_or(Error::Connection("no more packets".into())),
        ))
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(problem) = AnyInstance::decode(bytes, WIRE_VERSION, &settings().limits) {
        assert_eq!(problem.encode(WIRE_VERSION), bytes);
    }
    if let Some((&choice, packets)) = bytes.split_first() {
        let (problem, wrong) = &CLAIMS[usize::from(choice) % CLAIMS.len()];
        let outcome = pollster::block_on(polycert_core::run(
            problem,
            &settings(),
            &mut Packets(packets),
            &StoppedClock,
        ));
        assert!(!outcome.is_ok_and(|report| report.verdict == *wrong));
    }
});
