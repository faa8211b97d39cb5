//! Numbers as people and programs write them, and the texts that could mean other numbers.

use polycert_core::text::RingHints;
use polycert_core::{Limits, Value};

use super::{json, read};

fn over_qq(text: &str) -> Value {
    read(text, Some("QQ")).unwrap_or_else(|error| panic!("{error} in {text}"))
}

#[test]
fn each_is_read_as_it_was_meant() {
    for (text, meant) in [
        (
            r"\begin{pmatrix} \phantom{-}1 & -\nicefrac{1}{2} \\ \displaystyle\frac23 & x\ +\ 1 \end{pmatrix}",
            "[[1, -1/2], [2/3, x + 1]]",
        ),
        ("[[3⁄4, 1÷8], [⅔x, 2·x]]", "[[3/4, 1/8], [2/3*x, 2*x]]"),
        (
            "[[Fraction(-1, 3), np.int64(4)], [sp.Rational('1/2'), 1.5·10^3]]",
            "[[-1/3, 4], [1/2, 1500]]",
        ),
        (
            "2×3 SparseMatrixCSC{Int64, Int64} with 3 stored entries:\n ⋅  2  ⋅\n 4  ⋅  5",
            "[[0, 2, 0], [4, 0, 5]]",
        ),
        ("2-element Vector{Int64}:\n  1\n -2", "[[1], [-2]]"),
        (
            "> A <- matrix(1:6, 2)\n> A\n     [,1] [,2]\n[1,]    1    3\n[2,]    2    4\n     [,3]\n[1,]    5\n[2,]    6",
            "[[1, 3, 5], [2, 4, 6]]",
        ),
        (
            "2 x 2 sparse Matrix of class \"dgCMatrix\"\n        \n[1,] 1 .\n[2,] . 3",
            "[[1, 0], [0, 3]]",
        ),
        ("     a b\n[1,] 1 2\n[2,] 3 4", "[[1, 2], [3, 4]]"),
        ("[1] 4 5\n[3] 6", "[[4, 5, 6]]"),
        (
            " Columns 1 and 2:\n\n 1 2\n 4 5\n\n Column 3:\n\n 3\n 6",
            "[[1, 2, 3], [4, 5, 6]]",
        ),
        (
            "# name: A\n# type: matrix\n# rows: 1\n# columns: 2\n 7 8",
            "[[7, 8]]",
        ),
        ("| u | v |\n|:-:|--:|\n| $\\frac12$ | 3 |", "[[1/2, 3]]"),
        ("| 5 | 2 |\n|---|---|\n| 3 | 4 |", "[[5, 2], [3, 4]]"),
        ("⎡ 1 2 ⎤\n⎣ 3 4 ⎦", "[[1, 2], [3, 4]]"),
        ("A 2x2 matrix:\n1 2\n3 4", "[[1, 2], [3, 4]]"),
        ("[1 2 ...\n 3; 4 5 6]", "[[1, 2, 3], [4, 5, 6]]"),
        ("[1 -1, 2; 3 -1, 4]", "[[1, -1, 2], [3, -1, 4]]"),
        ("Matrix(1, 4, [1,2, 3,4])", "[[1, 2, 3, 4]]"),
        ("[  1 1/2   3]", "[[1, 1/2, 3]]"),
        ("[[10, 2,30],\n [ 1,20, 3]]", "[[10, 2, 30], [1, 20, 3]]"),
        ("[[1,2], [3, 4]]", "[[1, 2], [3, 4]]"),
        ("1.500,0.250\n2.000,3.000", "[[3/2, 1/4], [2, 3]]"),
        (
            r"$$\boxed{\begin{pmatrix} 2k & -1-1/2 \end{pmatrix}}$$",
            "[[2*x, -3/2]]",
        ),
        ("[Ring  1]", "[[x, 1]]"),
    ] {
        assert_eq!(over_qq(text).answer, over_qq(meant).answer, "{text}");
    }
}

