//! One suite of axioms for every kind of field, and each shortcut against big integers.

use fastrand::Rng;
use num_bigint::BigUint;

use super::prime::{ProductSum, accumulate_by_halves};
use super::quotient::is_irreducible;
use super::*;
use crate::poly::Poly;

const WORD_PRIMES: [u64; 8] = [
    2,
    3,
    65521,
    (1 << 28) - 57,
    (1 << 32) + 15,
    (1 << 60) - 93,
    (1 << 63) + 29,
    u64::MAX - 58,
];

fn word(p: u64) -> PrimeField {
    PrimeField::new(p).unwrap()
}

fn below_power(bits: u32, less: u32) -> BigUint {
    (BigUint::from(1u8) << bits) - less
}

fn big_primes() -> [WideField; 4] {
    [
        below_power(64, 0) + 13u8,
        below_power(128, 159),
        below_power(255, 19),
        below_power(521, 1),
    ]
    .map(|p| WideField::prime(&p).unwrap())
}

/// Random elements, after 0, 1 and many copies of -1.
fn samples<K: Field>(field: &K, count: usize) -> Vec<K::Elem> {
    let mut rng = Rng::with_seed(1);
    let special = [K::Elem::ZERO, K::Elem::ONE]
        .into_iter()
        .chain(vec![field.neg(K::Elem::ONE); count / 2]);
    special
        .chain(std::iter::repeat_with(|| field.random(&mut || rng.u64(..))))
        .take(count)
        .collect()
}

fn check_axioms<K: Field>(field: &K) {
    let elements = samples(field, 24);
    for &[a, b, c] in elements.as_chunks().0 {
        assert!(
            [field.add(a, b), field.sub(a, b), field.mul(a, b)]
                .iter()
                .all(|x| field.contains(x))
        );
        assert_eq!(field.sub(field.add(a, b), b), a);
        assert_eq!(field.mul(a, field.mul(b, c)), field.mul(field.mul(c, a), b));
        assert_eq!(field.mul(a, field.add(b, c)), field.dot(&[a, a], &[b, c]));
        assert_eq!(
            field.mul(a, field.invert(a)),
            field.integer((!a.is_zero()).into())
        );
    }
    assert_eq!(field.pow(elements[23], &field.order()), elements[23]);
}

fn check_against_integers<K: Field>(field: &K) {
    check_axioms(field);
    let elements = samples(field, 1200);
    for (a, b) in [
        (&elements[..600], &elements[..600]),
        (&elements[..], &elements[590..]),
        (&elements[700..701], &elements[701..]),
    ] {
        let sum: BigUint = a
            .iter()
            .zip(b)
            .map(|(x, y)| x.to_integer() * y.to_integer())
            .sum();
        assert_eq!(field.dot(a, b).to_integer(), sum % field.order());
    }
    assert_eq!(
        field.integer(u64::MAX).to_integer(),
        u64::MAX % field.order()
    );
}

#[test]
fn prime_fields_agree_with_big_integers() {
    WORD_PRIMES
        .map(word)
        .iter()
        .for_each(check_against_integers);
    big_primes().iter().for_each(check_against_integers);
}

#[test]
fn extensions_are_fields() {
    for (p, degree) in [
        (2, 1),
        (2, 63),
        (2, 64),
        (2, 65),
        (2, 150),
        (3, 1),
        (3, 47),
        (65521, 6),
        (u64::MAX - 58, 3),
    ] {
        check_axioms(&*ChallengeField::new(&word(p), degree).unwrap());
    }
    check_axioms(&*ChallengeField::new(&big_primes()[2], 2).unwrap());
    check_axioms(&*ChallengeField::new(&word(2).quotient(&[1, 1, 1]), 9).unwrap());
}

#[test]
fn products_in_extensions_match_long_division() {
    // The two large primes lie on either side of the bound for unreduced sums.
    for (p, degree) in [
        (3, 1),
        (3, 320),
        (65521, 6),
        ((1 << 24) - 3, 26),
        ((1 << 24) + 43, 25),
    ] {
        let (base, bits) = (word(p), word(p).bits());
        let modulus: Poly<u64> = vec![1; degree + 1].into_iter().collect();
        let ring = base.quotient(&modulus);
        let mut elements = samples(&ring, 20);
        elements[..6].fill(Wide::from_digits(vec![p - 1; degree], bits));
        let poly = |a: &Wide| (0..degree).map(|i| a.digit(i, bits)).collect::<Poly<u64>>();
        for terms in (1..=6).flat_map(|len| [&elements[..len], &elements[20 - len..]]) {
            let product = |(x, y)| poly(x).mul(&base, &poly(y));
            let sum = terms
                .iter()
                .zip(terms.iter().rev())
                .map(product)
                .fold(Poly::ZERO, |sum, term| sum.add(&base, &term));
            let reversed: Vec<Wide> = terms.iter().rev().copied().collect();
            assert_eq!(
                poly(&ring.dot(terms, &reversed)),
                sum.div_rem(&base, &modulus).1
            );
        }
    }
}

