//! The verifier on its own, against scripted provers and saved certificates.

mod blocks;
mod budgets;
mod certificates;
mod cheats;
mod hostile;
mod packing;
mod script;
mod series;
