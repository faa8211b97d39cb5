//! Residues as whole words, modulo a prime below 2^60 that is 1 modulo 2^32.
//!
//! They are tight and loose as limbs are. The prime's shape makes a step of Montgomery's reduction
//! one multiplication, so a product with a constant takes five on the 32-bit multiplier.

use bytemuck::{Pod, Zeroable};

use super::{Kernel, Lanes, MAX_WIDTH, Prime, Residues};

const HALF_BITS: u32 = 32;
/// Added to a word, this makes its high half count what a signed low half leaves.
const CARRY: u64 = 1 << (HALF_BITS - 1);
/// Added to a signed word, this makes it positive.
const SIGN: u64 = 1 << 63;

/// Whether residues modulo p can take this form.
pub fn suits_words(p: u64) -> bool {
    p >> 60 == 0 && (p - 1).trailing_zeros() >= HALF_BITS
}

/// A constant times 2^32 and times 2^64, centred on zero, each as two signed halves.
pub(super) fn weights(value: u64, p: u64) -> [u64; 2] {
    [HALF_BITS, 2 * HALF_BITS].map(|bits| {
        let weight = ((u128::from(value) << bits) % u128::from(p)) as u64;
        let centred = if weight > p / 2 {
            weight.wrapping_sub(p)
        } else {
            weight
        };
        centred.wrapping_add((centred & CARRY) << 1)
    })
}

/// Runs a kernel on residues of this form.
pub(super) struct InWords<K>(pub K);

impl<K: Kernel> Kernel for InWords<K> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        self.0.run::<Words<L>>();
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct Words<L>(L);

impl<L: Lanes> Residues for Words<L> {
    /// Only reduced words come in.
    #[inline(always)]
    fn wide_to_residue(self, _: &Prime) -> Self {
        self
    }

    /// Products in halves take reduced words.
    #[inline(always)]
    fn to_factor(self, prime: &Prime) -> Self {
        self.tighten(prime).to_word(prime)
    }

    /// The halves of x weigh in with at most 2^31 and 2^30, so the sum over 2^32 is within 3p/8 of
    /// zero. The reduction moves it by at most p/2.
    #[inline(always)]
    fn times_each(self, [w0, w1]: [Self; 2], prime: &Prime) -> Self {
        let x0 = self;
        let x1 = self.high_half();
        let low = Self::splat(SIGN).add_signed(x0, w0).add_signed(x1, w1);
        let high = Self::splat(prime.p - CARRY)
            .add_signed(x0, w0.shift_right(HALF_BITS))
            .add_signed(x1, w1.shift_right(HALF_BITS));
        montgomery_step(low, high, prime)
    }

    /// For tight factors. Only the first half of the sum is used, and it stays tight.
    #[inline(always)]
    fn add_reduced_product([sum, unused]: [Self; 2], a: Self, b: Self, prime: &Prime) -> [Self; 2] {
        let a1 = a.high_half();
        let b1 = b.high_half();
        let low = Self::splat(SIGN).add_signed(a, b);
        let middle = Self::splat(SIGN - CARRY)
            .add_signed(a, b1)
            .add_signed(a1, b);
        let high = Self::splat(prime.p - CARRY).add_signed(a1, b1);
        let product = montgomery_step(montgomery_step(low, middle, prime), high, prime);
        [sum.plus(product).tighten(prime), unused]
    }

    #[inline(always)]
    fn finish_scaled([sum, _]: [Self; 2], prime: &Prime) -> Self {
        sum.times(prime.sum_scale, prime)
    }
}

impl<L: Lanes> Words<L> {
    #[inline(always)]
    fn high_half(self) -> Self {
        self.add(Self::splat(CARRY)).shift_right(HALF_BITS)
    }
}

/// high + low / 2^32 modulo p. `low` is raised by [`SIGN`], and `high` is lowered by what that
/// carries.
#[inline(always)]
fn montgomery_step<L: Lanes>(low: Words<L>, high: Words<L>, prime: &Prime) -> Words<L> {
    high.add(low.high_half())
        .add_signed(low, Words::splat((prime.p >> HALF_BITS).wrapping_neg()))
}