#[test]
fn the_dot_product_for_webassembly_agrees_with_the_native_one() {
    for field in WORD_PRIMES.map(word) {
        let (elements, mut sum) = (samples(&field, 1024), ProductSum::default());
        elements
            .chunks(256)
            .for_each(|run| accumulate_by_halves(&mut sum, run.len(), |i| (run[i], run[i])));
        assert_eq!(field.reduce(sum), field.dot(&elements, &elements));
    }
}

#[test]
fn composites_that_fool_weaker_tests_are_rejected() {
    let by_trial = |n: u64| n > 1 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    assert!((0..5000).all(|n| PrimeField::new(n).is_some() == by_trial(n)));
    assert!(
        [3_215_031_751, 3_825_123_056_546_413_051, u64::MAX]
            .into_iter()
            .all(|n| PrimeField::new(n).is_none())
    );
    // The first passes Miller-Rabin to every base up to 37, and 2^67 - 1 to base 2.
    for n in [
        318_665_857_834_031_151_167_461u128.into(),
        below_power(67, 1),
        below_power(61, 1).pow(2),
    ] {
        assert!(FieldSpec::prime(&n).is_err());
    }
}

#[test]
fn irreducible_polynomials_come_in_the_numbers_that_gauss_counted() {
    for (p, degree, expected) in [(2u64, 8, 30), (2, 9, 56), (3, 6, 116), (5, 3, 40)] {
        let candidate = |index: u64| {
            (0..degree)
                .map(|i| index / p.pow(i) % p)
                .chain([1])
                .collect::<Vec<_>>()
        };
        assert_eq!(
            (0..p.pow(degree))
                .filter(|&index| is_irreducible(&word(p), &candidate(index)))
                .count(),
            expected
        );
    }
}

#[test]
fn default_moduli_are_conway_polynomials() {
    let modulus =
        |p, degree| FieldSpec::extension(word(p), degree, None).map(|spec| spec.modulus().cloned());
    assert_eq!(
        modulus(2, 8),
        Ok(Some(Poly::new(vec![1, 0, 1, 1, 1, 0, 0, 0, 1])))
    );
    assert_eq!(modulus(3, 4), Ok(Some(Poly::new(vec![2, 0, 0, 2, 1]))));
    assert_eq!(modulus(7, 2), Ok(Some(Poly::new(vec![3, 6, 1]))));
    assert!(
        modulus(2, 17)
            .unwrap_err()
            .to_string()
            .contains("needs a modulus")
    );
}

#[test]
fn sampling_is_uniform() {
    let (field, mut words, mut counts) = (word(5), 0.., [0; 5]);
    (0..500).for_each(|_| counts[field.random(&mut || words.next().unwrap()) as usize] += 1);
    assert_eq!(counts, [100; 5]);
}

/// Compares products modulo a random monic polynomial, whose terms each appear with this chance.
fn check_against_long_division<K: Field>(base: &K, degree: usize, chance: f64, rng: &mut Rng) {
    let mut term = |_| {
        if rng.f64() < chance {
            base.random(&mut || rng.u64(..))
        } else {
            K::Elem::ZERO
        }
    };
    let modulus: Poly<_> = (0..degree).map(&mut term).chain([K::Elem::ONE]).collect();
    let ring = base.quotient(&modulus);
    let packing = base.packing(degree).unwrap();
    let unpack = |a: &Wide| {
        (0..degree)
            .map(|i| packing.coordinate(a, i))
            .collect::<Poly<K::Elem>>()
    };
    for &[a, b] in samples(&ring, 20).as_chunks().0 {
        let remainder = unpack(&a).mul(base, &unpack(&b)).div_rem(base, &modulus).1;
        assert_eq!(
            ring.mul(a, b),
            packing.pack(remainder.iter().copied()),
            "degree {degree}"
        );
    }
}

#[test]
fn sparse_and_dense_moduli_reduce_as_long_division_does() {
    let rng = &mut Rng::with_seed(2);
    for degree in [1, 2, 7, 33, 63, 64, 65, 128, 130, 521, 640] {
        for chance in [0.02, 0.2, 1.0] {
            check_against_long_division(&word(2), degree, chance, rng);
        }
    }
    for degree in [1, 2, 9] {
        check_against_long_division(&word(3).quotient(&[1, 0, 1]), degree, 1.0, rng);
        check_against_long_division(&big_primes()[0], degree, 1.0, rng);
    }
}

