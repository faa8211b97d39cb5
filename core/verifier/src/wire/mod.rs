//! Bytes: the encoding of values, the packets of a live run, and the certificate file.
//! `docs/formats.md` specifies all three.

pub mod certificate;
mod channel;
mod codec;
mod coins;
mod matrices;
pub mod packet;
mod rational;
mod sparse;

pub(crate) use channel::Channel;
pub use channel::{Pending, Transport};
pub use codec::{Encoding, Reader, Writer, packed_len};
pub use coins::Coins;
pub use matrices::{CONSTANT_VERSION, Codec, Form};
pub use sparse::read_indices;
