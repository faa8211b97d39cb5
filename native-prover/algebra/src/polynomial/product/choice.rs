//! The one place that chooses how to multiply matrices whose entries have about one length.

use crate::coefficient::Kind;
use crate::coefficient::word::modulus::suits_halves;
use crate::runtime::tuning::{self, Sides};
use crate::simd::suits_words;

/// Each but `Transposed` is described in the file of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Packed,
    Thin,
    Schoolbook,
    /// The transpose of the product of the transposes.
    Transposed,
    ByConstants,
    InPieces,
    Vandermonde,
    Transform,
    Kronecker,
    Residues,
}

/// What the choice rests on.
#[derive(Clone, Copy)]
pub struct Job {
    pub kind: Kind,

    pub lanes: usize,
    pub sides: Sides,
    /// Of the longest entry of each factor. Neither is zero.
    pub lens: [usize; 2],
}

/// The first row that fits wins.
pub fn choose(job: Job) -> Method {
    let Job { sides, lens, .. } = job;
    let [a_len, b_len] = lens;
    match job.kind {
        // One carry-less instruction multiplies 64 coefficients by 64, which no transform beats.
        Kind::Bit if tuning::repays_packing(lens) => Method::Packed,
        Kind::BinaryExtension(_) => Method::Packed,
        // A transform has an entry in each lane, and here there are too few entries.
        Kind::Word(_) if tuning::is_thin(sides, lens) => Method::Thin,
        // Any other method takes longer to set up.
        _ if tuning::suits_schoolbook(sides, lens, job.kind.is_word_prime()) => Method::Schoolbook,
        // The next two rows want the short factor on the left, and lanes run along the right one.
        _ if is_better_transposed(sides, lens) => Method::Transposed,
        _ if a_len == 1 => Method::ByConstants,
        // The short factor would be padded to the length of the long one.
        _ if tuning::is_lopsided(a_len, b_len) => Method::InPieces,
        // A product in the field is cheaper than those modulo transform primes, and points are few.
        Kind::Word(p) if suits_vandermonde(p, job) => Method::Vandermonde,
        Kind::Bit | Kind::Word(_) => Method::Transform,
        Kind::Extension => Method::Kronecker,
        Kind::LargePrime => Method::Residues,
    }
}

fn is_better_transposed(sides: Sides, [a_len, b_len]: [usize; 2]) -> bool {
    !tuning::is_lopsided(a_len, b_len)
        && (tuning::is_lopsided(b_len, a_len) || tuning::is_narrow(sides))
}

fn suits_vandermonde(p: u64, job: Job) -> bool {
    let points = job.lens[0] + job.lens[1] - 1;
    let side = job.sides.least();
    if suits_halves(p, job.lanes) {
        return !suits_words(p) && points <= tuning::most_points_in_halves(side, job.lanes);
    }
    (points as u64..1 << 16).contains(&p)
        && points <= tuning::most_points_in_short_lanes(side, job.lanes)
}
