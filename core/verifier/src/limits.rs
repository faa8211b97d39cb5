//! Bounds on what is read, applied before anything is allocated.

use crate::deadline::Deadline;
use crate::error::{Error, choose};
use crate::field::Coefficient;

/// What a fraction or a long integer takes beside its digits.
const FRACTION_UNITS: u64 = 12;
/// A zero of a constant matrix that is wider than this takes more than an entry counts for.
pub(crate) const WIDEST_PACKED_ZERO: usize = 192;

/// Upper bounds on inputs and results. The defaults admit a 1,000 x 1,000 matrix of degree 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Limits {
    /// Rows or columns of one dense matrix.
    pub dimension: usize,
    /// Rows or columns of one sparse matrix.
    pub side: usize,
    /// The degree of one polynomial of a problem.
    pub degree: usize,
    /// Coefficients in a problem. Each entry adds 3, and a coefficient of over 64 bits counts as
    /// 10, so that a unit stands for 8 bytes of memory.
    pub coefficients: usize,
    /// Coefficients in the prover's result, counted in the same way.
    pub result: usize,
    /// The depth of parentheses in a polynomial.
    pub nesting: usize,
    /// The order of an approximant basis.
    pub order: usize,
    /// Coefficient products spent on multiplying out the powers and products in one text, and on
    /// checking that the fractions of a problem or a result are in lowest terms.
    pub expansion: usize,
    /// The bits of a numerator or a denominator over QQ.
    pub height: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            dimension: 4096,
            side: 1 << 22,
            degree: 1 << 22,
            coefficients: 1 << 27,
            // WebAssembly has 4 GiB for the problem, the result and its encoding.
            result: if usize::BITS > 32 { 1 << 27 } else { 1 << 26 },
            nesting: 64,
            order: 1 << 22,
            expansion: 1 << 28,
            height: 1 << 17,
        }
    }
}

impl Limits {
    /// The limit with this name, as its field is called.
    #[doc(hidden)]
    pub fn named(&mut self, name: &str) -> Result<&mut usize, Error> {
        let limits = [
            ("dimension", &mut self.dimension),
            ("side", &mut self.side),
            ("degree", &mut self.degree),
            ("coefficients", &mut self.coefficients),
            ("result", &mut self.result),
            ("nesting", &mut self.nesting),
            ("order", &mut self.order),
            ("expansion", &mut self.expansion),
            ("height", &mut self.height),
        ];
        let (names, mut limits): (Vec<_>, Vec<_>) = limits.into_iter().unzip();
        let index = choose("limit", name, &names)?;
        Ok(limits.swap_remove(index))
    }
}

/// Fails when `value` is over the limit called `name`.
pub fn enforce(what: &str, value: u64, name: &'static str, limit: usize) -> Result<usize, Error> {
    match usize::try_from(value) {
        Ok(value) if value <= limit => Ok(value),
        _ if value == u64::MAX => Err(Error::Limit {
            what: format!("{what} 2^64 or more"),
            name,
            limit,
        }),
        _ => Err(Error::Limit {
            what: format!("{what} {value}"),
            name,
            limit,
        }),
    }
}

/// Bounds that follow from a problem, and that no flag raises.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ceiling {
    /// Rows or columns.
    pub side: u64,
    /// Coefficients of one polynomial.
    pub len: u64,
    /// Coefficients of one polynomial of a helper matrix.
    pub helper_len: u64,
    /// The whole encoding.
    pub bytes: u64,
    /// Whether a sparse result is never made dense. Otherwise its zeros count.
    pub keeps_sparse: bool,
    /// The same for a helper.
    pub keeps_sparse_helpers: bool,
}

/// What is left of the limits while one problem or one result is read.
#[derive(Clone)]
pub struct Allowance<'d> {
    limits: Limits,
    name: &'static str,
    used: u64,
    expanded: u64,
    /// Of a sparse matrix. What goes with it may be as long, and dense.
    longest_side: usize,
    ceiling: Option<Ceiling>,
    deadline: Option<&'d Deadline<'d>>,
}

impl<'d> Allowance<'d> {
    /// The allowance for the inputs and the claim of a problem.
    pub fn for_problem(limits: &Limits) -> Self {
        Self {
            limits: *limits,
            name: "coefficients",
            used: 0,
            expanded: 0,
            longest_side: 0,
            ceiling: None,
            deadline: None,
        }
    }

    /// The allowance for what a prover sends over the input's field.
    pub fn for_result(limits: &Limits) -> Self {
        let limits = Limits {
            coefficients: limits.result,
            degree: limits.result,
            ..*limits
        };
        Self {
            name: "result",
            ..Self::for_problem(&limits)
        }
    }

    /// The same, but it admits nothing after the deadline.
    pub(crate) fn until(self, deadline: &'d Deadline<'d>) -> Self {
        Self {
            deadline: Some(deadline),
            ..self
        }
    }

    pub(crate) fn within(self, ceiling: Ceiling) -> Self {
        Self {
            ceiling: Some(ceiling),
            longest_side: usize::try_from(ceiling.side).unwrap_or(usize::MAX),
            ..self
        }
    }

    /// What follows are helper matrices.
    pub(crate) fn turn_to_helpers(&mut self) {
        self.ceiling = self.ceiling.map(|ceiling| Ceiling {
            len: ceiling.helper_len,
            keeps_sparse: ceiling.keeps_sparse_helpers,
            ..ceiling
        });
    }

