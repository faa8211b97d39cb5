//! The prover's thresholds between two ways to one proof. The algebra has its own.

use polycert_algebra::lattice::IBig;
use polycert_core::field::Coefficient;
use polycert_core::matrix::StoredMatrix;

/// From this dimension on, a Krylov sequence over GF(3) stays packed.
pub const TERNARY_DIMENSION: usize = 128;

/// Whether a binary matrix of this side and length is applied over the challenge field, and not by
/// coordinates. A carry-less product costs about 700 products of coordinates, and moving a
/// coordinate through a step about 256.
pub fn suits_carryless_steps(side: usize, len: usize, extension_degree: usize) -> bool {
    len.min(extension_degree) * extension_degree * (side + extension_degree + 256) > 700 * side
}

/// Up to this degree of the challenge field, a row is projected and evaluated by coordinates.
pub const FEW_COORDINATES: usize = 12;

/// Up to this many cyclic generators are found in less time than a Smith form takes.
pub const QUICK_GENERATORS: usize = 32;

/// Fewer rows of an approximant basis than this are not worth a product of their own.
pub const LEAST_ROWS: usize = 32;

/// About the bits of an element of the challenge field.
pub const CHALLENGE_BITS: usize = 96;

/// Whether a determinant's proof eliminates A(alpha) over a challenge field of this degree. That
/// takes degree^2 * side^3 / 3 products, and the Krylov sequence that it spares 2 * degree * side^3.
pub fn suits_elimination_at_a_point(side: usize, extension_degree: usize) -> bool {
    side >= 64 && extension_degree <= 6
}

/// Whether a characteristic polynomial is proved by so many chains, which take two rows each to
/// send. Over a small field any other proof takes far longer.
pub fn suits_presentation(side: usize, chains: usize, element_bits: usize) -> bool {
    chains <= side.div_ceil(48) || element_bits < 16
}

/// Whether a minimal polynomial of this degree is proved without the other invariant factors. That
/// takes a chain for each coordinate of the challenge field.
pub fn suits_annihilation(side: usize, degree: usize, element_bits: usize) -> bool {
    degree < side && degree * CHALLENGE_BITS.div_ceil(element_bits) <= 2 * side
}

/// Whether a constant matrix has so few entries that its pivots are worth looking for, or is too large
/// for anything else. A small one is left in the form that it came in.
pub fn suits_pivots<E: Coefficient>(matrix: &StoredMatrix<E>) -> bool {
    let has_few_entries = || matrix.nonzero_count() <= 12 * (matrix.rows() + matrix.cols());
    let is_worth_it = || match matrix.is_sparse() {
        true => matrix.area() > 1 << 24 || has_few_entries(),
        false => {
            matrix.rows().min(matrix.cols()) >= 64 && has_few_entries() && matrix.is_mostly_zero()
        }
    };
    matrix.is_constant() && is_worth_it()
}

/// Whether a characteristic polynomial is found block by block, by the sizes of the whole and of the
/// largest. The dense code knows more ways with one block.
pub fn suits_blocks(side: usize, largest: usize) -> bool {
    8 * largest <= 7 * side || side > 4096
}

/// Whether the last invariant factor over ZZ is so long that its column of M would outweigh a second
/// determinant.
pub fn suits_short_smith_proof(last: &IBig) -> bool {
    last.as_sign_words().1.len() > 8
}
