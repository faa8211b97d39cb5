//! The prover's thresholds between two ways to one proof. The algebra has its own.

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
