//! What stands between tokens: separators, newlines and indentation.

use super::cursor::{Cursor, Padded};
use super::keys::Quoted;
#[cfg(feature = "direct")]
use crate::simd::Block;
use crate::simd::chunk_at_mut;

/// As UTF-8, which is written as it is.
#[derive(Clone, Debug)]
pub struct Layout {
    /// Without one, there are no newlines either.
    pub indent: Option<Vec<u8>>,
    pub item_separator: Vec<u8>,
    pub key_separator: Vec<u8>,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            indent: None,
            item_separator: b",".into(),
            key_separator: b":".into(),
        }
    }
}

/// What the last token was.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum After {
    /// Or nothing yet.
    #[default]
    Key = 0,
    Value = 1,
    Open = 2,
}

pub trait Spacing: Copy {
    /// The most that one entry can add at this depth.
    fn room(self, depth: usize) -> usize;
    fn before_member(self, out: &mut Cursor, after: After, depth: usize);
    fn after_key(self, out: &mut Cursor);
    fn before_close(self, out: &mut Cursor, after: After, depth: usize);

    /// A key, with what comes before and after it.
    #[inline(always)]
    fn key(self, out: &mut Cursor, key: &Quoted, after: After, depth: usize) {
        self.before_member(out, after, depth);
        out.first(key.0, key.len());
        self.after_key(out);
    }

    /// The same for the first `len` bytes of a block, which lack their quotes.
    #[cfg(feature = "direct")]
    #[inline(always)]
    fn bare_key(self, out: &mut Cursor, key: &Block, len: usize, after: After, depth: usize) {
        self.before_member(out, after, depth);
        out.byte(b'"');
        out.first(*key, len);
        out.byte(b'"');
        self.after_key(out);
    }
}

/// The default layout. The direct writer does so little else that constants here make a difference.
#[cfg(feature = "direct")]
#[derive(Clone, Copy)]
pub struct Compact;

#[cfg(feature = "direct")]
impl Spacing for Compact {
    #[inline(always)]
    fn room(self, _: usize) -> usize {
        2
    }

    #[inline(always)]
    fn before_member(self, out: &mut Cursor, after: After, _: usize) {
        out.first([b','], usize::from(after as u8 & 1));
    }

    #[inline(always)]
    fn after_key(self, out: &mut Cursor) {
        out.byte(b':');
    }

    #[inline(always)]
    fn before_close(self, _: &mut Cursor, _: After, _: usize) {}

    #[inline(always)]
    fn bare_key(self, out: &mut Cursor, key: &Block, len: usize, after: After, _: usize) {
        let target = out.ahead::<64>();
        let start = usize::from(after as u8 & 1) + 1;
        target[0] = b',';
        target[start - 1] = b'"';
        *chunk_at_mut(target, start) = *key;
        *chunk_at_mut(target, start + len) = *b"\":";
        out.at += start + len + 2;
    }
}

/// The usual layouts, which need no branch: one line, and separators of a few bytes.
#[derive(Clone, Copy)]
pub struct OneLine {
    item: Padded<4>,
    key: Padded<4>,
}

impl OneLine {
    pub fn of(layout: &Layout) -> Option<Self> {
        let short = |text: &[u8]| (text.len() <= 4).then(|| Padded::new(text));
        let (item, key) = (
            short(&layout.item_separator)?,
            short(&layout.key_separator)?,
        );
        layout.indent.is_none().then_some(Self { item, key })
    }

    #[cfg(feature = "direct")]
    #[inline(always)]
    pub fn is_compact(self) -> bool {
        let is_only = |text: Padded<4>, byte| text.len == 1 && text.bytes[0] == byte;
        is_only(self.item, b',') && is_only(self.key, b':')
    }
}

impl Spacing for OneLine {
    #[inline(always)]
    fn room(self, _: usize) -> usize {
        8
    }

    #[inline(always)]
    fn before_member(self, out: &mut Cursor, after: After, _: usize) {
        out.first(
            self.item.bytes,
            usize::from(self.item.len) * usize::from(after as u8 & 1),
        );
    }

    #[inline(always)]
    fn after_key(self, out: &mut Cursor) {
        out.padded(&self.key);
    }

    #[inline(always)]
    fn before_close(self, _: &mut Cursor, _: After, _: usize) {}

    /// The same, with one check of bounds for all three.
    #[inline(always)]
    fn key(self, out: &mut Cursor, key: &Quoted, after: After, _: usize) {
        let target = out.ahead::<64>();
        let start = usize::from(self.item.len % 8) * usize::from(after as u8 & 1);
        let end = start + key.len();
        *chunk_at_mut(target, 0) = self.item.bytes;
        *chunk_at_mut(target, start) = key.0;
        *chunk_at_mut(target, end) = self.key.bytes;
        out.at += end + usize::from(self.key.len);
    }
}

impl Layout {
    pub fn is_ascii(&self) -> bool {
        let mut parts = self
            .indent
            .iter()
            .chain([&self.item_separator, &self.key_separator]);
        parts.all(|part| part.is_ascii())
    }

    #[inline(always)]
    fn new_line(&self, out: &mut Cursor, depth: usize) {
        let Some(indent) = &self.indent else { return };
        out.byte(b'\n');
        let line = &mut out.buffer[out.at..][..indent.len() * depth];
        out.at += line.len();
        match indent[..] {
            [] => {}
            [first, ..] if indent.iter().all(|&byte| byte == first) => line.fill(first),
            _ => line
                .chunks_exact_mut(indent.len())
                .for_each(|level| level.copy_from_slice(indent)),
        }
    }
}

#[inline(always)]
fn write_separator(out: &mut Cursor, separator: &[u8]) {
    match *separator {
        [only] => out.byte(only),
        [first, second] => out.first([first, second], 2),
        _ => out.slice(separator),
    }
}

impl Spacing for &Layout {
    #[inline(always)]
    fn room(self, depth: usize) -> usize {
        let separators = self.item_separator.len() + self.key_separator.len();
        self.indent
            .as_ref()
            .map_or(0, Vec::len)
            .saturating_mul(depth)
            .saturating_add(separators + 1)
    }

    #[inline(always)]
    fn before_member(self, out: &mut Cursor, after: After, depth: usize) {
        if after == After::Value {
            write_separator(out, &self.item_separator);
        }
        if after != After::Key {
            self.new_line(out, depth);
        }
    }

    #[inline(always)]
    fn after_key(self, out: &mut Cursor) {
        write_separator(out, &self.key_separator);
    }

    #[inline(always)]
    fn before_close(self, out: &mut Cursor, after: After, depth: usize) {
        if after != After::Open {
            self.new_line(out, depth);
        }
    }
}
