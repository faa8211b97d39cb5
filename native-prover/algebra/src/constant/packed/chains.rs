//! A basis of K^n made of Krylov chains v, v * M, v * M^2 and so on.
//!
//! Each chain starts from a random row, and runs until it depends on the rows before it. That gives
//! a relation, and together these form a triangular matrix F that presents the same module as
//! x - M. So its diagonal multiplies to the characteristic polynomial, however many eigenvalues are
//! repeated. It takes O(n^3) operations.

use std::ops::Range;

use fastrand::Rng;
use polycert_verifier::field::Element;
use polycert_verifier::matrix::Table;
use polycert_verifier::poly::Poly;

use super::Factorisation;
use super::product::{negated, prepare};
use super::slots::{from_fn, select_rows, zero};
use crate::coefficient::Algebra;
use crate::constant::ConstantKernels;
use crate::runtime::tuning::{FIRST_CHAIN_ROWS, panel_rows};

/// Some chains, whose rows span a subspace that M keeps.
pub struct Chains<E> {
    /// The rows of all chains, with some dependent ones after each.
    rows: Table,
    factorisation: Factorisation<E>,
    /// The independent rows of each chain.
    chains: Vec<Range<usize>>,
    /// For each chain, minus its first dependent row, in terms of all rows.
    relations: Table,
}

impl<E: Element> Chains<E> {
    /// One chain, from a random row. M is not empty.
    pub fn first<K: ConstantKernels<Elem = E>>(
        algebra: &Algebra<K>,
        m: &Table,
        rng: &mut Rng,
    ) -> Self {
        let mut chains = Self::none(algebra, m.cols());
        let minus_m = negated(algebra, m);
        while chains.count() == 0 {
            chains.add_one(algebra, &minus_m, random_rows(algebra, 1, m.cols(), rng));
        }
        chains.relate(algebra);
        chains
    }

    /// Adds chains until they span everything.
    #[must_use]
    pub fn completed<K: ConstantKernels<Elem = E>>(
        mut self,
        algebra: &Algebra<K>,
        m: &Table,
        rng: &mut Rng,
    ) -> Self {
        if self.dimension() == m.cols() {
            return self;
        }
        let minus_m = negated(algebra, m);
        let mut count = 1;
        let mut longest = self.chains[0].len();
        while self.dimension() < m.cols() {
            // Later chains are no longer than earlier ones, unless those were unlucky.
            let missing = m.cols() - self.dimension();
            longest = longest.min(missing);
            count = (2 * count).min(missing.div_ceil(longest));
            let starts = random_rows(algebra, count, m.cols(), rng);
            if self.add_several(algebra, &minus_m, &starts, longest + 1) {
                longest = self.chains.last().map_or(longest, Range::len);
            } else {
                longest *= 2;
            }
        }
        self.relate(algebra);
        self
    }

    /// The chains of these starts, if their lengths are known and they span everything.
    pub fn of_starts<K: ConstantKernels<Elem = E>>(
        algebra: &Algebra<K>,
        m: &Table,
        starts: &Table,
        lengths: &[usize],
    ) -> Self {
        let mut chains = Self::none(algebra, m.cols());
        let with_ends = Vec::from_iter(lengths.iter().map(|len| len + 1));
        chains.append(algebra, &krylov_rows(algebra, m, starts, &with_ends));
        let mut first = 0;
        for &len in lengths {
            chains.chains.push(first..first + len);
            first += len + 1;
        }
        chains.relate(algebra);
        chains
    }

    fn none<K: ConstantKernels<Elem = E>>(algebra: &Algebra<K>, size: usize) -> Self {
        Self {
            rows: zero(&algebra.field, 0, size),
            factorisation: Factorisation::empty(size),
            chains: Vec::new(),
            relations: zero(&algebra.field, 0, 0),
        }
    }

    /// Adds a chain of unknown length, in ever longer pieces.
    fn add_one<K: ConstantKernels<Elem = E>>(
        &mut self,
        algebra: &Algebra<K>,
        minus_m: &Table,
        mut row: Table,
    ) {
        let size = minus_m.cols();
        let add_times_m = prepare(algebra, minus_m, 1);
        let first = self.rows.rows();
        let known = self.dimension();
        let mut piece_len = FIRST_CHAIN_ROWS;
        while self.dimension() - known == self.rows.rows() - first {
            let len = piece_len.min(size - self.dimension() + 1);
            let mut piece = zero(&algebra.field, 0, size);
            for _ in 0..len {
                piece.stack(&row);
                let last = std::mem::replace(&mut row, zero(&algebra.field, 1, size));
                add_times_m(&mut row, &last);
            }
            self.append(algebra, &piece);
            piece_len = (2 * piece_len).min(panel_rows(size));
        }
        self.note_chain(first..first + self.dimension() - known);
    }

