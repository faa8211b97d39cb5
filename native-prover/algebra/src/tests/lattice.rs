//! Forms over ZZ against Euclid's algorithm on whole rows.

use std::sync::Arc;

use dashu_base::{Abs, BitTest, DivEuclid};
use fastrand::Rng;

use crate::Context;
use crate::lattice::{self, IBig, Integers, Job, identity};

fn with_job<T>(seed: u64, work: impl FnOnce(&mut Job<'_>) -> T) -> T {
    work(&mut Job {
        context: &Arc::default(),
        rng: &mut Rng::with_seed(seed),
        on_progress: &mut |_| {},
    })
}

fn times(a: &Integers, b: &Integers) -> Integers {
    Integers::from_fn(a.rows(), b.cols(), |i, j| {
        (0..a.cols()).map(|k| &a[(i, k)] * &b[(k, j)]).sum()
    })
}

fn uniform(rows: usize, cols: usize, size: i64, rng: &mut Rng) -> Integers {
    Integers::from_fn(rows, cols, |_, _| rng.i64(-size..=size).into())
}

/// Generic, of low rank, with many small or long factors, mostly zero, or with long entries.
fn awkward(rows: usize, cols: usize, rng: &mut Rng) -> Integers {
    let inner = rng.usize(rows.min(cols) / 2..=rows.min(cols));
    let kind = rng.u8(..6);
    let mut factor = || match kind {
        2 => IBig::from([1, 2, 6, 49, 1024][rng.usize(..5)]),
        3 => IBig::from([1, 1, 1, 1, (1u128 << 89) - 1][rng.usize(..5)]),
        _ => IBig::ONE,
    };
    let diagonal = Integers::from_fn(
        rows,
        rows,
        |i, j| if i == j { factor() } else { IBig::ZERO },
    );
    match kind {
        0 => uniform(rows, cols, 9, rng),
        1 => times(&uniform(rows, inner, 2, rng), &uniform(inner, cols, 2, rng)),
        2 | 3 => times(
            &times(&uniform(rows, rows, 1, rng), &diagonal),
            &uniform(rows, cols, 1, rng),
        ),
        4 => Integers::from_fn(rows, cols, |_, _| {
            if rng.u8(..5) == 0 {
                rng.i8(-4..5).into()
            } else {
                IBig::ZERO
            }
        }),
        _ => Integers::from_fn(rows, cols, |_, _| {
            IBig::from(rng.i128(..)) >> (4 * rows.min(30))
        }),
    }
}

/// Runs a check on many small matrices, and on some that are large enough for lifting, or very wide.
fn sample(check: impl Fn(&mut Job<'_>, &Integers)) {
    for seed in 0..330 {
        let rng = &mut Rng::with_seed(seed);
        let (rows, cols) = match seed {
            ..280 => (rng.usize(..7), rng.usize(..7)),
            280..295 => (rng.usize(1..5), rng.usize(55..70)),
            295..312 => (rng.usize(17..27), rng.usize(17..27)),
            _ => (25, 25),
        };
        println!("seed {seed}");
        with_job(seed, |job| check(job, &awkward(rows, cols, rng)));
    }
}

/// Takes in one row at a time and reduces all after each, which keeps the entries short.
fn plain_hermite(a: &Integers) -> Integers {
    let pivot = |row: &[IBig]| row.iter().position(|entry| !entry.is_zero());
    let reduce = |row: &mut Vec<IBig>, by: &[IBig]| {
        let j = pivot(by).unwrap();
        let quotient = (&row[j]).div_euclid(&by[j]);
        for (entry, other) in row.iter_mut().zip(by) {
            *entry -= &quotient * other;
        }
    };
    let mut form: Vec<Vec<IBig>> = Vec::new();
    for i in 0..a.rows() {
        let mut row = a.row(i).to_vec();
        while let Some(j) = pivot(&row) {
            if row[j] < IBig::ZERO {
                row = row.iter().map(|entry| -entry).collect();
            }
            let place = form.partition_point(|known| pivot(known) < Some(j));
            if form.get(place).is_none_or(|known| pivot(known) != Some(j)) {
                form.insert(place, row);
                break;
            }
            reduce(&mut row, &form[place]);
            if !row[j].is_zero() {
                std::mem::swap(&mut row, &mut form[place]);
            }
        }
        for upper in (0..form.len()).rev() {
            for lower in upper + 1..form.len() {
                let by = form[lower].clone();
                reduce(&mut form[upper], &by);
            }
        }
    }
    Integers::new(form.len(), a.cols(), form.concat())
}

fn plain_factors(a: &Integers) -> Vec<IBig> {
    let mut form = plain_hermite(a);
    let size = form.rows();
    while form.cols() != size
        || form
            .entries()
            .iter()
            .filter(|entry| !entry.is_zero())
            .count()
            > size
    {
        form = plain_hermite(&form.transpose());
    }
    let mut factors = Vec::from_iter((0..size).map(|i| form[(i, i)].clone()));
    for i in 0..size {
        for j in i + 1..size {
            let gcd = IBig::from(dashu_base::Gcd::gcd(&factors[i], &factors[j]));
            factors[j] = &factors[i] / &gcd * &factors[j];
            factors[i] = gcd;
        }
    }
    factors
}

fn is_unimodular(job: &mut Job<'_>, matrix: &Integers) -> bool {
    lattice::determinant(job, matrix).abs().is_one()
}

#[test]
fn hermite_forms_are_those_of_euclid() {
    sample(|job, a| {
        assert_eq!(lattice::hermite(job, a).to_matrix(), plain_hermite(a));
        for modulus in [
            IBig::ONE,
            360.into(),
            i64::MAX.into(),
            IBig::from(6).pow(40),
        ] {
            let stack = identity(a.cols())
                .map(|entry| entry * &modulus)
                .stack(a.clone());
            if a.cols() < 10 {
                assert_eq!(
                    lattice::hermite_modulo(job, a, &modulus).to_matrix(),
                    plain_hermite(&stack)
                );
            }
        }
    });
}

#[test]
fn a_torsion_has_the_factors_of_euclid_and_generators_that_fit_its_coordinates() {
    sample(|job, a| {
        let torsion = lattice::torsion(job, a);
        let factors = plain_factors(a);
        assert_eq!(torsion.rank, factors.len());
        assert_eq!(
            torsion.orders,
            Vec::from_iter(factors.into_iter().filter(|factor| !factor.is_one()))
        );
        let both = a.clone().stack(torsion.generators);
        assert_eq!(lattice::rank(job, &both), torsion.rank);
        let images = times(&both, &torsion.coordinates);
        for (j, order) in torsion.orders.iter().enumerate() {
            assert!(
                (0..both.rows())
                    .all(|i| ((&images[(i, j)] - u8::from(i == a.rows() + j)) % order).is_zero())
            );
        }
    });
}

#[test]
fn kernels_and_saturations_are_primitive_hermite_forms() {
    sample(|job, a| {
        let rank = plain_hermite(a).rows();
        let kernel = lattice::kernel(job, a).to_matrix();
        assert_eq!(times(&kernel, a), Integers::zero(a.rows() - rank, a.cols()));
        let saturation = lattice::saturation(job, a).to_matrix();
        assert_eq!(
            plain_hermite(&saturation.clone().stack(a.clone())),
            saturation
        );
        assert_eq!(saturation.rows(), rank);
        for basis in [kernel, saturation] {
            assert_eq!(plain_hermite(&basis), basis);
            if basis.cols() < 20 {
                let completion = lattice::completion(job, &basis);
                assert!(is_unimodular(job, &basis.stack(completion)));
            }
        }
    });
}

#[test]
fn compressions_combine_into_the_gcd_of_the_minors() {
    sample(|job, a| {
        let factors = plain_factors(a);
        let volume: IBig = factors.iter().product();
        let mut found = Vec::new();
        if !factors.is_empty() {
            found.push((lattice::minors(job, a, &volume, 16, 400), volume.clone()));
        }
        if [a.rows(), a.cols()] == [factors.len(); 2] && factors.len() > 1 {
            let earlier = &volume / factors.last().unwrap();
            found.push((lattice::adjugate_minors(job, a, &volume, &earlier), earlier));
        }
        for (minors, expected) in found {
            let mut sum = IBig::ZERO;
            for (compression, cofactor) in minors.compressions.iter().zip(minors.cofactors) {
                assert_eq!(
                    lattice::determinant(job, &compression.of(&Context::default(), a)),
                    compression.determinant
                );
                sum += cofactor * &compression.determinant;
            }
            assert_eq!(sum, expected);
        }
    });
}

#[test]
fn twice_the_identity_above_the_identity_takes_few_compressions() {
    let a = identity(40).map(|entry| entry * 2).stack(identity(40));
    for seed in 0..10 {
        assert!(
            with_job(seed, |job| lattice::minors(job, &a, &IBig::ONE, 16, 400))
                .compressions
                .len()
                <= 4
        );
    }
}

/// The bits of Hadamard's bound on all minors, by rows or by columns.
fn hadamard_bits(a: &Integers, rank: usize) -> usize {
    let by_rows = |a: &Integers| {
        let mut squares = Vec::from_iter(
            (0..a.rows()).map(|i| a.row(i).iter().map(|entry| entry * entry).sum::<IBig>()),
        );
        squares.sort();
        squares
            .iter()
            .rev()
            .take(rank)
            .product::<IBig>()
            .bit_len()
            .div_ceil(2)
    };
    by_rows(a).min(by_rows(&a.transpose()))
}

fn check_transforms(job: &mut Job<'_>, a: &Integers) -> (usize, usize) {
    let (form, h) = lattice::hermite_transform(job, a);
    assert_eq!(
        times(&h, a),
        form.to_matrix()
            .stack(Integers::zero(a.rows() - form.rank(), a.cols()))
    );
    let (factors, [u, v]) = lattice::smith_transforms(job, a);
    assert!(
        factors
            .windows(2)
            .all(|pair| (&pair[1] % &pair[0]).is_zero())
    );
    let diagonal = Integers::from_fn(a.rows(), a.cols(), |i, j| {
        factors
            .get(i)
            .filter(|_| i == j)
            .cloned()
            .unwrap_or_default()
    });
    assert_eq!(times(&times(&u, a), &v), diagonal);
    let transforms = [h, u, v];
    assert!(
        transforms
            .iter()
            .all(|transform| is_unimodular(job, transform))
    );
    let longest = transforms
        .iter()
        .flat_map(Integers::entries)
        .map(|entry| entry.clone().abs().bit_len())
        .max();
    (longest.unwrap_or(0), hadamard_bits(a, form.rank()))
}

#[test]
fn transforms_are_unimodular_and_give_the_forms() {
    sample(|job, a| {
        check_transforms(job, a);
    });
}

#[test]
fn transforms_have_at_most_three_times_the_bits_of_hadamards_bound() {
    let mut worst = 0f64;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (rows, cols) = match seed {
            0..4 => (60, 80),
            4..8 => (60, 60),
            _ if seed % 4 < 2 => (2 + seed as usize % 19, 2 + seed as usize % 19),
            _ => (rng.usize(2..20), rng.usize(2..26)),
        };
        let size = [3, 99][rng.usize(..2)];
        let inner = rng.usize(1..rows.min(cols));
        let a = if seed % 2 == 0 {
            uniform(rows, cols, size, rng)
        } else {
            times(
                &uniform(rows, inner, size, rng),
                &uniform(inner, cols, 9, rng),
            )
        };
        let (longest, bound) = with_job(seed, |job| check_transforms(job, &a));
        worst = worst.max(longest as f64 / bound.max(1) as f64);
        assert!(
            longest <= 3 * bound.max(1),
            "{longest} bits against {bound}, for seed {seed}"
        );
    }
    println!("at worst {worst:.2} times");
}
