//! The Hermite form of any integer matrix, from that of a nonsingular submatrix B.

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;
use polycert_verifier::blackbox::scatter;
use polycert_verifier::matrix::complement;

use super::characters::annihilator;
use super::form::sparse_row;
use super::integers::{divided, gcd, identity, lcm, of_rows};
use super::residues::Word;
use super::systems::{Fractions, System, profile};
use super::{Hermite, Integers, Job, hermite_modulo};
use crate::runtime::Context;
use crate::runtime::tuning::suits_more_characters;

/// So many characters are all that half of the random matrices need.
const FIRST_CHARACTERS: usize = 2;
/// The size of the entries of the right-hand sides that they come from.
const SIDES: i64 = 100;
/// By about this much, a few characters may fall short of the exponent.
const SLACK: u32 = 4 * 3 * 5;

/// The Hermite form, without its zero rows.
pub fn hermite(job: &mut Job<'_>, a: &Integers) -> Hermite {
    let [rows, pivots] = profile(job, a);
    let system = System::new(job, a.select(&rows, &pivots));
    let square = of_nonsingular(job, &system);
    let square = with_rows(
        job,
        square,
        &a.select(&complement(&rows, a.rows()), &pivots),
    );

    // Each other column is the same combination of the pivots' columns in the form as it is in A.
    let others = complement(&pivots, a.cols());
    let Fractions {
        numerators,
        denominator,
    } = system.solve(job, &a.select(&rows, &others));
    let beside = divided(&square.times(job.context, &numerators), &denominator);
    widened(square, &pivots, &beside.unwrap_or(numerators))
}

/// A square form in these columns, with a matrix in the others.
pub(super) fn widened(square: Hermite, pivots: &[usize], beside: &Integers) -> Hermite {
    let cols = pivots.len() + beside.cols();
    let others = complement(pivots, cols);
    let widen = |(i, row): (usize, Vec<(usize, IBig)>)| {
        let mut entries = Vec::from_iter(row.into_iter().map(|(j, entry)| (pivots[j], entry)));
        entries.extend(
            sparse_row(beside.row(i).to_vec())
                .into_iter()
                .map(|(j, entry)| (others[j], entry)),
        );
        entries.sort_by_key(|&(j, _)| j);
        entries
    };
    Hermite {
        cols,
        rows: square.rows.into_iter().enumerate().map(widen).collect(),
        annihilator: square.annihilator,
    }
}

/// Every lattice on the way holds that of B. It is that of B once its index is |det B|.
fn of_nonsingular(job: &mut Job<'_>, system: &System<'_>) -> Hermite {
    let size = system.matrix.rows();
    let mut characters = random_characters(job, system, FIRST_CHARACTERS);
    let volume = system.determinant(job, &characters.denominator).abs();
    let mut modulus = IBig::ONE;
    let mut coarse = Hermite::of(&identity(size));
    loop {
        let form = refined(job.context, &coarse, &characters);
        let missing = &volume / form.index();
        if missing.is_one() {
            return Hermite {
                annihilator: Some(lcm(&modulus, &characters.denominator)),
                ..form
            };
        }
        let part = part_with_the_primes_of(&characters.denominator, &missing);
        let wanted = lcm(&modulus, &part) * gcd(&missing, &SLACK.into());
        let count =
            characters.numerators.cols() + missing.bit_len() / part.bit_len() + FIRST_CHARACTERS;
        if Word::new(&wanted).is_none() && suits_more_characters(count, size) {
            characters = random_characters(job, system, count);
            continue;
        }
        modulus = if wanted == modulus {
            modulus * missing
        } else {
            wanted
        };
        coarse = hermite_modulo(job, &system.matrix, &modulus);
    }
}

/// Columns that B takes to multiples of their denominator.
fn random_characters(job: &mut Job<'_>, system: &System<'_>, count: usize) -> Fractions {
    let sides = job.random(system.matrix.rows(), count, SIDES);
    system.solve(job, &sides)
}

/// The part of a square form's lattice on which the characters vanish.
fn refined(context: &Context, coarse: &Hermite, characters: &Fractions) -> Hermite {
    let weights = annihilator(
        context,
        &coarse.times(context, &characters.numerators),
        &characters.denominator,
    );
    let combination = |weights: &Vec<(usize, IBig)>| {
        let mut sum = vec![IBig::ZERO; coarse.cols];
        for (k, weight) in weights {
            for (j, entry) in &coarse.rows[*k] {
                sum[*j] += weight * entry;
            }
        }
        sum
    };
    Hermite::reduced(
        context,
        coarse.cols,
        weights.rows.iter().rev().map(combination),
    )
}

/// The largest divisor of a number that has only primes of another.
fn part_with_the_primes_of(number: &IBig, other: &IBig) -> IBig {
    let mut part = gcd(number, other);
    loop {
        let larger = gcd(number, &(&part * &part));
        if larger == part {
            return part;
        }
        part = larger;
    }
}

/// A square form with more rows. Once reduced, those have entries only in its few essential columns.
fn with_rows(job: &mut Job<'_>, square: Hermite, rows: &Integers) -> Hermite {
    let essential = square.essential_rows();
    if essential.is_empty() || rows.rows() == 0 {
        return square;
    }
    let [_, remainders] = square.divide(job.context, rows);
    let own = of_rows(
        square.cols,
        essential.iter().map(|&i| square.row(i)).collect(),
    );
    let exponent = square.exponent();
    let core = hermite_modulo(
        job,
        &remainders.stack(own).select_cols(&essential),
        &exponent,
    );
    let row = |i| match essential.binary_search(&i) {
        Ok(place) => scatter(&core.row(place), &essential, square.cols),
        Err(_) => square.row(i),
    };
    Hermite {
        annihilator: Some(exponent),
        ..Hermite::reduced(job.context, square.cols, (0..square.cols).rev().map(row))
    }
}