    /// Adds chains with so many rows each, unless one of them has not ended by then.
    fn add_several<K: ConstantKernels<Elem = E>>(
        &mut self,
        algebra: &Algebra<K>,
        minus_m: &Table,
        starts: &Table,
        len: usize,
    ) -> bool {
        let first = self.rows.rows();
        let known = self.dimension();
        let rows = iterate(algebra, minus_m, starts, &vec![len; starts.rows()]);
        self.factorisation
            .extend(algebra, &rows, panel_rows(rows.cols()));
        let mut lengths = vec![0; starts.rows()];
        for pivot in &self.factorisation.pivots()[known..] {
            lengths[(pivot.row - first) / len] += 1;
        }
        if lengths.contains(&len) {
            self.factorisation.truncate(first);
            return false;
        }
        self.rows.stack(&rows);
        for (start, length) in (first..).step_by(len).zip(lengths) {
            self.note_chain(start..start + length);
        }
        true
    }

    fn append<K: ConstantKernels<Elem = E>>(&mut self, algebra: &Algebra<K>, rows: &Table) {
        self.factorisation
            .extend(algebra, rows, panel_rows(rows.cols()));
        self.rows.stack(rows);
    }

    fn note_chain(&mut self, chain: Range<usize>) {
        if !chain.is_empty() {
            self.chains.push(chain);
        }
    }

    fn relate<K: ConstantKernels<Elem = E>>(&mut self, algebra: &Algebra<K>) {
        let ends = select_rows(&self.rows, self.chains.iter().map(|chain| chain.end));
        (self.relations, _) = self
            .factorisation
            .solve_rows(algebra, negated(algebra, &ends));
    }

    /// The number of chains.
    pub fn count(&self) -> usize {
        self.chains.len()
    }

    /// The dimension of their span.
    pub fn dimension(&self) -> usize {
        self.factorisation.rank()
    }

    /// The rows of all chains. [`Self::places`] says where each has its own.
    pub fn rows(&self) -> &Table {
        &self.rows
    }

    /// The independent rows of each chain.
    pub fn places(&self) -> &[Range<usize>] {
        &self.chains
    }

    /// V: the first row of each chain.
    pub fn starts(&self) -> Table {
        select_rows(&self.rows, self.chains.iter().map(|chain| chain.start))
    }

    /// U: for each chain, a column that is 1 on its last row, and 0 on all other independent rows.
    pub fn duals<K: ConstantKernels<Elem = E>>(&self, algebra: &Algebra<K>) -> Table {
        let mut values = zero(&algebra.field, self.rows.rows(), self.count());
        for (j, chain) in self.chains.iter().enumerate() {
            values.set(chain.end - 1, j, &E::ONE);
        }
        self.factorisation.solve_columns(algebra, &values)
    }

    /// Entry (i, j) of F. It is zero above the diagonal, and monic on it.
    pub fn relation(&self, i: usize, j: usize) -> Poly<E> {
        let lower = self.chains[j].clone().map(|row| self.relations.get(i, row));
        lower.chain((i == j).then_some(E::ONE)).collect()
    }

    /// The diagonal of F.
    pub fn orders(&self) -> Vec<Poly<E>> {
        (0..self.count()).map(|i| self.relation(i, i)).collect()
    }
}

fn random_rows<K: ConstantKernels>(
    algebra: &Algebra<K>,
    rows: usize,
    cols: usize,
    rng: &mut Rng,
) -> Table {
    let field = &algebra.field;
    from_fn(field, rows, cols, |_, _| field.random(&mut || rng.u64(..)))
}

/// The chains of these starts with these lengths, one after another.
pub fn krylov_rows<K: ConstantKernels>(
    algebra: &Algebra<K>,
    m: &Table,
    starts: &Table,
    lengths: &[usize],
) -> Table {
    iterate(algebra, &negated(algebra, m), starts, lengths)
}

/// [`krylov_rows`]. The chains advance together, so that each step is one product.
fn iterate<K: ConstantKernels>(
    algebra: &Algebra<K>,
    minus_m: &Table,
    starts: &Table,
    lengths: &[usize],
) -> Table {
    let size = minus_m.cols();
    let add_times_m = prepare(algebra, minus_m, starts.rows());
    let mut rows = zero(&algebra.field, lengths.iter().sum(), size);
    // The rows that each chain has yet to fill.
    let mut open = Vec::new();
    for &len in lengths {
        let first = open.last().map_or(0, |last: &Range<usize>| last.end);
        open.push(first..first + len);
    }
    let mut block = starts.clone();
    loop {
        let mut going_on = Vec::new();
        for (index, chain) in open.iter_mut().enumerate() {
            if let Some(place) = chain.next() {
                rows.row_mut(place).copy_from_slice(block.row(index));
            }
            if chain.start < chain.end {
                going_on.push(index);
            }
        }
        if going_on.is_empty() {
            return rows;
        }
        open.retain(|chain| chain.start < chain.end);
        let last = select_rows(&block, going_on);
        block = zero(&algebra.field, last.rows(), size);
        add_times_m(&mut block, &last);
    }
}
