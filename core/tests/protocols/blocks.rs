//! Cheats on a determinant by blocks. Each block has one row, and G is -1.

use polycert_core::field::Field;
use polycert_core::protocol::Check;
use polycert_core::{Report, Verdict};

use crate::script::{OFFER, P, assert_unproven, converse_in, field, over, problem, say};

/// The entries of y for a block, over its w.
type Completion<'a> = &'a dyn Fn(usize) -> Vec<u64>;

fn by_blocks(keys: &str, columns: &[u8], determinants: &[u64], y: Completion<'_>) -> Report {
    let open = |_: &[u64]| {
        let mut turn = columns
            .iter()
            .fold(say(), |turn, &column| turn.byte(column));
        let last_rows = Vec::from_iter(0..columns.len() - 1);
        turn.0.index_set(&last_rows, last_rows.len());
        turn = turn.vector(determinants);
        for &beta in determinants {
            turn = turn
                .vector(&[0, P - 1])
                .polys(&[&[beta, 1], &[1], &[], &[1]]);
        }
        turn
    };
    let answer = |challenges: &[u64]| {
        let mut turn = say();
        for (index, &beta) in determinants.iter().enumerate() {
            let w = over(1, field().add(challenges[1], beta));
            let y = Vec::from_iter(y(index).into_iter().map(|entry| field().mul(entry, w)));
            turn = turn.vector(&[w]).vector(&y);
        }
        turn
    };
    converse_in(3, &problem("determinant", keys), OFFER, &[&open, &answer])
}

/// Its determinant is 5.
fn claiming(value: i64) -> String {
    format!(r#""A": [[2, 1], [1, 3]], "claim": {value}"#)
}

#[test]
fn the_blocks_must_be_the_schur_complements_and_multiply_to_the_claim() {
    let honest = |value| {
        by_blocks(&claiming(value), &[0, 1], &[2, over(5, 2)], &|i| {
            vec![over(1, 2); i]
        })
    };
    assert_eq!(honest(5).verdict, Verdict::Accepted);
    assert_unproven(&honest(6), Check::BlocksMultiplyToTheValue.name());

    // These are the blocks of the matrix itself.
    let report = by_blocks(&claiming(6), &[0, 1], &[2, 3], &|i| vec![0; i]);
    assert_unproven(&report, Check::EarlierRowsVanish.name());
    let report = by_blocks(&claiming(6), &[0, 1], &[2, 3], &|i| vec![over(1, 2); i]);
    assert_unproven(&report, Check::ResolventSystem.name());
}

#[test]
fn the_order_of_the_columns_is_a_permutation_with_its_sign() {
    let swapped = |value| by_blocks(&claiming(value), &[1, 0], &[1, P - 5], &|i| vec![2; i]);
    assert_eq!(swapped(5).verdict, Verdict::Accepted);
    assert_unproven(&swapped(-5), Check::BlocksMultiplyToTheValue.name());

    let with_columns = |columns| by_blocks(&claiming(2), columns, &[2, 1], &|i| vec![0; i]);
    assert_unproven(&with_columns(&[0, 0]), Check::EveryColumnIsListed.name());
    assert_unproven(&with_columns(&[0, 2]), "over its bound of 1");
}

#[test]
fn there_are_at_most_eight_blocks() {
    let identity = |size: u8| {
        let rows = (0..size).map(|i| Vec::from_iter((0..size).map(|j| u8::from(i == j))));
        let keys = format!(r#""A": {:?}, "claim": 1"#, Vec::from_iter(rows));
        by_blocks(
            &keys,
            &Vec::from_iter(0..size),
            &vec![1; size.into()],
            &|i| vec![0; i],
        )
    };
    assert_eq!(identity(8).verdict, Verdict::Accepted);
    assert_unproven(&identity(9), Check::FewEnoughBlocks.name());
}