#[test]
fn tables_agree_with_the_arithmetic_that_they_replace() {
    for (p, degree) in [(2, 2), (2, 8), (2, 12), (3, 2), (3, 6), (5, 4), (61, 2)] {
        let spec = FieldSpec::extension(word(p), degree, None).unwrap();
        let AnyField::Word(WordField::Extension(short)) = spec.field() else {
            unreachable!()
        };
        let tabulated = short.wide();
        let plain = word(p).quotient(spec.modulus().unwrap());
        let elements = samples(&plain, 3000);
        for (start, len) in [(0, 3000), (0, 0), (1, 1), (1490, 30), (2000, 1)] {
            let (a, b) = (&elements[start..][..len], &elements[3000 - len..]);
            assert_eq!(tabulated.dot(a, b), plain.dot(a, b));
        }
        check_axioms(tabulated);
    }
}

#[test]
fn a_short_field_agrees_with_its_wide_one() {
    for (p, degree) in [
        (2, 8),
        (2, 13),
        (2, 64),
        (3, 5),
        (3, 32),
        (5, 21),
        (65521, 4),
    ] {
        let challenges = ChallengeField::new(&word(p), degree).unwrap();
        let wide = (*challenges).clone().tabulated(word(p));
        let short = ShortField::new(word(p), &wide).unwrap();
        let elements = samples(&wide, 200);
        let narrow = Vec::from_iter(elements.iter().map(u64::narrowed));
        for (pair, words) in elements.windows(2).zip(narrow.windows(2)) {
            assert_eq!(
                short.add(words[0], words[1]).widened(),
                wide.add(pair[0], pair[1])
            );
            assert_eq!(
                short.sub(words[0], words[1]).widened(),
                wide.sub(pair[0], pair[1])
            );
            assert_eq!(
                short.mul(words[0], words[1]).widened(),
                wide.mul(pair[0], pair[1])
            );
        }
        assert_eq!(
            short.dot(&narrow, &narrow[7..]).widened(),
            wide.dot(&elements, &elements[7..])
        );
        assert_eq!(short.contains(&low_mask(short.bits())), p == 2);
        check_axioms(&short);
    }
    assert!(ShortField::new(word(2), &ChallengeField::new(&word(2), 65).unwrap()).is_none());
}

#[test]
fn coordinates_too_wide_to_lie_side_by_side_are_packed_in_their_radix() {
    for (p, degree) in [(3, 161), (5, 120), (257, 36)] {
        let base = (*ChallengeField::new(&word(p), degree).unwrap()).clone();
        assert!(2 * base.bits() > Wide::BITS);
        let field = ChallengeField::new(&base, 2).unwrap();
        assert!(field.bits() <= Wide::BITS);
        for &[a, b] in samples(&base, 8).as_chunks().0 {
            assert_eq!(
                [0, 1].map(|i| field.coordinate(&field.pack([a, b]), i)),
                [a, b]
            );
            assert_eq!(
                field.mul(field.embed(a), field.embed(b)),
                field.embed(base.mul(a, b))
            );
        }
        assert!(!field.contains(&Wide::from_integer(&base.order())));
        check_against_long_division(&base, 2, 1.0, &mut Rng::with_seed(3));
    }
}

#[test]
fn lehmers_steps_give_euclids_divisor() {
    let rng = &mut Rng::with_seed(5);
    let mut random = |most: usize| {
        BigUint::from_bytes_le(
            &(0..rng.usize(..most))
                .map(|_| rng.u8(..))
                .collect::<Vec<_>>(),
        )
    };
    for _ in 0..500 {
        let common = random(20);
        let (a, b) = (random(60) * &common, random(60) * &common);
        let (mut plain, mut rest) = (a.clone(), b.clone());
        while rest.bits() > 0 {
            (plain, rest) = (rest.clone(), plain % rest);
        }
        assert_eq!(euclid::gcd(&a, &b), plain);
    }
}

#[test]
fn a_long_product_agrees_with_the_schoolbook_one() {
    let over_word = |p, degree| ChallengeField::new(&word(p), degree).unwrap();
    let extensions = [
        over_word(2, 70),
        over_word(3, 41),
        over_word(65521, 5),
        over_word(u64::MAX - 58, 2),
    ];
    let mut fields: Vec<WideField> = extensions
        .iter()
        .map(|field| WideField::clone(field))
        .collect();
    fields.extend(big_primes());
    for base in [WideField::clone(&over_word(3, 2)), big_primes()[0].clone()] {
        fields.push(WideField::clone(&ChallengeField::new(&base, 3).unwrap()));
    }
    for field in fields {
        for (long, short) in [(1, 1), (9, 5), (33, 17), (20, 3)] {
            let (a, b) = (
                samples(&field, long),
                samples(&field, short + 3).split_off(3),
            );
            let expected = Poly::new(a.clone()).mul(&field, &Poly::new(b.clone()));
            for wanted in [0..long + short - 1, short - 1..long] {
                let never = crate::deadline::Deadline::never();
                let found = convolution::product(&field, [&a, &b], wanted.clone(), &never);
                assert_eq!(
                    found,
                    wanted
                        .map(|power| expected.coefficient(power))
                        .collect::<Vec<_>>()
                );
            }
        }
    }
}
