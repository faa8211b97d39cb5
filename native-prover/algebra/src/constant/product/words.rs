//! The right factor of a constant product, in the form that its prime has a quicker kernel for.

use super::half_matrix::HalfMatrix;
use super::short_lanes::ShortMatrix;
use crate::coefficient::word::modulus::Modulus;
use crate::runtime::tuning::{repays_splitting, suits_short_lanes};
use crate::simd::Isa;

pub enum Packed {
    Short(ShortMatrix),
    Halves(HalfMatrix),
}

impl Packed {
    /// Whether a product of this shape is quicker that way.
    pub fn is_worthwhile(modulus: &Modulus, isa: Isa, shape: [usize; 3]) -> bool {
        let lanes = isa.width();
        modulus.suits_halves(lanes) && repays_splitting(lanes, shape)
            || modulus.p >> 16 == 0 && suits_short_lanes(lanes, shape)
    }

    pub fn new(modulus: &Modulus, isa: Isa, b: &[&[u64]]) -> Self {
        if modulus.is_wide() {
            Self::Halves(HalfMatrix::new(modulus, isa, b))
        } else {
            Self::Short(ShortMatrix::new(modulus, isa, b))
        }
    }

    /// c -= a * self.
    pub fn subtract_product(&self, modulus: &Modulus, isa: Isa, c: &mut [&mut [u64]], a: &[u64]) {
        match self {
            Self::Short(b) => b.subtract_product(modulus, isa, c, a),
            Self::Halves(b) => b.subtract_product(modulus, isa, c, a),
        }
    }
}
