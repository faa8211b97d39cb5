//! Reading and writing matrices in the forms that other systems use.
//!
//! A text is decoded, its comments and declarations are taken off, it is split into cells by its
//! layout, and each cell is parsed as a polynomial. Every step keeps byte offsets, for errors.

mod comments;
mod document;
mod encoding;
mod expression;
mod field_name;
mod json;
mod layout;
mod place;
mod preamble;
mod print;
mod ring;
mod scan;
mod table;
mod write;

pub use document::{Document, Structure};
pub use encoding::decode;
pub(crate) use json::JsonObject;
pub use print::Printer;
pub use ring::RingHints;
pub use write::Format;
pub(crate) use write::{serialize_answer, write_answer};

use crate::Error;

/// A range of byte offsets into a text.
type Span = std::ops::Range<usize>;

/// An error at a byte offset of `text`.
fn error_at(text: &str, offset: usize, message: impl Into<String>) -> Error {
    Error::Input { message: message.into(), place: Some(place::place_at(text, offset)) }
}
