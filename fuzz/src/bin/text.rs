//! Any text is an error or a matrix, and a matrix survives being written and read.
#![no_main]

use polycert_core::{Format, Limits, Value};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let field = [Some("7"), Some("2^3"), Some("2^89-1"), None][bytes.len() % 4];
    if let Ok(matrix) = Value::read(bytes, field, None, &polycert_fuzz::settings().limits) {
        let back = Value::read(
            &matrix.write(Format::Binary),
            None,
            None,
            &Limits::default(),
        );
        assert_eq!(
            back.expect("the binary form reads back").answer,
            matrix.answer
        );
    }
});
