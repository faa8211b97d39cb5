//! Reading and writing matrices in the forms that other systems use.
//!
//! A text becomes a `source`, without its comments. Every `dialect` then tries to account for all
//! of it, as a `script` whose matrix has one of the shared `layout`s, and gives a `reading` if it
//! can. Once the inputs agree on a `ring`, the `evaluator` reads each cell as an `expression`, and
//! takes the matrix only if all readings give the same, and no `doubt` is left. Every step keeps
//! byte offsets, for errors and notes.

mod binary;
mod declared;
mod dialect;
mod document;
mod doubt;
mod encoding;
mod entries;
mod evaluator;
mod expression;
mod field_name;
mod grid;
mod hints;
mod integer;
mod json;
mod layout;
mod miss;
mod order;
mod place;
mod print;
mod prose;
mod reader;
mod reading;
mod remarks;
mod ring;
mod script;
mod source;
mod spelling;
mod suspicion;
mod write;

pub use dialect::dialects;
pub(crate) use dialect::json::Structure;
pub(crate) use document::Document;
pub use encoding::decode;
pub use entries::Entries;
pub(crate) use evaluator::{Evaluator, Purpose, Read};
pub(crate) use expression::Arithmetic;
pub use hints::RingHints;
pub(crate) use json::JsonObject;
pub use print::Printer;
pub(crate) use reader::Reader;
pub(crate) use ring::Agreed;
pub use write::Format;
pub(crate) use write::{Role, serialize_answer, write_answers};
