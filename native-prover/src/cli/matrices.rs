//! The subcommands that need no prover: `convert` and `random`.

use std::path::PathBuf;

use clap::Args;
use polycert_core::{Error, Value};

use super::flags::{InputFlags, LimitFlags, OutputFlags, RingFlags};
use super::{files, terminal};

/// Read a matrix in any supported form, and write it in another.
#[derive(Args)]
#[command(after_help = "Example:\n  polycert convert A.txt --field 7 --format magma")]
pub struct Convert {
    /// The matrix; - is standard input
    file: PathBuf,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn convert(flags: &Convert) -> Result<(), Error> {
    let limits = flags.limits.limits();
    files::check_outputs(&[&flags.output.output], &[&flags.file])?;
    let matrix = Value::read_with(
        &files::read(&flags.file, &limits)?,
        &flags.input.hints(),
        &limits,
    );
    let matrix = matrix.map_err(|error| error.within(files::name(&flags.file)))?;
    terminal::print_notes(matrix.notes());
    files::write(
        flags.output.output.as_deref(),
        &matrix.try_write(flags.output.format)?,
    )
}

/// Write a matrix with uniformly random coefficients.
#[derive(Args)]
#[command(
    after_help = "Example:\n  polycert random --field 7 --rows 4 --cols 4 --degree 3 --seed 1"
)]
pub struct Random {
    /// The number of rows
    #[arg(long, value_name = "N")]
    rows: u64,
    /// The number of columns
    #[arg(long, value_name = "N")]
    cols: u64,
    /// The largest degree
    #[arg(long, value_name = "N")]
    degree: u64,
    /// The same seed gives the same matrix [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    ring: RingFlags,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn random(flags: &Random) -> Result<(), Error> {
    let shape = [flags.rows, flags.cols, flags.degree];
    let seed = flags.seed.unwrap_or_else(|| fastrand::u64(..));
    let matrix = Value::random(&flags.ring.hints(), shape, seed, &flags.limits.limits())?;
    files::write(
        flags.output.output.as_deref(),
        &matrix.try_write(flags.output.format)?,
    )
}
