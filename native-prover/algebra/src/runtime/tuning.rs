//! Every measured threshold between two algorithms. None of them affects a result.

use std::time::Duration;

use polycert_verifier::matrix::Matrix;

/// The sides of a product: a `rows` by `depth` matrix, times a `depth` by `cols` one.
#[derive(Clone, Copy, Debug)]
pub struct Sides {
    pub rows: usize,
    pub depth: usize,
    pub cols: usize,
}

impl Sides {
    pub fn of<T>(a: &Matrix<T>, b: &Matrix<T>) -> Self {
        Self {
            rows: a.rows(),
            depth: a.cols(),
            cols: b.cols(),
        }
    }

    pub fn least(self) -> usize {
        self.rows.min(self.depth).min(self.cols)
    }

    /// The products of entries that the definition takes.
    pub fn volume(self) -> usize {
        self.rows * self.depth * self.cols
    }

    /// The entries of the left factor, of the right one, and of the product.
    pub fn areas(self) -> [usize; 3] {
        [
            self.rows * self.depth,
            self.depth * self.cols,
            self.rows * self.cols,
        ]
    }
}

// Threads.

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

// Constant products.

/// The rows of a product go to threads in multiples of this, which every kernel's tile divides.
pub const SHARED_ROWS: usize = 24;

/// So many rows of a product stay in the second-level cache.
pub const CACHED_ROWS: usize = 252;

/// A thread gets a band of a product's columns only if it has at least so many.
pub const LEAST_BAND: usize = 96;

/// About how many terms of a large product take one cycle.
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

/// About what a row's product with a run down a diagonal takes.
pub fn run_cycles(len: usize) -> usize {
    len + 20
}

/// About what reducing a row of sums takes.
pub fn reduction_cycles(cols: usize) -> usize {
    4 * cols
}

/// Fewer rows do not repay packing the right factor into 16-bit lanes for one product.
pub const SHORT_LANE_ROWS: usize = 5;

/// Fewer rows than this are multiplied by a prepared factor one at a time.
pub const TILE_ROWS: usize = 3;

/// Whether a product is quicker in 16-bit lanes.
pub fn suits_short_lanes(lanes: usize, sides: Sides) -> bool {
    lanes > 1 && sides.rows >= SHORT_LANE_ROWS && sides.depth >= 8 && sides.cols >= 4 * lanes
}

/// Whether a product is quicker in halves than on IFMA or the scalar multiplier.
pub fn repays_splitting(lanes: usize, sides: Sides) -> bool {
    let least = if lanes == 8 { 16 } else { 4 };
    sides.depth >= least && sides.cols >= 2 * least && sides.rows * sides.depth >= least * least
}

/// From this many rows on, a product over GF(2^k) with k up to 8 tabulates multiples of rows.
pub const BYTE_TABLE_ROWS: usize = 3;

/// From this inner dimension on, a product over GF(2^k) is a carry-less matrix product.
pub const CARRYLESS_DEPTH: usize = 4;

/// A matrix is applied as one of small integers if at most one entry in this many is not one.
pub const LARGE_ENTRY_SHARE: usize = 8;

// Packed matrices.

/// From this many rows on, a product in characteristic 2 tabulates sums of rows.
pub const BINARY_TABLE_ROWS: usize = 12;

/// So many rows share those tables.
pub const BINARY_BLOCK_ROWS: usize = 512;

/// So many rows of coordinates are spread out to words at a time.
pub const SPREAD_ROWS: usize = 2 * CACHED_ROWS;

/// And about so many columns.
pub const SPREAD_COLUMNS: usize = 768;

/// Up to this degree, an extension of an odd prime field multiplies by its coordinates.
pub const FOLDED_DEGREE: usize = 64;

/// So many words of a right factor stay in the second-level cache.
pub const CACHED_WORDS: usize = 1 << 14;

/// A large square matrix is factorised in so many panels.
pub const PANELS: usize = 8;

/// The rows of a panel, for a matrix whose shorter side is this.
pub fn panel_rows(side: usize) -> usize {
    side.div_ceil(PANELS).max(32)
}

/// The rows of a Krylov chain that are found before the first test of whether it has ended.
pub const FIRST_CHAIN_ROWS: usize = 8;

// Constant matrices.

/// So many rows of this many vectors are eliminated one by one.
pub fn few_rows(vectors: usize) -> usize {
    if vectors <= 4 { 8 } else { 4 }
}

/// From this dimension on, a matrix of degree 1 is handled through a Krylov basis.
pub const PENCIL_DIMENSION: usize = 48;

/// The rows that a Krylov basis of this dimension starts from.
pub fn krylov_chains(dimension: usize) -> usize {
    (dimension / 32).clamp(1, 4) * 6
}

// Polynomial products.

