//! Short inputs that would take the verifier down, or make it say something misleading.

use std::fs;

use serde_json::{Value, json};

use crate::{Folder, PROBLEM, polycert};

fn certified(problem: &Value, flags: &str) -> Folder {
    let folder = Folder::with(&[("made.json", &problem.to_string())]);
    folder
        .run(format!("run made.json --certificate c.pcert {flags}").trim())
        .expect(0, "accepted");
    folder
}

fn product_in(variable: &str, generator: &str) -> Value {
    let matrix = |entry: String| {
        format!("F.<{generator}> = GF(4)\nR.<{variable}> = F[]\nmatrix(R, [[{entry}]])")
    };
    json!({"task": "product", "A": matrix(format!("{generator}*{variable}^2")), "B": matrix(format!("{variable} + 1"))})
}

#[test]
fn a_certificate_shows_no_name_that_could_pass_for_another() {
    for (variable, generator) in [
        ("a", "x"),
        ("х", "a"),
        ("x2", "a"),
        ("ax", "b"),
        ("l", "a"),
        ("t", "T"),
    ] {
        let shown = certified(&product_in(variable, generator), "")
            .run("verify c.pcert")
            .expect(0, "is shown as x");
        assert_eq!(shown.out, "[a*x^3 + a*x^2]\n");
        assert!(shown.errors.is_ascii(), "{shown:?}");
    }
    for (variable, generator) in [("t", "w"), ("λ", "a"), ("x_1", "alpha")] {
        let shown = certified(&product_in(variable, generator), "").run("verify c.pcert");
        assert!(
            shown.out.contains(&format!("{generator}*{variable}^3"))
                && !shown.errors.contains("note")
        );
    }
}

#[test]
fn a_certificate_is_shown_in_the_names_of_the_expected_problem() {
    let folder = certified(&product_in("a", "x"), "");
    fs::write(
        folder.0.path().join("mine.json"),
        product_in("time", "w").to_string(),
    )
    .unwrap();
    let shown = folder
        .run("verify c.pcert --problem mine.json")
        .expect(0, r#""variable":"time""#);
    assert_eq!(shown.out, "[w*time^3 + w*time^2]\n");
}

#[test]
fn a_certificate_says_what_its_bound_is_worth() {
    let problem: Value = serde_json::from_str(PROBLEM).unwrap();
    certified(&problem, "--security 18")
        .run("verify c.pcert --security 18")
        .expect(0, "18 bits is weak");
    let strong = certified(&problem, "--security 200");
    strong
        .run("verify c.pcert")
        .expect(0, "at most 2^-128 for each hash tried")
        .expect(0, "only 128 of the 200");
    strong
        .run("run made.json --certificate d.pcert --security 40")
        .expect(0, "40 bits is weak");
    assert!(
        !strong
            .run("run made.json --security 200")
            .expect(0, "2^-20")
            .errors
            .contains("hash")
    );
}

#[test]
fn the_transform_times_a_is_the_result_wherever_the_claim_has_zero_rows() {
    let a = json!([["1", "x"], ["x", "x^2"], ["0", "x"]]);
    let (zero, first, second) = (json!(["0", "0"]), json!(["1", "0"]), json!(["0", "x"]));
    let run = |problem: Value| -> Value {
        serde_json::from_str(
            &polycert("run - --json", &problem.to_string())
                .expect(0, "accepted")
                .out,
        )
        .unwrap()
    };
    for claim in [
        json!([zero, first, second]),
        json!([first, zero, second]),
        json!([first, second]),
        json!([zero, zero, first, second]),
    ] {
        let report =
            run(json!({"task": "hermite", "field": 7, "A": a, "claim": claim, "transform": true}));
        let mut padded = report["result"].as_array().unwrap().clone();
        assert!(padded.len() <= 3);
        padded.resize(3, zero.clone());
        run(
            json!({"task": "product", "field": 7, "A": report["transform"], "B": a, "claim": padded}),
        );
    }
}

#[test]
fn the_highest_security_is_reached_over_a_field_just_too_small_for_it() {
    let problem = json!({"task": "determinant", "field": "3^161", "modulus": "a^161 + a^9 + a^5 + 1", "A": [["x + a", "1"], ["a^2", "x"]]});
    certified(&problem, "--security 256")
        .run("verify c.pcert")
        .expect(0, "x^2 + a*x + 2*a^2");
}
