//! Blocks: the characteristic polynomial of a block triangular matrix is the product of those of its
//! diagonal blocks.

use super::modules::{Helpers, sized};
use super::pivots::selected;
use super::{Flaw, ensure, pencil};
use crate::blackbox::Operand;
use crate::field::{Coefficient, Field};
use crate::instance::polys_of;
use crate::matrix::{SparseMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{self, All, Determinants, Product};

/// The helpers are a matrix that selects the block of each row and column, and the row of the
/// polynomials of the blocks that have more than one. A presentation of the largest may follow.
pub(super) fn statement<K: Field>(
    field: &K,
    m: &StoredMatrix<K::Elem>,
    value: &Poly<K::Elem>,
    helpers: &Helpers<K::Elem>,
) -> Result<Statement<K::Elem>, Flaw> {
    let [selection, polys, presentation @ ..] = helpers else {
        return Err("the blocks or their polynomials are missing".into());
    };
    let block_of = selected(&sized(selection, m.rows(), m.rows())?)?;
    ensure(
        m.nonzero_positions()
            .all(|(i, j)| block_of[j] <= block_of[i]),
        || "the matrix is not block triangular".into(),
    )?;
    let Blocks {
        lone_entries,
        larger,
    } = Blocks::new(&m.sparse(), &block_of);
    let mut factors = polys_of(&sized(polys, 1, larger.len())?);
    let largest = (0..larger.len()).max_by_key(|&index| larger[index].rows());
    let pencils = larger
        .into_iter()
        .map(|block| Operand::stored(block).pencil());
    let mut determinants = Vec::from_iter(pencils.zip(factors.clone()));
    let mut parts = Vec::new();
    if !presentation.is_empty() {
        let (pencil, poly) = determinants.remove(largest.ok_or("there is no block to present")?);
        parts.push(pencil::characteristic_polynomial(
            pencil,
            &poly,
            presentation,
        )?);
    }
    parts.push(Determinants(determinants));
    let zeros = lone_entries.iter().filter(|entry| entry.is_zero()).count();
    let nonzero = lone_entries.into_iter().filter(|entry| !entry.is_zero());
    factors.extend(nonzero.map(|entry| Poly::new(vec![field.neg(entry), K::Elem::ONE])));
    parts.push(Product {
        a: Operand::product_of(&factors),
        b: Operand::scalar(1, Poly::monomial(K::Elem::ONE, zeros)),
        c: Operand::scalar(1, value.clone()),
    });
    Ok(All(Protocol::Blocks, parts))
}

/// The diagonal blocks of a square matrix.
#[derive(Debug)]
pub struct Blocks<E> {
    /// Those of one entry.
    pub lone_entries: Vec<E>,
    /// The others, by their numbers.
    pub larger: Vec<SparseMatrix<E>>,
}

impl<E: Coefficient> Blocks<E> {
    /// Each row and its column belong to the block with a number in `block_of`.
    pub fn new(m: &SparseMatrix<E>, block_of: &[usize]) -> Self {
        let mut lines = Vec::from_iter(0..m.rows());
        lines.sort_unstable_by_key(|&line| (block_of[line], line));
        let mut blocks = Self {
            lone_entries: Vec::new(),
            larger: Vec::new(),
        };
        for members in lines.chunk_by(|&one, &next| block_of[one] == block_of[next]) {
            match *members {
                [line] => blocks.lone_entries.push(
                    m.find(line, line)
                        .map_or(E::ZERO, |place| m.constant(place)),
                ),
                _ => blocks
                    .larger
                    .push(m.select(members, members.len(), |j| members.binary_search(&j).ok())),
            }
        }
        blocks
    }
}
