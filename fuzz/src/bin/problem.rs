//! Any JSON is an error or a problem, and a problem survives both of its encodings.
#![no_main]

use polycert_core::instance::AnyInstance;
use polycert_core::wire::packet::WIRE_VERSION;
use polycert_core::{Limits, Problem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(problem) = Problem::from_json(bytes, &polycert_fuzz::settings().limits) {
        let json = serde_json::to_vec(&problem).expect("a problem can be written");
        assert!(
            Problem::from_json(&json, &Limits::default()).expect("the JSON reads back") == problem
        );
        assert!(
            AnyInstance::decode(
                &problem.instance.encode(WIRE_VERSION),
                WIRE_VERSION,
                &Limits::default()
            )
            .expect("the bytes read back")
                == problem.instance
        );
    }
});
