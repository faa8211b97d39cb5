//! Reading a text statement by statement, in the syntax and the vocabulary of one dialect.
//!
//! Each statement is understood, or is known to change nothing, or is skipped with a note because
//! it cannot reach the matrix. Any other means that the dialect does not match.

mod conclusion;
mod evaluate;
pub(super) mod fields;
pub(super) mod lexical;
pub(super) mod matrices;
pub(super) mod rings;
mod scope;
mod session;
pub(super) mod shapes;
mod statement;
mod title;

pub(super) use evaluate::evaluate;
pub(super) use scope::{Call, Dialect, Found, Scope, Thing};
pub(super) use session::read;
pub(super) use statement::assign;
