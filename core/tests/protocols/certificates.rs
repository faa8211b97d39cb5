//! The golden certificates, which every release must open, and what may not be done to them.

use std::path::Path;

use polycert_core::wire::certificate::Certificate;
use polycert_core::{Error, Limits, Problem, Report, Settings, Task, Verdict};
use serde_json::Value;

use crate::script::StoppedClock;

/// A file, by its version's folder and its name.
fn golden(name: &str) -> Vec<u8> {
    std::fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/golden")
            .join(name),
    )
    .unwrap()
}

fn recorded(version: u8) -> Vec<(u8, Value)> {
    let lines = String::from_utf8(golden(&format!("{version}/reports.jsonl"))).unwrap();
    lines
        .lines()
        .map(|line| (version, serde_json::from_str(line).unwrap()))
        .collect()
}

fn verify(bytes: &[u8], security: u32) -> Result<(Problem, Report), Error> {
    let mut settings = Settings::default();
    settings.security = Some(security);
    pollster::block_on(polycert_core::verify_certificate(
        bytes,
        &settings,
        &StoppedClock,
    ))
}

fn has_a_verdict(bytes: &[u8]) -> bool {
    verify(bytes, 1).is_ok_and(|(_, report)| report.verdict != Verdict::Unproven)
}

#[test]
fn every_golden_certificate_gives_its_recorded_report() {
    let mut tasks = Vec::new();
    for (version, expected) in [1, 2, 3].into_iter().flat_map(recorded) {
        let name = expected["name"].as_str().unwrap();
        let (problem, report) = verify(&golden(&format!("{version}/{name}.pcert")), 128).unwrap();
        assert!(
            Problem::from_json(
                expected["problem"].to_string().as_bytes(),
                &Limits::default()
            )
            .unwrap()
                == problem
        );
        let found = serde_json::to_value(&report).unwrap();
        for key in [
            "verdict",
            "result",
            "transform",
            "right_transform",
            "generators",
            "coordinates",
            "round_trips",
            "proof_bytes",
        ] {
            assert_eq!(found[key], expected[key], "{key} of {name}");
        }
        assert_eq!(
            report.security_bits,
            expected["security_bits"].as_f64().unwrap().min(128.0)
        );
        tasks.push(report.task);
    }
    assert!(Task::ALL.iter().all(|task| tasks.contains(task)));
}

#[test]
fn no_byte_can_be_changed_cut_or_added() {
    for name in [
        "1/determinant",
        "1/product",
        "1/kernel",
        "1/refuted-member",
        "1/refuted-by-shape",
        "2/rational-product",
        "2/rational-refuted-determinant",
        "2/relations",
        "3/charpoly",
        "3/integer-smith",
        "3/integer-refuted-member",
        "3/sparse-determinant",
        "3/sparse-charpoly",
        "3/fraction-inverse",
        "3/refuted-series",
    ] {
        let bytes = golden(&format!("{name}.pcert"));
        assert!(has_a_verdict(&bytes) && !has_a_verdict(&[&bytes[..], &[0]].concat()));
        for index in 0..bytes.len() {
            let mut altered = bytes.clone();
            altered[index] ^= 1 << (index % 8);
            assert!(
                !has_a_verdict(&altered) && !has_a_verdict(&bytes[..index]),
                "byte {index} of {name}"
            );
        }
    }
}

#[test]
fn a_proof_cannot_be_moved_even_to_another_true_statement() {
    let bytes = golden("1/rank-at-least.pcert");
    let (problem, _) = verify(&bytes, 128).unwrap();
    let (original, json) = (
        Certificate::decode(&bytes).unwrap(),
        serde_json::to_string(&problem).unwrap(),
    );
    for (from, to) in [
        ("x^2", "x^3"),
        ("rank-at-least", "rank"),
        ("18446744073709551557", "18446744073709551533"),
        ("x", "y"),
    ] {
        let moved = Problem::from_json(json.replace(from, to).as_bytes(), &Limits::default())
            .unwrap()
            .instance
            .encode(2);
        assert_ne!(moved, original.problem);
        assert!(!has_a_verdict(
            &Certificate {
                problem: &moved,
                ..original
            }
            .encode()
        ));
    }
    assert!([127, 129].into_iter().all(|security| {
        !has_a_verdict(
            &Certificate {
                security,
                ..original
            }
            .encode(),
        )
    }));
}

#[test]
fn the_reader_sets_the_least_security() {
    let (_, report) = verify(&golden("1/determinant.pcert"), 129).unwrap();
    assert!(report.verdict == Verdict::Unproven && report.result.is_none());
}

#[test]
fn version_1_holds_nothing_that_its_release_cannot_read() {
    for name in [
        "rational-product",
        "charpoly",
        "hermite-quotient",
        "smith-transforms",
        "solve-columns",
    ] {
        let bytes = golden(&format!("2/{name}.pcert"));
        let relabelled = Certificate {
            version: 1,
            ..Certificate::decode(&bytes).unwrap()
        }
        .encode();
        assert!(
            verify(&relabelled, 1)
                .err()
                .unwrap()
                .to_string()
                .contains("version 1 has no such problem")
        );
    }
}
