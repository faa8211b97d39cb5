//! The characteristic polynomial of a sparse matrix, from the strong components of its graph.

use polycert_algebra::constant::packed::{self, Chains};
use polycert_algebra::sparse::strong_components;
use polycert_algebra::{Scalars, polynomial};
use polycert_core::Task;
use polycert_core::field::{Coefficient, Domain};
use polycert_core::instance::{Instance, row_of};
use polycert_core::matrix::{SparseMatrix, StoredMatrix};
use polycert_core::plan::blocks::Blocks;
use polycert_core::poly::Poly;

use super::{Helpers, Opener};
use crate::tuning::{suits_blocks, suits_pivots};

/// The diagonal blocks of a matrix, with their polynomials.
pub struct Split<E> {
    block_of: Vec<usize>,
    lone_entries: Vec<E>,
    /// Those of the larger blocks.
    polys: Vec<Poly<E>>,
    /// Those of the last of the largest.
    chains: Option<Chains<E>>,
}

/// The block of each row and column, if the problem is a characteristic polynomial that falls apart.
pub fn blocks_of<K: Domain>(instance: &Instance<K>) -> Option<Vec<usize>> {
    if instance.task != Task::Charpoly || !suits_pivots(&instance.a) {
        return None;
    }
    let block_of = strong_components(&instance.a.sparse());
    let mut sizes = vec![0; block_of.len()];
    for &block in &block_of {
        sizes[block] += 1;
    }
    suits_blocks(block_of.len(), sizes.into_iter().max()?).then_some(block_of)
}

impl<K: Scalars> Opener<'_, K> {
    /// The blocks, if the proof is to show them.
    pub(super) fn split(&self) -> Option<Split<K::Elem>> {
        if let Some(known) = self.split.take() {
            return Some(known);
        }
        let block_of = self
            .has_constant_proofs()
            .then(|| blocks_of(self.instance))??;
        let Blocks {
            lone_entries,
            larger,
        } = Blocks::new(&self.instance.a.sparse(), &block_of);
        let mut split = Split {
            block_of,
            lone_entries,
            polys: Vec::new(),
            chains: None,
        };
        let mut largest = 0;
        for block in larger {
            let size = block.rows();
            self.algebra.context.admit(size * size);
            let block = StoredMatrix::from(block).constants();
            let m = packed::table_of(&self.algebra.field, &block);
            let rng = &mut self.rng.borrow_mut();
            let chains = Chains::first(self.algebra, &m, rng).completed(self.algebra, &m, rng);
            split
                .polys
                .push(polynomial::product_of_all(self.algebra, &chains.orders()));
            if size >= largest {
                largest = size;
                split.chains = Some(chains);
            }
        }
        Some(split)
    }

    pub(super) fn product_over_blocks(&self, split: Split<K::Elem>) -> Poly<K::Elem> {
        let nonzero = split.lone_entries.iter().filter(|entry| !entry.is_zero());
        let mut factors = Vec::from_iter(
            nonzero.map(|&entry| Poly::new(vec![self.algebra.field.neg(entry), K::Elem::ONE])),
        );
        factors.push(Poly::monomial(
            K::Elem::ONE,
            split.lone_entries.len() - factors.len(),
        ));
        factors.extend_from_slice(&split.polys);
        self.split.set(Some(split));
        polynomial::product_of_all(self.algebra, &factors)
    }

    /// The blocks, their polynomials, and a presentation of the largest if that is short.
    pub(super) fn block_helpers(&self, split: Split<K::Elem>) -> Helpers<K::Elem> {
        let selection = SparseMatrix::selection(&split.block_of, split.block_of.len());
        let presentation = split
            .chains
            .map(|chains| self.triangular_presentation(chains));
        [selection.into(), row_of(&split.polys)]
            .into_iter()
            .chain(presentation.into_iter().flatten())
            .collect()
    }
}
