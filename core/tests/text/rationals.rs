//! Text over QQ.

use std::path::Path;

use polycert_core::{Format, Limits, Value};

use super::{json, read};

#[test]
fn the_rationals_are_known_by_each_systems_name() {
    let expected = r#"[["-1/2*x^2 + x - 3","2/3"]]"#;
    for field in ["QQ", "Q", "Rationals()", "RationalField()", "ℚ"] {
        assert_eq!(
            json(&read("[[x - x^2/2 - 3, 4/6]]", Some(field)).unwrap()),
            expected,
            "{field}"
        );
    }
    for text in [
        "R.<x> = QQ[]\nA = matrix(R, [[x - x^2/2 - 3, 4/6]])",
        "R.<x> = PolynomialRing(QQ)\nA = matrix(R, 1, 2, [x - x^2/2 - 3, 4/6])",
        "P<x> := PolynomialRing(Rationals());\nA := Matrix(P, 1, 2, [x - x^2/2 - 3, 4/6]);",
        "R = QQ[x]\nA = matrix{{x - (1/2)*x^2 - 3, 4/6}}",
        "# field: QQ\n[[x - x^2/2 - 3, 4/6]]",
    ] {
        assert_eq!(
            json(&read(text, None).unwrap_or_else(|error| panic!("{error} in {text}"))),
            expected
        );
    }
}

#[test]
fn a_finite_decimal_is_exact_and_says_so() {
    let matrix = read("[[0.25*x, -1.10]]", Some("QQ")).unwrap();
    assert_eq!(json(&matrix), r#"[["1/4*x","-11/10"]]"#);
    assert!(
        matrix.notes().iter().any(|note| note.contains("exact")),
        "{:?}",
        matrix.notes()
    );
}

#[test]
fn what_is_not_rational_or_too_long_is_refused() {
    for (text, field, expected) in [
        ("[[1/0]]", Some("QQ"), "zero"),
        ("[[2^99999999]]", Some("QQ"), "--max-"),
        ("[[(1/3)^99999999]]", Some("QQ"), "--max-"),
        ("[[((9^999)^999)^999]]", Some("QQ"), "--max-"),
        ("# field: GF(5)\n[[x]]", Some("QQ"), "names the field 5"),
    ] {
        let message = read(text, field).unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn fractions_are_charged_for_their_greatest_common_divisors() {
    let mut limits = Limits::default();
    limits.expansion = 1 << 21;
    let power = |base: &str| {
        Value::read(
            format!("[[({base})^128]]").as_bytes(),
            Some("QQ"),
            None,
            &limits,
        )
    };
    assert!(power("x + 3").is_ok());
    assert!(
        power("x + 1/3")
            .unwrap_err()
            .to_string()
            .contains("--max-expansion")
    );
}

#[test]
fn golden_matrices_open() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/2");
    for name in Format::NAMES
        .iter()
        .filter(|name| !["matrix-market", "sms"].contains(name))
    {
        let bytes = std::fs::read(folder.join(format!("matrix.{name}"))).unwrap();
        let matrix = read(bytes, ["text", "json"].contains(name).then_some("QQ")).unwrap();
        assert_eq!(
            json(&matrix),
            r#"[["-1/2*t^2 + 36893488147419103232/3","0"],["-1","t"]]"#,
            "{name}"
        );
    }
}

#[test]
fn golden_integer_and_sparse_matrices_open() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/3");
    let files = Format::NAMES.iter().map(|name| format!("matrix.{name}"));
    for name in files.chain(["sparse.binary".into(), "sparse.json".into()]) {
        let matrix = read(std::fs::read(folder.join(&name)).unwrap(), Some("ZZ")).unwrap();
        assert_eq!(
            matrix.write(Format::Text),
            b"[36893488147419103232  0  0]\n[                  -1  0  7]\n",
            "{name}"
        );
    }
}
