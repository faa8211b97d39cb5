//! The error bounds of `docs/protocols.md`, worked out for one set of sizes.

use polycert_core::blackbox::{Operand, Shape};
use polycert_core::instance::Method;
use polycert_core::matrix::Matrix;
use polycert_core::poly::Poly;
use polycert_core::protocol::Statement::*;
use polycert_core::protocol::series::Route;
use polycert_core::protocol::{Budget, Protocol};

fn power(degree: usize) -> Poly<u64> {
    Poly::monomial(1, degree)
}

fn full(rows: usize, cols: usize, degree: usize) -> Operand<u64> {
    Operand::stored(Matrix::from_fn(rows, cols, |_, _| power(degree)))
}

#[test]
fn each_protocol_asks_for_its_documented_bound() {
    // D is 21 for the wide matrix, and 35 for the square one.
    let (wide, square, row) = (|| full(3, 5, 7), || full(5, 5, 7), || full(1, 5, 11));
    let solution = |degree| Solution {
        a: wide(),
        v: full(5, 1, 11),
        denominator: power(degree),
        b: full(3, 1, 11),
    };
    let member = |method| Member {
        v: row(),
        a: wide(),
        method,
    };
    for (statement, error, least_size) in [
        (Singular(square()), 35, 0),
        (NonSingular(square()), 1, 71),
        (RankAtLeast(wide(), 2), 1, 43),
        (RankAtMost(wide(), 1), 15, 0),
        (Determinant(square(), vec![power(1)]), 55, 50),
        (solution(5), 18, 0),
        (solution(9), 20, 0),
        (
            Solution {
                a: wide(),
                v: full(5, 2, 11),
                denominator: power(5),
                b: full(3, 2, 11),
            },
            19,
            0,
        ),
        (
            Product {
                a: wide(),
                b: square(),
                c: wide(),
            },
            15,
            0,
        ),
        (Coprime(vec![power(4), power(9)]), 18, 19),
        (member(Method::FullRank), 76, 43),
        (member(Method::Reduced), 93, 43),
        (member(Method::Toeplitz), 258, 127),
        (
            NonMember {
                v: row(),
                a: wide(),
            },
            96,
            43,
        ),
        (Subset(row(), wide()), 94, 43),
        (RationalSubset(row(), wide()), 33, 0),
        (
            Approximants {
                p: square(),
                a: full(5, 1, 11),
                order: 3,
                residual: full(5, 1, 0),
            },
            20,
            0,
        ),
        (
            Series {
                a: square(),
                b: full(5, 1, 11),
                terms: full(5, 1, 2),
                helpers: [power(4), power(2)],
                route: Route::new(Shape::new(5, 5, 7), Shape::new(5, 1, 11), 1000, 3),
            },
            172,
            0,
        ),
        (
            All(
                Protocol::Rank,
                vec![NonSingular(square()), member(Method::Reduced)],
            ),
            94,
            71,
        ),
    ] {
        assert_eq!(
            statement.budget(),
            Budget { error, least_size },
            "{statement:?}"
        );
    }
}

#[test]
fn one_long_column_counts_once() {
    let hermite = Matrix::from_fn(4, 4, |i, j| {
        if j == 3 {
            power(100)
        } else {
            Poly::constant((i == j).into())
        }
    });
    assert_eq!(Singular(Operand::stored(hermite)).budget().error, 100);
}
