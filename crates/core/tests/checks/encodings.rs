//! The forms that input comes in, decoded by the standard library.

use ujson_core::decode::{Position, Settings};
use ujson_core::tape::decode::scan_option;

#[derive(Clone, Debug)]
pub enum Input {
    Bytes(Vec<u8>),
    /// A JavaScript string.
    Text(Vec<u16>),
}

pub struct Decoded {
    /// Without the byte-order mark, and up to anything malformed.
    pub text: Vec<u16>,
    pub is_well_formed: bool,
    mark_size: usize,
    form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Text,
    Utf8,
    Wide { width: usize, big_endian: bool },
}

const fn wide(width: usize, big_endian: bool) -> Form {
    Form::Wide { width, big_endian }
}

/// The form and its mark's size, as CPython's `json.detect_encoding` finds them. In JSON Lines,
/// zeros mean a wide form only if its first two characters are likely ones.
fn detect(bytes: &[u8], is_lines: bool) -> (Form, usize) {
    let marks: [(&[u8], Form); 5] = [
        (b"\0\0\xFE\xFF", wide(4, true)),
        (b"\xFF\xFE\0\0", wide(4, false)),
        (b"\xFE\xFF", wide(2, true)),
        (b"\xFF\xFE", wide(2, false)),
        (b"\xEF\xBB\xBF", Form::Utf8),
    ];
    if let Some((mark, form)) = marks.iter().find(|(mark, _)| bytes.starts_with(mark)) {
        return (*form, mark.len());
    }
    let form = match bytes.len() {
        4.. if bytes[0] == 0 => wide(if bytes[1] == 0 { 4 } else { 2 }, true),
        4.. if bytes[1] == 0 => wide(if bytes[2..4] == [0, 0] { 4 } else { 2 }, false),
        2 if bytes.contains(&0) => wide(2, bytes[0] == 0),
        _ => Form::Utf8,
    };
    if let (true, Form::Wide { width, big_endian }) = (is_lines, form) {
        let code = |group: &[u8]| {
            let place = |index: usize| if big_endian { width - 1 - index } else { index };
            (0..width)
                .map(|index| u32::from(group[index]) << (8 * place(index)))
                .sum()
        };
        let codes: Vec<u32> = bytes.chunks_exact(width).take(2).map(code).collect();
        let is_like_ascii = |code: &u32| width == 2 && (1..0x80).contains(&(code >> 8));
        let is_unlikely =
            |code: &u32| !(1..=0x10_FFFF).contains(code) || codes[0] != 0x22 && is_like_ascii(code);
        if codes[0] > 0xFF || codes.iter().any(is_unlikely) {
            return (Form::Utf8, 0);
        }
    }
    (form, 0)
}

impl Input {
    /// `text` as UTF-16 or UTF-32.
    pub fn wide(text: &[u16], width: usize, big_endian: bool) -> Self {
        let codes: Vec<u32> = match width {
            2 => text.iter().map(|&unit| unit.into()).collect(),
            _ => char::decode_utf16(text.iter().copied())
                .map(|code| code.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from))
                .collect(),
        };
        let bytes = codes.iter().flat_map(|code| match big_endian {
            true => code.to_be_bytes()[4 - width..].to_vec(),
            false => code.to_le_bytes()[..width].to_vec(),
        });
        Self::Bytes(bytes.collect())
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Text(units) => units.len(),
        }
    }

    pub fn decode(&self, settings: &Settings) -> Decoded {
        let is_plain_utf8 = settings.has(scan_option::PLAIN_UTF8);
        let (form, mark_size) = match self {
            Self::Text(units) => (
                Form::Text,
                (!is_plain_utf8 && units.starts_with(&[0xFEFF])).into(),
            ),
            Self::Bytes(_) if is_plain_utf8 => (Form::Utf8, 0),
            Self::Bytes(bytes) => detect(bytes, settings.has(scan_option::LINES)),
        };
        let (text, is_well_formed) = match (self, form) {
            (Self::Text(units), _) => (units[mark_size..].to_vec(), true),
            (Self::Bytes(bytes), Form::Wide { width, big_endian }) => {
                decode_wide(&bytes[mark_size..], width, big_endian)
            }
            (Self::Bytes(bytes), _) => match bytes[mark_size..].utf8_chunks().next() {
                Some(run) => (
                    run.valid().encode_utf16().collect(),
                    run.invalid().is_empty(),
                ),
                None => (Vec::new(), true),
            },
        };
        Decoded {
            text,
            is_well_formed,
            mark_size,
            form,
        }
    }
}

fn decode_wide(bytes: &[u8], width: usize, big_endian: bool) -> (Vec<u16>, bool) {
    let mut text = Vec::new();
    for group in bytes.chunks(width) {
        match (group, big_endian) {
            (&[high, low], true) | (&[low, high], false) if width == 2 => {
                text.push(u16::from_be_bytes([high, low]));
            }
            (&[a, b, c, d], true) | (&[d, c, b, a], false) => {
                match char::from_u32(u32::from_be_bytes([a, b, c, d])) {
                    Some(character) => text.extend(&*character.encode_utf16(&mut [0; 2])),
                    None => return (text, false),
                }
            }
            _ => return (text, false),
        }
    }
    (text, true)
}

impl Decoded {
    /// The position of the first character at or after an offset into the input.
    pub fn position(&self, wanted: u64) -> Position {
        let (mut offset, mut line, mut column) = (self.mark_size, 1, 1);
        for character in char::decode_utf16(self.text.iter().copied()) {
            if offset as u64 >= wanted {
                break;
            }
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            offset += match self.form {
                Form::Text => character.len_utf16(),
                Form::Utf8 => character.len_utf8(),
                Form::Wide { width, .. } => width.max(2 * character.len_utf16()),
            };
            (line, column) = match character {
                '\n' => (line + 1, 1),
                _ => (line, column + 1),
            };
        }
        Position {
            offset: offset as u64,
            line,
            column,
        }
    }

    /// For each index into `text`, the offset that the scanner gives for a source there.
    pub fn source_offsets(&self) -> Vec<usize> {
        let size = |unit: &u16| match unit {
            _ if self.form != Form::Utf8 => 1,
            ..0x80 => 1,
            0x80..0x800 | 0xD800..0xE000 => 2,
            _ => 3,
        };
        let mut offsets = vec![0];
        for unit in &self.text {
            offsets.push(offsets[offsets.len() - 1] + size(unit));
        }
        offsets
    }
}
