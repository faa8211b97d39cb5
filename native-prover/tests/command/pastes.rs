//! What people paste from other systems, and the conventions of those systems.

use std::process::Command;

use regex_lite::{Captures, Regex};
use serde_json::Value;

use crate::{BINARY, Finished, Folder, finish, polycert};

/// The matrix with its variable called x, and any other name a.
fn canonical(matrix: &Value, variable: Option<&str>) -> String {
    let rename = |name: &Captures<'_>| {
        if variable.is_none_or(|variable| [variable, "x"].contains(&&name[0])) {
            "x"
        } else {
            "a"
        }
    };
    Regex::new(r"[A-Za-z]\w*|[^\x00-\x7f]+")
        .unwrap()
        .replace_all(&matrix.to_string(), rename)
        .into()
}

fn run(paste: &Value) -> Finished {
    let files = paste["files"]
        .as_object()
        .unwrap()
        .iter()
        .map(|(name, text)| (name.as_str(), text.as_str().unwrap()));
    let folder = Folder::with(&files.collect::<Vec<_>>());
    let arguments = paste["args"]
        .as_array()
        .unwrap()
        .iter()
        .map(|argument| argument.as_str().unwrap());
    finish(
        Command::new(BINARY).current_dir(&folder.0).args(arguments),
        b"",
    )
}

#[test]
fn every_paste_is_read_as_it_was_meant_or_refused() {
    for line in include_str!("../fixtures/pastes.jsonl").lines() {
        let paste: Value = serde_json::from_str(line).unwrap();
        let finished = run(&paste);
        let says = Regex::new(&format!("(?i){}", paste["says"].as_str().unwrap_or("")))
            .unwrap()
            .is_match(&finished.errors);
        let variable = paste["variable"].as_str();
        let is_read = serde_json::from_str(&finished.out)
            .is_ok_and(|read| canonical(&read, variable) == canonical(&paste["matrix"], variable));
        let is_right = match paste["must"].as_str().unwrap() {
            "read" => is_read,
            "read-and-note" => is_read && says,
            "read-or-refuse" => is_read || finished.status == 2 && says,
            "refuse" => finished.status == 2 && says,
            "accept" => finished.status == 0,
            _ => finished.status == 0 || says,
        };
        assert!(is_right, "{}: {finished:?}", paste["name"]);
    }
}

#[test]
fn a_claim_in_another_convention_is_told_which() {
    let smith = "[[1, 0, 0], [0, x, 0], [0, 0, x^2]]";
    for (a, claim, arguments, said) in [
        (smith, "[x^2, x, 1]", "smith", "PARI's order: reverse"),
        (smith, "[x, x^2]", "smith", "equal to 1 are left out"),
        (smith, "[x^2, x]", "smith", "with the ones left out"),
        ("[[x, 0], [0, 0]]", "[x, 0]", "smith", "leave out the zeros"),
        ("[[2*x]]", "x", "determinant", "up to a constant factor"),
        (
            "[[1 - x^-1]]",
            "x^-1 - 1",
            "determinant",
            "right up to a constant",
        ),
        ("[[x - 1]]", "1 - x^-1", "determinant", "up to a power"),
        ("[[x - 1]]", "x - x^2", "determinant", "up to a power"),
        (
            "[[x, 1], [x^2, x]]",
            "[-1 x]",
            "kernel",
            "transpose the claim, and use `--side right`",
        ),
        (
            "[[x, 1], [x^2, x]]",
            "[[x], [-1]]",
            "kernel --side right",
            "transpose the claim, and use `--side left`",
        ),
        (
            "[[x, 0], [0, x]]",
            "[[0], [0]]",
            "kernel --side right",
            "claim `[]`",
        ),
        (
            "[[x, 0], [x, 1]]",
            "[[x^2, x], [x^2, x^2]]",
            "popov",
            "weak Popov",
        ),
        (
            "[[x^2, x], [0, x]]",
            "[[x^2, x], [0, x]]",
            "popov",
            "column form",
        ),
    ] {
        Folder::with(&[("A", a), ("claim", claim)])
            .run(&format!("{arguments} A --claim claim --field 7"))
            .expect(1, said);
    }
    let wrong = Folder::with(&[("A", smith), ("claim", "[1, x, x^3]")])
        .run("smith A --claim claim --field 7");
    assert!(!wrong.expect(1, "factor 3").errors.contains("right"));
    let over_gf9 = Folder::with(&[("A", "[[a, 0], [0, a]]"), ("claim", "2")]);
    over_gf9
        .run("determinant A --claim claim --field 9")
        .expect(1, "Conway's, a^2 + 2*a + 2");
    over_gf9
        .run("determinant A --claim claim --field 9 --modulus a^2+1")
        .expect(0, "accepted");
}

