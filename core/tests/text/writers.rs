//! What is written reads back, in any names and at any size.

use polycert_core::text::RingHints;
use polycert_core::{AnswerKind, Format, Limits, Value};

const NAMES: [&str; 16] = [
    "x", "t", "D", "I", "lambda", "x1", "x_10", "θ", "theta", "matrix", "result", "Ring", "GF",
    "my_var", "E", "λ2",
];

fn assert_reads_back(value: &Value, hints: &RingHints) {
    for name in Format::NAMES {
        let Ok(written) = value.try_write(name.parse().unwrap()) else {
            assert!(["matrix-market", "sms"].contains(name));
            continue;
        };
        let shown: String = String::from_utf8_lossy(&written)
            .chars()
            .take(600)
            .collect();
        // The other formats name their own ring.
        let hints = if ["text", "json", "sms"].contains(name) {
            hints.clone()
        } else {
            RingHints::default()
        };
        let back = Value::read_with(&written, &hints, &Limits::default())
            .unwrap_or_else(|error| panic!("{error} in {name}:\n{shown}"));
        assert!(
            back.ring.field == value.ring.field && back.notes().is_empty(),
            "{name}: {:?}\n{shown}",
            back.notes()
        );
        assert_eq!(
            back.write(Format::Text),
            value.write(Format::Text),
            "{name}:\n{shown}"
        );
    }
}

fn hints(field: &str, modulus: Option<String>, variable: &str) -> RingHints {
    RingHints {
        field: Some(field.into()),
        modulus,
        variable: Some(variable.into()),
        ..RingHints::default()
    }
}

#[test]
fn small_matrices_read_back_in_any_names() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for field in ["2", "7", "2^64-59", "2^255-19", "2^8", "3^2", "QQ", "ZZ"]
        .into_iter()
        .cycle()
        .take(400)
    {
        let names = rng.choose_multiple(NAMES.into_iter().filter(|&name| name != "x"), 2);
        let modulus = (field == "3^2").then(|| format!("{}^2 + 1", names[1]));
        let hints = hints(
            field,
            modulus,
            if rng.u8(..4) == 0 { "x" } else { names[0] },
        );
        let shape = [rng.u64(..4), rng.u64(..4), rng.u64(..4) * rng.u64(..5)];
        assert_reads_back(
            &Value::random(&hints, shape, rng.u64(..), &Limits::default()).unwrap(),
            &hints,
        );
    }
}

#[test]
fn long_polynomials_and_large_matrices_read_back() {
    for hints in [hints("65521", None, "x"), hints("2^3", None, "lambda")] {
        for shape in [[1, 2, 300], [2, 1, 9000], [250, 3, 4], [1, 1, 70_000]] {
            assert_reads_back(
                &Value::random(&hints, shape, 1, &Limits::default()).unwrap(),
                &hints,
            );
        }
        for degree in [0, 5, 300, 9000] {
            let json = Value::random(&hints, [1, 1, degree], 1, &Limits::default())
                .unwrap()
                .write(Format::Json);
            let json = String::from_utf8(json).unwrap();
            let polynomial = Value::read_result(
                AnswerKind::Polynomial,
                json.trim_matches(['[', ']', '\n']),
                &hints,
                &Limits::default(),
            )
            .unwrap();
            for format in [
                Format::Sage,
                Format::Magma,
                Format::Pari,
                Format::Maple,
                Format::Mathematica,
                Format::Latex,
            ] {
                let back =
                    Value::read(&polynomial.write(format), None, None, &Limits::default()).unwrap();
                assert_eq!(
                    back.write(Format::Json),
                    json.as_bytes(),
                    "{format:?} at degree {degree}"
                );
            }
        }
    }
}

#[test]
fn names_and_constants_are_written_as_each_system_needs() {
    for (variable, polynomial, format, expected) in [
        ("lambda", "[0, 1]", Format::Latex, "$\\lambda$"),
        ("x_10", "[0, 0, 1]", Format::Latex, "$x_{10}^{2}$"),
        ("my_var", "[0, 1]", Format::Latex, "$\\mathit{my\\_var}$"),
        ("x_1", "[0, 1]", Format::Mathematica, "\nx1\n"),
        ("I", "[0, 1]", Format::Mathematica, "\ni\n"),
        ("D", "[0, 1]", Format::Maple, "result := D_;"),
        (
            "theta",
            "[0, 1]",
            Format::Pari,
            "result = (theta_)*Mod(1, 7);",
        ),
        ("lambda", "[0, 1]", Format::Sage, "lambda_ = Ring.gen()"),
        ("x", "3", Format::Sage, "result = Ring(3)"),
        ("x", "3", Format::Magma, "result := Ring!(3);"),
        ("t", "3", Format::Pari, "result = Pol(3, 't)*Mod(1, 7);"),
    ] {
        let value = Value::read_result(
            AnswerKind::Polynomial,
            polynomial,
            &hints("7", None, variable),
            &Limits::default(),
        )
        .unwrap();
        let written = String::from_utf8(value.write(format)).unwrap();
        assert!(written.contains(expected), "{written}");
    }
}
