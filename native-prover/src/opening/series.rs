//! Far terms of A^-1 * b, from the solution over K(x).

use polycert_algebra::polynomial::{Expansion, Fractions, Squaring};
use polycert_algebra::{Scalars, polynomial};
use polycert_core::field::Coefficient;
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::{Helpers, Opener};

/// A^-1 * b over a denominator that is 1 at zero, and the squarings that skip its far terms.
pub struct Solved<E> {
    numerators: PolyMatrix<E>,
    denominator: Poly<E>,
    squarings: Vec<Squaring<E>>,
}

impl<K: Scalars> Opener<'_, K> {
    pub(super) fn series_terms(&self) -> PolyMatrix<K::Elem> {
        let route = self.instance.route();
        let Solved {
            numerators,
            denominator,
            squarings,
        } = self.solved();
        let expansion = Expansion::new(self.algebra, denominator);
        let column = Matrix::new(numerators.entries().len(), 1, numerators.entries().to_vec());
        let [_, mut tails] = expansion.split(column, route.near as usize);
        if let Some(last) = squarings.last() {
            tails = expansion.times(&tails, &last.power);
        }
        let [terms, _] = expansion.split(tails, route.order);
        Matrix::new(numerators.rows(), numerators.cols(), terms.into_entries())
    }

    pub(super) fn series_helpers(&self) -> Helpers<K::Elem> {
        let Solved {
            numerators,
            denominator,
            squarings,
        } = self.solved();
        self.findings.numerators.set(Some(numerators.clone()));
        let column = |entries: Vec<Poly<K::Elem>>| Matrix::new(entries.len(), 1, entries).into();
        vec![
            column(vec![denominator.clone()]),
            column(squarings.iter().map(|step| step.power.clone()).collect()),
            column(squarings.iter().map(|step| step.quotient.clone()).collect()),
        ]
    }

    /// The bits that the last terms must reach, for a series over QQ that this is the image of.
    ///
    /// Unless all poles are roots of unity, each term gains 1/(4 * degree) bits or more in the long run,
    /// by Dimitrov's theorem.
    pub fn least_height_of_terms(&self) -> u64 {
        let denominator = &self.solved().denominator;
        if Expansion::new(self.algebra, denominator).has_only_roots_of_unity() {
            return 0;
        }
        let route = self.instance.route();
        (route.far + route.order as u64) / (4 * denominator.len() as u64)
    }

    fn solved(&self) -> &Solved<K::Elem> {
        self.solved.get_or_init(|| {
            let field = &self.algebra.field;
            let [a, b] = [&self.instance.a, &self.instance.b].map(|input| input.polynomials());
            // Only a lie is told of a system that has no series.
            let solution = polynomial::solve_columns(self.algebra, &a, &b)
                .filter(|solution| !solution.denominator[0].is_zero())
                .unwrap_or_else(|| Fractions::whole(Matrix::zero(b.rows(), b.cols())));
            let unit = field.invert(solution.denominator[0]);
            let denominator = solution.denominator.scale(field, unit);
            Solved {
                numerators: solution.numerators.map(|entry| entry.scale(field, unit)),
                squarings: Expansion::new(self.algebra, &denominator)
                    .squarings(self.instance.route().far),
                denominator,
            }
        })
    }
}