#[test]
fn a_smith_form_may_have_the_shape_of_its_matrix() {
    for (a, claim, status) in [
        ("[[x, x^2, x^3]]", "[[x, 0, 0]]", 0),
        ("[[x], [x^2]]", "[[x], [0]]", 0),
        ("[[0, 0]]", "[[0, 0]]", 0),
        ("[[x, x^2]]", "[[0, x]]", 1),
    ] {
        Folder::with(&[("A", a), ("claim", claim)])
            .run("smith A --claim claim --field 7")
            .expect(status, "");
    }
}

#[test]
fn notes_go_to_standard_error_and_into_the_report() {
    let finished =
        polycert("rank - --field 2 --json", "3 -1\n0 2").expect(0, "note: line 1: reduced `3`");
    let report: Value = serde_json::from_str(&finished.out).unwrap();
    assert!(
        report["notes"][0]
            .as_str()
            .unwrap()
            .contains("--entries shifts")
    );
    let problem = r#"{"task": "determinant", "field": 2, "entries": "shifts", "A": [[3, -1], ["-", 2]], "claim": "x^5"}"#;
    assert!(
        !polycert("run - --json", problem)
            .expect(0, "accepted")
            .out
            .contains("notes")
    );
}

#[test]
fn a_claim_is_in_code_only_if_it_looks_so() {
    let folder = Folder::with(&[
        ("A", "1 -\n- 2"),
        ("square", "2 -\n- 4"),
        ("plain", "[[x^2, 0], [0, x^4]]"),
        ("I", "0 -\n- 0"),
        ("one", "1"),
    ]);
    folder
        .run("product A A --field 2 --entries shifts --claim square")
        .expect(0, "in the code of `--entries` too");
    folder
        .run("product A A --field 2 --entries shifts --claim plain")
        .expect(0, "accepted");
    folder
        .run("determinant I --field 2 --entries shifts --claim one")
        .expect(0, "read the claim as polynomials");
}

#[test]
fn a_form_and_its_transform_have_their_own_names() {
    for (format, result, transform) in [
        ("sage", "result =", "transform ="),
        ("magma", "result :=", "transform :="),
        ("maple", "result :=", "transform :="),
        ("pari", "result =", "transform ="),
        ("mathematica", "result =", "transform ="),
    ] {
        let out = polycert(
            &format!("hermite - --field 4 --transform --format {format}"),
            "[[x, a], [1, x]]",
        )
        .expect(0, "")
        .out;
        assert_eq!(
            [result, transform].map(|binding| out.matches(binding).count()),
            [1, 1],
            "{out}"
        );
        assert!(out.matches("ext<").count() <= 1, "{out}");
    }
}

#[test]
fn a_claim_that_is_no_simple_multiple_gets_no_hint() {
    let folder = Folder::with(&[("A", "[[1/(x + 1)]]")]);
    for claim in ["1/(x+2)", "(x+2)/(x+1)", "0"] {
        let finished = folder.run(&format!("determinant A --field 7 --claim {claim}"));
        assert!(!finished.errors.contains("up to"), "{finished:?}");
        finished.expect(1, "refuted");
    }
}

