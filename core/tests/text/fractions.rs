//! Fractions and negative powers.

use fastrand::Rng;
use polycert_core::{Error, Format, Limits, Problem, Value};
use serde_json::json;

use super::{json, read};

fn posed(problem: &serde_json::Value) -> Result<Problem, Error> {
    Problem::from_json(problem.to_string().as_bytes(), &Limits::default())
}

#[test]
fn each_notation_gives_its_fraction_in_lowest_terms() {
    for (field, entry, expected) in [
        ("QQ", "1/(s+1)", "(1)/(s + 1)"),
        ("QQ", "1/(2x)", "(1/2)/(x)"),
        ("QQ", "1/2x", "1/2*x"),
        ("QQ", "1/x+1", "(x + 1)/(x)"),
        ("QQ", "\\frac{s-1}{2s^2-2}", "(1/2)/(s + 1)"),
        ("QQ", "(x^2 - 1/4)/(x - 1/2)", "x + 1/2"),
        ("QQ", "1/(1 + 1/(1 + 1/x))", "(1/2*x + 1/2)/(x + 1/2)"),
        ("QQ", "1/(x+1) - 1/(x+1)", "0"),
        ("QQ", "(1/(x+1))^2", "(1)/(x^2 + 2*x + 1)"),
        ("QQ", "(2/(x+1))^-1", "1/2*x + 1/2"),
        ("QQ", "10^-3", "1/1000"),
        ("7", "z^-1 + 2", "(2*z + 1)/(z)"),
        (
            "7",
            "z⁻¹ + z^{-2} + z^(-3) + z**-4",
            "(z^3 + z^2 + z + 1)/(z^4)",
        ),
        ("7", "(x^7 - 1)/(x - 1)^8", "(1)/(x + 6)"),
        ("4", "a/(a*x + 1)", "(1)/(x + a + 1)"),
        (
            "7",
            r#"{"denominator": [0, 2], "numerator": "x + 1"}"#,
            "(4*x + 4)/(x)",
        ),
    ] {
        let value = read(format!("[[{entry}, 0], [0, 1]]"), Some(field));
        let value = value.unwrap_or_else(|error| panic!("{entry}: {error}"));
        assert_eq!(
            json(&value),
            format!(r#"[["{expected}","0"],["0","1"]]"#),
            "{entry}"
        );
    }
}

#[test]
fn a_transfer_matrix_is_read_as_it_is_typed_in_matlab() {
    let value = read("s = tf('s');\nG = [1/(s+1) 2; 0 1/s];", Some("QQ")).unwrap();
    assert_eq!(json(&value), r#"[["(1)/(s + 1)","2"],["0","(1)/(s)"]]"#);
}

#[test]
fn rings_with_fractions_are_read_and_keep_out_of_row_spaces() {
    for text in [
        "R.<t> = LaurentPolynomialRing(GF(7))\nmatrix(R, [[t^-1 + 3, 1]])",
        "R.<t> = GF(7)[]\nmatrix(R.fraction_field(), [[1/t + 3, 1]])",
        "K.<t> = Frac(GF(7)['t'])\nmatrix(K, [[1/t + 3, 1]])",
        "K.<t> = FunctionField(GF(7))\nmatrix(K, [[1/t + 3, 1]])",
        "K<t> := RationalFunctionField(GF(7));\nMatrix(K, 1, 2, [1/t + 3, 1]);",
        "K, t = rational_function_field(GF(7), \"t\")\nmatrix(K, [1//t+3 1])",
        "R = ZZ/7[t]\nK = frac R\nmatrix{{1/t + 3, 1}}",
        "R = ZZ/7[t, Inverses=>true, MonomialOrder=>Lex]\n| 3+t-1 1 |",
    ] {
        let value = read(text, None).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(json(&value), r#"[["(3*t + 1)/(t)","1"]]"#, "{text}");
        let refusal = posed(&json!({"task": "hermite", "A": text})).unwrap_err();
        assert!(refusal.to_string().contains("row spaces are not"), "{text}");
    }
}

#[test]
fn what_could_be_two_fractions_is_refused() {
    for (text, cause) in [
        ("[[1/s(s+1)]]", "above the bar or below"),
        ("[[1/(s+1)(s+2)]]", "above the bar or below"),
        ("[[1/2s, 1/s]]", "`1/(2*x)`"),
        ("[[1/(x - x)]]", "divisor is zero"),
        ("[[(x - x)^-1]]", "divisor is zero"),
        ("[[x⁻]]", "digits of an exponent"),
        ("[[[1, 1/x]]]", "must be a constant"),
        (
            r#"[[{"numerator": 1, "numerator": 2}]]"#,
            "expected the keys",
        ),
        ("R = QQ[x, Inverses=>true]\n| x-1 1 |", "like a difference"),
        ("| t-1+1 1 |\n| 1 t |", "negative power"),
        ("| t-2+t 1 |\n| 1 t |", "negative power"),
        ("| (s+1)/2s 1 |\n| 0 s2 |", "above the bar or below"),
        ("[ -1    -2]\n[t     t  ]", "line of their own"),
        ("     -1\n1 + z", "line of their own"),
        (
            "ring r = 0,x,dp; matrix A[1][1] = (x2+1)/x;",
            "drops the remainder",
        ),
        (r#"{"v": ["1/x"], "denominator": "3"}"#, "give v alone"),
    ] {
        let message = read(text, Some("QQ")).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    for text in ["[[1/2x]]", "| 1/2x 1 |\n| 0 x2 |"] {
        let notes = read(text, Some("QQ")).unwrap().notes().concat();
        assert!(notes.contains("above the bar"), "{text}");
    }
}

#[test]
fn a_problem_says_what_to_do_with_fractions_that_it_cannot_take() {
    for (mut problem, cause) in [
        (
            json!({"task": "series", "A": [[1]], "b": [[1]], "order": 0}),
            "1 or more",
        ),
        (
            json!({"task": "popov", "A": [["1/x", "1/(x+1)"]]}),
            "multiply it by x^2 + x",
        ),
        (
            json!({"task": "kernel", "A": [["x"]], "claim": [["1/x"]]}),
            "multiply it by x",
        ),
        (
            json!({"task": "rank", "A": [["1/2x"]], "fractions": true}),
            "above the bar or below",
        ),
        (
            json!({"task": "hermite", "A": [["1/(x+1)"]], "quotient": "x^2 - 1"}),
            "shares a factor",
        ),
        (
            json!({"task": "hermite", "A": [["1"]], "quotient": "1/x"}),
            "one polynomial",
        ),
        (
            json!({"task": "smith", "A": [["1"]], "quotient": "x", "fractions": true}),
            "no fractions modulo",
        ),
        (
            json!({"task": "smith", "A": [["1/x"]], "field": "ZZ"}),
            "no fractions over ZZ",
        ),
        (
            json!({"task": "echelon", "A": [[1]], "field": "ZZ"}),
            "over ZZ",
        ),
        (
            json!({"task": "series", "A": [[1]], "b": [[1]], "start": "10^18 + 1"}),
            "limit of 10^18",
        ),
        (
            json!({"task": "series", "A": [[1]], "b": [vec![1; 33]], "order": 1 << 22}),
            "--max-result",
        ),
        (
            json!({"task": "rank", "A": [["x^-1000000000"]]}),
            "--max-degree",
        ),
        (
            json!({"task": "determinant", "A": [["x^-3000000", 0], [0, 0]]}),
            "--max-degree",
        ),
    ] {
        problem
            .as_object_mut()
            .unwrap()
            .entry("field")
            .or_insert("7".into());
        let message = posed(&problem).unwrap_err().to_string();
        assert!(message.contains(cause), "{problem}: {message}");
    }
}

#[test]
fn many_distinct_denominators_end_at_a_limit() {
    let row = |i: usize| Vec::from_iter((0..100).map(|j| format!("1/(x + {})", 100 * i + j)));
    let problem = json!({"task": "rank", "field": 65521, "A": Vec::from_iter((0..100).map(row))});
    let mut limits = Limits::default();
    limits.expansion = 1 << 22;
    let outcome = Problem::from_json(problem.to_string().as_bytes(), &limits);
    assert!(matches!(
        outcome,
        Err(Error::Limit {
            name: "expansion",
            ..
        })
    ));
}

#[test]
fn a_denominator_is_inverted_modulo_the_quotient() {
    let modulo = |entry: &str| {
        posed(&json!({"task": "hermite", "field": "QQ", "A": [[entry]], "quotient": "x^5 - 1"}))
            .unwrap()
    };
    assert!(modulo("x^-1") == modulo("x^4"));
    assert!(modulo("2/(x + 1)") == modulo("x^4 - x^3 + x^2 - x + 1"));
}

#[test]
fn a_common_factor_is_cancelled_whatever_its_size() {
    let mut rng = Rng::with_seed(1);
    for round in 0..300 {
        let field = ["QQ", "65521", "2^89 - 1"][round % 3];
        let mut random = |degree: usize| {
            let height = 1 << rng.u32(1..40);
            let lower: String = (0..degree)
                .map(|k| format!(" + {}/{}*x^{k}", rng.i64(-height..height), rng.u32(1..9)))
                .collect();
            format!("(x^{degree}{lower})")
        };
        // f and f * h + 1 are coprime.
        let [common, f, h] = [1 + round % 7, 1 + round % 5, 1 + round % 2].map(&mut random);
        let written = |text: String| json(&read(format!("[[{text}]]"), Some(field)).unwrap());
        let expanded = |text: String| written(text).trim_matches(['[', ']', '"']).to_owned();
        let expected = format!(
            r#"[["({})/({})"]]"#,
            expanded(f.clone()),
            expanded(format!("{f}*{h} + 1"))
        );
        assert_eq!(
            written(format!("{common}*{f}/({common}*({f}*{h} + 1))")),
            expected
        );
    }
}

#[test]
fn every_writer_s_fractions_read_back() {
    let long: String = (1..150).map(|power| format!(" + x^{power}")).collect();
    for (field, entry) in [
        ("7", "(x + 2)/(x^2 + 1)"),
        ("QQ", "(-x/3)/(2*x - 1)"),
        ("9", "a/(x^2 + a*x)"),
        ("7", &format!("1/(1{long})")),
    ] {
        let value = read(
            format!("[[{entry}, 0, x], [x^-1, 3, 1/(x + 1)]]"),
            Some(field),
        )
        .unwrap();
        for name in Format::NAMES {
            let Ok(file) = value.try_write(name.parse().unwrap()) else {
                assert!(["matrix-market", "sms"].contains(name));
                continue;
            };
            let again = Value::read(&file, Some(field), None, &Limits::default());
            assert_eq!(
                again.as_ref().map(json),
                Ok(json(&value)),
                "{name}: {}",
                String::from_utf8_lossy(&file)
            );
        }
    }
}

#[test]
fn a_binary_file_needs_a_denominator_for_each_entry() {
    let mut value = read("[[1/x, 1]]", Some("7")).unwrap();
    for denominators in ["[[x, 0]]", "[[x]]"] {
        value.denominators = Some(read(denominators, Some("7")).unwrap().answer);
        let refusal = read(value.write(Format::Binary), None).unwrap_err();
        assert!(refusal.to_string().contains("no denominator"));
    }
}

#[test]
fn golden_fractions_open() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/3");
    for name in ["fractions.text", "fractions.json", "fractions.binary"] {
        let matrix = read(std::fs::read(folder.join(name)).unwrap(), Some("QQ")).unwrap();
        assert_eq!(
            json(&matrix),
            r#"[["(1)/(x + 1)","(1)/(x^2)"],["0","1/2*x"]]"#,
            "{name}"
        );
    }
}
