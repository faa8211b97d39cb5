//! Statements around a matrix, codes for its entries, and notes.

use polycert_core::text::RingHints;
use polycert_core::{Error, Limits, Value};

use crate::json;

/// `flags` holds the field, then perhaps `modulus=…` or `entries=…`.
fn read(flags: &str, text: &str) -> Result<Value, Error> {
    let flag = |key| {
        flags
            .split(' ')
            .find_map(|flag| flag.strip_prefix(key))
            .map(String::from)
    };
    let field = flags
        .split(' ')
        .next()
        .filter(|field| !field.is_empty())
        .map(String::from);
    let hints = RingHints {
        field,
        modulus: flag("modulus="),
        entries: flag("entries="),
        ..RingHints::default()
    };
    Value::read_with(text.as_bytes(), &hints, &Limits::default())
}

#[test]
fn a_modulus_is_found_however_it_is_written() {
    for text in [
        "F = GF(2^4, 'a', t^4+t^3+1)\nmatrix(F['x'], [[a^4, x]])",
        "F.<a> = GF(16, modulus=[1, 0, 0, 1, 1])\nmatrix([[a^4, x]])",
        "P.<t> = GF(2)[]\nf = t^4+t^3+1\nF.<a> = GF((2, 4), modulus=f)\nR.<x> = F[]\nmatrix(R, [[a^4, x]])",
        "P.<t> = GF(2)[]\nF.<a> = GF(2).extension(P([1, 0, 0, 1, 1]))\nmatrix([[a^4, x]])",
        "F = GF(16, name='a', modulus=x^4+x^3+1); g = F.gen()\nmatrix([[g^4, x]])",
        "P<t> := PolynomialRing(GF(2));\nF<a> := ext<GF(2) | t^4+t^3+1>;\nR<x> := PolynomialRing(F);\nMatrix(R, [[F.1^4, R.1]]);",
        "P, t = GF(2)[:t]\nF, a = finite_field(t^4+t^3+1, \"a\")\nR, x = F[:x]\nR[a^4 x]",
        "ring r = (2,a),x,dp; minpoly = a4+a3+1;\nmatrix m[1][2] = a^4, x;",
        "alias(a = RootOf(z^4+z^3+1) mod 2):\nMatrix([[a^4, x]]);",
        "T = Mod(1,2)*(t^4+t^3+1); a = ffgen(T, 'a);\n[a^4, x]",
        "[Mod(Mod(1,2)*a^4, a^4+a^3+1), x]",
    ] {
        assert_eq!(
            json(&read("", text).unwrap_or_else(|error| panic!("{error}\n{text}"))),
            r#"[["a^3 + 1","x"]]"#,
            "{text}"
        );
    }
    let galois = "import galois\nGF = galois.GF(2**4, irreducible_poly=0x19)\nGF([[9, 2]])";
    assert!(
        read("", galois).unwrap().ring.field
            == read("16 modulus=a^4+a^3+1", "0").unwrap().ring.field
    );
}

