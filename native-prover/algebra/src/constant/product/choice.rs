//! The one place that chooses how constant matrices are multiplied.

use crate::coefficient::Kind;
use crate::coefficient::word::modulus::suits_halves;
use crate::runtime::tuning::{self, Sides};

/// Each is described in the file of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    ShortLanes,
    HalfMatrix,
    Tiles,
    ByteTables,
    Carryless,
    Dots,
}

/// The first row that fits wins.
pub fn choose(kind: Kind, lanes: usize, sides: Sides) -> Method {
    match kind {
        // A vector holds four times as many small entries, once the right factor is packed.
        Kind::Bit | Kind::Word(..0x1_0000) if tuning::suits_short_lanes(lanes, sides) => {
            Method::ShortLanes
        }
        // Three 32-bit products on vectors beat one 64-bit product without them.
        Kind::Word(p) if suits_halves(p, lanes) && tuning::repays_splitting(lanes, sides) => {
            Method::HalfMatrix
        }
        Kind::Bit | Kind::Word(_) => Method::Tiles,
        // A table of a row's multiples serves every row of the left factor.
        Kind::BinaryExtension(..=8) if sides.rows >= tuning::BYTE_TABLE_ROWS => Method::ByteTables,
        Kind::BinaryExtension(_) if sides.depth >= tuning::CARRYLESS_DEPTH => Method::Carryless,
        _ => Method::Dots,
    }
}
