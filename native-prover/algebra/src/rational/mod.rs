//! Matrices over QQ from their images modulo word-size primes. That serves every task. Constant
//! matrices have quicker ways in `linear.rs` and `product.rs`.
//!
//! No bound on the result is needed: primes are added until every coefficient has been recognised.
//! An image from an unlucky prime only costs a few more primes.

mod digits;
mod fractions;
mod integers;
mod lifting;
mod linear;
mod primes;
mod product;
mod remainders;

pub use fractions::{Fraction, in_lowest_terms, with_integer_rows};
pub(crate) use lifting::Lifting;
pub use linear::{Combinations, Linear, is_worth_lifting};
use num_bigint::BigUint;
use polycert_verifier::field::PrimeField;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
pub use primes::random_primes;
pub use product::product as integer_product;
use rayon::prelude::*;
use remainders::{Basis, Primes};

use crate::runtime::Context;
use crate::runtime::parallel::alone;
use crate::runtime::tuning::{ALWAYS_SEARCHED_PRIMES, SEARCH_SHARE};
use std::time::{Duration, Instant};

/// The coefficients that one task recognises, one after another.
const RUN: usize = 64;

/// A polynomial matrix whose coefficients may have common factors, and may end in zeros.
pub type Lifted = Matrix<Vec<Fraction>>;

/// Takes images at `primes` until they determine some matrices. `image` may pass over a prime.
/// After each round, `go_on` hears how many primes have been taken, and may stop the search.
pub fn lift<E>(
    context: &Context,
    primes: &mut dyn Iterator<Item = PrimeField>,
    image: impl Fn(&PrimeField) -> Option<Vec<PolyMatrix<u64>>> + Sync,
    mut go_on: impl FnMut(usize) -> Result<(), E>,
) -> Result<Vec<Lifted>, E> {
    // An unlucky prime may even change the dimensions, so images are grouped by them.
    let mut groups = Vec::<Group>::new();
    let mut taken = 0usize;
    let start = Instant::now();
    let mut searching = Duration::ZERO;
    loop {
        let count = (taken / 8)
            .max(2)
            .next_multiple_of(rayon::current_num_threads());
        let round: Vec<_> = primes.take(count).collect();
        let images: Vec<_> = round
            .par_iter()
            .with_max_len(1)
            .map(|field| alone(|| image(field)))
            .collect();
        for (field, image) in round.into_iter().zip(images) {
            if let Some(image) = image {
                file_under_shape(&mut groups, field, image);
            }
        }
        let imaged = Instant::now();
        let may_search =
            taken < ALWAYS_SEARCHED_PRIMES || searching < start.elapsed() / SEARCH_SHARE;
        if let Some(group) = groups.iter_mut().max_by_key(|group| group.primes.len())
            && group.primes.len() >= 2
            && group.recognise(context, may_search)
        {
            return Ok(std::mem::take(&mut group.lifted));
        }
        if may_search {
            searching += imaged.elapsed();
        }
        taken += count;
        go_on(taken)?;
    }
}

fn file_under_shape(groups: &mut Vec<Group>, field: PrimeField, image: Vec<PolyMatrix<u64>>) {
    let found = groups
        .iter()
        .position(|group| group.has_the_shapes_of(&image));
    let index = found.unwrap_or(groups.len());
    if found.is_none() {
        groups.push(Group::like(&image));
    }
    groups[index].primes.push(field);
    groups[index].images.push(image);
}

/// Images of one shape, and the coefficients that they have given so far.
struct Group {
    primes: Primes,
    images: Vec<Vec<PolyMatrix<u64>>>,
    lifted: Vec<Lifted>,
    /// The last denominator that was found. The next coefficient most often shares it.
    denominator: BigUint,
}

/// A matrix, an entry of it, and a power.
type Place = [usize; 3];

impl Group {
    fn like(image: &[PolyMatrix<u64>]) -> Self {
        let lifted = image
            .iter()
            .map(|matrix| matrix.map(|_| Vec::new()))
            .collect();
        Self {
            primes: Primes::default(),
            images: Vec::new(),
            lifted,
            denominator: 1u8.into(),
        }
    }

    fn has_the_shapes_of(&self, image: &[PolyMatrix<u64>]) -> bool {
        let shapes = image.iter().map(|matrix| (matrix.rows(), matrix.cols()));
        shapes.eq(self
            .lifted
            .iter()
            .map(|matrix| (matrix.rows(), matrix.cols())))
    }

    /// The coefficients that are still unknown, in order.
    fn open_places(&self) -> impl Iterator<Item = Place> {
        let entries = self.lifted.iter().enumerate().flat_map(|(matrix, lifted)| {
            lifted
                .entries()
                .iter()
                .enumerate()
                .map(move |(entry, known)| (matrix, entry, known.len()))
        });
        entries.flat_map(|(matrix, entry, known)| {
            let len = self
                .images
                .iter()
                .map(|image| image[matrix].entries()[entry].len())
                .max();
            (known..len.unwrap_or(0)).map(move |power| [matrix, entry, power])
        })
    }

    /// Goes on until a coefficient needs more primes, and says whether none does. Batches grow, so
    /// that little is wasted on a failure.
    fn recognise(&mut self, context: &Context, may_search: bool) -> bool {
        let basis = Basis::new(&self.primes, may_search);
        let mut found = Vec::new();
        let mut batch_len = 1;
        let mut places = self.open_places();
        let mut denominator = self.denominator.clone();
        let is_complete = loop {
            let batch: Vec<Place> = places.by_ref().take(batch_len).collect();
            let runs: Vec<_> = batch
                .par_chunks(RUN)
                .map(|run| self.recognise_run(run, &basis, &denominator, context))
                .collect();
            let before = found.len();
            let fractions = runs.into_iter().flatten().map_while(|fraction| fraction);
            found.extend(batch.iter().copied().zip(fractions));
            let denominators = found[before..]
                .iter()
                .map(|(_, fraction)| &*fraction.denominator);
            if let Some(last) = denominators
                .rev()
                .find(|denominator| denominator.bits() > 1)
            {
                denominator.clone_from(last);
            }
            if batch.is_empty() || found.len() < before + batch.len() {
                break batch.is_empty();
            }
            batch_len *= 4;
        };
        drop(places);
        self.denominator = denominator;
        for ([matrix, entry, _], fraction) in found {
            self.lifted[matrix].entries_mut()[entry].push(fraction);
        }
        is_complete
    }

    /// It ends after the first failure.
    fn recognise_run(
        &self,
        run: &[Place],
        basis: &Basis<'_>,
        guess: &BigUint,
        context: &Context,
    ) -> Vec<Option<Fraction>> {
        let mut guess = basis.guess(guess.clone());
        let mut fractions = Vec::new();
        for &[matrix, entry, power] in run {
            context.checkpoint();
            let residues: Vec<u64> = self
                .images
                .iter()
                .map(|image| image[matrix].entries()[entry].coefficient(power))
                .collect();
            fractions.push(basis.recognise(&residues, &mut guess));
            if fractions.last().is_some_and(Option::is_none) {
                break;
            }
        }
        fractions
    }
}