    fn check_ceiling(&self, fits: impl Fn(Ceiling) -> bool) -> Result<(), Error> {
        if self.ceiling.is_none_or(fits) {
            Ok(())
        } else {
            Err(Error::input(
                "a matrix is larger than this problem can call for",
            ))
        }
    }

    /// The limits in force.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Admits a matrix of this shape, before its entries are allocated.
    pub fn matrix(&mut self, rows: u64, cols: u64) -> Result<(usize, usize), Error> {
        self.check_ceiling(|ceiling| rows.max(cols) <= ceiling.side)?;
        let side = |side| {
            enforce(
                "a dimension of",
                side,
                "dimension",
                self.limits.dimension.max(self.longest_side),
            )
        };
        let shape = (side(rows)?, side(cols)?);
        self.spend(rows.saturating_mul(cols).saturating_mul(3))?;
        Ok(shape)
    }

    /// Admits a sparse matrix of this shape with so many entries, but not their coefficients.
    pub fn sparse_matrix(
        &mut self,
        rows: u64,
        cols: u64,
        count: usize,
    ) -> Result<[usize; 2], Error> {
        self.check_ceiling(|ceiling| rows.max(cols) <= ceiling.side)?;
        // A column's number has 32 bits.
        let most = self
            .limits
            .side
            .max(self.longest_side)
            .min(u32::MAX as usize);
        let shape = [
            enforce("a side of", rows, "side", most)?,
            enforce("a side of", cols, "side", most)?,
        ];
        self.longest_side = self.longest_side.max(shape[0]).max(shape[1]);
        self.spend(rows + cols + 3 * count as u64)?;
        Ok(shape)
    }

    /// Admits the dense form of a matrix whose zeros have so many bits.
    pub(crate) fn zeros(&mut self, area: u64, bits: usize) -> Result<(), Error> {
        let excess_words = bits.saturating_sub(WIDEST_PACKED_ZERO).div_ceil(64);
        self.spend(area.saturating_mul(3 + excess_words as u64))
    }

    /// Whether a sparse matrix may be made dense after it has been read.
    pub(crate) fn may_expand(&self) -> bool {
        self.ceiling.is_some_and(|ceiling| !ceiling.keeps_sparse)
    }

    /// Admits a degree without counting coefficients.
    pub fn degree(&self, degree: u64) -> Result<usize, Error> {
        let name = if self.name == "result" {
            "result"
        } else {
            "degree"
        };
        enforce("a degree of", degree, name, self.limits.degree)
    }

    /// Admits a polynomial with `len` coefficients.
    pub fn polynomial<E: Coefficient>(&mut self, len: u64) -> Result<usize, Error> {
        self.check_ceiling(|ceiling| len <= ceiling.len)?;
        self.growth::<E>(0, len)
    }

    /// Admits that a polynomial grows from `before` coefficients to `len`.
    pub fn growth<E: Coefficient>(&mut self, before: usize, len: u64) -> Result<usize, Error> {
        self.degree(len.saturating_sub(1))?;
        self.spend((len - before as u64).saturating_mul(E::UNITS as u64))?;
        Ok(len as usize)
    }

    /// Admits so many entries of a constant matrix that are not zero.
    pub fn constants<E: Coefficient>(&mut self, count: usize) -> Result<(), Error> {
        self.spend((count as u64).saturating_mul(E::UNITS as u64))
    }

    /// Admits `products` more coefficient products for multiplying out.
    pub fn expansion(&mut self, products: u64) -> Result<(), Error> {
        self.take_time(products)?;
        self.expanded = self.expanded.saturating_add(products);
        enforce(
            "multiplying out, at a cost of",
            self.expanded,
            "expansion",
            self.limits.expansion,
        )
        .map(drop)
    }

    /// Admits a numerator or a denominator of this many bits.
    pub fn height(&self, bits: u64) -> Result<(), Error> {
        enforce(
            "a coefficient with a bit length of",
            bits,
            "height",
            self.limits.height,
        )
        .map(drop)
    }

    /// Admits a fraction with this many bits above and below, and the work of a greatest common
    /// divisor.
    pub(crate) fn fraction_work(&mut self, bits: [u64; 2]) -> Result<(), Error> {
        self.height(bits[0].max(bits[1]))?;
        self.expansion(bits[0].div_ceil(128).saturating_mul(bits[1].div_ceil(128)))
    }

    /// Admits the memory of such a fraction.
    pub fn fraction(&mut self, bits: [u64; 2]) -> Result<(), Error> {
        self.spend(FRACTION_UNITS + bits[0] / 64 + bits[1] / 64)
    }

    /// Fails unless there is time for this much more work.
    #[inline]
    pub(crate) fn take_time(&self, work: u64) -> Result<(), Error> {
        let work = usize::try_from(work).unwrap_or(usize::MAX).max(1);
        self.deadline
            .map_or(Ok(()), |deadline| deadline.admit(work))
    }

    fn spend(&mut self, units: u64) -> Result<(), Error> {
        self.take_time(units)?;
        self.used = self.used.saturating_add(units);
        enforce(
            "a coefficient count of",
            self.used,
            self.name,
            self.limits.coefficients,
        )
        .map(drop)
    }
}
