//! Reading and writing matrices in the forms that other systems use.
//!
//! A text becomes a `source`, without its comments. Every `dialect` then tries to account for all
//! of it, as a `script` whose matrix has one of the shared `layout`s, and gives a `reading` if it
//! can. Once all texts agree on a `ring`, `input` reads each cell as an `expression`, and takes the
//! matrix only if all readings give the same, and no `doubt` is left. Every step keeps byte
//! offsets, for a `message`.

mod binary;
mod dialect;
mod doubt;
mod expression;
mod input;
mod layout;
mod message;
mod reading;
mod ring;
mod script;
mod source;
mod words;
mod write;

pub use dialect::dialects;
pub(crate) use dialect::json::Structure;
pub use expression::{Arithmetic, matrix_of_integers, of_code, of_integer};
pub(crate) use expression::{Clearing, Fractions, for_each_entry};
pub(crate) use input::agreement::Agreed;
pub(crate) use input::choice::Purpose;
pub(crate) use input::document::Document;
pub(crate) use input::evaluator::{Evaluator, Read};
pub(crate) use input::reader::Reader;
pub use ring::entries::Entries;
pub use ring::hints::RingHints;
pub use words::encoding::decode;
pub(crate) use words::integer::evaluate as evaluate_integer;
pub(crate) use words::json::JsonObject;
pub use write::Format;
pub use write::print::Printer;
pub(crate) use write::{Output, Role, is_too_large_for_zeros, serialize_answer, write_answers};
