//! Sparse matrices stay sparse on their way in and out.

use polycert_core::{Format, Limits, Problem};

use super::{json, read};

const HUGE: &str =
    r#"{"rows":4000000,"cols":3000000,"entries":[[0,2999999,"-1"],[3999999,0,"5"]]}"#;

fn problem(text: &str) -> Result<Problem, String> {
    Problem::from_json(text.as_bytes(), &Limits::default()).map_err(|error| error.to_string())
}

#[test]
fn entries_come_in_any_order_and_are_any_polynomials() {
    let source = r#"{"cols": 3, "rows": 2, "entries": [ [1, 2, "x + 1"], [0, 1, [1, 2]], [1, 0, 7], [0, 0, -3] ]}"#;
    assert_eq!(
        json(&read(source, Some("7")).unwrap()),
        r#"[["4","2*x + 1","0"],["0","0","x + 1"]]"#
    );
}

#[test]
fn a_bad_entry_is_named() {
    for (entries, expected) in [
        ("[[0,1,1],[1,1,2],[0,1,0]]", "given twice"),
        ("[[2,0,1]]", "an index below 2"),
        ("[[0,-1,1]]", "an index below 2"),
        ("[[0,1.0,1]]", "an index below 2"),
        ("[[0,1]]", "[row, column, value]"),
        ("[[0,1,2,3]]", "[row, column, value]"),
        ("[0,1,2]", "[row, column, value]"),
        ("7", "[row, column, value]"),
        ("[[0,1,\"1/7\"]]", "zero in the field"),
    ] {
        let message = problem(&format!(
            r#"{{"task":"rank","field":7,"A":{{"rows":2,"cols":2,"entries":{entries}}}}}"#
        ))
        .unwrap_err();
        assert!(message.contains(expected), "{entries}: {message}");
    }
}

#[test]
fn huge_sides_pass_through_the_sparse_formats_and_no_others() {
    let matrix = read(HUGE, Some("ZZ")).unwrap();
    for name in Format::NAMES {
        let written = matrix.try_write(name.parse().unwrap());
        if ["json", "binary", "matrix-market", "sms"].contains(name) {
            assert_eq!(json(&read(written.unwrap(), Some("ZZ")).unwrap()), HUGE);
        } else {
            assert!(
                written.unwrap_err().to_string().contains("too large"),
                "{name}"
            );
        }
    }
    assert_eq!(matrix.write(Format::Sage), matrix.write(Format::Json));
}

#[test]
fn huge_sides_are_refused_where_they_cannot_be_used() {
    assert!(
        read("5000000 2 M\n0 0 0", Some("7"))
            .unwrap_err()
            .to_string()
            .contains("--max-side")
    );
    for (keys, expected) in [
        (
            format!(r#""task":"hermite","A":{HUGE}"#),
            "needs a dense form",
        ),
        (
            format!(r#""task":"hermite","A":[[1]],"quotient":{HUGE}"#),
            "quotient",
        ),
        (
            format!(r#""task":"smith","A":[[1]],"claim":{:?}"#, HUGE),
            "one row of invariant factors",
        ),
    ] {
        let message = problem(&format!(r#"{{"field":"ZZ",{keys}}}"#)).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn only_a_new_form_or_a_huge_side_gives_sparse_json() {
    let is_listed = |source: &str| json(&read(source, Some("7")).unwrap()).starts_with('{');
    assert!(is_listed(r#"{"rows":200,"cols":200,"entries":[[0,0,1]]}"#));
    assert!(!is_listed(r#"{"rows":20,"cols":20,"entries":[[0,0,1]]}"#));
    assert!(is_listed("5000 3 M\n1 1 1\n0 0 0"));
    assert!(!is_listed("200 200 M\n1 1 1\n0 0 0"));
}

#[test]
fn a_sparse_problem_is_written_sparse_and_equals_its_dense_form() {
    let source = r#"{"task":"smith","field":"ZZ","A":{"rows":2,"cols":2,"entries":[[1,0,"2"]]},"generators":true}"#;
    let sparse = problem(source).unwrap();
    assert_eq!(serde_json::to_string(&sparse).unwrap(), source);
    assert_eq!(
        Ok(sparse),
        problem(r#"{"task":"smith","field":"ZZ","A":[[0,0],[2,0]],"generators":true}"#)
    );
}

#[test]
fn matrix_market_and_sms_hold_only_integers() {
    for (source, field) in [("[[1, x]]", "7"), ("[[1, 1/2]]", "QQ"), ("[[1, a]]", "4")] {
        for format in [Format::MatrixMarket, Format::Sms] {
            let error = read(source, Some(field))
                .unwrap()
                .try_write(format)
                .unwrap_err();
            assert!(error.to_string().contains("row 1, column 2"));
        }
    }
}