/// Whether a product is done by the definition. An element takes so many words.
pub fn suits_schoolbook(sides: Sides, [a_len, b_len]: [usize; 2], is_word_prime: bool) -> bool {
    sides.volume().saturating_mul(a_len * b_len) <= if is_word_prime { 600 } else { 60 }
}

/// Whether entries of these lengths over GF(2) are packed into words.
pub fn repays_packing([a_len, b_len]: [usize; 2]) -> bool {
    a_len * b_len >= 16
}

/// From this many words an entry on, a packed product of this depth uses Karatsuba's method.
pub fn karatsuba_planes(depth: usize) -> usize {
    (96 / depth).clamp(2, 32)
}

/// A factor this many times longer than the other is cut into pieces.
const IMBALANCE: usize = 4;

/// The length of those pieces, beside a factor of this length. Their products fill a transform.
pub fn piece_len(short: usize) -> usize {
    let points = (IMBALANCE * short.max(16) * 3 / 4).next_power_of_two();
    points + 1 - short
}

/// Whether a factor is constant, or so short that the other one is cut into pieces.
pub fn is_lopsided(short: usize, long: usize) -> bool {
    short == 1 || long > piece_len(short).max(IMBALANCE * short.max(16))
}

/// Whether a product's rows are too short to fill the lanes, and its columns longer.
pub fn is_narrow(sides: Sides) -> bool {
    sides.cols < sides.rows.min(8)
}

/// Whether the lanes run along each entry, since there are too few entries to fill them.
pub fn is_thin(sides: Sides, [a_len, b_len]: [usize; 2]) -> bool {
    let Sides { rows, depth, cols } = sides;
    let fills_lanes = rows.max(cols) >= 8 && depth >= 8 || rows.min(cols) >= 8;
    let is_small = depth <= 256 && sides.volume() <= 1024;
    let short = a_len.min(b_len);
    let long = a_len.max(b_len);
    !fills_lanes && is_small && short >= 16 && long <= 8 * IMBALANCE * short
}

