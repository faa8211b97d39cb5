//! Extensions whose elements fit one word. They share the kernels of wide fields.

use std::sync::Arc;

use polycert_verifier::field::{ShortField, WideField};

use super::{Algebra, FastField, Kind};
use crate::runtime::Context;

impl FastField for ShortField {
    type Backend = Algebra<WideField>;

    fn backend(&self, context: &Arc<Context>) -> Self::Backend {
        Algebra::new(self.wide(), context)
    }

    fn kind(&self) -> Kind {
        self.wide().kind()
    }
}

impl Algebra<ShortField> {
    /// The dot product, with the processor's carry-less multiplication where that applies.
    pub fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        self.field.dot_by(a, b, |a, b| self.backend.dot(a, b))
    }
}
