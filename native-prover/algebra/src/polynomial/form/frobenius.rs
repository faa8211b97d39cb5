//! The invariant factors of x - M, with a Krylov basis in which M has its Frobenius form.
//!
//! Random chains nearly always have the invariant factors on the diagonal of their relations, and
//! one division for each entry clears the rest. Over a small field, a Smith form of those few
//! relations takes care of the chains that were unlucky.

use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, Table};
use polycert_verifier::poly::Poly;

use super::smith::smith;
use super::solve::divide_all;
use crate::coefficient::Algebra;
use crate::constant::packed::{self, Chains};
use crate::polynomial::basis::{BasisKernels, remainder};
use crate::polynomial::entries::all;
use crate::polynomial::product::product;

/// The module of x - M as a sum of cyclic ones.
pub struct Frobenius<E> {
    /// The invariant factors other than 1, largest first.
    pub factors: Vec<Poly<E>>,
    chains: Chains<E>,
    /// A generator for each factor, in terms of the chains' rows, unless their starts will do.
    generators: Option<Table>,
}

impl<E: Element> Frobenius<E> {
    /// From chains that span everything.
    pub fn new<K: BasisKernels<Elem = E>>(algebra: &Algebra<K>, chains: Chains<E>) -> Self {
        let (factors, generators) = match chains.count() {
            1 => (chains.orders(), None),
            _ => by_division(algebra, &chains).unwrap_or_else(|| by_smith_form(algebra, &chains)),
        };
        Self {
            factors,
            chains,
            generators,
        }
    }

    /// Chains whose relations are the diagonal matrix of the factors.
    pub fn into_chains<K: BasisKernels<Elem = E>>(
        self,
        algebra: &Algebra<K>,
        m: &Table,
    ) -> Chains<E> {
        let Some(generators) = &self.generators else {
            return self.chains;
        };
        let starts = packed::product(algebra, generators, self.chains.rows());
        let degrees = Vec::from_iter(self.factors.iter().map(|factor| factor.len() - 1));
        drop(self.chains);
        Chains::of_starts(algebra, m, &starts, &degrees)
    }
}

/// The factors, and their generators.
type Decomposition<E> = (Vec<Poly<E>>, Option<Table>);

/// If each entry on the diagonal divides its row and the one before it, the quotients are the
/// generators.
fn by_division<K: BasisKernels>(
    algebra: &Algebra<K>,
    chains: &Chains<K::Elem>,
) -> Option<Decomposition<K::Elem>> {
    let factors = chains.orders();
    for pair in factors.windows(2).filter(|pair| pair[0] != pair[1]) {
        divide_all(algebra, &pair[..1], &pair[1])?;
    }
    let mut generators = packed::zero(&algebra.field, factors.len(), chains.rows().rows());
    for (i, factor) in factors.iter().enumerate() {
        let row = Vec::from_iter((0..=i).map(|j| chains.relation(i, j)));
        let quotients = divide_all(algebra, &row, factor)?;
        write_row(&mut generators, i, &quotients, chains);
    }
    Some((factors, Some(generators)))
}

/// If P * F * W is the Smith form D, the rows of W^-1 = D^-1 * P * F are the generators.
fn by_smith_form<K: BasisKernels>(
    algebra: &Algebra<K>,
    chains: &Chains<K::Elem>,
) -> Decomposition<K::Elem> {
    let count = chains.count();
    let relations: PolyMatrix<K::Elem> =
        Matrix::from_fn(count, count, |i, j| chains.relation(i, j));
    let found = smith(algebra, &relations.transpose());
    let mut proper = all(count);
    proper.retain(|&i| found.factors[i].len() > 1);
    proper.reverse();
    let left = found.transform.select_cols(&proper).transpose();
    let multiples = product(algebra, &left, &relations);
    let factors = Vec::from_iter(proper.iter().map(|&i| found.factors[i].clone()));
    let mut quotients = Vec::new();
    for (i, factor) in factors.iter().enumerate() {
        let row = divide_all(algebra, multiples.row(i), factor);
        quotients.extend(row.expect("a factor divides its row"));
    }
    let quotients = Matrix::new(factors.len(), count, quotients);
    let reduced = remainder(algebra, quotients, &relations);
    let mut generators = packed::zero(&algebra.field, factors.len(), chains.rows().rows());
    for i in 0..factors.len() {
        write_row(&mut generators, i, reduced.row(i), chains);
    }
    (factors, Some(generators))
}

/// Writes a polynomial for each chain, no longer than it, as weights on the chains' rows.
fn write_row<E: Element>(weights: &mut Table, row: usize, polys: &[Poly<E>], chains: &Chains<E>) {
    for (poly, places) in polys.iter().zip(chains.places()) {
        for (coefficient, place) in poly.iter().zip(places.clone()) {
            weights.set(row, place, coefficient);
        }
    }
}
