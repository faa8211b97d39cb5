//! From bytes to text, whatever program saved them.

use std::borrow::Cow;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and otherwise a legacy code page.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes
            .chunks(2)
            .map(|pair| pair.try_into().map_or(0xfffd, unit));
        char::decode_utf16(units)
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=0xff, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0xff, ..] => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(
            |_| bytes.iter().map(|&byte| legacy(byte)).collect(),
            Cow::Borrowed,
        ),
    }
}

/// Windows-1252, as far as mathematics needs it, and the squared sign of the DOS code pages.
fn legacy(byte: u8) -> char {
    match byte {
        0x96 | 0x97 => '–',
        0xfd => '²',
        _ => byte.into(),
    }
}
