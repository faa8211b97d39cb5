//! The canonical encoding of integers, elements, index sets and polynomials. Each value has one.

use super::matrices::{read_rows, write_rows};
use crate::field::{Coefficient, Domain, Element, Field, low_mask};
use crate::limits::Allowance;
use crate::matrix::ConstantMatrix;
use crate::poly::Poly;
use crate::{Error, Limits};

/// The bytes that `count` values of `bits` bits fill, or `usize::MAX` if that overflows.
pub fn packed_len(count: usize, bits: usize) -> usize {
    usize::try_from((count as u128 * bits as u128).div_ceil(8)).unwrap_or(usize::MAX)
}

/// How the coefficients of a field are written.
pub trait Encoding: Domain {
    /// All coefficients of these polynomials.
    fn write(&self, polys: &[Poly<Self::Elem>], out: &mut Writer);

    /// Polynomials of exactly these lengths, which the allowance has admitted.
    fn read(
        &self,
        lengths: &[usize],
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<Vec<Poly<Self::Elem>>, Error>;

    /// The bits of a zero in a constant matrix.
    fn zero_bits(&self) -> usize;

    /// All entries of a constant matrix.
    fn write_constants(&self, matrix: &ConstantMatrix<Self::Elem>, out: &mut Writer);

    /// A constant matrix of a shape that the allowance has admitted.
    fn read_constants(
        &self,
        shape: [usize; 2],
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<ConstantMatrix<Self::Elem>, Error>;

    /// No coefficient takes more bytes.
    fn most_bytes(&self, limits: &Limits) -> u64;

    /// What is wrong with a message that is longer than [`Self::most_bytes`] allows.
    fn too_many_bytes(&self, _: &Limits) -> Error {
        Error::input("the opening is larger than this problem can call for")
    }
}

impl<K: Field> Encoding for K {
    fn zero_bits(&self) -> usize {
        self.bits()
    }

    fn write(&self, polys: &[Poly<K::Elem>], out: &mut Writer) {
        out.0
            .reserve(packed_len(polys.iter().map(|poly| poly.len()).sum(), self.bits()) + 8);
        out.elements(self, polys.iter().flat_map(|poly| poly.iter()));
    }

    fn read(
        &self,
        lengths: &[usize],
        reader: &mut Reader<'_>,
        _: &mut Allowance<'_>,
    ) -> Result<Vec<Poly<K::Elem>>, Error> {
        let mut bits = Bits::new(reader.take(packed_len(lengths.iter().sum(), self.bits()))?);
        let mut polys = Vec::with_capacity(lengths.len());
        for &len in lengths {
            polys.push(exact_poly(bits.elements(self, len)?)?);
        }
        bits.finish().map(|()| polys)
    }

    fn write_constants(&self, matrix: &ConstantMatrix<Self::Elem>, out: &mut Writer) {
        write_rows(self, matrix, out);
    }

    fn read_constants(
        &self,
        shape: [usize; 2],
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<ConstantMatrix<Self::Elem>, Error> {
        read_rows(self, shape, reader, allowance)
    }

    fn most_bytes(&self, _: &Limits) -> u64 {
        self.bits().div_ceil(8) as u64
    }
}

/// Builds a message.
#[derive(Debug, Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    /// An integer, seven bits a byte, lowest first.
    pub fn integer(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    /// A size or an index.
    pub fn size(&mut self, value: usize) {
        self.integer(value as u64);
    }

    /// Bytes, after their number.
    pub fn blob(&mut self, bytes: &[u8]) {
        self.size(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    /// Elements packed bit to bit, then padded with zero bits to a whole byte.
    pub fn elements<'a, K: Field>(
        &mut self,
        field: &K,
        elements: impl IntoIterator<Item = &'a K::Elem>,
    ) {
        let bits = field.bits();
        let mut buffer = 0u128;
        let mut filled = 0;
        for element in elements {
            for (i, &word) in element.words().iter().enumerate().take(bits.div_ceil(64)) {
                buffer |= u128::from(word) << filled;
                filled += (bits - 64 * i).min(64);
                if filled >= 64 {
                    self.0.extend_from_slice(&(buffer as u64).to_le_bytes());
                    buffer >>= 64;
                    filled -= 64;
                }
            }
        }
        self.0
            .extend_from_slice(&buffer.to_le_bytes()[..filled.div_ceil(8)]);
    }

    /// A subset of `0..universe`, one bit for each.
    pub fn index_set(&mut self, indices: &[usize], universe: usize) {
        let start = self.0.len();
        self.0.resize(start + universe.div_ceil(8), 0);
        for i in indices.iter() {
            self.0[start + i / 8] |= 1 << (i % 8);
        }
    }

    /// A polynomial: its length, then its coefficients.
    pub fn poly<K: Encoding>(&mut self, field: &K, poly: &Poly<K::Elem>) {
        self.size(poly.len());
        field.write(std::slice::from_ref(poly), self);
    }
}

/// Reads a message that may be hostile. Nothing is allocated for bytes that are not there.
#[derive(Debug)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    /// The next `len` bytes.
    pub fn take(&mut self, len: usize) -> Result<&'a [u8], Error> {
        self.0
            .split_off(..len)
            .ok_or_else(|| Error::input("the data ends too early"))
    }

    /// Fails unless everything has been read.
    pub fn finish(self) -> Result<(), Error> {
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(Error::input("there are bytes after the end of the data"))
        }
    }

    /// See [`Writer::integer`].
    #[inline]
    pub fn integer(&mut self) -> Result<u64, Error> {
        let mut value = 0u128;
        for shift in (0..64).step_by(7) {
            let byte = self.take(1)?[0];
            value |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                let shortest = byte != 0 || shift == 0;
                return u64::try_from(value)
                    .ok()
                    .filter(|_| shortest)
                    .ok_or_else(bad_integer);
            }
        }
        Err(bad_integer())
    }

