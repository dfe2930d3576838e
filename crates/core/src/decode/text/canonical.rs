//! The one form in which keys are compared: unescaped ASCII as it is, and anything else as a marker
//! byte followed by UTF-16.

use super::text_buffer::TextRef;

const WIDE_MARKER: u8 = 0xFF;

pub fn write_canonical(text: TextRef, key: &mut Vec<u8>) {
    match text {
        TextRef::Latin1(bytes) if bytes.is_ascii() => key.extend_from_slice(bytes),
        TextRef::Latin1(bytes) => {
            key.push(WIDE_MARKER);
            key.extend(bytes.iter().flat_map(|&byte| [byte, 0]));
        }
        TextRef::Utf16(units) => {
            key.push(WIDE_MARKER);
            key.extend(units.iter().flat_map(|unit| unit.to_le_bytes()));
        }
    }
}

pub fn units_of(key: &[u8]) -> impl Iterator<Item = u16> {
    let (bytes, width) = key
        .strip_prefix(&[WIDE_MARKER])
        .map_or((key, 1), |wide| (wide, 2));
    bytes
        .chunks(width)
        .map(|unit| u16::from_le_bytes([unit[0], unit.get(1).copied().unwrap_or(0)]))
}

/// The number that a key spells, if that is the number's only spelling.
pub fn index_of(key: &[u8]) -> Option<u64> {
    if !matches!(key, [b'0'] | [b'1'..=b'9', ..]) {
        return None;
    }
    key.iter().try_fold(0_u64, |index, byte| {
        let digit = byte.is_ascii_digit().then(|| u64::from(byte - b'0'))?;
        index.checked_mul(10)?.checked_add(digit)
    })
}
