//! Sparse matrices: the same answers as dense ones, and forgeries of pivots and blocks.

use fastrand::Rng;
use polycert_core::instance::{Answer, AnswerKind};
use polycert_core::matrix::{SparseMatrix, StoredMatrix};
use polycert_core::plan::{Evidence, Opening, Stance};
use polycert_core::poly::Poly;
use polycert_core::{Limits, Problem, Report, Settings, Task, Verdict};
use serde_json::{Value, json};

use super::forgeries::factors;
use super::pencils::{forged, polynomial};
use super::{Strategy, last_words, matrix, play, play_with, problem, problem_over, try_to_play};
use crate::{Prover, verify_certificate_for};

/// One matrix, dense and sparse.
fn in_both_forms(field: &str, [rows, cols]: [usize; 2], rng: &mut Rng) -> [Value; 2] {
    let per_row = rng.usize(1..5);
    let has_diagonal = rng.bool();
    let has_variable = rows < 6 && field != "ZZ" && rng.u8(..5) == 0;
    let mut dense = vec![vec![json!(0); cols]; rows];
    let mut entries = Vec::new();
    for (i, j) in (0..rows).flat_map(|i| (0..cols).map(move |j| (i, j))) {
        if has_diagonal && i == j || rng.usize(..cols) < per_row {
            dense[i][j] = match field {
                _ if has_variable => json!(format!("x + {}", rng.u8(..3))),
                "2^8" => json!(format!("a^{}", rng.u8(..))),
                "QQ" => json!(format!("{}/{}", rng.i8(-3..4), rng.u8(1..3))),
                _ => json!([1, -1, 1, -1, 2, 3][rng.usize(..6)]),
            };
            entries.push(json!([i, j, dense[i][j]]));
        }
    }
    rng.shuffle(&mut entries);
    [
        json!(dense),
        json!({"rows": rows, "cols": cols, "entries": entries}),
    ]
}

/// A problem of this task, in both forms.
fn posed(task: Task, field: &str, side: usize, rng: &mut Rng) -> [Value; 2] {
    let [m, n] = [(); 2].map(|()| rng.usize(side.div_ceil(2)..=side));
    let is_square = matches!(
        task,
        Task::Singular | Task::NonSingular | Task::Determinant | Task::Inverse
    ) || task.is_about_a_pencil();
    let shapes = match task {
        _ if is_square => [[n, n]; 2],
        Task::Coprime => [[1, n]; 2],
        Task::Solve => [[m, n], [m, rng.usize(1..3)]],
        Task::Member => [[m, n], [1, n]],
        _ => [[m, n], [n, n]],
    };
    let mut both = [(); 2].map(|()| json!({"task": task, "field": field}));
    let claim = rng.usize(..=m);
    for (key, shape) in task.inputs().iter().zip(shapes) {
        for (posed, matrix) in both.iter_mut().zip(in_both_forms(field, shape, rng)) {
            posed[key] = matrix;
            match task {
                _ if task.answer() == AnswerKind::Bound => posed["claim"] = claim.into(),
                Task::Approximant => posed["order"] = 2.into(),
                Task::Smith if field == "ZZ" => {
                    posed["generators"] = claim.is_multiple_of(2).into()
                }
                _ => {}
            }
        }
    }
    both
}

fn certified(problem: &Problem) -> Report {
    let mut settings = Settings::default();
    settings.certificate = true;
    Prover::local().run(problem, &settings).unwrap()
}

