//! The strings of one window, kept until the binding has made them.

use crate::decode::buffers::clear_and_trim;
use crate::decode::input::{Bytes, Flavour, Window, in_window};
use crate::decode::text::unescape::{self, Refusal, unescape};
use crate::decode::text::{Text, TextRef, ascii_stops};
use crate::simd::{BLOCK, Simd, chunk_at, chunk_at_mut};
use crate::tape::decode::{slot, tagged};

/// V8 copies a slice of up to 12 characters. A longer one would keep the whole pool alive.
const LONGEST_POOLED: usize = 12;
/// Up to this size a window's pool is too small for that to matter, and takes plain strings too.
const SMALL_WINDOW: usize = 1024;
/// From this size, a window makes a repeated short string once, as `JSON.parse` does. A long list of
/// such strings would otherwise take four times the memory.
const LARGE_WINDOW: usize = 16 << 10;
const RECENT_BITS: u32 = 10;
const RECENT_SHORT_BITS: u32 = 13;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Store {
    Pool,
    Window,
    WindowUnits,
    UnescapedLatin1,
    UnescapedUtf16,
    Latin1,
    Utf16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Span {
    store: Store,
    start: usize,
    len: usize,
}

/// How many strings there were at some point.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pooled: usize,
    spans: usize,
}

pub struct Strings {
    /// The short strings, joined. They are shorter than their source, so a window's size will do.
    pool: Box<Bytes>,
    pooled: usize,
    pools_long_strings: bool,
    shares_short_strings: bool,
    spans: Vec<Span>,
    /// Indexes of spans by a hash, so that a repeated string is made once. They may be stale.
    recent: [u16; 1 << RECENT_BITS],
    /// The same for short strings: the place in the pool, and the span once there is one.
    recent_short: Box<[[u16; 2]; 1 << RECENT_SHORT_BITS]>,
    /// Each string stands where its source does in the window.
    unescaped_latin1: Box<unescape::Store<u8>>,
    unescaped_utf16: Box<unescape::Store<u16>>,
    /// What the string reader has made, which may have begun in an earlier window.
    latin1: Vec<u8>,
    utf16: Vec<u16>,
}

impl Strings {
    pub(super) fn new() -> Self {
        Self {
            pool: bytemuck::zeroed_box(),
            pooled: 0,
            pools_long_strings: false,
            shares_short_strings: false,
            spans: Vec::new(),
            recent: [0; 1 << RECENT_BITS],
            recent_short: bytemuck::zeroed_box(),
            unescaped_latin1: bytemuck::zeroed_box(),
            unescaped_utf16: bytemuck::zeroed_box(),
            latin1: Vec::new(),
            utf16: Vec::new(),
        }
    }

    pub(super) fn start(&mut self, window: &Window) {
        self.clear();
        self.pools_long_strings = window.len() <= SMALL_WINDOW;
        self.shares_short_strings = window.len() >= LARGE_WINDOW;
    }

    pub(super) fn clear(&mut self) {
        self.truncate(Extent::default());
        clear_and_trim(&mut self.latin1);
        clear_and_trim(&mut self.utf16);
    }

    pub(super) fn extent(&self) -> Extent {
        Extent {
            pooled: self.pooled,
            spans: self.spans.len(),
        }
    }

    pub(super) fn truncate(&mut self, extent: Extent) {
        self.pooled = extent.pooled;
        self.spans.truncate(extent.spans);
    }

    pub(super) fn count(&self) -> usize {
        self.spans.len()
    }

    pub fn pool(&self) -> &[u8] {
        &self.pool[..self.pooled]
    }