    /// An integer below `bound`.
    pub fn index(&mut self, bound: usize) -> Result<usize, Error> {
        let index = usize::try_from(self.integer()?)
            .ok()
            .filter(|&index| index < bound);
        index.ok_or_else(|| Error::input("a tag or an index is out of range"))
    }

    /// A rank or an order, which fits 32 bits on every platform.
    pub fn count(&mut self) -> Result<usize, Error> {
        u32::try_from(self.integer()?)
            .map(|count| count as usize)
            .map_err(|_| bad_integer())
    }

    /// Zero or one.
    pub fn flag(&mut self) -> Result<bool, Error> {
        Ok(self.index(2)? == 1)
    }

    /// A flag, and a value if it is set.
    pub fn optional<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.flag()?.then(|| read(self)).transpose()
    }

    /// See [`Writer::blob`].
    pub fn blob(&mut self) -> Result<&'a [u8], Error> {
        let len = self.integer()?;
        self.take(usize::try_from(len).unwrap_or(usize::MAX))
    }

    /// See [`Writer::elements`].
    pub fn elements<K: Field>(&mut self, field: &K, count: usize) -> Result<Vec<K::Elem>, Error> {
        let mut bits = Bits::new(self.take(packed_len(count, field.bits()))?);
        let elements = bits.elements(field, count)?;
        bits.finish().map(|()| elements)
    }

    /// See [`Writer::index_set`]. The indices come out in increasing order.
    pub fn index_set(&mut self, universe: usize) -> Result<Vec<usize>, Error> {
        let mut bits = Bits::new(self.take(universe.div_ceil(8))?);
        let indices = (0..universe).filter(|_| bits.next(1) == 1).collect();
        bits.finish().map(|()| indices)
    }

    /// See [`Writer::poly`].
    pub fn poly<K: Encoding>(
        &mut self,
        field: &K,
        allowance: &mut Allowance<'_>,
    ) -> Result<Poly<K::Elem>, Error> {
        let len = allowance.polynomial::<K::Elem>(self.integer()?)?;
        Ok(field
            .read(&[len], self, allowance)?
            .pop()
            .unwrap_or_default())
    }
}

fn bad_integer() -> Error {
    Error::input("an integer is too large or not in its shortest form")
}

/// The polynomial with exactly these coefficients.
pub(super) fn exact_poly<E: Coefficient>(coefficients: Vec<E>) -> Result<Poly<E>, Error> {
    if coefficients.last().is_some_and(E::is_zero) {
        return Err(Error::input("a polynomial has a zero leading coefficient"));
    }
    Ok(Poly::new(coefficients))
}

struct Bits<'a> {
    bytes: &'a [u8],
    buffer: u128,
    filled: usize,
}

impl<'a> Bits<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            buffer: 0,
            filled: 0,
        }
    }

    #[inline]
    fn next(&mut self, bits: usize) -> u64 {
        if self.filled < bits {
            let word = self.bytes.first_chunk().copied().unwrap_or_else(|| {
                std::array::from_fn(|i| self.bytes.get(i).copied().unwrap_or(0))
            });
            self.bytes = self.bytes.get(8..).unwrap_or_default();
            self.buffer |= u128::from(u64::from_le_bytes(word)) << self.filled;
            self.filled += 64;
        }
        let value = self.buffer as u64 & u64::MAX >> (64 - bits);
        self.buffer >>= bits;
        self.filled -= bits;
        value
    }

    fn elements<K: Field>(&mut self, field: &K, count: usize) -> Result<Vec<K::Elem>, Error> {
        let bits = field.bits();
        let mut elements = vec![K::Elem::ZERO; count];
        // Narrow elements are cut from one word, several at a time.
        for group in elements.chunks_mut((64 / bits).max(1)) {
            if let [element] = group {
                for (i, word) in element
                    .words_mut()
                    .iter_mut()
                    .enumerate()
                    .take(bits.div_ceil(64))
                {
                    *word = self.next((bits - 64 * i).min(64));
                }
                continue;
            }
            let mut word = self.next(group.len() * bits);
            for element in group {
                element.words_mut()[0] = word & low_mask(bits);
                word >>= bits;
            }
        }
        let canonical = elements.iter().all(|element| field.contains(element));
        if canonical {
            Ok(elements)
        } else {
            Err(Error::input("a field element is not reduced"))
        }
    }

    fn finish(self) -> Result<(), Error> {
        if self.buffer == 0 {
            Ok(())
        } else {
            Err(Error::input("padding bits are not zero"))
        }
    }
}
