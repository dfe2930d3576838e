//! Lays out a window's strings for JavaScript. Making a string from memory costs as much as several
//! slices, so neighbours are joined into a pool, which is made once and sliced.

use bytemuck::Pod;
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

/// The pools of one width.
#[derive(Default)]
struct Pools<Unit> {
    /// Each has an allocation of its own, so that its address holds while others are added.
    all: Vec<Box<[Unit]>>,
    used: usize,
    /// The index of the span that starts the last pool, while that may take more.
    open: Option<usize>,
}

impl<Unit: Pod> Pools<Unit> {
    const UNITS: usize = POOL_BYTES / size_of::<Unit>();

    fn clear(&mut self) {
        (self.used, self.open) = (0, None);
    }

    #[inline(always)]
    fn add(&mut self, text: &[Unit], spans: &mut Vec<Span>) {
        if size_of_val(text) <= LONGEST_JOINED_BYTES {
            let room = self.join(text.len(), spans);
            copy(bytemuck::cast_slice(text), bytemuck::cast_slice_mut(room));
        } else {
            self.open = None;
            spans.push(Self::span(text.len(), text.as_ptr().addr()));
        }
    }

    /// Adds the span of a string, and returns the place for its units.
    #[inline(always)]
    fn join(&mut self, len: usize, spans: &mut Vec<Span>) -> &mut [Unit] {
        let (start, pool_address) = match self.open.map(|index| &mut spans[index].pool_len) {
            Some(pool_len) if *pool_len + len <= Self::UNITS => {
                (std::mem::replace(pool_len, *pool_len + len), 0)
            }
            _ => (0, self.open_pool(spans.len())),
        };
        spans.push(Self::span(len, pool_address));
        &mut self.all[self.used - 1][start..start + len]
    }

    /// Returns its address.
    fn open_pool(&mut self, first_span: usize) -> usize {
        if self.used == self.all.len() {
            self.all.push(vec![Unit::zeroed(); Self::UNITS].into());
        }
        self.open = Some(first_span);
        self.used += 1;
        self.all[self.used - 1].as_ptr().addr()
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

/// `copy_from_slice` leaves WebAssembly for the host's `memmove`, which is slow on a short string.
/// So one of those is copied as its start and its end, which may overlap.
#[inline(always)]
fn copy(source: &[u8], target: &mut [u8]) {
    #[inline(always)]
    fn both_ends<const N: usize>(source: &[u8], target: &mut [u8]) {
        let last = source.len() - N;
        target[..N].copy_from_slice(&source[..N]);
        target[last..][..N].copy_from_slice(&source[last..][..N]);
    }
    match source.len() {
        8..16 => both_ends::<8>(source, target),
        16..32 => both_ends::<16>(source, target),
        32..=64 => both_ends::<32>(source, target),
        _ => target.copy_from_slice(source),
    }
}

#[derive(Default)]
pub struct Strings {
    latin1: Pools<u8>,
    utf16: Pools<u16>,
    spans: Vec<Span>,
}

impl Strings {
    /// The spans are good for as long as `texts` are.
    pub fn lay_out<'a>(&mut self, texts: impl Iterator<Item = TextRef<'a>>) -> &[Span] {
        self.latin1.clear();
        self.utf16.clear();
        self.spans.clear();
        for text in texts {
            match text {
                TextRef::Latin1(bytes) => self.latin1.add(bytes, &mut self.spans),
                // A slice of a wide pool would stay wide, and slow down whatever it is joined to.
                TextRef::Utf16(units) if is_short_latin1(units) => {
                    let room = self.latin1.join(units.len(), &mut self.spans);
                    for (byte, unit) in room.iter_mut().zip(units) {
                        *byte = unit.to_le_bytes()[0];
                    }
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
