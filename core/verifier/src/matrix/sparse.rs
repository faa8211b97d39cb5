//! A matrix as the positions and the values of its nonzero entries.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::ConstantMatrix;
use crate::field::Coefficient;
use crate::poly::Poly;

/// So many distinct constants are kept once each. A boundary matrix has two.
const FEW: usize = 16;

/// The nonzero entries, row by row and from left to right. An entry's *place* is its number in
/// that order.
#[derive(Clone, Debug)]
pub struct SparseMatrix<E> {
    cols: usize,
    /// The first place of each row, and then the number of entries.
    starts: Arc<[usize]>,
    columns: Arc<[u32]>,
    values: Values<E>,
}

/// By place. There may be zeros after the last.
#[derive(Clone, Debug)]
enum Values<E> {
    /// Some constants, and which of them each entry is.
    Few(Vec<E>, Vec<u8>),
    Constant(ConstantMatrix<E>),
    Polynomial(Vec<Poly<E>>),
}

impl<E: Coefficient> SparseMatrix<E> {
    /// The matrix with these entries, of which there are at most `count`. They come in the order
    /// of their places, and zeros among them are dropped.
    pub fn new<C: AsRef<[E]>>(
        [rows, cols]: [usize; 2],
        count: usize,
        entries: impl IntoIterator<Item = (usize, usize, C)>,
    ) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        let mut columns = Vec::with_capacity(count);
        let mut values = Values::Few(Vec::new(), Vec::new());
        for (i, j, coefficients) in entries {
            if coefficients.as_ref().iter().all(E::is_zero) {
                continue;
            }
            debug_assert!(i + 1 >= starts.len() && i < rows && j < cols);
            starts.resize(i + 1, columns.len());
            values.push(columns.len(), count, coefficients.as_ref());
            columns.push(j as u32);
        }
        starts.resize(rows + 1, columns.len());
        Self {
            cols,
            starts: starts.into(),
            columns: columns.into(),
            values,
        }
    }

    /// Its distinct entries and which of them is at each place, if they are a few constants.
    pub(crate) fn few_values(&self) -> Option<(&[E], &[u8])> {
        match &self.values {
            Values::Few(distinct, choices) => Some((distinct, choices)),
            _ => None,
        }
    }

    /// The same matrix with other nonzero constants for those few.
    pub(crate) fn with_few_values<F>(&self, distinct: Vec<F>, choices: &[u8]) -> SparseMatrix<F> {
        SparseMatrix {
            cols: self.cols,
            starts: self.starts.clone(),
            columns: self.columns.clone(),
            values: Values::Few(distinct, choices.to_vec()),
        }
    }

    /// The same for constants, in any order but each position only once.
    pub fn of_constants(shape: [usize; 2], mut entries: Vec<(usize, usize, E)>) -> Self {
        entries.sort_unstable_by_key(|&(i, j, _)| (i, j));
        Self::new(
            shape,
            entries.len(),
            entries.into_iter().map(|(i, j, value)| (i, j, [value])),
        )
    }

    /// The matrix that picks these rows from one with `cols` rows.
    pub fn selection(picked: &[usize], cols: usize) -> Self {
        let ones = picked.iter().enumerate().map(|(i, &j)| (i, j, [E::ONE]));
        Self::new([picked.len(), cols], picked.len(), ones)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The number of nonzero entries.
    pub fn count(&self) -> usize {
        self.columns.len()
    }

    /// The places of row `i`.
    #[inline]
    pub fn places(&self, i: usize) -> Range<usize> {
        self.starts[i]..self.starts[i + 1]
    }

    /// The row, the column and the place of each entry.
    pub fn positions(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        (0..self.rows()).flat_map(move |i| {
            self.places(i)
                .map(move |place| (i, self.column(place), place))
        })
    }

    /// The column of a place.
    #[inline]
    pub fn column(&self, place: usize) -> usize {
        self.columns[place] as usize
    }

    /// The place of entry (i, j), unless that is zero.
    pub fn find(&self, i: usize, j: usize) -> Option<usize> {
        let offset = self.columns[self.places(i)]
            .binary_search(&(j as u32))
            .ok()?;
        Some(self.starts[i] + offset)
    }

    /// Whether no entry has a positive degree.
    pub fn is_constant(&self) -> bool {
        !matches!(self.values, Values::Polynomial(_))
    }

    /// The constant coefficient at a place.
    #[inline]
    pub fn constant(&self, place: usize) -> E {
        match &self.values {
            Values::Few(distinct, choices) => distinct[usize::from(choices[place])].clone(),
            Values::Constant(values) => values.get(0, place),
            Values::Polynomial(values) => values[place].coefficient(0),
        }
    }

    /// The entry at a place.
    pub fn value(&self, place: usize) -> Cow<'_, Poly<E>> {
        match &self.values {
            Values::Polynomial(values) => Cow::Borrowed(&values[place]),
            _ => Cow::Owned(Poly::constant(self.constant(place))),
        }
    }

    /// The number of its coefficients.
    pub fn value_len(&self, place: usize) -> usize {
        match &self.values {
            Values::Polynomial(values) => values[place].len(),
            _ => 1,
        }
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut next = vec![0; self.cols + 1];
        for &j in self.columns.iter() {
            next[j as usize + 1] += 1;
        }
        for j in 0..self.cols {
            next[j + 1] += next[j];
        }
        let mut moved = vec![(0, 0, 0); self.count()];
        for (i, j, place) in self.positions() {
            moved[next[j]] = (j as u32, i as u32, place);
            next[j] += 1;
        }
        self.rearranged([self.cols, self.rows()], moved)
    }

    /// The entries in these rows, and in the columns to which `column` gives a number below `cols`.
    #[must_use]
    pub fn select(
        &self,
        rows: &[usize],
        cols: usize,
        column: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut moved = Vec::new();
        for (new_row, &i) in rows.iter().enumerate() {
            let first = moved.len();
            let kept = self
                .places(i)
                .filter_map(|place| Some((column(self.column(place))?, place)));
            moved.extend(kept.map(|(j, place)| (new_row as u32, j as u32, place)));
            moved[first..].sort_unstable();
        }
        self.rearranged([rows.len(), cols], moved)
    }

    /// The matrix that has the value of each of these places in a new row and column. They are in order.
    fn rearranged(&self, shape: [usize; 2], moved: Vec<(u32, u32, usize)>) -> Self {
        let moved = moved
            .into_iter()
            .map(|(i, j, place)| (i as usize, j as usize, place));
        match &self.values {
            Values::Polynomial(values) => Self::new(
                shape,
                moved.len(),
                moved.map(|(i, j, place)| (i, j, &values[place][..])),
            ),
            _ => Self::new(
                shape,
                moved.len(),
                moved.map(|(i, j, place)| (i, j, [self.constant(place)])),
            ),
        }
    }
}

impl<E: Coefficient> Values<E> {
    /// Sets the next of at most `count` places, and moves on to a more general form if it must.
    fn push(&mut self, place: usize, count: usize, coefficients: &[E]) {
        let is_constant = coefficients[1..].iter().all(E::is_zero);
        match self {
            Self::Few(distinct, choices) => {
                let choice = distinct
                    .iter()
                    .position(|known| *known == coefficients[0])
                    .unwrap_or(distinct.len());
                if is_constant && choice < FEW {
                    if choice == distinct.len() {
                        distinct.push(coefficients[0].clone());
                    }
                    return choices.push(choice as u8);
                }
                let known = |_, place: usize| {
                    choices
                        .get(place)
                        .map_or(E::ZERO, |&choice| distinct[usize::from(choice)].clone())
                };
                *self = Self::Constant(ConstantMatrix::from_fn(1, count, known));
                self.push(place, count, coefficients);
            }
            Self::Constant(values) if is_constant => values.set(0, place, coefficients[0].clone()),
            Self::Constant(values) => {
                *self = Self::Polynomial(values.to_polynomials().into_entries());
                self.push(place, count, coefficients);
            }
            Self::Polynomial(values) => values[place] = Poly::new(coefficients.to_vec()),
        }
    }
}
