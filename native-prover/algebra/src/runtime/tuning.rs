//! Every threshold between two algorithms. None of them affects a result.

use std::time::Duration;

/// Less work than this is not worth handing to another thread.
pub const CYCLES_PER_TASK: usize = 8_000;

/// A step is cut into at most so many tasks a thread. The others wait for its last one.
pub const TASKS_PER_THREAD: usize = 16;

/// For so long after its last task, a thread does not offer its core to others.
pub const SPINNING: Duration = Duration::from_micros(30);

/// For so long after its last task, a thread watches for the next without a pause.
pub const WAKEFULNESS: Duration = Duration::from_millis(2);

/// An idle thread looks for a task at least this often.
pub const LONGEST_NAP: Duration = Duration::from_millis(20);

/// The rows of a constant product go to threads in multiples of this, which every kernel's tile
/// divides.
pub const SHARED_ROWS: usize = 24;

/// So many rows of a constant product stay in the second-level cache.
pub const CACHED_ROWS: usize = 252;

/// Up to this many coefficient products, a matrix product is done by the definition.
pub const SCHOOLBOOK_PRODUCTS: usize = 600;

/// What transforming one coefficient costs, in pointwise products.
pub const TRANSFORM_COST: f64 = 120.0;

/// What starting a product costs, in pointwise products.
pub const PRODUCT_OVERHEAD: f64 = 40_000.0;

/// A factor this many times longer than the other is cut into pieces.
pub const IMBALANCE: usize = 4;

/// Whether a product of this shape, with entries of these lengths, runs its lanes along each entry.
pub fn is_thin([rows, depth, cols]: [usize; 3], [a_len, b_len]: [usize; 2]) -> bool {
    let (short, long) = (a_len.min(b_len), a_len.max(b_len));
    let fills_lanes = rows.max(cols) >= 8 && depth >= 8 || rows.min(cols) >= 8;
    !fills_lanes
        && depth <= 256
        && rows * depth * cols <= 1024
        && short >= 16
        && long <= 8 * IMBALANCE * short
}

/// From this dimension on, constant matrices over a wide field are multiplied over its base.
pub const LOWERING_DIMENSION: usize = 12;

/// Up to this size of its tables, a product runs modulo several primes at once.
pub const SIDE_BY_SIDE_WORDS: usize = 1 << 19;

/// Whether a prime above 2^50 that has the roots is its own transform prime on so many lanes. Eight
/// come with IFMA.
pub fn allows_words(lanes: usize) -> bool {
    lanes < 8
}

/// From this dimension on, pointwise products use Winograd's pairing.
pub const PAIRING_DIMENSION: usize = 16;

/// A transform of up to this many vectors stays in the first-level cache.
pub const TRANSFORM_BLOCK: usize = 256;

/// An elimination that needs no higher order than this takes it in one round.
pub const SINGLE_ROUND_ORDER: usize = 12;

/// A divisor is reduced first if that takes no higher order than this.
pub const FEW_ORDERS: usize = 9;

/// The order up to which an approximant basis with this many rows is built one order at a time.
pub fn iterative_order(rows: usize, element_bits: usize, element_words: usize) -> usize {
    match (element_words, element_bits) {
        (1, 27..) if rows == 2 => 128,
        (1, ..=26) => (512 / rows.max(1)).clamp(24, 256),
        (1, _) => (512 / rows.max(1)).clamp(16, 256),
        _ => (64 / rows.max(1)).clamp(2, 16),
    }
}

/// The steps of such a basis go to other threads in at most so many batches.
pub const MOST_BATCHES: usize = 8;

/// So many rows of this many vectors are eliminated one by one.
pub fn few_rows(vectors: usize) -> usize {
    if vectors <= 4 { 8 } else { 4 }
}

/// About how many terms of a large constant product take one cycle.
pub fn dense_products_per_cycle(p: u64, lanes: usize) -> usize {
    let in_eight_lanes = match p.ilog2() {
        ..3 => 48,
        3..12 => 24,
        12..16 => 12,
        16..26 => 6,
        _ => 2,
    };
    (in_eight_lanes * lanes / 8).max(1)
}

/// From this dimension on, a Krylov sequence over GF(3) stays packed.
pub const TERNARY_DIMENSION: usize = 128;

/// From this dimension on, the determinant of a matrix of degree 1 comes from a Krylov basis.
pub const PENCIL_DIMENSION: usize = 48;

