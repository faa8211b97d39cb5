//! The flags that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use polycert_core::text::{Entries, RingHints, dialects};
use polycert_core::{Format, Limits};

#[derive(Args)]
#[command(next_help_heading = "Field")]
pub struct RingFlags {
    /// Such as 65521, 2^61-1, 2^8, QQ or ZZ. Not needed if the text names its field
    #[arg(long)]
    field: Option<String>,
    /// For GF(p^k), such as "a^2 + a + 1" [default: the Conway polynomial]
    #[arg(long, value_name = "POLYNOMIAL")]
    modulus: Option<String>,
    /// The polynomials' variable [default: the one in the text]
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,
}

impl RingFlags {
    pub fn hints(&self) -> RingHints {
        RingHints {
            field: self.field.clone(),
            modulus: self.modulus.clone(),
            variable: self.variable.clone(),
            ..RingHints::default()
        }
    }
}

#[derive(Args)]
pub struct InputFlags {
    #[command(flatten)]
    ring: RingFlags,
    /// What the entries stand for. shifts: k is x^k, and -1, - or NaN is zero. octal: the leftmost
    /// bit of a row's longest entry is the constant term. integers: base-p digits give an
    /// element of GF(p^k)
    #[arg(long, help_heading = "Input", value_name = "CODE", value_parser = PossibleValuesParser::new(Entries::NAMES))]
    entries: Option<String>,
    /// The dialect to take, where a text can be read in several
    #[arg(long, help_heading = "Input", value_name = "DIALECT", value_parser = PossibleValuesParser::new(dialects()))]
    from: Option<String>,
}

impl InputFlags {
    pub fn hints(&self) -> RingHints {
        RingHints {
            entries: self.entries.clone(),
            from: self.from.clone(),
            ..self.ring.hints()
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// How to write the result
    #[arg(long, default_value = "text", value_parser = PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>()))]
    pub format: Format,
    /// Write the result here, instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// Rows or columns of a dense matrix
    #[arg(long, value_name = "N", default_value_t = Limits::default().dimension)]
    max_dimension: usize,
    /// Rows or columns of a sparse matrix
    #[arg(long, value_name = "N", default_value_t = Limits::default().side)]
    max_side: usize,
    /// The degree of an input
    #[arg(long, value_name = "N", default_value_t = Limits::default().degree)]
    max_degree: usize,
    /// The size of a problem, in units of 8 bytes of memory
    #[arg(long, value_name = "N", default_value_t = Limits::default().coefficients)]
    max_coefficients: usize,
    /// The size of the prover's result, in the same units
    #[arg(long, value_name = "N", default_value_t = Limits::default().result)]
    max_result: usize,
    /// The depth of parentheses
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// The order of an approximant basis
    #[arg(long, value_name = "N", default_value_t = Limits::default().order)]
    max_order: usize,
    /// Coefficient products spent on multiplying out powers and products
    #[arg(long, value_name = "N", default_value_t = Limits::default().expansion)]
    max_expansion: usize,
    /// The bits of a numerator or a denominator over QQ, or of an integer over ZZ
    #[arg(long, value_name = "N", default_value_t = Limits::default().height)]
    max_height: usize,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.dimension = self.max_dimension;
        limits.side = self.max_side;
        limits.degree = self.max_degree;
        limits.coefficients = self.max_coefficients;
        limits.result = self.max_result;
        limits.nesting = self.max_nesting;
        limits.order = self.max_order;
        limits.expansion = self.max_expansion;
        limits.height = self.max_height;
        limits
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.001..=1e9).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("expected a number of seconds from 0.001 to 10^9")
}

pub fn thread_count() -> impl TypedValueParser<Value = usize> {
    value_parser!(u16).range(1..=1024).map(usize::from)
}
