//! Lays out a window's strings for JavaScript. Making a string from memory costs as much as several
//! slices, so neighbours are joined into a pool, which is made once and sliced.

use ujson_core::decode::TextRef;

/// A slice keeps its whole pool alive, so this is the most that a kept string can hold.
const POOL_BYTES: usize = 1024;
/// A longer string is made from where it lies, since little else would fit beside it.
const LONGEST_JOINED_BYTES: usize = POOL_BYTES / 2;

/// One string, as `src/engine/wasm/strings.ts` reads it. Lengths count units.
#[repr(C)]
pub struct Span {
    len: usize,
    is_wide: usize,
    /// Of the pool that starts with this string. 0 if it comes next in the last pool of its width.
    pool_address: usize,
    pool_len: usize,
}

/// The pools of one width, end to end.
#[derive(Default)]
struct Pools<Unit> {
    units: Vec<Unit>,
    /// The index of the span that starts the last pool, while that may take more.
    open: Option<usize>,
}

impl<Unit: Copy> Pools<Unit> {
    /// Spans hold addresses, so `units` must not move once it is being filled.
    fn start(&mut self, most_units: usize) {
        self.units.clear();
        self.units.reserve(most_units);
        self.open = None;
    }

    #[inline(always)]
    fn add(&mut self, text: &[Unit], spans: &mut Vec<Span>) {
        if size_of_val(text) <= LONGEST_JOINED_BYTES {
            self.join(text.len(), |units| units.extend_from_slice(text), spans);
        } else {
            self.open = None;
            spans.push(Self::span(text.len(), text.as_ptr().addr()));
        }
    }

    #[inline(always)]
    fn join(&mut self, len: usize, append: impl FnOnce(&mut Vec<Unit>), spans: &mut Vec<Span>) {
        let mut pool_address = 0;
        match self.open.map(|index| &mut spans[index].pool_len) {
            Some(pool_len) if (*pool_len + len) * size_of::<Unit>() <= POOL_BYTES => {
                *pool_len += len;
            }
            _ => {
                self.open = Some(spans.len());
                pool_address = self.units.as_ptr_range().end.addr();
            }
        }
        append(&mut self.units);
        spans.push(Self::span(len, pool_address));
    }

    fn span(len: usize, pool_address: usize) -> Span {
        Span {
            len,
            is_wide: size_of::<Unit>() - 1,
            pool_address,
            pool_len: len,
        }
    }
}

#[derive(Default)]
pub struct Strings {
    latin1: Pools<u8>,
    utf16: Pools<u16>,
    spans: Vec<Span>,
}

impl Strings {
    /// The spans are good for as long as the strings are. `texts` gives the same ones each time.
    pub fn lay_out<'a, Texts>(&mut self, texts: impl Fn() -> Texts) -> &[Span]
    where
        Texts: Iterator<Item = TextRef<'a>>,
    {
        let joined_len = |text| match text {
            TextRef::Latin1(bytes) => bytes.len().min(LONGEST_JOINED_BYTES),
            TextRef::Utf16(units) => units.len().min(LONGEST_JOINED_BYTES),
        };
        let most_units = texts().map(joined_len).sum();
        self.latin1.start(most_units);
        self.utf16.start(most_units);
        self.spans.clear();
        for text in texts() {
            match text {
                TextRef::Latin1(bytes) => self.latin1.add(bytes, &mut self.spans),
                // A slice of a wide pool would stay wide, and slow down whatever it is joined to.
                TextRef::Utf16(units) if is_short_latin1(units) => {
                    let narrowed = units.iter().map(|unit| unit.to_le_bytes()[0]);
                    let append = |bytes: &mut Vec<u8>| bytes.extend(narrowed);
                    self.latin1.join(units.len(), append, &mut self.spans);
                }
                TextRef::Utf16(units) => self.utf16.add(units, &mut self.spans),
            }
        }
        &self.spans
    }
}

fn is_short_latin1(units: &[u16]) -> bool {
    units.len() <= LONGEST_JOINED_BYTES && units.iter().all(|&unit| unit <= 0xFF)
}