/// The most points at which matrices with this least side are evaluated in a field below 2^16.
pub fn most_points_in_short_lanes(side: usize, lanes: usize) -> usize {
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

/// What a product by transforms costs, in pointwise products.
pub fn product_cost(sides: Sides, lens: [usize; 2]) -> f64 {
    const OVERHEAD: f64 = 40_000.0;
    const TRANSFORM: f64 = 120.0;
    let [a_area, b_area, area] = sides.areas().map(|area| area as f64);
    let points = lens[0] + lens[1];
    let [a_points, b_points] = lens.map(|len| points.min(IMBALANCE * len) as f64);
    let transformed = a_area * a_points + b_area * b_points + area * points as f64;
    OVERHEAD + sides.volume() as f64 * points as f64 + TRANSFORM * transformed
}

/// A ragged product is cut in two if that leaves less than this share of its cost.
pub const WORTHWHILE_CUT: f64 = 0.9;

/// A factor's monomials are multiplied apart if they fill at most so many diagonals.
pub const MONOMIAL_DIAGONALS: usize = 2;

/// Up to this size of its tables, a product runs modulo several primes at once.
pub const SIDE_BY_SIDE_WORDS: usize = 1 << 19;

/// Whether a prime above 2^50 with the roots is its own transform prime. Eight lanes have IFMA.
pub fn allows_words(lanes: usize) -> bool {
    lanes < 8
}

/// From this dimension on, pointwise products use Winograd's pairing.
pub const PAIRING_DIMENSION: usize = 16;

/// About what the products at so many points take.
pub fn pointwise_cycles(sides: Sides, points: usize) -> usize {
    points * (sides.rows * sides.cols * (sides.depth + 8) / 8 + 50)
}

/// A transform of up to this many vectors stays in the first-level cache.
pub const TRANSFORM_BLOCK: usize = 256;

// Bases.

/// The order up to which an approximant basis with this many rows is built one order at a time.
pub fn iterative_order(rows: usize, element_bits: usize, is_word_prime: bool) -> usize {
    match (is_word_prime, element_bits) {
        (true, 27..) if rows == 2 => 128,
        (true, ..=26) => (512 / rows.max(1)).clamp(24, 256),
        (true, _) => (512 / rows.max(1)).clamp(16, 256),
        _ => (64 / rows.max(1)).clamp(2, 16),
    }
}

/// The steps of such a basis go to other threads in at most so many batches.
pub const MOST_BATCHES: usize = 8;

/// The most rows for which an approximant basis over GF(2) stays packed at every order.
pub fn most_packed_rows(cols: usize) -> usize {
    64.max(8 * cols)
}

/// An elimination that needs no higher order than this takes it in one round.
pub const SINGLE_ROUND_ORDER: usize = 12;

/// Whether columns are so uneven that the short ones are eliminated first.
pub fn are_uneven(count: usize, longest: usize, total_len: usize) -> bool {
    count * longest > 3 * total_len
}

/// Whether so many columns leave too few kernel rows to be eliminated at once.
pub fn are_too_many_columns(count: usize, rows: usize) -> bool {
    5 * count > 3 * rows
}

/// Whether a quotient of these rows and this length is found a coefficient at a time: the divisor
/// is large and of very low degree, and the quotient is not much larger.
pub fn suits_single_steps(side: usize, degree: i64, rows: usize, len: usize) -> bool {
    side >= PENCIL_DIMENSION && degree <= 2 && len >= 4 && rows * len <= 128 * side
}

/// Whether a long quotient by a small, short divisor is found by a dot product for each coefficient.
pub fn suits_dots(side: usize, degree: i64, len: usize) -> bool {
    let divisor_len = degree.max(0) as usize + 1;
    side <= 8 && side * divisor_len <= 160 && len >= 8 * divisor_len
}

/// How many coefficients of a long dividend are reduced at once. They should stay in the cache.
pub fn dividend_piece(divisor_degree: usize) -> usize {
    (1 << 14) * (divisor_degree / 64 + 1)
}

// Forms.

/// A quotient up to this many times as long as its divisor is found by one division.
pub const SHORT_QUOTIENT: usize = 4;

/// A divisor is reduced first if that takes no higher order than this.
pub const FEW_ORDERS: usize = 9;

/// The rows that are taken at a time from a matrix with many more of them than columns.
pub fn tall_block(cols: usize) -> usize {
    2 * cols + 8
}

/// Whether a kernel is found for the row degrees, and reduced afterwards.
pub fn are_ragged(count: usize, longest: usize, total_len: usize) -> bool {
    count * longest > 2 * total_len
}

/// Rows this many times longer than the mean are normalised apart.
pub const LONG_ROW: usize = 4;

/// The orders that are spent on reducing rows of this mean length, before the columns are split.
pub fn direct_orders(shift_spread: usize, mean_len: usize) -> usize {
    if shift_spread > 2 * mean_len {
        0
    } else {
        4 * mean_len + 8
    }
}

/// Up to this dimension, Cramer's rule may go through values.
pub const EVALUATION_DIMENSION: usize = 24;

/// Whether it does. The degrees must be even, and a zero pivot rare.
pub fn suits_evaluation(side: usize, len: usize, points: usize, p: u64) -> bool {
    (3..=EVALUATION_DIMENSION).contains(&side)
        && len >= 8
        && side * len <= 2 * points
        && p >= 256 * side as u64
}

/// So many values of a matrix are held at a time, unless one run of points has more.
pub const MOST_VALUES: usize = 1 << 23;

// The rationals.

/// So many rows of a product of integers have their digits added up at a time.
pub const PRODUCT_BLOCK_ROWS: usize = 64;

/// Whether integers of so many digits are multiplied digit by digit. Each prime would cost about as
/// much as two pairs of digits, and putting an entry together about 20,000 terms.
pub fn suits_digit_products([a_len, b_len]: [usize; 2], depth: usize) -> bool {
    a_len * b_len * (depth + 32) <= (a_len + b_len) * (2 * depth + 2_000) + 20_000
}

/// Whether a system of this size, with entries of so many bits, is solved by lifting. Each digit of
/// the solution takes a product for each digit of the matrix.
pub fn suits_lifting(side: usize, height: usize) -> bool {
    height <= 64 * side
}

/// With fewer primes, the search for a denominator is too quick to put off.
pub const ALWAYS_SEARCHED_PRIMES: usize = 400;

/// Beyond that, it may take one part in so many of a lift's time.
pub const SEARCH_SHARE: u32 = 6;

/// About what a product of two short integers takes, where they could be long.
pub const INTEGER_CYCLES: usize = 50;

/// Whether a product of integer matrices has enough terms to repay cutting so many entries into digits.
pub fn suits_integer_digits(terms: usize, entries: usize) -> bool {
    terms > 8 * entries
}

/// Up to this order, elimination over ZZ is quicker than lifting.
pub const LARGEST_FRACTION_FREE: usize = 16;

/// Whether so many characters take less time than eliminating modulo a long number.
pub fn suits_more_characters(count: usize, size: usize) -> bool {
    8 * count <= size
}

/// Whether what the pivots leave of a matrix with so many entries is ready for the dense code, by its
/// shorter side.
pub fn suits_dense_rest(side: usize, entries: usize) -> bool {
    side.saturating_mul(side) <= 64 * entries
}

/// Sparse elimination stops at this many times the entries that it began with.
pub const SPARSE_GROWTH: usize = 3;
/// Or when it has looked at this many times as many.
pub const SPARSE_WORK: usize = 200;

/// How many vectors of so many words go through a sparse matrix together.
pub fn strip_width(words: usize) -> usize {
    ((1 << 20) / words.max(1)).clamp(1, 64)
}
