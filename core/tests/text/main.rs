//! Reading and writing matrices.

mod dialects;
mod fractions;
mod integers;
mod lattices;
mod numbers;
mod rationals;
mod samples;
mod scripts;
mod sparse;
mod writers;

use std::path::Path;

use polycert_core::{Error, Format, Limits, Problem, Value};

fn read(text: impl AsRef<[u8]>, field: Option<&str>) -> Result<Value, Error> {
    Value::read(text.as_ref(), field, None, &Limits::default())
}

fn json(value: &Value) -> String {
    String::from_utf8(value.write(Format::Json))
        .unwrap()
        .trim()
        .into()
}

/// The text as editors and spreadsheets save it.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let encodings = |text: String| {
        let marked = format!("\u{feff}{text}");
        let latin = text
            .chars()
            .map(|c| u8::try_from(c).ok())
            .collect::<Option<Vec<u8>>>();
        [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            marked.into_bytes(),
            text.into_bytes(),
        ]
        .into_iter()
        .chain(latin)
    };
    ["\n", "\r\n", "\r"]
        .into_iter()
        .map(|end| text.replace("\r\n", "\n").replace('\n', end))
        .flat_map(encodings)
        .collect()
}

#[test]
fn every_sample_reads_as_the_same_matrix_however_it_is_saved() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/inputs");
    let expected = json(
        &read(
            std::fs::read(folder.join("expected.json")).unwrap(),
            Some("7"),
        )
        .unwrap(),
    );
    let files: Vec<_> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(files.len() > 22);
    for path in files {
        for bytes in saved_forms(&polycert_core::text::decode(&std::fs::read(&path).unwrap())) {
            let matrix = read(bytes, Some("7"))
                .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            assert_eq!(
                json(&matrix).replace(&matrix.ring.variable, "x"),
                expected,
                "{}",
                path.display()
            );
        }
    }
}

#[test]
fn golden_matrices_open() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/1");
    for name in Format::NAMES
        .iter()
        .filter(|name| !["json", "matrix-market", "sms"].contains(name))
    {
        let matrix = read(
            std::fs::read(folder.join(format!("matrix.{name}"))).unwrap(),
            (*name == "text").then_some("2^2"),
        )
        .unwrap();
        assert_eq!(
            json(&matrix),
            r#"[["(a + 1)*t^2 + a","0"],["1","t"]]"#,
            "{name}"
        );
    }
}

#[test]
fn expressions_are_evaluated() {
    for (text, expected) in [
        ("[[(x+1)^3*(x-2)]]", r#"[["x^4 + x^3 + 4*x^2 + 2*x + 5"]]"#),
        ("[[1/2*t - 100, -t**2]]", r#"[["4*t + 5","6*t^2"]]"#),
        (
            "My matrix\n\n# a comment\nx; 1\n2; x²\n",
            r#"[["x","1"],["2","x^2"]]"#,
        ),
        (
            "```magma\nA\u{a0}:=\u{a0}Matrix(P, 1, 2, [t, 1]);\n```",
            r#"[["t","1"]]"#,
        ),
        ("> A;\n[1 2]\n[0 3]\n>", r#"[["1","2"],["0","3"]]"#),
        (
            "In[1]:= A\nOut[1]= {{1, x}} // MatrixForm",
            r#"[["1","x"]]"#,
        ),
        ("MatrixForm[{{1, x}}]", r#"[["1","x"]]"#),
        ("(x + 1, 3)", r#"[["x + 1","3"]]"#),
        ("[[123456789012345678901234567891]]", r#"[["1"]]"#),
    ] {
        assert_eq!(json(&read(text, Some("7")).unwrap()), expected);
    }
}

#[test]
fn bad_text_is_named_with_its_place() {
    for (text, field, expected) in [
        ("[[x, 1],\n [2]]", "7", "line 2"),
        (
            "[[x, y]]",
            "7",
            "line 1, column 6, at `y]]`: `y` is a second variable",
        ),
        ("[[1/7]]", "7", "zero in the field"),
        ("[[1/(x - x)]]", "7", "zero"),
        ("#DIV/0!,5\n1,2\n", "7", "line 1"),
        ("1,2\n#N/A,5\n", "7", "line 2"),
        (
            "       2\n{{1 + x , x}}",
            "7",
            "exponents on a line of their own",
        ),
        (
            "Matrix(P, 3, [1, 2, 3, 4, 5, 6])",
            "7",
            "`--from sage` gives a 3x2 matrix",
        ),
        (
            "{{1, 2}, {3, x}} // Transpose",
            "7",
            "unexpected text after the matrix",
        ),
        ("IdentityMatrix[3]", "7", "not evaluated"),
        ("c + 1\n[1 2]", "7", "not part of the matrix"),
        ("[[1.5]]", "7", "decimal"),
        ("[[x2, 1]]", "7", "could be x^2 or a variable"),
        (
            "[[w + 1]]",
            "2^2",
            "could be the variable or the field's generator",
        ),
        ("[[x]]", "15", "15"),
        ("# field: GF(5)\n[[x]]", "7", "names the field 5"),
        ("[[x^99999999999999999999]]", "7", "too large"),
    ] {
        let message = read(text, Some(field)).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    assert!(
        read("[[x]]", None)
            .unwrap_err()
            .to_string()
            .contains("--field")
    );
    let reducible = Value::read(b"[[x]]", Some("2^2"), Some("a^2 + 1"), &Limits::default());
    assert!(
        reducible
            .unwrap_err()
            .to_string()
            .contains("not irreducible")
    );
}

#[test]
fn a_misspelt_problem_gets_a_suggestion() {
    for (json, expected) in [
        (
            r#"{"task": "hermit", "field": 7, "A": [[1]]}"#,
            "did you mean `hermite`",
        ),
        (
            r#"{"task": "rank", "feild": 7, "A": [[1]]}"#,
            "did you mean `field`",
        ),
        (
            r#"{"task": "determinant", "field": 7, "A": [[1, 2]]}"#,
            "needs a square matrix",
        ),
        (
            r#"{"task": "member", "field": 7, "A": [[1]], "v": [[1]], "rank": 1, "quotient": "x"}"#,
            "has no rank",
        ),
        (
            r#"{"task": "member", "field": 7, "A": [[1]], "v": [[1]], "method": "full-rank", "quotient": "x"}"#,
            "has no rank",
        ),
        (
            r#"{"version": 2, "task": "rank"}"#,
            "needs a newer polycert",
        ),
    ] {
        let message = Problem::from_json(json.as_bytes(), &Limits::default())
            .unwrap_err()
            .to_string();
        assert!(message.contains(expected), "{message}");
    }
}
