//! Code units, as JavaScript strings hold them: surrogates may stand alone.

pub const BYTE_ORDER_MARK: u16 = 0xFEFF;

pub const fn is_high_surrogate(unit: u16) -> bool {
    unit & 0xFC00 == 0xD800
}

pub const fn is_low_surrogate(unit: u16) -> bool {
    unit & 0xFC00 == 0xDC00
}

pub const fn is_surrogate(unit: u16) -> bool {
    unit & 0xF800 == 0xD800
}

pub const fn join_surrogates(high: u16, low: u16) -> u32 {
    0x1_0000 + ((high as u32 & 0x3FF) << 10) + (low as u32 & 0x3FF)
}

/// The pair for a code point above U+FFFF.
pub const fn split_surrogates(code_point: u32) -> [u16; 2] {
    let offset = code_point.wrapping_sub(0x1_0000);
    [
        0xD800 | ((offset >> 10) & 0x3FF) as u16,
        0xDC00 | (offset & 0x3FF) as u16,
    ]
}

#[inline(always)]
pub fn count_pairs(units: &[u16]) -> usize {
    // A 16-bit sum vectorises four times as wide as a `usize` one.
    let count = |(highs, lows): (&[u16], &[u16])| {
        let is_pair = |(&high, &low)| u16::from(is_high_surrogate(high) & is_low_surrogate(low));
        usize::from(highs.iter().zip(lows).map(is_pair).sum::<u16>())
    };
    let following = units.get(1..).unwrap_or_default();
    let (highs, lows) = (units.chunks(1 << 15), following.chunks(1 << 15));
    highs.zip(lows).map(count).sum()
}

/// The size as UTF-8, with three bytes for a lone surrogate.
pub fn utf8_len(units: &[u16]) -> usize {
    let bytes = |&unit: &u16| 1 + usize::from(unit >= 0x80) + usize::from(unit >= 0x800);
    units.iter().map(bytes).sum::<usize>() - 2 * count_pairs(units)
}

/// Copies units to bytes, with 0xFF for all that do not fit, and says whether all did.
///
/// Everything that JSON gives a meaning is ASCII, so one byte-wise loop then serves any text.
#[inline(always)]
pub fn narrow(units: &[u16], bytes: &mut [u8]) -> bool {
    #[cfg(target_feature = "simd128")]
    let (done, mut seen) = crate::simd::wasm::narrow_vectors(units, bytes);
    #[cfg(not(target_feature = "simd128"))]
    let (done, mut seen) = (0, 0);
    for (byte, &unit) in bytes[done..].iter_mut().zip(&units[done..]) {
        *byte = unit.min(0xFF) as u8;
        seen |= unit;
    }
    seen <= 0xFF
}
