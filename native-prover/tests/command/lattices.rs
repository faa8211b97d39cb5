//! Integer and sparse matrices on the command line.

use crate::{Folder, polycert};

#[test]
fn a_smith_form_is_shown_as_a_group_with_its_generators() {
    let folder = Folder::with(&[(
        "A",
        "matrix(ZZ, [[2, 0, 0, 0], [0, 6, 0, 0], [0, 0, 2, 0]])",
    )]);
    folder
        .run("smith A")
        .expect(0, "A: 3x4 over ZZ")
        .expect(0, "group: Z x (Z/2)^2 x Z/6\n");
    folder
        .run("smith A --quotient 3")
        .expect(0, "group: (Z/3)^2\n");
    folder
        .run("smith A --generators --format sage")
        .expect(0, "coordinates = matrix(ZZ, 4, 3");
    let run = folder
        .run("smith A --generators --generators-output W --coordinates-output M")
        .expect(0, "accepted");
    assert_eq!(run.out, "[2  2  6]\n");
    assert_eq!(
        ["W", "M"].map(|name| folder.read(name).lines().count()),
        [3, 4]
    );
    polycert("smith --field ZZ - --json", "[[1]]").expect(0, r#""group":"0""#);
}

#[test]
fn an_integer_result_in_any_format_is_accepted_as_a_claim() {
    let folder = Folder::with(&[
        ("A", "[[2, 4, 1], [6, -8, 0], [8, -4, 1]]"),
        ("b", "[[1], [1], [2]]"),
    ]);
    for task in [
        "determinant A",
        "solve A b",
        "smith A",
        "hermite A",
        "kernel A",
    ] {
        for format in polycert::Format::NAMES {
            folder
                .run(&format!("{task} --field ZZ --format {format} --output R"))
                .expect(0, "accepted");
            folder
                .run(&format!("{task} --field ZZ --claim R"))
                .expect(0, "accepted");
        }
    }
}

#[test]
fn an_integer_claim_in_another_convention_is_told_so() {
    for (arguments, matrix, expected) in [
        (
            "smith --field ZZ - --claim [6,1]",
            "[[2, 0], [0, 3]]",
            "PARI's order",
        ),
        (
            "smith --field ZZ - --claim [6]",
            "[[2, 0], [0, 3]]",
            "left out",
        ),
        (
            "smith --field ZZ - --claim [0,2]",
            "[[2, 0], [0, 0]]",
            "leave out the zeros",
        ),
        (
            "smith --field QQ - --claim [1,6]",
            "[[2, 0], [0, 3]]",
            "`--field ZZ`",
        ),
        (
            "hermite --field ZZ - --claim [[2,0],[0,1]]",
            "[[2, 4], [3, 5]]",
            "PARI's column form",
        ),
        (
            "determinant --field ZZ - --claim 2",
            "[[2, 4], [3, 5]]",
            "up to its sign",
        ),
    ] {
        polycert(arguments, matrix).expect(1, expected);
    }
}

#[test]
fn many_factors_are_printed_briefly_and_accepted_as_a_claim() {
    let lines: String = (1..=10_000)
        .map(|i| format!("{i} {i} {}\n", if i > 2 { 1 } else { 5 }))
        .collect();
    let folder = Folder::with(&[("A", &format!("10000 10001 M\n{lines}0 0 0\n"))]);
    folder
        .run("smith A --field ZZ --output S")
        .expect(0, "10000x10001, sparse, with 10000 entries, over ZZ")
        .expect(0, "group: Z x (Z/5)^2");
    assert_eq!(folder.read("S"), "[1 (9998 times), 5 (2 times)]\n");
    folder
        .run("smith A --field ZZ --claim S")
        .expect(0, "accepted");
    folder
        .run("convert A --field ZZ")
        .expect(2, "too large to be written with its zeros");
}

#[test]
fn a_result_is_sparse_json_only_if_the_problem_was() {
    let report = |matrix: &str| {
        polycert(
            "run - --json",
            &format!(r#"{{"task": "product", "field": 7, "A": {matrix}, "B": {matrix}}}"#),
        )
    };
    report(r#"{"rows": 200, "cols": 200, "entries": [[0, 0, 2]]}"#).expect(
        0,
        r#""result":{"rows":200,"cols":200,"entries":[[0,0,"4"]]}"#,
    );
    report(r#""200 200 M\n1 1 2\n0 0 0""#).expect(0, r#""result":[["4","0","#);
}
