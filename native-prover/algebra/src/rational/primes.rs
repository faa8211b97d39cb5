//! The primes that a lift runs over.

use polycert_verifier::field::PrimeField;

/// Each has roots of unity of this order, so its products need no other prime.
const TWO_ADICITY: u32 = 20;

/// Distinct primes just below 2^50. They are random, so that no input can be made of them.
pub fn random_primes(seed: u64) -> impl Iterator<Item = PrimeField> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut taken = std::collections::HashSet::new();
    let candidates =
        std::iter::repeat_with(move || rng.u64(3 << 48..4 << 48) >> TWO_ADICITY << TWO_ADICITY | 1);
    candidates
        .filter_map(PrimeField::new)
        .filter(move |field| taken.insert(field.modulus()))
}
