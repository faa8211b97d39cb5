//! Block Krylov bases, which shrink x - M to a few rows of higher degree.
//!
//! Take a few random rows V. If the rows of V, V * M, V * M^2 and so on span everything, the first
//! dependent row of each chain gives a relation. Those few relations present the same module as
//! x - M, so they have its determinant and its invariant factors. For an n by n matrix, that takes
//! O(n^3) operations, in products and one elimination.

use polycert_verifier::field::{Coefficient, Element};
use polycert_verifier::matrix::{Matrix, PolyMatrix};

use super::{ConstantKernels, Pivot, echelon, right_factor};
use crate::coefficient::Algebra;
use crate::runtime::tuning::{PENCIL_DIMENSION, krylov_chains};

/// Over a tiny field a chain may run this much longer than the mean.
const SLACK: usize = 2;

/// K\[x\]^n modulo the rows of x - M, on few generators.
pub struct Presentation<E> {
    /// V.
    pub generators: Matrix<E>,
    /// A Popov form.
    pub relations: PolyMatrix<E>,
    /// Some given constant rows, in terms of the generators.
    pub images: PolyMatrix<E>,
}

/// A presentation with the images of `rows`, unless M is small or has too many invariant factors.
pub fn presentation<K: ConstantKernels>(
    algebra: &Algebra<K>,
    m: &Matrix<K::Elem>,
    rows: &Matrix<K::Elem>,
) -> Option<Presentation<K::Elem>> {
    let size = m.rows();
    if size < PENCIL_DIMENSION {
        return None;
    }
    let chains = krylov_chains(size);
    let chain_len = size.div_ceil(chains) + SLACK;
    // Any start gives the right result, or none.
    let mut rng = fastrand::Rng::with_seed(1);
    let generators = Matrix::from_fn(chains, size, |_, _| {
        algebra.field.random(&mut || rng.u64(..))
    });

    let mut krylov = krylov_columns(algebra, m, &generators, chain_len, rows);
    let pivots = echelon(algebra, &mut krylov);
    let basis = chains_of_pivots(&pivots, chains, chain_len);
    let spans_everything = basis.iter().map(Vec::len).sum::<usize>() == size;
    if !spans_everything || basis.iter().any(|chain| chain.len() == chain_len) {
        return None;
    }

    // A column of the echelon form holds that vector's coordinates in the basis.
    let coordinates = |column: usize, chain: usize| {
        let krylov = &krylov;
        basis[chain].iter().map(move |&row| krylov[(row, column)])
    };
    let relations = Matrix::from_fn(chains, chains, |i, j| {
        let first_dependent = basis[i].len() * chains + i;
        let lower = coordinates(first_dependent, j).map(|c| algebra.field.neg(c));
        lower.chain((i == j).then_some(K::Elem::ONE)).collect()
    });
    let images = Matrix::from_fn(rows.rows(), chains, |i, j| {
        coordinates(chain_len * chains + i, j).collect()
    });
    Some(Presentation {
        generators,
        relations,
        images,
    })
}

/// The rows of V, V * M and so on up to so many blocks, and then `rows`, all as columns.
fn krylov_columns<K: ConstantKernels>(
    algebra: &Algebra<K>,
    m: &Matrix<K::Elem>,
    v: &Matrix<K::Elem>,
    blocks: usize,
    rows: &Matrix<K::Elem>,
) -> Matrix<K::Elem> {
    let add_times_m = right_factor(algebra, m.map(|&entry| algebra.field.neg(entry)), v.rows());
    let mut columns = Matrix::zero(m.rows(), blocks * v.rows() + rows.rows());
    let mut block = v.clone();
    for power in 0..blocks {
        place_transposed(&mut columns, power * v.rows(), &block);
        let mut next = Matrix::zero(v.rows(), v.cols());
        add_times_m(&mut next, &block);
        block = next;
    }
    place_transposed(&mut columns, blocks * v.rows(), rows);
    columns
}

fn place_transposed<E: Element>(matrix: &mut Matrix<E>, first_column: usize, block: &Matrix<E>) {
    for i in 0..matrix.rows() {
        for (slot, &entry) in matrix.row_mut(i)[first_column..]
            .iter_mut()
            .zip(block.column(i))
        {
            *slot = entry;
        }
    }
}

/// For each chain, the rows of the pivots of its vectors, up to the first that has none.
fn chains_of_pivots(pivots: &[Pivot], chains: usize, chain_len: usize) -> Vec<Vec<usize>> {
    let mut row_of = vec![None; chains * chain_len];
    for pivot in pivots {
        if let Some(slot) = row_of.get_mut(pivot.column) {
            *slot = Some(pivot.row);
        }
    }
    let of_chain = |chain: usize| {
        row_of[chain..]
            .iter()
            .step_by(chains)
            .map_while(|&row| row)
            .collect()
    };
    (0..chains).map(of_chain).collect()
}