    pub fn iter<'a>(&'a self, window: &'a Window) -> impl ExactSizeIterator<Item = TextRef<'a>> {
        self.spans
            .iter()
            .map(|&Span { store, start, len }| match store {
                Store::Pool => TextRef::Latin1(&self.pool[start..start + len]),
                Store::Window => TextRef::Latin1(&window.bytes()[start..start + len]),
                Store::WindowUnits => TextRef::Utf16(&window.units()[start..start + len]),
                Store::UnescapedLatin1 => {
                    TextRef::Latin1(&self.unescaped_latin1[start..start + len])
                }
                Store::UnescapedUtf16 => TextRef::Utf16(&self.unescaped_utf16[start..start + len]),
                Store::Latin1 => TextRef::Latin1(&self.latin1[start..start + len]),
                Store::Utf16 => TextRef::Utf16(&self.utf16[start..start + len]),
            })
    }

    /// The slot for a string that stands in the window as plain ASCII.
    #[inline(always)]
    pub fn add_plain(&mut self, window: &Bytes, start: usize, len: usize) -> u64 {
        if len <= LONGEST_POOLED {
            return self.add_pooled(*chunk_at(window, in_window(start)), len);
        }
        let text = &window[start..start + len];
        if self.pools_long_strings {
            return self.copy_to_pool(text);
        }
        let word_at = |at| u64::from_le_bytes(*chunk_at(window, in_window(at)));
        let sample =
            word_at(start + len / 2 - 4).rotate_left(29) ^ word_at(start + len - 8) ^ len as u64;
        let hash = spread(sample, RECENT_BITS);
        let index = usize::from(self.recent[hash]);
        if let Some(&Span {
            store: Store::Window,
            start,
            len: same,
        }) = self.spans.get(index)
            && same == len
            && window[start..start + len] == *text
        {
            return tagged(slot::STRING, 0, index);
        }
        self.recent[hash] = as_index(self.spans.len());
        self.add_span(Store::Window, start, len)
    }

    /// The slot and the end of the string whose content starts at `start`, unless it is cut or faulty.
    #[inline(always)]
    pub fn add_whole(
        &mut self,
        simd: impl Simd,
        window: &Window,
        start: usize,
    ) -> Option<(u64, usize)> {
        if window.flavour() == Flavour::Utf16 {
            let end = next_ascii_stop(simd, window.bytes(), start);
            if window.bytes()[in_window(end)] == b'"' {
                return Some((
                    self.add_wide(&window.units()[..], Store::WindowUnits, start, end - start),
                    end + 1,
                ));
            }
        }
        match unescape(simd, window, start, &mut self.unescaped_latin1) {
            Ok((at, end)) if end - start > LONGEST_POOLED => Some((
                self.add_span(Store::UnescapedLatin1, start, end - start),
                at,
            )),
            Ok((at, end)) => {
                let text = *chunk_at(&self.unescaped_latin1[..], in_window(start));
                Some((self.add_pooled(text, end - start), at))
            }
            Err(Refusal::TooWide) => {
                let (at, end) = unescape(simd, window, start, &mut self.unescaped_utf16).ok()?;
                Some((
                    self.add_wide(&[], Store::UnescapedUtf16, start, end - start),
                    at,
                ))
            }
            Err(Refusal::Irregular) => None,
        }
    }

    #[inline(always)]
    fn add_pooled(&mut self, padded: [u8; 16], len: usize) -> u64 {
        let at = in_window(self.pooled);
        if self.shares_short_strings
            && let Some(shared) = self.share_short(padded, len)
        {
            return shared;
        }
        *chunk_at_mut(&mut self.pool[..], at) = padded;
        self.pooled = at + len;
        tagged(slot::POOLED, len, at)
    }

