//! The table of dialects. `docs/development.md` says how to add one.

mod csv;
mod flint;
mod four_ti_two;
mod gap;
pub(super) mod json;
mod julia;
mod latex;
mod macaulay2;
mod magma;
mod maple;
mod markdown;
mod mathematica;
mod matlab;
mod matrix_market;
mod maxima;
mod ntl;
mod numpy;
mod oscar;
mod pari;
mod r;
mod sage;
mod singular;
mod sms;
mod sympy;
mod text;

use super::script::Dialect;

/// The order changes no reading. It only decides which dialect a message names.
pub(super) const ALL: [&Dialect; 25] = [
    &text::TEXT,
    &json::JSON,
    &csv::CSV,
    &sage::SAGE,
    &sympy::SYMPY,
    &numpy::NUMPY,
    &magma::MAGMA,
    &maple::MAPLE,
    &mathematica::MATHEMATICA,
    &pari::PARI,
    &oscar::OSCAR,
    &matlab::MATLAB,
    &maxima::MAXIMA,
    &macaulay2::MACAULAY2,
    &singular::SINGULAR,
    &latex::LATEX,
    &ntl::NTL,
    &flint::FLINT,
    &matrix_market::MATRIX_MARKET,
    &sms::SMS,
    &julia::JULIA,
    &r::R,
    &markdown::MARKDOWN,
    &gap::GAP,
    &four_ti_two::FOUR_TI_TWO,
];

/// What people call the dialect with this name.
pub(super) fn title(name: &'static str) -> &'static str {
    ALL.iter()
        .find(|dialect| dialect.name == name)
        .map_or(name, |dialect| dialect.title)
}

/// The name of each dialect, as `--from` takes it.
pub fn dialects() -> Vec<&'static str> {
    ALL.iter().map(|dialect| dialect.name).collect()
}
