//! Matrices over ZZ: where they come from, and how they are written.

use polycert_core::text::RingHints;
use polycert_core::{AnswerKind, Format, Limits, Problem, Value};

use super::{json, read};

const MATRIX: &str = r#"[["1","-2","3"],["-4","5","123456789012345678901234567890"]]"#;

fn integers() -> RingHints {
    RingHints {
        field: Some("ZZ".into()),
        ..RingHints::default()
    }
}

fn text(value: &Value, format: Format) -> String {
    String::from_utf8(value.try_write(format).unwrap()).unwrap()
}

#[test]
fn a_text_over_the_integers_stays_there_unless_a_field_is_given() {
    for source in [
        "matrix(ZZ, [[2, 4]])",
        "Matrix(Integers(), 1, 2, [2, 4]);",
        "# field: ZZ\n2, 4",
    ] {
        let value = read(source, None).unwrap();
        assert!(
            value.ring.field.is_integral() && value.notes().is_empty(),
            "{source}"
        );
    }
    let moved = read("matrix(ZZ, [[2, 4]])", Some("QQ")).unwrap();
    assert!(!moved.ring.field.is_integral() && moved.notes()[0].contains("read over QQ"));
    assert!(read("matrix(QQ, [[2, 4]])", Some("ZZ")).unwrap().notes()[0].contains("read over ZZ"));
}

#[test]
fn what_is_not_over_the_integers_says_what_to_type() {
    for (source, field, expected) in [
        ("[[1, 1/2]]", Some("ZZ"), "fraction in row 1, column 2"),
        (
            "matrix(Zmod(12), [[2, 4]])",
            None,
            "`--field ZZ` and `--quotient 12`",
        ),
        ("[[2, 4]]", Some("12"), "`--quotient 12`"),
        ("matrix(GF(7), [[2, 4]])", Some("ZZ"), "given as ZZ"),
        (
            "3 3\n1 2 3\n4 5 6\n",
            Some("ZZ"),
            "says 3x3, but the rows below it make 2x3",
        ),
        ("2 3\n1 2 3\n4 5\n", Some("ZZ"), "length"),
        (
            "gap> A := [[1, 2]];;\ngap> A[1][1] := 5;;",
            Some("ZZ"),
            "line 2",
        ),
        ("[1 (0 times), 2]", Some("ZZ"), "how often"),
        ("[1 (4000000000 times)]", Some("ZZ"), "--max-side"),
    ] {
        let message = read(source, field).unwrap_err().to_string();
        assert!(message.contains(expected), "{source}: {message}");
    }
    let column_form = br#"{"task": "hermite", "field": "ZZ", "A": [[2, 3, 5], [1, 0, 7]], "claim": [[1, 0], [0, 1]]}"#;
    let message = Problem::from_json(column_form, &Limits::default())
        .unwrap_err()
        .to_string();
    assert!(
        message.contains("SymPy's or PARI's column form"),
        "{message}"
    );
}

#[test]
fn the_files_of_lattice_programs_are_read() {
    for source in [
        "2 3\n 1 -2 3 \n-4  5 123456789012345678901234567890 \n",
        "[[1 -2 3 ]\n[-4 5 123456789012345678901234567890 ]\n]\n",
        "[[1 -2 3][-4 5 123456789012345678901234567890]]",
        "A := [ [ 1, -2, 3 ], [ -4, 5, 123456789012345678901234567890 ] ];;",
        "gap> A := [ [ 1, -2, 3 ],\n> [ -4, 5, 123456789012345678901234567890 ] ];;\ngap> ",
        "gap> Display(A);\n[ [ 1, -2, 3 ],\n  [ -4, 5, 12345678901234567890\\\n1234567890 ] ]\n",
    ] {
        let value = read(source, Some("ZZ")).unwrap_or_else(|error| panic!("{source}: {error}"));
        assert_eq!(json(&value), MATRIX, "{source}");
    }
}

#[test]
fn a_shape_above_two_columns_is_a_row_unless_the_dialect_is_named() {
    let source = "2 2\n1 0\n0 3\n";
    assert!(read(source, Some("ZZ")).unwrap().notes()[0].contains("`--from 4ti2`"));
    assert_eq!(
        json(&read("1 2\n3 4", Some("ZZ")).unwrap()),
        r#"[["1","2"],["3","4"]]"#
    );
    let hints = RingHints {
        from: Some("4ti2".into()),
        ..integers()
    };
    let named = Value::read_with(source.as_bytes(), &hints, &Limits::default()).unwrap();
    assert_eq!(json(&named), r#"[["1","0"],["0","3"]]"#);
}

#[test]
fn integers_are_written_as_integers() {
    let result =
        |kind, json| Value::read_result(kind, json, &integers(), &Limits::default()).unwrap();
    for (kind, json, format, expected) in [
        (
            AnswerKind::Matrix,
            MATRIX,
            Format::Sage,
            "result = matrix(ZZ, 2, 3, [",
        ),
        (
            AnswerKind::Matrix,
            MATRIX,
            Format::Magma,
            "result := Matrix(Integers(), 2, 3, [",
        ),
        (AnswerKind::Polynomial, "-5", Format::Sage, "result = -5\n"),
        (AnswerKind::Polynomial, "-5", Format::Magma, "result := -5;"),
        (AnswerKind::Polynomial, "-5", Format::Pari, "result = -5;"),
        (
            AnswerKind::Polynomial,
            "[3, 1]",
            Format::Sage,
            "Ring.<x> = ZZ[]",
        ),
        (
            AnswerKind::Polynomial,
            "[3, 1]",
            Format::Magma,
            "PolynomialRing(Integers())",
        ),
    ] {
        let value = result(kind, json);
        let written = text(&value, format);
        assert!(written.contains(expected), "{written}");
        let back = read(&written, None).unwrap();
        assert!(back.ring.field.is_integral(), "{written}");
        assert_eq!(
            text(&back, Format::Text).trim_matches(['[', ']', '\n']),
            text(&value, Format::Text).trim_matches(['[', ']', '\n'])
        );
    }
    let rows = Vec::from_iter((0..60).map(|i| Vec::from_iter((0..60).map(|j| 1000 * i - 77 * j))));
    let large = read(format!("{rows:?}"), Some("ZZ")).unwrap();
    for format in [Format::Sage, Format::Pari] {
        assert_eq!(
            json(&read(text(&large, format), None).unwrap()),
            json(&large)
        );
    }
}

#[test]
fn a_long_list_of_factors_gives_multiplicities_and_reads_back() {
    let factors = |json: &str| {
        Value::read_result(AnswerKind::Factors, json, &integers(), &Limits::default()).unwrap()
    };
    assert_eq!(text(&factors("[1, 1, 2]"), Format::Text), "[1  1  2]\n");
    let long = factors(&format!("[{}2, 2, 12]", "1, ".repeat(100_000)));
    let written = text(&long, Format::Text);
    assert_eq!(written, "[1 (100000 times), 2 (2 times), 12]\n");
    assert_eq!(
        json(&read(written, Some("ZZ")).unwrap()),
        format!("[{}]", json(&long))
    );
    assert_eq!(
        json(&read("[x + 1 (2 times), (x + 1)*(x - 1)]", Some("7")).unwrap()),
        r#"[["x + 1","x + 1","x^2 + 6"]]"#
    );
}