#[test]
fn both_forms_of_a_matrix_are_one_problem() {
    let rng = &mut Rng::with_seed(1);
    let with_sparse_methods = [
        Task::Rank,
        Task::Determinant,
        Task::Charpoly,
        Task::Solve,
        Task::Product,
        Task::Smith,
        Task::Singular,
    ];
    for field in [
        "2",
        "65521",
        "2^8",
        "170141183460469231731687303715884105727",
        "QQ",
        "ZZ",
    ] {
        let small = Task::ALL.iter().flat_map(|&task| [(task, 3), (task, 9)]);
        for (task, side) in small.chain(
            with_sparse_methods
                .into_iter()
                .flat_map(|task| [(task, 30), (task, 100)]),
        ) {
            let both = posed(task, field, side, rng);
            let [dense, sparse] = match both
                .each_ref()
                .map(|posed| Problem::from_json(posed.to_string().as_bytes(), &Limits::default()))
            {
                [Ok(dense), Ok(sparse)] => [dense, sparse],
                [dense, sparse] => {
                    assert_eq!(dense.unwrap_err(), sparse.unwrap_err());
                    continue;
                }
            };
            let reports = [&dense, &sparse].map(certified);
            assert_ne!(
                reports[1].verdict,
                Verdict::Unproven,
                "{}: {:?}",
                both[1],
                reports[1].reason
            );
            assert_eq!(reports[0].verdict, reports[1].verdict, "{}", both[1]);
            if task != Task::Solve {
                let [one, other] = reports
                    .each_ref()
                    .map(|report| report.result.as_ref().map(|result| &result.answer));
                assert_eq!(one, other, "{}", both[1]);
            }
            for (report, other) in reports.iter().zip([&sparse, &dense]) {
                let (_, checked) = verify_certificate_for(
                    Some(other),
                    report.certificate.as_ref().unwrap(),
                    &Settings::default(),
                    None,
                )
                .unwrap();
                assert_eq!(checked.verdict, report.verdict, "{}", both[1]);
                assert!(report.round_trips <= 12);
            }
            let cheated = play(&sparse, &Strategy::Dishonest, None);
            assert!(
                reports[1].verdict == Verdict::Accepted || cheated.verdict != Verdict::Accepted,
                "{}",
                both[1]
            );
        }
    }
}

/// So many blocks of this matrix down the diagonal.
fn repeated(field: &str, task: &str, block: &[[i64; 3]; 3], count: usize) -> Problem {
    let entries = (0..9 * count).map(|place| {
        json!([
            place / 3,
            place / 9 * 3 + place % 3,
            block[place / 3 % 3][place % 3]
        ])
    });
    let a = json!({"rows": 3 * count, "cols": 3 * count, "entries": entries.collect::<Vec<_>>()});
    Problem::from_json(
        json!({"task": task, "field": field, "A": a})
            .to_string()
            .as_bytes(),
        &Limits::default(),
    )
    .unwrap()
}

#[test]
fn many_small_blocks_are_eliminated_with_factors() {
    let unimodular = [[1, 1, 1], [1, 2, 2], [1, 2, 3]];
    for field in ["7", "QQ"] {
        assert_eq!(
            json!(certified(&repeated(field, "determinant", &unimodular, 2000)).result),
            json!("1")
        );
    }
    assert_eq!(
        json!(certified(&repeated("ZZ", "smith", &unimodular, 2000)).result),
        json!(vec!["1"; 6000])
    );
}

