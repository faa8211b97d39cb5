//! The blocks of a determinant's proof, each with a G for which its Krylov sequence tells all.

use fastrand::Rng;
use polycert_algebra::constant::packed::{self, Factorisation};
use polycert_algebra::{Algebra, Scalars};
use polycert_core::blackbox::gather;
use polycert_core::field::{ChallengeField, Coefficient, Field, Wide};
use polycert_core::matrix::{Matrix, Table, is_odd};
use polycert_core::protocol::determinant::with_sign;

use super::Session;
use super::krylov::{Krylov, Operator, Stored};
use super::resolvent::Resolvent;

/// A Schur complement S, and what is known of B = S * G.
pub struct Block {
    pub columns: Vec<usize>,
    pub determinant: Wide,
    /// G has t on its diagonal, and s in its corner.
    pub t: Wide,
    pub s: Wide,
    pub krylov: Stored,
    pub resolvent: Resolvent<Wide>,
}

impl Block {
    /// With t and s from L, where nearly all of them serve any matrix.
    pub fn over_extension<K: Scalars>(
        operator: &Operator<'_, K::Elem>,
        columns: Vec<usize>,
        determinant: Wide,
        session: &mut Session<'_, '_, K>,
    ) -> Self {
        let n = columns.len();
        let algebra = session.extended.clone();
        let field = &algebra.field;
        let mut attempts = session.attempts;
        // A zero diagonal is cheaper, and does for nearly every matrix.
        let mut t = Wide::ZERO;
        loop {
            let s = session.random_extended();
            if field.add(field.pow(t, &n.into()), s).is_zero() {
                continue;
            }
            let Krylov { vectors, sequence } = operator.krylov(n, t, s, session);
            let resolvent = Resolvent::new(&algebra, sequence);
            attempts -= 1;
            if resolvent.is_complete(n) || attempts == 0 {
                return Self {
                    columns,
                    determinant,
                    t,
                    s,
                    krylov: vectors,
                    resolvent,
                };
            }
            t = session.random_extended();
        }
    }
}

/// The factorisation of a nonsingular A(alpha) over F, which is K for a constant matrix, or else L.
pub struct Elimination<'a, F: Scalars> {
    algebra: &'a Algebra<F>,
    /// L, over F.
    field: &'a ChallengeField<F>,
    parts: &'a Factorisation<F::Elem>,
}

impl<'a, F: Scalars> Elimination<'a, F> {
    /// Unless the matrix is singular.
    pub fn new(
        algebra: &'a Algebra<F>,
        field: &'a ChallengeField<F>,
        parts: &'a Factorisation<F::Elem>,
    ) -> Option<Self> {
        (parts.rank() == parts.rows()).then_some(Self {
            algebra,
            field,
            parts,
        })
    }

    /// One for each panel.
    pub fn blocks<K: Scalars>(&self, session: &mut Session<'_, '_, K>) -> Vec<Block> {
        let block = |found: packed::Block<F::Elem>| {
            self.by_shuffling(&found, &mut session.rng)
                .unwrap_or_else(|| {
                    let size = found.columns.len();
                    let entry = |i, j| self.field.embed(found.matrix.get(i, j));
                    let operator = Operator::of_value(Matrix::from_fn(size, size, entry), session);
                    let determinant = self.field.embed(found.determinant);
                    Block::over_extension(&operator, found.columns, determinant, session)
                })
        };
        self.parts
            .blocks(self.algebra)
            .into_iter()
            .map(block)
            .collect()
    }

    /// With t = 0 and s = -1, G only moves the columns on by one and negates them, so all the work
    /// stays over F. Some order of the columns then serves most matrices. It tries for about as long
    /// as one sequence over L would take.
    fn by_shuffling(&self, block: &packed::Block<F::Elem>, rng: &mut Rng) -> Option<Block> {
        let base = &self.algebra.field;
        let size = block.columns.len();
        let negated_columns = packed::negated(self.algebra, &packed::transposed(&block.matrix));
        let mut last_unit = packed::zero(base, 1, size);
        last_unit.set(0, size - 1, &F::Elem::ONE);
        let mut order = Vec::from_iter(0..size);
        for _ in 0..2 * self.field.degree() {
            let moved_on = (0..size).map(|j| order[(j + size - 1) % size]);
            let step = packed::select_rows(&negated_columns, moved_on);
            let vectors = packed::krylov_rows(self.algebra, &step, &last_unit, &[2 * size]);
            let sequence = (0..2 * size).map(|power| vectors.get(power, size - 1));
            let resolvent = Resolvent::new(self.algebra, sequence.collect());
            if resolvent.is_complete(size) {
                let determinant = with_sign(base, block.determinant, is_odd(order.clone()));
                return Some(Block {
                    columns: gather(&block.columns, &order),
                    determinant: self.field.embed(determinant),
                    t: Wide::ZERO,
                    s: self.field.embed(base.neg(F::Elem::ONE)),
                    krylov: self.kept(vectors),
                    resolvent: resolvent.embedded(|poly| self.field.embed_poly(poly)),
                });
            }
            rng.shuffle(&mut order);
        }
        None
    }

    fn kept(&self, vectors: Table) -> Stored {
        match self.field.degree() {
            1 => Stored::OverExtension(vectors),
            _ => Stored::OverBase(vectors),
        }
    }

    /// For each block and its part of a column, the entries in the earlier blocks' columns with which
    /// the earlier rows take that column to zero.
    pub fn complete(&self, blocks: &[Block], parts: &[Vec<Wide>]) -> Vec<Vec<Wide>> {
        let degree = self.field.degree();
        let n = self.parts.rows();
        let mut coordinates = packed::zero(&self.algebra.field, n, blocks.len() * degree);
        for (index, (block, part)) in blocks.iter().zip(parts).enumerate() {
            for (&row, entry) in block.columns.iter().zip(part) {
                for power in 0..degree {
                    coordinates.set(
                        row,
                        index * degree + power,
                        &self.field.coordinate(entry, power),
                    );
                }
            }
        }
        let whole = self.parts.complete_columns(self.algebra, &coordinates);
        let earlier_entries = |index: usize| {
            let entry = |&row: &usize| {
                let powers = index * degree..(index + 1) * degree;
                self.field.pack(powers.map(|column| whole.get(row, column)))
            };
            let rows = blocks[..index].iter().flat_map(|block| &block.columns);
            rows.map(entry).collect()
        };
        (0..blocks.len()).map(earlier_entries).collect()
    }
}
