//! Properties of the reader, over every dialect.

use fastrand::Rng;
use polycert_core::instance::AnyAnswer;
use polycert_core::text::{RingHints, dialects};
use polycert_core::{Error, Limits, Value};

use crate::samples::{P, Sample, write};

const TEXTS_PER_DIALECT: usize = 200;
/// Each of these could change a matrix or its ring, or be part of it.
const INTRUDERS: [&str; 16] = [
    "A = A.transpose()",
    "A := Transpose(A);",
    "A = 2*A",
    "A[1,1] = 0",
    "S = R.quotient(f)",
    "y = 3",
    "5",
    "[1 2]",
    "1, 2",
    "3 3 3",
    "| 1 2 |",
    "and so on",
    "Time: 0.01",
    "#NAME?,1",
    "...",
    "B = [[1, 2]]",
];

fn read(text: &str, from: Option<&str>) -> Result<Value, Error> {
    let hints = RingHints {
        field: Some(P.to_string()),
        from: from.map(Into::into),
        ..RingHints::default()
    };
    Value::read_with(text.as_bytes(), &hints, &Limits::default())
}

fn expected(sample: &Sample) -> AnyAnswer {
    read(&format!("{:?}", sample.rows), Some("json"))
        .unwrap()
        .answer
}

fn for_each_text(seed: u64, is_dense: bool, mut check: impl FnMut(&str, &Sample, &str, &mut Rng)) {
    let rng = &mut Rng::with_seed(seed);
    for dialect in dialects()
        .into_iter()
        .flat_map(|dialect| [dialect; TEXTS_PER_DIALECT])
    {
        let mut sample = Sample::random(rng, is_dense);
        // Above two columns, the shape is read as a row, with a note.
        while dialect == "4ti2" && sample.rows[0].len() == 2 {
            sample = Sample::random(rng, is_dense);
        }
        if ["matrix-market", "sms", "4ti2"].contains(&dialect) {
            sample.keep_constants();
        }
        check(dialect, &sample, &write(dialect, &sample, rng), rng);
    }
}

#[test]
fn a_matrix_in_any_dialect_reads_back_equal_or_is_refused() {
    let mut refused = Vec::new();
    for_each_text(1, false, |dialect, sample, text, _| {
        for from in [None, Some(dialect)] {
            match read(text, from) {
                Ok(value) => assert_eq!(value.answer, expected(sample), "from {from:?}:\n{text}"),
                Err(error) => refused.push(format!("{dialect}, from {from:?}: {error}\n{text}")),
            }
        }
    });
    // Refusing everything would pass the test above.
    for dialect in dialects() {
        let own: Vec<_> = refused
            .iter()
            .filter(|message| message.starts_with(dialect))
            .collect();
        assert!(
            own.len() <= TEXTS_PER_DIALECT / 20,
            "{} refusals, such as {}",
            own.len(),
            own[0]
        );
    }
}

/// Whether the change to a text shows: in an error, in a note, or in the matrix.
fn is_noticed(changed: &str, original: &Value) -> bool {
    read(changed, None).map_or(true, |value| {
        value.answer != original.answer || value.notes().len() > original.notes().len()
    })
}

#[test]
fn no_inserted_line_is_skipped_in_silence() {
    for_each_text(2, true, |_, _, text, rng| {
        let Ok(original) = read(text, None) else {
            return;
        };
        let mut lines: Vec<&str> = text.lines().collect();
        lines.insert(rng.usize(..=lines.len()), rng.choice(INTRUDERS).unwrap());
        assert!(
            is_noticed(&lines.join("\n"), &original),
            "{}",
            lines.join("\n")
        );
    });
}

#[test]
fn no_line_of_entries_can_be_deleted_unnoticed() {
    // These lines hold no entry, and the field is given anyway.
    let frames = [
        "```",
        "#",
        "% ",
        "sage: A",
        "sage: R",
        "R",
        "P<",
        "ring",
        "In [",
        "Out[",
        "import",
        "syms",
        ">",
        "?",
        "%",
        "(%i",
        "i",
        "A =",
        "<",
        "julia> A",
        "gap> A;",
        "1×1 Matrix",
        "[,1]",
    ];
    for_each_text(3, true, |dialect, sample, text, rng| {
        let Ok(original) = read(text, None) else {
            return;
        };
        let mut lines: Vec<&str> = text.lines().collect();
        let deleted = lines.remove(rng.usize(..lines.len())).trim();
        let shape = format!("{} {}", sample.rows.len(), sample.rows[0].len());
        let is_frame = deleted.is_empty()
            || dialect == "4ti2" && deleted == shape
            || ["sage:", "gap>"].contains(&deleted)
            || deleted.contains("symbols(")
            || frames.iter().any(|frame| deleted.starts_with(frame))
                && !deleted.contains(&format!("*{}", sample.name));
        assert!(
            is_frame || is_noticed(&lines.join("\n"), &original),
            "without `{deleted}`:\n{}",
            lines.join("\n")
        );
    });
}

#[test]
fn two_readings_are_both_shown_and_the_dialect_settles_them() {
    for (text, readings) in [
        (
            "Matrix(P, 3, [1, 2, 3, 4, 5, 6])",
            [
                ("sage", "[[1, 2], [3, 4], [5, 6]]"),
                ("magma", "[[1, 2, 3], [4, 5, 6]]"),
            ],
        ),
        (
            "Matrix([1, x])",
            [("sage", "[[1, x]]"), ("sympy", "[[1], [x]]")],
        ),
        (
            "[1, x\n -1, 2]",
            [("text", "[[1, x - 1, 2]]"), ("matlab", "[[1, x], [-1, 2]]")],
        ),
        ("5 x", [("text", "[[5*x]]"), ("csv", "[[5, x]]")]),
        (
            "A = [[1, 2], [3, 4]]\nA[1, 1] = 0",
            [("sage", "[[1, 2], [3, 0]]"), ("pari", "[[0, 2], [3, 4]]")],
        ),
    ] {
        let message = read(text, None).unwrap_err().to_string();
        for (dialect, matrix) in readings {
            assert!(
                message.contains(&format!("`--from {dialect}` gives")),
                "{message}"
            );
            assert_eq!(
                read(text, Some(dialect)).unwrap().answer,
                read(matrix, None).unwrap().answer
            );
        }
    }
    assert!(
        read("{{1}}", Some("sage"))
            .unwrap_err()
            .to_string()
            .contains("in the dialect sage")
    );
    assert!(
        read("1", Some("magam"))
            .unwrap_err()
            .to_string()
            .contains("did you mean `magma`")
    );
}