#[test]
fn a_missing_inverse_says_whether_fractions_could_help() {
    let folder = Folder::with(&[("A", "[[x, 1], [0, x]]"), ("C", "[[1, 2], [2, 4]]")]);
    folder
        .run("inverse A --field 7")
        .expect(1, "`--fractions` gives its inverse");
    folder
        .run("inverse C --field QQ")
        .expect(1, "inverse; it is singular");
}

#[test]
fn a_code_for_the_entries_is_named_with_what_was_read() {
    let folder = Folder::with(&[("A", "7 5")]);
    for (flags, words) in [
        ("--field 2 --entries shifts", "with entries as shifts"),
        ("--field 2 --entries octal", "with entries in octal"),
        ("--field 8 --entries integers", "with integers as codes"),
    ] {
        folder.run(&format!("rank A {flags}")).expect(0, words);
    }
}

#[test]
fn each_input_is_described_above_the_verdict_and_in_the_report() {
    let folder = Folder::with(&[("A", "syms x\nA = [x^2, 1; 0, 1]"), ("B", "1\n0")]);
    let lines = [
        "A: 2x2 of degree 2 over GF(7), read as MATLAB",
        "B: 2x1 of degree 0 over GF(7), read as CSV",
    ];
    folder
        .run("product A B --field 7")
        .expect(0, &format!("{}\naccepted", lines.join("\n")));
    let report: Value =
        serde_json::from_str(&folder.run("product A B --field 7 --json").out).unwrap();
    assert_eq!(report["inputs"], serde_json::json!(lines));
}

#[test]
fn a_claim_may_be_written_out_and_a_missing_file_is_none() {
    for (a, claim) in [
        ("[[-3]]", "-3"),
        ("[[1/12]]", "1/12"),
        ("[[x - 1]]", "x-1"),
        ("[[x/2]]", "x/2"),
    ] {
        polycert(&format!("determinant - --field QQ --claim {claim}"), a).expect(0, "accepted");
    }
    polycert("inverse - --field QQ --claim [[1/2]]", "[[2]]").expect(0, "accepted");
    for missing in ["det", "d", "h1", "1.txt", "out/1", "my-claim"] {
        polycert(
            &format!("determinant - --field QQ --claim {missing}"),
            "[[1]]",
        )
        .expect(2, "cannot read");
    }
}

#[test]
fn advice_names_only_what_the_command_takes() {
    let over_quotient = "R.<x> = GF(2)[]\nS = R.quotient(x^3 - 1)\nmatrix(S, [[x]])";
    polycert("hermite -", over_quotient).expect(2, "give it with --quotient");
    for command in ["determinant -", "convert -"] {
        assert!(
            !polycert(command, over_quotient)
                .expect(2, "quotient ring")
                .errors
                .contains("--quotient")
        );
    }
    let lower =
        r#"{"task": "hermite", "field": 7, "A": [[1, 0], [1, "x"]], "claim": [["x", 0], [1, 1]]}"#;
    polycert("run -", lower).expect(1, r#"`"echelon": "lower"`"#);
    assert!(
        !polycert("run -", r#"{"task": "rank", "A": [[1]]}"#)
            .expect(2, "`field`")
            .errors
            .contains("--")
    );
}

#[test]
fn a_compressed_file_is_read_within_the_limits() {
    let compressed = |text: &str| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        std::io::Write::write_all(&mut encoder, text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let convert = |bytes: &[u8]| {
        finish(
            Command::new(BINARY).args("convert - --field 7 --max-coefficients 100".split(' ')),
            bytes,
        )
    };
    let whole = compressed("1 2\n3 4\n");
    assert_eq!(convert(&whole).expect(0, "").out, "[1  2]\n[3  4]\n");
    assert_eq!(
        convert(&[compressed("1 2\n"), compressed("3 4\n")].concat()).out,
        "[1  2]\n[3  4]\n"
    );
    convert(&whole[..whole.len() - 3]).expect(2, "damaged");
    convert(&compressed(&" ".repeat(2 << 20))).expect(2, "--max-coefficients");
}
