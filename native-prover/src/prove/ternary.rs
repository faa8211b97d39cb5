//! The steps of a Krylov sequence over GF(3), where a vector has some fifty rows of coordinates.
//! They stay packed.

use std::borrow::Borrow;

use polycert_algebra::{Context, Scalars, Ternary, TernaryTables};
use polycert_core::field::{ChallengeField, Field, Wide};
use polycert_core::matrix::Matrix;

use super::Session;
use super::extension::{generator, multiplication};

/// A sum of matrices, whose weights are the powers of an element of L.
pub struct TernarySum {
    /// The transposed matrices, without a last one that is the identity.
    terms: Vec<TernaryTables>,
    ends_in_identity: bool,
    /// Multiplication by that element.
    ratio: Ternary,
}

impl TernarySum {
    pub fn new<K: Scalars>(
        terms: impl Iterator<Item = Matrix<K::Elem>>,
        ends_in_identity: bool,
        ratio: Wide,
        field: &ChallengeField<K>,
    ) -> Self {
        Self {
            terms: terms
                .map(|term| Ternary::new(&term.transpose()).tables())
                .collect(),
            ends_in_identity,
            ratio: times(field, ratio),
        }
    }

    /// Applies the sum times G, which has t on its diagonal and s in its corner, to vectors of n
    /// entries.
    pub fn step<K: Scalars>(
        &self,
        n: usize,
        [t, s]: [Wide; 2],
        session: &Session<'_, '_, K>,
    ) -> impl Fn(&Ternary) -> Ternary {
        let context = &*session.base.context;
        let field = &session.field;
        let times_minus_t = (t != Wide::default()).then(|| times(field, field.neg(t)));
        move |v| {
            // This is -G * v.
            let corner = field.neg(field.mul(s, field.pack(v.column(0))));
            let mut w =
                v.shifted((0..field.degree()).map(|index| field.coordinate(&corner, index)));
            if let Some(factor) = &times_minus_t {
                w.add_product(context, factor, &v.tables());
            }
            w.negate();
            let start = self.ends_in_identity.then(|| w.clone());
            horner(
                context,
                &self.ratio,
                start,
                self.terms.iter().map(|term| (&w, term)),
                [field.degree(), n],
            )
        }
    }
}

/// Vectors over L, as one matrix for each coordinate.
pub struct TernaryVectors {
    n: usize,
    coordinates: Vec<Ternary>,
}

impl TernaryVectors {
    pub fn new(n: usize, degree: usize) -> Self {
        Self {
            n,
            coordinates: vec![Ternary::zero(0, n); degree],
        }
    }

    pub fn push(&mut self, vector: &Ternary) {
        for (index, rows) in self.coordinates.iter_mut().enumerate() {
            rows.push_row(vector, index);
        }
    }

    /// The sum of the first vectors with these weights.
    pub fn combine<K: Scalars>(&self, weights: &[Wide], session: &Session<'_, '_, K>) -> Vec<Wide> {
        let field = &session.field;
        let mut weights = weights.to_vec();
        weights.resize(self.n, Wide::default());
        let weights = Ternary::new(&session.coordinates(&weights));
        let ratio = times(field, generator(field));
        let products = self
            .coordinates
            .iter()
            .map(|rows| (&weights, rows.tables()));
        let total = horner(
            &session.base.context,
            &ratio,
            None,
            products,
            [field.degree(), self.n],
        );
        (0..self.n).map(|j| field.pack(total.column(j))).collect()
    }
}

fn times<K: Field>(field: &ChallengeField<K>, factor: Wide) -> Ternary {
    Ternary::new(&multiplication(field, factor))
}

/// The sum of ratio^k times product k, which have this shape. `last` follows the products.
fn horner<'a>(
    context: &Context,
    ratio: &Ternary,
    last: Option<Ternary>,
    products: impl DoubleEndedIterator<Item = (&'a Ternary, impl Borrow<TernaryTables>)>,
    [rows, cols]: [usize; 2],
) -> Ternary {
    let total = products.rev().fold(last, |higher, (a, b)| {
        let mut sum = Ternary::zero(rows, cols);
        if let Some(higher) = higher {
            sum.add_product(context, ratio, &higher.tables());
        }
        sum.add_product(context, a, b.borrow());
        Some(sum)
    });
    total.unwrap_or_else(|| Ternary::zero(rows, cols))
}
