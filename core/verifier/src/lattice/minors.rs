//! Minors(A, k, d): the greatest common divisor of the minors of order k of A divides d.
//!
//! By the Cauchy-Binet formula, it divides the determinant of every *compression* R * A * C' of
//! order k. So it divides whatever integer cofactors combine those into.

use super::Operand;
use super::planner::{Planner, row};
use crate::plan::{Flaw, ensure};
use crate::protocol::Protocol;

/// Each costs the verifier a Determinant.
pub const MAX_COMPRESSIONS: usize = 16;

impl Planner<'_> {
    /// `multiple` is d as a 1x1 matrix, and is not zero. So the rank is at least the order.
    pub fn minors(&mut self, a: &Operand, order: usize, multiple: &Operand) -> Result<(), Flaw> {
        if order == 0 {
            return Ok(());
        }
        let determinants = self.rows(1)?;
        let count = determinants.rows();
        ensure(count <= MAX_COMPRESSIONS, || {
            format!("there are more than {MAX_COMPRESSIONS} compressions")
        })?;
        let cofactors = self.operand(1, count)?;
        for determinant in determinants.entries() {
            let left = self.compressor(order, a.rows())?;
            let right = self.compressor(order, a.cols())?;
            self.determinant(
                left.times(a).times(&right.transposed()),
                determinant.coefficient(0),
            );
        }
        self.within(Protocol::Minors, |planner| {
            planner.product(&cofactors, &Operand::stored(determinants), multiple);
            Ok(())
        })
    }

    /// Primitive(X): it has a left inverse over ZZ.
    pub fn primitive(&mut self, x: &Operand) -> Result<(), Flaw> {
        self.minors(x, x.cols(), &row([1.into()]))
    }

    /// R or C. Any integer matrix is sound, and one that is sparse but for a product of thin ones
    /// is short.
    fn compressor(&mut self, order: usize, len: usize) -> Result<Operand, Flaw> {
        let sparse = self.operand(order, len)?;
        let mixed = Operand::stored(self.rows(len)?);
        let weights = self.operand(order, mixed.rows())?;
        Ok(match mixed.rows() {
            0 => sparse,
            _ => sparse.minus(&weights.times(&mixed)),
        })
    }
}