/// Over GF(2), entries whose lengths multiply to this much are packed into words.
pub const PACKING_LENGTHS: usize = 16;

/// From this many words an entry on, a packed product of this inner dimension uses Karatsuba's
/// method.
pub fn karatsuba_planes(depth: usize) -> usize {
    (96 / depth).clamp(2, 32)
}

/// From this many rows on, a constant product over GF(2^k) with k up to 8 tabulates multiples of
/// rows.
pub const BYTE_TABLE_ROWS: usize = 3;

/// The rows that are taken at a time from a matrix with many more of them than columns.
pub fn tall_block(cols: usize) -> usize {
    2 * cols + 8
}

/// The most points at which matrices with this least side are evaluated in a small field itself.
pub fn most_vandermonde_points(side: usize, lanes: usize) -> usize {
    match (lanes, side) {
        (4, 32..) => side.min(160),
        (8, 128..) => (side / 2).min(100),
        _ => 0,
    }
}

/// The same for a prime from 2^50 to 2^60, where transforms would take three primes.
pub fn most_points_in_halves(side: usize, lanes: usize) -> usize {
    if lanes == 4 && side >= 64 {
        (side / 4 + 24).min(100)
    } else {
        0
    }
}

/// From this inner dimension on, a constant product over GF(2^k) is a carry-less matrix product.
pub const CARRYLESS_DEPTH: usize = 4;

/// The most rows for which an approximant basis over GF(2) stays packed at every order.
pub fn most_packed_rows(cols: usize) -> usize {
    64.max(8 * cols)
}

/// Whether a constant product of this shape is quicker in 16-bit lanes.
pub fn suits_short_lanes(lanes: usize, [rows, depth, cols]: [usize; 3]) -> bool {
    lanes > 1 && rows >= 5 && depth >= 8 && cols >= 4 * lanes
}

/// Whether a constant product of this shape is quicker in halves than on IFMA or the scalar
/// multiplier.
pub fn repays_splitting(lanes: usize, [rows, depth, cols]: [usize; 3]) -> bool {
    let least = if lanes == 8 { 16 } else { 4 };
    depth >= least && cols >= 2 * least && rows * depth >= least * least
}

/// Whether a quotient with these rows and this length is found a coefficient at a time: the divisor
/// is large and of very low degree, and the quotient is not much larger.
pub fn suits_single_steps((side, degree): (usize, i64), rows: usize, len: usize) -> bool {
    side >= PENCIL_DIMENSION && degree <= 2 && len >= 4 && rows * len <= 128 * side
}

/// Rows this many times longer than the mean are normalised apart.
pub const LONG_ROW: usize = 4;

/// Whether a binary matrix of this side and length is applied over the challenge field, and not by
/// coordinates. A carry-less product costs about 700 products of coordinates, and moving a
/// coordinate through a step about 256.
pub fn suits_carryless_steps(side: usize, len: usize, extension_degree: usize) -> bool {
    len.min(extension_degree) * extension_degree * (side + extension_degree + 256) > 700 * side
}

/// Whether lambda * P * A * mu is projected before it is multiplied, which leaves a product over L.
pub fn projects_first(rows: usize, cols: usize, extension_degree: usize) -> bool {
    rows + 2 * cols > 4 * extension_degree
}

/// The rows that a Krylov basis of this dimension starts from.
pub fn krylov_chains(dimension: usize) -> usize {
    (dimension / 32).clamp(1, 4) * 6
}

/// Up to this degree of the challenge field, a row is projected and evaluated coordinate by
/// coordinate.
pub const FEW_COORDINATES: usize = 12;

/// Up to this many cyclic generators are found in less time than a Smith form takes.
pub const QUICK_GENERATORS: usize = 32;

/// Modulo a large prime, a matrix is applied as one of small integers if at most one entry in this
/// many is not.
pub const LARGE_ENTRY_SHARE: usize = 8;

/// Up to this dimension, Cramer's rule may go through values.
pub const EVALUATION_DIMENSION: usize = 24;

/// Whether it does, for entries of this length and this many points. The degrees must be even, and
/// a zero pivot rare.
pub fn suits_evaluation(side: usize, len: usize, points: usize, p: u64) -> bool {
    (3..=EVALUATION_DIMENSION).contains(&side)
        && len >= 8
        && side * len <= 2 * points
        && p >= 256 * side as u64
}

/// So many values of a matrix are held at a time, unless one run of points has more.
pub const MOST_VALUES: usize = 1 << 23;
