//! Residues modulo an odd prime below 2^50, in the form that each instruction set multiplies best.
//!
//! A residue is *tight* or *loose*. In limbs that means below 2p or below 4p. In doubles it means
//! at most 5p/8 or 4p from zero. The methods here are for limbs, and `avx2/doubles.rs` replaces
//! them all. `words.rs` has a form for some larger primes.

use polycert_verifier::field::{Field, PrimeField};

use super::{Factor, LIMB, Lanes, MAX_WIDTH, words};

/// How a vector holds residues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Limbs,
    Doubles,
    Words,
}

impl Form {
    /// What a sum of products at a point comes out divided by.
    pub fn sum_scale(self, field: &PrimeField) -> u64 {
        match self {
            Self::Limbs => field.mul(field.integer(1 << 52), field.integer(1 << 52)),
            Self::Doubles => 1,
            Self::Words => field.neg(field.mul(field.integer(1 << 45), field.integer(1 << 45))),
        }
    }
}

/// A constant to multiply residues by, with its ratio to the prime.
#[derive(Clone, Copy, Debug, Default)]
pub struct Twiddle([u64; 2]);

impl Twiddle {
    pub fn new(form: Form, value: u64, p: u64) -> Self {
        match form {
            Form::Limbs => {
                let Factor { value, quotient } = Factor::new(value, p);
                Self([value, quotient])
            }
            Form::Doubles => {
                let centred = value as f64 - if value > p / 2 { p as f64 } else { 0.0 };
                Self([centred, centred / p as f64].map(f64::to_bits))
            }
            Form::Words => Self(words::weights(value, p)),
        }
    }

    /// Constants side by side, one for each lane.
    #[inline(always)]
    pub fn spread<L: Lanes>(twiddles: &[Self]) -> [L; 2] {
        let mut words = [[0; MAX_WIDTH]; 2];
        for (lane, twiddle) in twiddles[..L::WIDTH].iter().enumerate() {
            [words[0][lane], words[1][lane]] = twiddle.0;
        }
        [L::load(&words[0]), L::load(&words[1])]
    }
}

/// A prime, with the constants that its forms need.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(
    not(target_arch = "x86_64"),
    expect(dead_code, reason = "only AVX2 works in doubles")
)]
pub struct Prime {
    pub(super) p: u64,
    /// 1 / p modulo 2^52.
    inverse: u64,
    /// 2^104, for limbs. For words, what takes a sum over 2^64 to one over [`Form::sum_scale`].
    pub(super) sum_scale: Twiddle,
    /// p and 1 / p.
    pub(super) doubles: [f64; 2],
    /// 2^51 and 2^102, for doubles.
    pub(super) digit_weights: [Twiddle; 2],
}

impl Prime {
    /// `inverse` is 1 / p modulo 2^64.
    pub fn new(field: &PrimeField, inverse: u64) -> Self {
        let p = field.modulus();
        let digit = field.integer(1 << 51);
        if p >> 50 != 0 {
            let step = field.mul(field.integer(1 << 32), field.integer(1 << 32));
            let scale = field.mul(step, field.invert(Form::Words.sum_scale(field)));
            return Self {
                p,
                sum_scale: Twiddle::new(Form::Words, scale, p),
                ..Self::default()
            };
        }
        Self {
            p,
            inverse: inverse & LIMB,
            sum_scale: Twiddle::new(Form::Limbs, Form::Limbs.sum_scale(field), p),
            doubles: [p as f64, 1.0 / p as f64],
            digit_weights: [digit, field.mul(digit, digit)]
                .map(|weight| Twiddle::new(Form::Doubles, weight, p)),
        }
    }
}

/// A vector of residues.
pub trait Residues: Lanes {
    /// Whether a sum of two tight residues may go into another sum, and then be multiplied.
    const HAS_HEADROOM: bool = false;

    /// A loose residue, from a word below 2^50. One below p may be a factor in a sum of products.
    #[inline(always)]
    fn narrow_to_residue(self) -> Self {
        self
    }

    /// A loose residue from any word, for a prime above 2^50 - 2^36.
    #[inline(always)]
    fn wide_to_residue(self, prime: &Prime) -> Self {
        self.and(Self::splat((1 << 50) - 1))
            .add_low(self.shift_right(50), Self::splat((1 << 50) - prime.p))
    }

    /// The word below p, from a tight residue.
    #[inline(always)]
    fn to_word(self, prime: &Prime) -> Self {
        self.reduce_once(Self::splat(prime.p))
    }

    /// From loose to tight.
    #[inline(always)]
    fn tighten(self, prime: &Prime) -> Self {
        self.reduce_once(Self::splat(2 * prime.p))
    }

    /// From loose to what a sum of products takes.
    #[inline(always)]
    fn to_factor(self, prime: &Prime) -> Self {
        self.tighten(prime)
    }

    /// The loose sum of two tight residues.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.add(other)
    }

    /// Their loose difference.
    #[inline(always)]
    fn minus(self, other: Self, prime: &Prime) -> Self {
        self.add(Self::splat(2 * prime.p)).sub(other)
    }

    /// The tight product of a loose residue and a constant.
    #[inline(always)]
    fn times(self, Twiddle([value, ratio]): Twiddle, prime: &Prime) -> Self {
        self.times_each([Self::splat(value), Self::splat(ratio)], prime)
    }

    /// The same with a constant for each lane, from [`Twiddle::spread`].
    #[inline(always)]
    fn times_each(self, [values, quotients]: [Self; 2], prime: &Prime) -> Self {
        let zero = Self::splat(0);
        let multiple = zero.add_high(self, quotients);
        zero.add_low(self, values)
            .add_low(multiple, Self::splat((1 << 52) - prime.p))
            .and(Self::splat(LIMB))
    }

    /// What a sum starts from, to stand for zero once it has taken this many products.
    #[inline(always)]
    fn empty_sum(_terms: usize) -> [Self; 2] {
        [Self::splat(0); 2]
    }

    /// Adds a * b to a sum, where each factor is at most a sum of two residues that `tighten` gave.
    /// The halves of a sum are signed words, so sums are added and subtracted half by half.
    #[inline(always)]
    fn add_product([low, high]: [Self; 2], a: Self, b: Self) -> [Self; 2] {
        [low.add_low(a, b), high.add_high(a, b)]
    }

    /// The same for tight factors, in a form whose sums may have to be reduced as they go.
    #[inline(always)]
    fn add_reduced_product(sum: [Self; 2], a: Self, b: Self, _: &Prime) -> [Self; 2] {
        Self::add_product(sum, a, b)
    }

    /// A tight residue: a sum of up to 256 products, over [`Form::sum_scale`].
    #[inline(always)]
    fn finish_scaled([low, high]: [Self; 2], prime: &Prime) -> Self {
        let zero = Self::splat(0);
        let p = Self::splat(prime.p);
        // A loan from the high half makes the low one positive. Two of Montgomery's steps follow.
        let mut low = low.add(Self::splat(1 << 61));
        let mut high = high.sub(Self::splat(1 << 9));
        for _ in 0..2 {
            let multiple = zero.add_low(low, Self::splat(prime.inverse));
            low = high
                .add(low.shift_right(52))
                .add(p)
                .sub(zero.add_high(multiple, p));
            high = zero;
        }
        low
    }

    /// The same without the scale.
    #[inline(always)]
    fn finish(sum: [Self; 2], prime: &Prime) -> Self {
        Self::finish_scaled(sum, prime).times(prime.sum_scale, prime)
    }
}