#[test]
fn fill_and_dense_forms_end_with_the_name_of_their_limit() {
    let mut settings = Settings::default();
    settings.limits.coefficients = 100_000;
    let without_units = repeated("ZZ", "smith", &[[2, 2, 2], [2, 4, 4], [2, 4, 6]], 500);
    let error = Prover::local()
        .run(&without_units, &settings)
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("filling in") && error.contains("--max-coefficients"),
        "{error}"
    );
    let refusal = |keys: &str| {
        Problem::from_json(
            format!(r#"{{"field": 7, {keys}}}"#).as_bytes(),
            &Limits::default(),
        )
        .unwrap_err()
        .to_string()
    };
    let empty = |side: usize| json!({"rows": side, "cols": side, "entries": []});
    assert!(
        refusal(&format!(r#""task": "hermite", "A": {}"#, empty(4097)))
            .contains("needs a dense form")
    );
    assert!(
        refusal(&format!(
            r#""task": "solve", "A": {0}, "b": {0}"#,
            empty(20_000)
        ))
        .contains("--max-coefficients")
    );
    assert!(
        refusal(&format!(r#""task": "rank", "A": {}"#, empty((1 << 22) + 1)))
            .contains("--max-side")
    );
}

#[track_caller]
fn fails(task: &str, keys: &str, stance: Stance<u64>, helpers: &[&str], words: &str) {
    let report = play(
        &problem(task, &format!(r#""A": {keys}"#)),
        &forged(stance, helpers),
        None,
    );
    assert_eq!(report.verdict, Verdict::Unproven, "{:?}", report.reason);
    assert!(
        report.reason.as_ref().unwrap().contains(words),
        "{:?}",
        report.reason
    );
}

const I: &str = "[[1, 0], [0, 1]]";
const FIRST: &str = "[[1, 0]]";
const ONES: &str = "[[1, 1], [1, 1]]";

fn rank(rank: usize) -> Stance<u64> {
    Stance::Prove(Some(Answer::Integer(rank)))
}

#[test]
fn pivots_are_distinct_and_their_block_is_triangular_or_factorised() {
    fails("rank", ONES, rank(2), &[I, I], "not triangular");
    fails(
        "rank",
        "[[1, 0], [1, 0]]",
        rank(2),
        &[I, I],
        "a zero on its diagonal",
    );
    fails(
        "rank",
        "[[1, 0], [0, 0]]",
        rank(2),
        &[I, "[[1, 0], [1, 0]]"],
        "share a row or a column",
    );
    fails(
        "rank",
        "[[1, 0], [0, 0]]",
        rank(2),
        &["[[1, 0], [1, 0]]", I],
        "share a row or a column",
    );
    fails(
        "rank",
        ONES,
        rank(1),
        &["[[1, 1]]", FIRST],
        "one entry in each row",
    );
    fails(
        "rank",
        ONES,
        rank(1),
        &["[[0, 0]]", FIRST],
        "one entry in each row",
    );
    fails("rank", ONES, rank(1), &[FIRST, I], "2x2 instead of 1x2");
    fails("rank", ONES, rank(2), &[I, I, I, I], "Pivots > MatMul");
    fails(
        "rank",
        ONES,
        rank(2),
        &[I, I, ONES, I],
        "L or U is not triangular",
    );
    fails(
        "rank",
        ONES,
        rank(2),
        &[I, I, I, ONES],
        "L or U is not triangular",
    );
    fails(
        "rank",
        ONES,
        rank(2),
        &[I, I, "[[1, 0], [1, 1]]", "[[1, 1], [0, 0]]"],
        "a zero on its diagonal",
    );
    fails(
        "rank",
        ONES,
        rank(2),
        &[I, I, "[[1, 0], [x, 1]]", I],
        "not valid",
    );
    fails(
        "rank",
        "[[\"x\", 0], [0, 0]]",
        rank(1),
        &[FIRST, FIRST],
        "instead of 0",
    );
}

#[test]
fn the_rest_must_have_what_the_pivots_leave_of_a_rank_or_a_determinant() {
    let pivot = [FIRST, FIRST];
    let offer = || Stance::Prove(None);
    fails("rank", ONES, rank(2), &pivot, "RankLowerBound");
    fails("rank", I, rank(1), &pivot, "RankUpperBound");
    fails("rank", ONES, rank(0), &pivot, "more pivots than the rank");
    fails("nonsingular", ONES, offer(), &pivot, "RankLowerBound");
    fails("singular", I, offer(), &pivot, "RankUpperBound");
    fails("singular", I, offer(), &[I, I], "more pivots than the rank");
    fails("determinant", I, polynomial("0"), &pivot, "RankUpperBound");
    fails("determinant", ONES, polynomial("1"), &pivot, "Determinant");
    fails(
        "determinant",
        "[[2, 0], [0, 3]]",
        polynomial("3"),
        &pivot,
        "Determinant",
    );
    fails(
        "determinant",
        "[[2, 0], [0, 3]]",
        polynomial("1"),
        &[I, I],
        "empty determinant",
    );
    fails(
        "determinant",
        "[[0, 1], [1, 0]]",
        polynomial("1"),
        &[FIRST, "[[0, 1]]"],
        "Determinant",
    );
    fails(
        "determinant",
        "[[0, 1], [1, 0]]",
        polynomial("1"),
        &["[[0, 1]]", FIRST],
        "Determinant",
    );
    // A lower triangle serves as well as an upper one, and L may have any units on its diagonal.
    let lower = "[[2, 0], [5, 3]]";
    for helpers in [&[I, I][..], &[I, I, lower, I]] {
        assert_eq!(
            play(
                &problem("determinant", &format!(r#""A": {lower}"#)),
                &forged(polynomial("6"), helpers),
                None
            )
            .verdict,
            Verdict::Accepted
        );
    }
}

#[test]
fn a_row_of_the_cokernel_must_vanish_on_the_matrix_and_not_on_the_side() {
    let keys = r#"[[1], [1]], "b": [[2], [2]]"#;
    fails(
        "solve",
        keys,
        Stance::Object(0, Evidence::Annihilator(matrix("[[1], [0]]"))),
        &[],
        "MatMul",
    );
    fails(
        "solve",
        keys,
        Stance::Object(0, Evidence::Annihilator(matrix("[[1], [-1]]"))),
        &[],
        "RankLowerBound",
    );
}

#[test]
fn blocks_have_zeros_above_them_and_their_polynomials_multiply_to_the_result() {
    let none = r#"{"rows": 1, "cols": 0}"#;
    let together = "[[1, 0], [1, 0]]";
    fails(
        "charpoly",
        ONES,
        polynomial("(x - 1)^2"),
        &[I, none],
        "not block triangular",
    );
    fails(
        "charpoly",
        "[[1, 0], [5, 0]]",
        polynomial("x^2"),
        &[I, none],
        "Blocks > MatMul",
    );
    fails(
        "charpoly",
        ONES,
        polynomial("x^2"),
        &[together, "[[x^2]]"],
        "Blocks > Determinant",
    );
    fails(
        "charpoly",
        ONES,
        polynomial("x^2"),
        &[together, "[[x^2 - 2*x]]"],
        "Blocks > MatMul",
    );
    fails(
        "charpoly",
        ONES,
        polynomial("x^2"),
        &[together, "[[x^2]]", FIRST, "[[0], [1]]", "[[x^2]]"],
        "Presentation",
    );
    fails(
        "charpoly",
        I,
        polynomial("(x - 1)^2"),
        &[I, none, I, I, I],
        "no block to present",
    );
    // Of two determinants side by side, either may be the false one.
    let two = "[[1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1]]";
    let halves = "[[1, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0], [0, 1, 0, 0]]";
    for polys in ["[[x^2, x^2 - 2*x]]", "[[x^2 - 2*x, x^2]]"] {
        fails(
            "charpoly",
            two,
            polynomial("x^4 - 2*x^3"),
            &[halves, polys],
            "Blocks > Determinant",
        );
    }
}

#[test]
fn a_sparse_matrix_that_will_be_made_dense_counts_for_its_zeros() {
    let mut settings = Settings::default();
    settings.limits.result = 4000;
    let nearly_empty =
        |rows: usize| StoredMatrix::from(SparseMatrix::new([rows, 50], 1, [(0, 0, [0, 1])]));
    let column = format!(r#""A": {:?}"#, [[0]; 50]);
    let sparse = r#"{"rows": 50, "cols": 50, "entries": []}"#;
    let forge = |stance, helpers| Strategy::ForgedInBlocks(Opening { stance, helpers }, 3);
    for (task, keys, stance, helpers) in [
        (
            "kernel",
            column.clone(),
            Stance::Prove(Some(Answer::Matrix(nearly_empty(50)))),
            Vec::new(),
        ),
        (
            "hermite",
            format!(r#"{column}, "claim": [[1]], "transform": true"#),
            Stance::Prove(None),
            vec![nearly_empty(50)],
        ),
        (
            "solve",
            format!(r#""A": {sparse}, "b": {sparse}"#),
            Stance::Prove(Some(Answer::Solution(nearly_empty(50), Poly::one()))),
            Vec::new(),
        ),
    ] {
        let outcome = last_words(try_to_play(
            &problem(task, &keys),
            &forge(stance, helpers),
            &settings,
        ));
        assert!(outcome.contains("--max-result"), "{outcome}");
    }
    let identity =
        json!({"rows": 50, "cols": 50, "entries": Vec::from_iter((0..50).map(|i| [i, i, 1]))});
    for (field, task, keys) in [
        (
            "7",
            "product",
            format!(r#""A": {identity}, "B": {identity}"#),
        ),
        ("7", "rank", format!(r#""A": {identity}"#)),
        ("7", "charpoly", format!(r#""A": {identity}"#)),
        (
            "ZZ",
            "smith",
            format!(r#""A": {identity}, "generators": true"#),
        ),
    ] {
        assert_eq!(
            play_with(
                &problem_over(field, task, &keys),
                &Strategy::Honest,
                &settings
            )
            .verdict,
            Verdict::Accepted
        );
    }
    fails(
        "smith",
        sparse,
        factors("[[x]]"),
        &[FIRST; 3],
        "every invariant factor",
    );
}

#[test]
fn only_the_tasks_with_sparse_methods_take_long_sides() {
    let long = json!({"rows": 5000, "cols": 5000, "entries": [[0, 0, 1]]});
    let with_variable = json!({"rows": 5000, "cols": 5000, "entries": [[0, 0, "x"]]});
    let column = json!({"rows": 5000, "cols": 1, "entries": []});
    for (posed, is_taken) in [
        (json!({"task": "smith", "field": 7, "A": long}), true),
        (json!({"task": "saturated", "field": 7, "A": long}), true),
        (
            json!({"task": "solve", "field": 7, "A": long, "b": column}),
            true,
        ),
        (
            json!({"task": "smith", "field": 7, "A": long, "transform": true}),
            false,
        ),
        (
            json!({"task": "smith", "field": 7, "A": long, "quotient": "x"}),
            false,
        ),
        (
            json!({"task": "solve", "field": "ZZ", "A": long, "b": column}),
            false,
        ),
        (
            json!({"task": "rank", "field": 7, "A": with_variable}),
            false,
        ),
        (
            json!({"task": "product", "field": 7, "A": long, "B": with_variable}),
            false,
        ),
        (
            json!({"task": "member", "field": 7, "A": [[1]], "v": {"rows": 1, "cols": 1, "entries": []}}),
            true,
        ),
    ] {
        match Problem::from_json(posed.to_string().as_bytes(), &Limits::default()) {
            Ok(problem) => assert!(
                is_taken && play(&problem, &Strategy::Honest, None).verdict != Verdict::Unproven
            ),
            Err(error) => assert!(
                !is_taken && error.to_string().contains("--max-dimension"),
                "{error}"
            ),
        }
    }
}

#[test]
fn a_dense_solution_and_a_dense_claim_count_for_their_zeros() {
    let empty = |rows: usize, cols: usize| json!({"rows": rows, "cols": cols, "entries": []});
    let read = |posed: Value| Problem::from_json(posed.to_string().as_bytes(), &Limits::default());
    let (row, column) = (empty(1, 1 << 20), empty(1 << 20, 1));
    assert!(read(json!({"task": "product", "field": 7, "A": column, "B": row})).is_ok());
    for posed in [
        json!({"task": "solve", "field": 7, "A": row, "b": row}),
        json!({"task": "row-basis", "field": 7, "A": [[1]], "claim": column}),
    ] {
        let refusal = read(posed).unwrap_err().to_string();
        assert!(refusal.contains("needs a dense form"), "{refusal}");
    }
}

#[test]
fn pivots_stand_for_no_transform_and_no_quotient() {
    for (keys, takes_pivots) in [
        ("", true),
        (r#", "transform": true"#, false),
        (r#", "quotient": "x""#, false),
    ] {
        let posed = problem("smith", &format!(r#""A": [[1]]{keys}"#));
        let found =
            polycert_core::with_instance!(posed.instance, instance => instance.takes_pivots());
        assert_eq!(found, takes_pivots, "{keys}");
    }
}