    /// The slot for a short string that the pool has already. If it has not, it is about to.
    #[inline(always)]
    fn share_short(&mut self, padded: [u8; 16], len: usize) -> Option<u64> {
        let content = |padded| u128::from_le_bytes(padded) & ((1 << (8 * len)) - 1);
        let text = content(padded);
        let [low, high]: [u64; 2] = bytemuck::cast(text);
        let hash = spread(low ^ high.rotate_left(27), RECENT_SHORT_BITS);
        let [start, index] = self.recent_short[hash].map(usize::from);
        if start + len > self.pooled || content(*chunk_at(&self.pool[..], start)) != text {
            self.recent_short[hash][0] = as_index(self.pooled);
            return None;
        }
        let store = Store::Pool;
        if self.spans.get(index) == Some(&Span { store, start, len }) {
            return Some(tagged(slot::STRING, 0, index));
        }
        self.recent_short[hash][1] = as_index(self.spans.len());
        Some(self.add_span(store, start, len))
    }

    /// The slot for a string of two bytes a character, which is made once if it is short.
    fn add_wide(&mut self, window_units: &[u16], store: Store, start: usize, len: usize) -> u64 {
        if self.shares_short_strings && len <= LONGEST_POOLED {
            let units = match store {
                Store::WindowUnits => window_units,
                Store::UnescapedUtf16 => &self.unescaped_utf16[..],
                _ => &self.utf16,
            };
            let text = &units[start..start + len];
            let mix = |sum: u64, &unit: &u16| sum.rotate_left(13) ^ u64::from(unit);
            let hash = spread(text.iter().fold(0, mix), RECENT_SHORT_BITS);
            let index = usize::from(self.recent_short[hash][1]);
            if let Some(seen) = self.spans.get(index)
                && seen.store == store
                && units[seen.start..seen.start + seen.len] == *text
            {
                return tagged(slot::STRING, 0, index);
            }
            self.recent_short[hash][1] = as_index(self.spans.len());
        }
        self.add_span(store, start, len)
    }

    fn copy_to_pool(&mut self, text: &[u8]) -> u64 {
        let at = self.pooled;
        self.pooled += text.len();
        self.pool[at..self.pooled].copy_from_slice(text);
        tagged(slot::POOLED, text.len(), at)
    }

    /// The slot for `text`, which is left empty.
    pub fn add_text(&mut self, text: &mut Text) -> u64 {
        let len = text.len();
        match text.get() {
            TextRef::Latin1(bytes) if len <= LONGEST_POOLED => {
                let mut padded = [0; 16];
                padded[..len].copy_from_slice(bytes);
                text.clear();
                self.add_pooled(padded, len)
            }
            TextRef::Latin1(_) => {
                let start = text.move_to(&mut self.latin1, &mut self.utf16);
                self.add_span(Store::Latin1, start, len)
            }
            TextRef::Utf16(_) => {
                let start = text.move_to(&mut self.latin1, &mut self.utf16);
                self.add_wide(&[], Store::Utf16, start, len)
            }
        }
    }

    /// Adds a string of its own, however short.
    pub(super) fn add_unpooled(&mut self, units: impl Iterator<Item = u16>) {
        let start = self.utf16.len();
        self.utf16.extend(units);
        self.add_span(Store::Utf16, start, self.utf16.len() - start);
    }

    #[inline(always)]
    fn add_span(&mut self, store: Store, start: usize, len: usize) -> u64 {
        let index = self.spans.len();
        self.spans.push(Span { store, start, len });
        tagged(slot::STRING, 0, index)
    }
}

/// A hash of so many bits. It needs no key: a collision only costs a string that is made again.
#[inline(always)]
fn spread(sample: u64, bits: u32) -> usize {
    ((sample.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - bits)) & 0xFFFF) as usize
}

/// A window has fewer strings and pooled characters than 16 bits can count.
#[inline(always)]
fn as_index(count: usize) -> u16 {
    (count as u64 & 0xFFFF) as u16
}

/// The index of the next quote, backslash or control, or of the window's end.
#[inline(always)]
fn next_ascii_stop(simd: impl Simd, bytes: &Bytes, mut at: usize) -> usize {
    loop {
        let stops = ascii_stops(simd, chunk_at(bytes, in_window(at)));
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += BLOCK;
    }
}
