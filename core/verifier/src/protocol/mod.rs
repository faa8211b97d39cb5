//! The verifiers, one file for each protocol. `docs/protocols.md` proves their bounds.
//!
//! Each file has a `budget`, which bounds the protocol's error before the challenge field is
//! chosen, and a `verify`, in which every challenge states its share of that bound. An error of `k`
//! means a probability of at most k / #L. Protocols that only combine others are in
//! [`crate::plan`].

pub mod annihilation;
pub mod approximant;
mod check;
pub mod coprime;
pub mod determinant;
pub mod full_rank_membership;
pub mod matmul;
pub mod membership;
pub mod non_membership;
pub mod nonsingularity;
pub mod presentation;
pub mod rank_lower_bound;
pub mod rank_upper_bound;
pub mod rational_subset;
mod run;
pub mod series;
pub mod singularity;
mod statement;
pub mod subset;
pub mod system_solve;
pub mod toeplitz_membership;

pub use check::{Check, Protocol};
pub(crate) use run::{Run, Stop};
pub use statement::Statement;

/// What a protocol asks of the challenge field L.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Budget {
    /// A false statement is accepted with probability at most `error / #L`.
    pub error: u64,
    /// An honest prover always succeeds when #L is at least this.
    pub least_size: u64,
}

impl Budget {
    fn error(error: u64) -> Self {
        Self {
            error,
            least_size: 0,
        }
    }

    /// Makes L large enough that a polynomial of this degree vanishes on less than half of it.
    fn avoiding_roots(degree: u64) -> Self {
        Self {
            error: 0,
            least_size: degree.saturating_mul(2).saturating_add(1),
        }
    }
}

impl std::ops::Add for Budget {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            error: self.error.saturating_add(other.error),
            least_size: self.least_size.max(other.least_size),
        }
    }
}

impl std::iter::Sum for Budget {
    fn sum<I: Iterator<Item = Self>>(budgets: I) -> Self {
        budgets.fold(Self::default(), |total, budget| total + budget)
    }
}
