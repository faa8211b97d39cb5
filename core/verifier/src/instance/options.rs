//! The options of a task.

/// The largest size of an entry of a shift. JavaScript's numbers are exact up to here.
pub const MAX_SHIFT: i64 = 1_000_000_000_000_000;

/// The furthest that the terms of a series may start.
pub const MAX_START: u64 = 1_000_000_000_000_000_000;

/// The protocol for row space membership.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The reduced witness, for any rank.
    #[default]
    Reduced,
    /// The paper's protocol for full row rank, which it also certifies.
    FullRank,
    /// The paper's protocol for any rank.
    Toeplitz,
}

impl Method {
    /// Every method. A method's position here is its number on the wire.
    pub const ALL: [Self; 3] = [Self::Reduced, Self::FullRank, Self::Toeplitz];
}

/// Every option of every task. Those that a task does not take keep their defaults.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// How membership is proved.
    pub method: Method,
    /// A rank to certify as well.
    pub rank: Option<usize>,
    /// The right kernel instead of the left.
    pub right: bool,
    /// The lower Hermite form instead of the upper.
    pub lower: bool,
    /// The shift. None means zero.
    pub shift: Option<Vec<i64>>,
    /// The order of approximation, or the number of terms of a series.
    pub order: Option<usize>,
    /// Also return a unimodular U with U * A equal to the form above zero rows, or U and V for a
    /// Smith form.
    pub transform: bool,
    /// Over ZZ, also return generators of the torsion of a Smith form, and coordinates in them.
    pub generators: bool,
    /// Work over K(x).
    pub fractions: bool,
    /// The power at which the terms of a series start.
    pub start: u64,
}

impl Options {
    /// The keys of the options that differ from their defaults.
    pub fn given(&self) -> impl Iterator<Item = &'static str> {
        let all = [
            ("method", self.method != Method::Reduced),
            ("rank", self.rank.is_some()),
            ("side", self.right),
            ("echelon", self.lower),
            ("shift", self.shift.is_some()),
            ("order", self.order.is_some()),
            ("transform", self.transform),
            ("generators", self.generators),
            ("fractions", self.fractions),
            ("start", self.start != 0),
        ];
        all.into_iter()
            .filter_map(|(key, is_given)| is_given.then_some(key))
    }

    /// The number of terms of a series.
    pub fn terms(&self) -> usize {
        self.order.unwrap_or(1)
    }

    /// The shift, for `len` columns.
    pub fn shift_or_zero(&self, len: usize) -> Vec<i64> {
        self.shift.clone().unwrap_or_else(|| vec![0; len])
    }
}
