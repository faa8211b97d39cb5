//! NTL, which prints a polynomial as its coefficients: `[[[6 0 1] [0 6]]]`.

use crate::text::script::Dialect;

pub(super) const NTL: Dialect = Dialect {
    name: "ntl",
    title: "NTL",
    lists: "[",
    ..Dialect::BARE
};