#[test]
fn scripts_are_followed() {
    for (flags, text, expected) in [
        (
            "",
            "p = 7\nR.<x> = GF(p)[]\nf = x + 1\ng = f^2\nmatrix([[g, 2*f]])",
            r#"[["x^2 + 2*x + 1","2*x + 2"]]"#,
        ),
        (
            "7",
            "rows = [1, 2, 3, 4]\nA = matrix(R, 2, rows)\nprint(A)",
            r#"[["1","2"],["3","4"]]"#,
        ),
        (
            "7",
            "sage: A = matrix([[x, 1]]); A\n[x 1]",
            r#"[["x","1"]]"#,
        ),
        ("7", "matrix(R, 1, 2, {(0, 1): x})", r#"[["0","x"]]"#),
        ("7", "<<1, 2> | <3, 4>>", r#"[["1","3"],["2","4"]]"#),
        ("7", "[1, 2; 3, 4]~", r#"[["1","3"],["2","4"]]"#),
        ("7", "(1, 2)\n(3, 4)", r#"[["1","2"],["3","4"]]"#),
        ("7", "[[12\\\n  34, x^1\\\n0]]", r#"[["2","x^10"]]"#),
        ("7", "[[1., 1.200e+01]]", r#"[["1","5"]]"#),
        ("7", "lam,\n0", r#"[["lam"],["0"]]"#),
        (
            "7",
            "%%MatrixMarket matrix array integer skew-symmetric\n2 2\n3",
            r#"[["0","4"],["3","0"]]"#,
        ),
        (
            "7",
            "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1",
            r#"[["0","1"],["1","0"]]"#,
        ),
        ("7", ">> A = [1 -1, 2]", r#"[["1","6","2"]]"#),
        (
            "7",
            "A = [x, 1; 2, 3]\nA[1, 1] = 5",
            r#"[["5","1"],["2","3"]]"#,
        ),
        (
            "7",
            "\\begin{equation}\nA=\\begin{bmatrix} x & 1 \\end{bmatrix}\n\\end{equation}",
            r#"[["x","1"]]"#,
        ),
        (
            "",
            "o1 = | t2 1 |\n\n   ZZ  1   ZZ  2\no1 : Matrix (--[t])  <--- (--[t])\n   7   7",
            r#"[["t^2","1"]]"#,
        ),
        (
            "",
            "import galois\nGF = galois.GF(2**8)\nA = GF([[1, 5]])",
            r#"[["1","a^2 + 1"]]"#,
        ),
        (
            "2^8 modulus=0x11b",
            "[[a^8]] # over GF(256)",
            r#"[["a^4 + a^3 + a + 1"]]"#,
        ),
        ("9", "| ax2+a 1 |", r#"[["a*x^2 + a","1"]]"#),
        ("", "F.<x> = GF(4)\nmatrix(F, [[x^2]])", r#"[["x + 1"]]"#),
        (
            "2 entries=shifts",
            "- 0 -\n2.0 nan −1",
            r#"[["0","1","0"],["x^2","0","0"]]"#,
        ),
        (
            "2 entries=octal",
            "[23 35 0; 0 5 13]",
            r#"[["x^4 + x^3 + 1","x^4 + x^2 + x + 1","0"],["0","x^3 + x","x^3 + x^2 + 1"]]"#,
        ),
        (
            "9 entries=integers",
            "[[5*x + 0b11, -0o7]]",
            r#"[["(a + 2)*x + a","a + 2"]]"#,
        ),
    ] {
        let value = read(flags, text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(
            (json(&value).as_str(), value.notes()),
            (expected, &[][..]),
            "{text}"
        );
    }
}

#[test]
fn what_could_change_the_ring_or_the_matrix_is_refused() {
    for (flags, text, cause) in [
        ("", "R.<x> = GF(7)[[]]\nmatrix(R, [[x]])", "series"),
        (
            "",
            "P<x> := PolynomialRing(GF(7));\nQ := quo<P | x^3>;\nMatrix(Q, [[x]]);",
            "quotient",
        ),
        (
            "",
            "ring r = 7,x,dp; qring q = std(x3);\nmatrix m[1][1] = x;",
            "quotient",
        ),
        ("", "ring r = 7,x,ds;\nmatrix m[1][1] = x;", "local ring"),
        ("7", "[Mod(x, x^3 - 1), 1]", "quotient"),
        (
            "4",
            "[Mod(a, a^2 + a + 1), Mod(a, a^2 + 1)]",
            "not the field's modulus",
        ),
        ("7", "Entries modulo x:\n[x 1]", "speaks of a modulus"),
        ("", "matrix(Zmod(8), [[1]])", "not a field"),
        (
            "",
            "F.<a> = GF(16, modulus='primitive')\nmatrix([[a]])",
            "--modulus",
        ),
        (
            "3",
            "ring r = (3,a),x,dp;\nmatrix m[1][1] = a;",
            "--modulus",
        ),
        (
            "16 modulus=a^4+a^3+1",
            "F.<a> = GF(16)\nmatrix([[a]])",
            "Conway",
        ),
        (
            "",
            "F.<a> = GF(4)\nK.<b> = GF(16)\nmatrix(F, [[b]])",
            "second extension",
        ),
        (
            "",
            "R.<x> = GF(5)[]\nF = GF(7)\nmatrix([[x]])",
            "several fields",
        ),
        ("", "F.<a> = GF(7)\nmatrix([[a]])", "field is prime"),
        (
            "",
            "F.<a> = GF(8, repr='int')\nmatrix([[5]])",
            "`repr` is not understood",
        ),
        ("7", "A = matrix([[x, 1]]).T", "not evaluated"),
        ("7", "A = 2*matrix([[x, 1]])", "not evaluated"),
        ("7", "A = [x 1; 2 3]'", "not evaluated"),
        (
            "7",
            "\\begin{pmatrix} x & 1 \\end{pmatrix}'",
            "not evaluated",
        ),
        ("7", "A = matrix([[x^5]]) % f", "not evaluated"),
        ("7", "A = [[x]]\nx = 2", "new meaning"),
        (
            "7",
            "sage: A = matrix([[1]])\nsage: 2*A\n[2]",
            "differs from the matrix typed",
        ),
        ("", "R.<x> = GF(7)[]\nmatrix(R, [[1//2]])", "rounds down"),
        (
            "7",
            "Matrix(2, 2, {(1, 2) = x}, shape = [symmetric])",
            "shape fills in",
        ),
        ("7", "R = ZZ/7[x]/(x^3-1)\nmatrix{{x^4, 1}}", "quotient"),
        (
            "7",
            "A = [x, 1; 2, 3]; B = A; B[1, 1] = 5; A",
            "not evaluated",
        ),
        ("7", "2 2 7\n1 1 6\n0 0 0", "two readings"),
        (
            "",
            "ring r = 7,x,dp; matrix A[1][1] = 2x^2;",
            "raises the coefficient",
        ),
        ("7", "Matrix([[5//2, 1]])", "rounds down"),
        ("7", "R[1//2x 1]", "into the denominator"),
        ("7", "1. 1 2\n2. 3 4", "number of a row"),
        ("5", "Matrix over Z/7Z\n[1 2]", "names the field 7"),
        ("256 entries=integers", "[01 10]", "leading zero"),
        ("7", "[1 2] /* [3 4]", "never closed"),
        (
            "7",
            "\\begin{bmatrix} 1 & \\cdots & 2 \\end{bmatrix}",
            "left out",
        ),
        ("7", "\t1\nx\t", "different columns"),
        ("7", "1.000;2", "thousands"),
        ("7", "1.23E+15,2", "lost digits"),
        ("4", "[$.1 1]", "both the variable and"),
        ("7", "2 2 M\n1 1 5", "cut short"),
        ("7", "2 2 M\n1 1 5\n1 1 6\n0 0 0", "given twice"),
        (
            "7",
            "%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 5",
            "calls for 2 entries",
        ),
        ("2 entries=shifts", "1 -2", "whole number"),
        ("2 entries=octal", "[18]", "digits 0 to 7"),
        ("8 entries=integers", "[8]", "below the field's order"),
    ] {
        let message = read(flags, text)
            .map(|value| json(&value))
            .expect_err(text)
            .to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn what_is_skipped_or_suspect_gets_a_note() {
    for (flags, text, note) in [
        (
            "7",
            "Generator matrix\n[1 2]",
            "line 1: skipped `Generator matrix`",
        ),
        ("7", "first,second\n1,x", "header"),
        ("7", ",1,x\n,2,3", "empty column"),
        ("7", "1,x\n,\n2,3", "row of empty cells"),
        ("7", "3 3 2\n1 1 5\n2 2 4", "looks like a header"),
        ("7", "[1 2]\n[3 4]\n\n[5 6]", "blank line"),
        ("7", "y = 3\nA = [[1]]", "definition of `y`"),
        ("7", "sage: A.hermite_form()\n[1 x]", "skipped the command"),
        ("7", "[[1]] % modulus", "as a comment"),
        (
            "7",
            "R.<x> = QQ[]\nmatrix(R, [[x/2]])",
            "reduced into GF(7)",
        ),
        ("7", "x2 + x, 1", "exponent"),
        (
            "8",
            "# modulus = x^3 + x^2 + 1\n[[a]]",
            "skipped the comment",
        ),
        ("5", "[[6]] # over GF(7)", "skipped the comment"),
        (
            "2 entries=shifts",
            "2 3 27\n0 -1 3\n1 2 -1",
            "looks like a header",
        ),
        ("7", "{{I, 1}}", "not as a constant"),
        ("2", "[[1, 2]]", "--entries shifts"),
        ("9", "[[3*x]]", "--entries integers"),
        ("9", "[[z]]", "not as the field's generator"),
        ("8 modulus=t^3+t+1", "[[t]]", "as the field's generator"),
    ] {
        let notes = read(flags, text)
            .unwrap_or_else(|error| panic!("{error}\n{text}"))
            .notes()
            .join("\n");
        assert!(notes.contains(note), "{text}: {notes}");
    }
}

#[test]
fn a_skipped_command_never_takes_the_next_line_with_it() {
    for text in [
        "sep=,\n1,x\n2,3",
        "sep=;\r\n1;x\r\n2;3",
        "sep=\t\n1\tx\n2\t3",
        "sep=,\n+1,x\n2,3",
    ] {
        assert_eq!(
            json(&read("7", text).unwrap()),
            r#"[["1","x"],["2","3"]]"#,
            "{text}"
        );
    }
    assert!(read("7", "format long\n- 1 2\n3 4").map_or(true, |value| json(&value).contains('6')));
}
