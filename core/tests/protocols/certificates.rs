//! The golden certificates, which every release must open, and what may not be done to them.

use std::path::{Path, PathBuf};

use polycert_core::wire::certificate::Certificate;
use polycert_core::{Error, Limits, Problem, Report, Settings, Task, Verdict};
use serde_json::Value;

use crate::script::StoppedClock;

fn golden(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/1").join(name)
}

fn verify(bytes: &[u8], security: u32) -> Result<(Problem, Report), Error> {
    let mut settings = Settings::default();
    settings.security = Some(security);
    pollster::block_on(polycert_core::verify_certificate(bytes, &settings, &StoppedClock))
}

fn has_a_verdict(bytes: &[u8]) -> bool {
    verify(bytes, 1).is_ok_and(|(_, report)| report.verdict != Verdict::Unproven)
}

#[test]
fn every_golden_certificate_gives_its_recorded_report() {
    let mut tasks = Vec::new();
    for line in std::fs::read_to_string(golden("reports.jsonl")).unwrap().lines() {
        let expected: Value = serde_json::from_str(line).unwrap();
        let name = expected["name"].as_str().unwrap();
        let (problem, report) =
            verify(&std::fs::read(golden(&format!("{name}.pcert"))).unwrap(), 128).unwrap();
        assert!(
            Problem::from_json(expected["problem"].to_string().as_bytes(), &Limits::default()).unwrap()
                == problem
        );
        let found = serde_json::to_value(&report).unwrap();
        for key in ["verdict", "result", "transform", "round_trips", "proof_bytes"] {
            assert_eq!(found[key], expected[key], "{key} of {name}");
        }
        assert_eq!(report.security_bits, expected["security_bits"].as_f64().unwrap().min(128.0));
        tasks.push(report.task);
    }
    assert!(Task::ALL.iter().all(|task| tasks.contains(task)));
}

#[test]
fn no_byte_can_be_changed_cut_or_added() {
    for name in ["determinant", "product", "kernel", "refuted-member", "refuted-by-shape"] {
        let bytes = std::fs::read(golden(&format!("{name}.pcert"))).unwrap();
        assert!(has_a_verdict(&bytes) && !has_a_verdict(&[&bytes[..], &[0]].concat()));
        for index in 0..bytes.len() {
            let mut altered = bytes.clone();
            altered[index] ^= 1 << (index % 8);
            assert!(!has_a_verdict(&altered) && !has_a_verdict(&bytes[..index]), "byte {index} of {name}");
        }
    }
}

#[test]
fn a_proof_cannot_be_moved_even_to_another_true_statement() {
    let bytes = std::fs::read(golden("rank-at-least.pcert")).unwrap();
    let (problem, _) = verify(&bytes, 128).unwrap();
    let (original, json) = (Certificate::decode(&bytes).unwrap(), serde_json::to_string(&problem).unwrap());
    for (from, to) in [
        ("x^2", "x^3"),
        ("rank-at-least", "rank"),
        ("18446744073709551557", "18446744073709551533"),
        ("x", "y"),
    ] {
        let moved = Problem::from_json(json.replace(from, to).as_bytes(), &Limits::default())
            .unwrap()
            .instance
            .encode();
        assert_ne!(moved, original.problem);
        assert!(!has_a_verdict(&Certificate { problem: &moved, ..original }.encode()));
    }
    assert!(
        [127, 129].into_iter().all(|security| !has_a_verdict(&Certificate { security, ..original }.encode()))
    );
}

#[test]
fn the_reader_sets_the_least_security() {
    let (_, report) = verify(&std::fs::read(golden("determinant.pcert")).unwrap(), 129).unwrap();
    assert!(report.verdict == Verdict::Unproven && report.result.is_none());
}
