//! Sparse elimination against the dense one.

use std::sync::Arc;

use fastrand::Rng;
use polycert_verifier::field::Field;
use polycert_verifier::matrix::{Side, SparseMatrix, StoredMatrix, Table, Triangle};

use super::word;
use crate::constant::packed::{self, Factorisation};
use crate::sparse::{self, Complement, Core, Pivots};

/// Scattered entries, or small blocks that leave a triangular search most of their columns.
fn random(
    p: u64,
    [rows, cols]: [usize; 2],
    has_blocks: bool,
    rng: &mut Rng,
) -> Arc<SparseMatrix<u64>> {
    let gap = rng.usize(1..=cols.max(1));
    let mut entries = Vec::new();
    for (i, j) in (0..rows).flat_map(|i| (0..cols).map(move |j| (i, j))) {
        if if has_blocks {
            i / 3 == j / 3
        } else {
            rng.usize(..gap) == 0
        } {
            entries.push((i, j, rng.u64(..p)));
        }
    }
    SparseMatrix::of_constants([rows, cols], entries).into()
}

fn table(field: &impl Field<Elem = u64>, matrix: &Arc<SparseMatrix<u64>>) -> Table {
    packed::table_of(field, &StoredMatrix::Sparse(matrix.clone()).constants()).into_owned()
}

#[test]
fn pivots_and_a_core_make_up_the_rank() {
    let mut with_factors = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let p = [2, 3, 65521][seed as usize % 3];
        let algebra = &word(p);
        let has_blocks = seed < 6;
        let shape = [(); 2].map(|()| {
            if has_blocks {
                rng.usize(700..800)
            } else {
                rng.usize(..90)
            }
        });
        let a = random(p, shape, has_blocks, rng);
        let pivots = Pivots::find(algebra, &algebra.context, &a);
        let count = pivots.rows.len();
        let block = Arc::new(a.select(&pivots.rows, count, |j| {
            pivots.columns.iter().position(|&column| column == j)
        }));
        let triangles = match pivots.factors.map(|factors| factors.map(Arc::new)) {
            None => vec![Triangle::new(block, false).unwrap()],
            Some([lower, upper]) => {
                with_factors += 1;
                assert_eq!(
                    StoredMatrix::from(sparse::product(algebra, &algebra.context, &lower, &upper)),
                    StoredMatrix::Sparse(block)
                );
                vec![
                    Triangle::new(lower, true).unwrap(),
                    Triangle::new(upper, false).unwrap(),
                ]
            }
        };
        let sides = [
            Side::new(pivots.rows, shape[0]).unwrap(),
            Side::new(pivots.columns, shape[1]).unwrap(),
        ];
        let rest = Complement::new(
            algebra,
            &algebra.context,
            a.clone(),
            sides.into(),
            &triangles,
        );
        let rank = Factorisation::new(algebra, &table(&algebra.field, &a)).rank();
        for rest in [rest.transposed(), rest] {
            assert_eq!(
                count + Core::new(algebra, &rest, rng).rows.len(),
                rank,
                "seed {seed}"
            );
        }
    }
    assert!(with_factors > 0);
}

#[test]
fn a_sparse_product_is_the_dense_one() {
    let algebra = &word(3);
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let [m, k, n] = [(); 3].map(|()| rng.usize(..20));
        let [a, b] = [[m, k], [k, n]].map(|shape| random(3, shape, false, rng));
        let c = Arc::new(sparse::product(algebra, &algebra.context, &a, &b));
        let [a, b, c] = [a, b, c].map(|matrix| table(&algebra.field, &matrix));
        assert_eq!(packed::product(algebra, &a, &b), c);
    }
}

#[test]
fn two_lines_share_a_component_if_each_reaches_the_other() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(..25);
        let a = random(3, [size; 2], false, rng);
        let mut reaches = Vec::from_iter(
            (0..size).map(|i| Vec::from_iter((0..size).map(|j| i == j || a.find(i, j).is_some()))),
        );
        for k in 0..size {
            for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
                reaches[i][j] |= reaches[i][k] && reaches[k][j];
            }
        }
        let components = sparse::strong_components(&a);
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            assert_eq!(
                components[i] == components[j],
                reaches[i][j] && reaches[j][i]
            );
            assert!(!reaches[i][j] || components[j] <= components[i]);
        }
    }
}