#[test]
fn what_could_mean_another_number_is_refused_with_its_cause() {
    for (text, cause) in [
        ("[[0.1(6), 1]]", "recur"),
        ("[[2(3), 1]]", "factor"),
        ("[[1½, 1]]", "mixed number"),
        ("[[0·5, 1]]", "decimal point"),
        ("[[1.5d2, 1]]", "power of ten"),
        ("[1f-5 2; 3 4]", "power of ten"),
        ("matrix([1.5b-3, 2])", "power of ten"),
        ("[[2e−3, 1]]", "power of ten"),
        ("[1.0 E-5, 2]", "power of ten"),
        ("[[1-1/2, 2]]", "mixed number"),
        ("[[1L, 2L]]", "suffix"),
        ("1.5k\t2k\n3\t4", "suffix"),
        ("1\tO\nO\t1", "or a zero"),
        ("1,234.50\n2,345.75", "thousands"),
        ("0,25\n0,5", "decimal commas"),
        ("101\n011", "each digit"),
        ("np.array([[1.5, 2]], dtype=int)", "cuts off"),
        ("The columns are:\n1 2\n3 4", "operation"),
        ("[[1.0+100, 1]]", "exponent"),
        ("[[2e+1, e]]", "power of ten"),
        ("2026-11-12,1\n2,3", "date"),
        ("1-Feb,1\n2,3", "not a number"),
        ("5 kg,1\n2,3", "unit"),
        ("[[Total, 1]]", "label"),
        ("[[1 + 2*I, 1]]", "imaginary"),
        ("[[pi, 1]]", "not rational"),
        ("Inf,Inf\n1,2", "not a number"),
        ("0,5 -1,5\n2,5 -3,5", "new entry"),
        ("[0,5 -1,5]", "decimal commas, [0.5 | -1.5]"),
        (
            "[[1,000,20]]",
            "[1 | 000 | 20], or with groups of thousands, [1000 | 20]",
        ),
        ("1\u{a0}200 7\n3\u{a0}400 8", "thousands"),
        ("1.200\t3\n4\t5.000", "points between groups of thousands"),
        ("1 1/2   2\n3 1/4   5", "mixed numbers"),
        ("[[4, (22)]]", "negative"),
        (",a,b,c\n5,1,2,3\n9,4,5,6", "labels"),
        ("id,weight,height\n7,1,2\n9,4,5", "labels"),
        ("1 7 0 0\n2 0 7 0\n3 0 0 7", "labels"),
        ("- 1\n- 3", "bullet"),
        ("1 2\n3 4\n/ 5", "scale"),
        ("1e3 *\n1.5 -0.25", "scale"),
        ("1  1\n-  -\n2  3", "fractions"),
        ("The negative of\n[[1, 2]]", "operation"),
        ("In units of 1000\n1 2\n3 4", "number in it"),
        ("A 3x3 matrix:\n1 2 3\n4 5 6", "says 3x3"),
        ("```\n[[1, 2]]\n```\nNow transpose it.", ""),
        ("[1 2]\n ⋮\n[3 4]", "left out"),
        (
            "| 1 | 2 |\n|---|---|\n| 3 | 4 |\n| 5 | 6 |",
            "header or the first row",
        ),
        ("     [,1]\n[1,]    1\n[3,]    2", "label [2,]"),
        ("Columns 3 through 4\n1 2", "whole matrix"),
        (
            "# name: A\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n2",
            "not read",
        ),
        ("3×2 Matrix{Int64}:\n 1  2\n 3  4", "says 3x2"),
    ] {
        let message = read(text, Some("QQ"))
            .map(|value| json(&value))
            .expect_err(text)
            .to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn naming_the_dialect_takes_the_first_of_two_readings() {
    for (text, from, meant) in [
        ("[[0,5, 1,5]]", "text", "[[0, 5, 1, 5]]"),
        ("15\t(22)", "csv", "[[15, 22]]"),
    ] {
        let advice = read(text, Some("QQ")).unwrap_err().to_string();
        assert!(advice.contains(&format!("`--from {from}`")), "{advice}");
        let hints = RingHints {
            field: Some("QQ".into()),
            from: Some(from.into()),
            ..RingHints::default()
        };
        let value = Value::read_with(text.as_bytes(), &hints, &Limits::default()).unwrap();
        assert_eq!(value.answer, over_qq(meant).answer);
    }
}

#[test]
fn what_is_read_but_suspect_gets_a_note() {
    for (text, note) in [
        ("[[0.5, 0.3333]]", "`0.3333` looks rounded"),
        ("A = [[[1, 2], [3]]]", "constant first"),
        ("% transposed\n1 2\n3 4", "applied nothing"),
        ("0 5\n1 7\n2 7\n3 9", "counts the rows"),
        (
            r"A^T = \begin{pmatrix} 1 & 2 \end{pmatrix}",
            "skipped `A^T`",
        ),
        ("x\n7\n8", "header with names"),
        ("[[foo, 1]]", "not as a label"),
    ] {
        let notes = over_qq(text).notes().join("\n");
        assert!(notes.contains(note), "{text}: {notes}");
    }
    assert!(over_qq("[[[1, 2], [3]]]").notes().is_empty());
}
