//! For each check and each size bound, a prover of a false statement that is stopped by it.

use polycert_core::field::Field;
use polycert_core::instance::row_of;
use polycert_core::plan::{Opening, Stance};
use polycert_core::poly::Poly;
use polycert_core::protocol::Check::{self, *};
use polycert_core::wire::Codec;
use polycert_core::{Problem, Report, Verdict};

use crate::script::{OFFER, P, Step, Turn, assert_unproven, converse, field, over, problem, say};

#[track_caller]
fn caught(problem: &Problem, check: Check, steps: &[Step<'_>]) {
    assert_unproven(&converse(problem, OFFER, steps), check.name());
}

#[track_caller]
fn assert_too_large(report: &Report, label: &str, bound: usize) {
    assert_unproven(
        report,
        &format!("{label} has size {}, over its bound of {bound}", bound + 1),
    );
}

fn ones(len: usize) -> Vec<u64> {
    vec![1; len]
}

#[test]
fn singularity() {
    let claim = problem("singular", r#""A": [[1, 0], [0, "x"]]"#);
    caught(&claim, KernelVectorIsNonzero, &[&|_| say().vector(&[0, 0])]);
    caught(&claim, KernelVectorVanishes, &[&|_| say().vector(&[0, 1])]);
}

#[test]
fn nonsingularity() {
    let claim = problem("nonsingular", r#""A": [[1, 0], [0, 0]]"#);
    caught(
        &claim,
        SolutionMatches,
        &[&|_| say().vector(&[5]), &|b| say().vector(b)],
    );
}

#[test]
fn rank_lower_bound() {
    let claim = problem("rank-at-least", r#""A": [[1, 1], [1, 1]], "claim": 2"#);
    for (rows, cols) in [(0b01, 0b01), (0b01, 0b11), (0b11, 0b01)] {
        caught(
            &claim,
            SubmatrixHasTheRank,
            &[&|_| say().byte(rows).byte(cols).vector(&[5]), &|b| {
                say().vector(b)
            }],
        );
    }
    caught(
        &claim,
        SolutionMatches,
        &[&|_| say().byte(0b11).byte(0b11).vector(&[5]), &|b| {
            say().vector(&[b[0], 0])
        }],
    );
    assert_unproven(
        &converse(&claim, OFFER, &[&|_| say().byte(0b101)]),
        "padding bits",
    );
}

#[test]
fn rank_upper_bound() {
    let claim = problem("rank-at-most", r#""A": [[1, 0], [0, 1]], "claim": 1"#);
    caught(
        &claim,
        FewEnoughColumns,
        &[&|_| say().byte(0b11), &|c| say().vector(&c[1..])],
    );
    caught(
        &claim,
        ColumnsSpanImage,
        &[&|_| say().byte(0b01), &|c| say().vector(&c[1..2])],
    );
}

#[test]
fn the_columns_are_fixed_before_v_is_drawn() {
    let columns = |challenges: &[u64]| {
        assert_eq!(challenges.len(), 1, "only α may be known");
        say().byte(0b01)
    };
    let claim = problem("rank-at-most", r#""A": [[1, 0], [1, 0]], "claim": 1"#);
    assert_eq!(
        converse(&claim, OFFER, &[&columns, &|c| say().vector(&c[1..2])]).verdict,
        Verdict::Accepted
    );
}

#[test]
fn determinant() {
    caught(
        &problem("determinant", r#""A": [["x"]], "claim": "x^2""#),
        DeterminantDegree,
        &[],
    );
    for claim in ["2", "x + 1", "0"] {
        caught(
            &problem("determinant", &format!(r#""A": [], "claim": "{claim}""#)),
            EmptyDeterminantIsOne,
            &[],
        );
    }
    caught(
        &problem("determinant", r#""A": [[1]], "claim": 0"#),
        KernelVectorVanishes,
        &[&|_| say().vector(&[1])],
    );

    // With t = 1 and s = 0, B = 1 and the resolvent is 1 / (z - 1).
    let claim = problem("determinant", r#""A": [[1]], "claim": 2"#);
    let offer =
        |s: u64, f: &[u64], h: u64| say().vector(&[1, s]).polys(&[f, &[h], &[], &[over(1, h)]]);
    let resolvent = |pole: u64| move |c: &[u64]| say().vector(&[over(1, field().sub(c[1], pole))]);
    caught(
        &claim,
        PreconditionerIsInvertible,
        &[&|_| offer(P - 1, &[0, 1], 1), &resolvent(0)],
    );
    caught(
        &claim,
        CharacteristicIsMonic,
        &[&|_| offer(0, &[P - 2, 2], 2), &resolvent(1)],
    );
    caught(
        &claim,
        CharacteristicIsMonic,
        &[&|_| offer(0, &[1], 1), &resolvent(1)],
    );
    caught(
        &claim,
        ConstantTermMatches,
        &[&|_| offer(0, &[P - 1, 1], 1), &resolvent(1)],
    );
    caught(
        &claim,
        ResolventSystem,
        &[&|_| offer(0, &[P - 2, 1], 1), &resolvent(2)],
    );
    caught(
        &claim,
        ResolventEntry,
        &[&|_| offer(0, &[P - 2, 1], 1), &resolvent(1)],
    );
}

#[test]
fn determinant_with_a_factor_that_cancels() {
    // (z - 2) / ((z - 1)(z - 2)) is the true last entry of the resolvent, but not in lowest terms.
    let claim = problem("determinant", r#""A": [[1, 0], [0, 1]], "claim": 2"#);
    let column = |c: &[u64]| {
        let last = over(1, field().sub(c[1], 1));
        say().vector(&[field().neg(field().mul(last, last)), last])
    };
    caught(
        &claim,
        BezoutIdentity,
        &[
            &|_| {
                say()
                    .vector(&[1, 0])
                    .polys(&[&[2, P - 3, 1], &[P - 2, 1], &[1], &[1]])
            },
            &column,
        ],
    );

    let claim = problem(
        "determinant",
        r#""A": [[1, 0, 0], [0, 1, 0], [0, 0, 1]], "claim": 2"#,
    );
    for (index, (label, bound)) in [
        ("f", 4),
        ("h", 3),
        ("cofactor of f", 2),
        ("cofactor of h", 3),
    ]
    .into_iter()
    .enumerate()
    {
        let step = |_: &[u64]| {
            say()
                .vector(&[1, 0])
                .polys(&vec![&[1][..]; index])
                .polys(&[&ones(bound + 1)])
        };
        assert_too_large(&converse(&claim, OFFER, &[&step]), label, bound);
    }
}

#[test]
fn products_and_systems_are_refuted_at_their_place() {
    let reason = |task, keys| {
        let report = converse(&problem(task, keys), OFFER, &[]);
        assert_eq!(report.verdict, Verdict::Refuted);
        report.reason.unwrap()
    };
    let product = r#""A": [[1], [1], ["x"]], "B": [[1, 2, 3, 4]], "claim": [[1, 2, 3, 4], [1, 2, 3, 4], ["x", "2*x", "3*x", 4]]"#;
    assert_eq!(
        reason("product", product),
        "the product is wrong in row 3, column 4"
    );
    let system =
        r#""A": [[1], [1], ["x"]], "b": [[1], [1], [1]], "claim": {"v": [[2]], "denominator": 2}"#;
    assert_eq!(
        reason("solve", system),
        "A·v and denominator·b differ in row 3"
    );
    assert_eq!(
        reason(
            "solve",
            r#""A": [[0]], "b": [[1]], "claim": {"v": [[0]], "denominator": 0}"#
        ),
        "the denominator is zero"
    );
}

#[test]
fn coprimeness() {
    for row in [r#"["x"]"#, "[0, 0]", r#"[0, "x"]"#] {
        caught(
            &problem("coprime", &format!(r#""A": [{row}]"#)),
            LonePolynomialIsConstant,
            &[],
        );
    }
    let claim = problem("coprime", r#""A": [["x^2", 0, "x", "x^3"]]"#);
    caught(
        &claim,
        BezoutIdentity,
        &[&|_| say().polys(&[&[1], &[1]]).vector(&[1])],
    );
    assert_too_large(
        &converse(&claim, OFFER, &[&|_| say().polys(&[&ones(4)])]),
        "s₁",
        3,
    );
    assert_too_large(
        &converse(&claim, OFFER, &[&|_| say().polys(&[&[], &ones(3)])]),
        "s₂",
        2,
    );
}

/// Names a 1x1 minor, at the point 1.
fn first_minor(turn: Turn) -> Turn {
    turn.byte(1).byte(1).vector(&[1])
}

#[test]
fn full_rank_membership() {
    // The challenges are b, c and α.
    let claim = problem(
        "member",
        r#""A": [["x^3"]], "v": [["x^2"]], "method": "full-rank""#,
    );
    let (minor, projection): (Step<'_>, Step<'_>) = (&|_| first_minor(say()), &|c| {
        say().vector(&c[..1]).polys(&[&c[1..]])
    });
    caught(
        &claim,
        CombinationMatches,
        &[minor, projection, &|_| say().vector(&[1])],
    );
    caught(
        &claim,
        ProjectionMatches,
        &[minor, projection, &|c| say().vector(&[over(1, c[2])])],
    );
    assert_too_large(
        &converse(
            &claim,
            OFFER,
            &[minor, &|c| say().vector(&c[..1]).polys(&[&ones(7)])],
        ),
        "g",
        6,
    );
    let dependent = problem("member", r#""A": [[0]], "v": [[0]], "method": "full-rank""#);
    caught(
        &dependent,
        SolutionMatches,
        &[minor, projection, &|_| say().vector(&[1])],
    );
}

#[test]
fn membership_and_inclusion() {
    let claim = problem("member", r#""A": [["x^3"], ["-x^3"], ["x^3"]], "v": [[1]]"#);
    caught(&claim, RankIsPossible, &[&|_| say().byte(0b011)]);
    assert_too_large(
        &converse(&claim, OFFER, &[&|_| say().byte(0b001).polys(&[&ones(4)])]),
        "u outside N",
        3,
    );
    assert_too_large(
        &converse(
            &claim,
            OFFER,
            &[&|_| say().byte(0b001).polys(&[&ones(2), &ones(2)])],
        ),
        "u outside N",
        1,
    );
    // With u of degree 2, the rest of v has degree 5.
    let witness: Step<'_> = &|_| first_minor(say().byte(0b001).polys(&[&ones(3), &[]]));
    assert_too_large(
        &converse(
            &claim,
            OFFER,
            &[witness, &|c| say().vector(&c[..1]).polys(&[&ones(10)])],
        ),
        "g",
        9,
    );
    caught(
        &claim,
        CombinationMatches,
        &[witness, &|c| say().vector(&c[..1]).polys(&[&[]]), &|_| {
            say().vector(&[0])
        }],
    );

    let inclusion = problem("subset", r#""A": [[0], [1]], "B": [["x"]]"#);
    let steps: [Step<'_>; 3] = [
        &|_| first_minor(say().byte(1)),
        &|c| say().vector(&c[2..3]).polys(&[&[]]),
        &|_| say().vector(&[0]),
    ];
    caught(&inclusion, CombinationMatches, &steps);
    let saturation = problem("saturation", r#""A": [[1, "x"]], "claim": [[1, 0]]"#);
    assert_unproven(
        &converse(&saturation, OFFER, &[&|c| say().vector(&c[1..])]),
        "RationalRowSpaceSubset: the check",
    );
}

#[test]
fn toeplitz_membership() {
    // The paper's example. The first Toeplitz row is (1, 0), so each compression is x.
    let claim = problem(
        "member",
        r#""A": [["x"], ["-x"]], "v": [[1]], "method": "toeplitz""#,
    );
    let offer = |f1: &[u64], f2: &[u64]| {
        say()
            .byte(1)
            .byte(0b01)
            .vector(&[0, 1, 0])
            .polys(&[f1])
            .vector(&[0, 1, 0])
            .polys(&[f2])
    };
    assert_too_large(&converse(&claim, OFFER, &[&|_| say().byte(2)]), "rank", 1);
    caught(
        &claim,
        ColumnsSpanImage,
        &[&|_| say().byte(0), &|_| say().byte(0), &|_| say()],
    );
    caught(&claim, ToeplitzRowCount, &[&|_| say().byte(1).byte(0b11)]);
    assert_too_large(
        &converse(&claim, OFFER, &[&|_| offer(&ones(3), &[1])]),
        "f",
        2,
    );
    caught(
        &claim,
        BezoutIdentity,
        &[&|_| offer(&[0, 1], &[0, 1]).polys(&[&[1], &[]])],
    );

    let coprime: Step<'_> = &|_| first_minor(offer(&[0, 1], &[1]).polys(&[&[], &[1]]));
    let projection: Step<'_> = &|c| {
        say()
            .vector(&c[c.len() - 2..][..1])
            .polys(&[&c[c.len() - 1..]])
    };
    let steps: [Step<'_>; 5] = [
        coprime,
        projection,
        &|_| first_minor(say().vector(&[1])),
        projection,
        &|_| say().vector(&[1]),
    ];
    caught(&claim, CombinationMatches, &steps);
    assert_too_large(
        &converse(
            &claim,
            OFFER,
            &[coprime, &|c| say().vector(&c[..1]).polys(&[&ones(5)])],
        ),
        "g",
        4,
    );
}

#[test]
fn non_membership_of_a_member() {
    // The opening objects to requirement 0 with a fraction in row 0. The true u is 1.
    let (claim, objection) = (
        problem("member", r#""A": [["x^3"]], "v": [["x^3"]]"#),
        &[3, 0, 4, 0, 0],
    );
    let attempt = |index: u8, fraction: &[&[u64]], w: Step<'_>| {
        converse(
            &claim,
            objection,
            &[
                &|_| first_minor(say()),
                &|b| say().vector(b).byte(index).polys(fraction),
                w,
            ],
        )
    };
    let (truth, lie): (Step<'_>, Step<'_>) =
        (&|_| say().vector(&[1]), &|c| say().vector(&[over(1, c[1])]));
    assert_unproven(
        &attempt(0, &[&[0, 1], &[1], &[]], truth),
        RemainderIsProper.name(),
    );
    assert_unproven(
        &attempt(0, &[&[0, 1], &[], &[0, 1]], truth),
        RemainderIsProper.name(),
    );
    assert_unproven(
        &attempt(0, &[&[0, 1], &[], &[1]], lie),
        CombinationMatches.name(),
    );
    assert_unproven(
        &attempt(0, &[&[0, 1], &[], &[1]], truth),
        FractionMatches.name(),
    );
    assert_too_large(&attempt(1, &[], truth), "i", 0);
    assert_too_large(&attempt(0, &[&ones(5)], truth), "f", 4);
    assert_too_large(&attempt(0, &[&[1], &ones(8)], truth), "q", 7);
    assert_too_large(&attempt(0, &[&[1], &[1], &ones(4)], truth), "r", 3);
    let zero = problem("member", r#""A": [[0]], "v": [[0]]"#);
    assert_unproven(
        &converse(
            &zero,
            objection,
            &[&|_| first_minor(say()), &|b| say().vector(b)],
        ),
        SolutionMatches.name(),
    );
}

#[test]
fn approximants() {
    let one = row_of(&[Poly::one()]);
    let opening = Opening {
        stance: Stance::Prove(None),
        helpers: vec![one.clone(), one],
    }
    .encode(&Codec::new(&field(), 2));
    let attempt = |basis: &str, step: Step<'_>| {
        converse(
            &problem(
                "approximant",
                &format!(r#""A": [[1]], "order": 1, "claim": [["{basis}"]]"#),
            ),
            &opening,
            &[step],
        )
    };
    assert_unproven(
        &attempt("1", &|c| say().polys(&[&[field().mul(c[0], c[1])]])),
        ApproximationHolds.name(),
    );
    assert_unproven(
        &attempt("x^2", &|c| say().polys(&[&[0, field().mul(c[0], c[1])]])),
        ResidualMatches.name(),
    );
    assert_too_large(&attempt("x^3", &|_| say().polys(&[&ones(5)])), "q", 4);
}