/// Passes operations on vectors through to the instruction set.
macro_rules! forward {
    ($($name:ident($($vector:ident),*)),*) => {$(
        #[inline(always)]
        fn $name(self, $($vector: Self),*) -> Self {
            Self(self.0.$name($($vector.0),*))
        }
    )*};
}

impl<L: Lanes> Lanes for Words<L> {
    const WIDTH: usize = L::WIDTH;

    forward!(
        add(other),
        sub(other),
        and(other),
        sub_mod(other, modulus),
        reduce_once(bound)
    );
    forward!(
        add_low(a, b),
        add_high(a, b),
        add_short_pairs(a, b),
        add_signed(a, b)
    );

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(L::splat(word))
    }

    #[inline(always)]
    fn splat_pair(pair: u32) -> Self {
        Self(L::splat_pair(pair))
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        Self(L::load(words))
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        self.0.store(words);
    }

    #[inline(always)]
    fn transpose(block: &mut [Self; MAX_WIDTH]) {
        L::transpose(bytemuck::cast_mut(block));
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(self.0.shift_right(bits))
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(self.0.shift_left(bits))
    }

    #[inline(always)]
    fn prefetch_next_line(words: &[u64]) {
        L::prefetch_next_line(words);
    }
}

#[cfg(test)]
mod tests {
    use polycert_verifier::field::{Field, PrimeField};

    use super::*;
    use crate::simd::{Form, Isa, Twiddle};
    use crate::tests::WORD_PRIMES;

    struct Times<'a>(&'a mut u64, Twiddle, Prime);

    impl Kernel for Times<'_> {
        fn run<L: Residues>(self) {
            L::splat(*self.0)
                .times(self.1, &self.2)
                .store(std::slice::from_mut(self.0));
        }
    }

    #[test]
    fn the_largest_halves_leave_a_tight_product_on_every_path() {
        for (isa, p) in Isa::available()
            .into_iter()
            .flat_map(|isa| WORD_PRIMES.map(|p| (isa, p)))
        {
            let field = PrimeField::new(p).unwrap();
            let top = (p / 2) >> 32 << 32;
            let step = field.invert(1 << 32);
            let weights = [0, 1, p / 2, top - CARRY, top - CARRY - 1]
                .into_iter()
                .flat_map(|w| [w, field.neg(w)]);
            let constants =
                weights.flat_map(|w| [field.mul(w, step), field.mul(field.mul(w, step), step)]);
            let loose = [
                0,
                CARRY,
                CARRY - 1,
                4 * p - 1,
                4 * p - 4 - CARRY,
                4 * p - 5 - CARRY,
            ];
            for (w, x) in constants.flat_map(|w| loose.map(|x| (w, x))) {
                let mut product = x;
                isa.run_in(
                    Form::Words,
                    Times(
                        &mut product,
                        Twiddle::new(Form::Words, w, p),
                        Prime::new(&field, 0),
                    ),
                );
                assert!(product < 2 * p);
                assert_eq!(product % p, field.mul(x % p, w));
            }
        }
    }

    struct AddProduct<'a>(&'a mut u64, [u64; 2], Prime);

    impl Kernel for AddProduct<'_> {
        fn run<L: Residues>(self) {
            let [sum, a, b] = [*self.0, self.1[0], self.1[1]].map(L::splat);
            L::add_reduced_product([sum; 2], a, b, &self.2)[0].store(std::slice::from_mut(self.0));
        }
    }

    #[test]
    fn the_largest_halves_leave_a_tight_sum_on_every_path() {
        for (isa, p) in Isa::available()
            .into_iter()
            .flat_map(|isa| WORD_PRIMES.map(|p| (isa, p)))
        {
            let field = PrimeField::new(p).unwrap();
            let tight = [
                0,
                1,
                CARRY,
                CARRY - 1,
                p,
                2 * p - 1,
                2 * p - 2 - CARRY,
                2 * p - 3 - CARRY,
            ];
            for [a, b] in tight.into_iter().flat_map(|a| tight.map(|b| [a, b])) {
                let mut sum = 2 * p - 1;
                isa.run_in(
                    Form::Words,
                    AddProduct(&mut sum, [a, b], Prime::new(&field, 0)),
                );
                assert!(sum < 2 * p);
                assert_eq!(field.reduce_pair((sum + 1) % p, 0), field.mul(a % p, b % p));
            }
        }
    }
}
