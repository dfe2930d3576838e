//! Digits eight at a time in ordinary registers, for instruction sets without a byte shuffle.

use super::Digits;

/// The value of eight digits, the first in the lowest byte: pairs, then fours, then all.
#[inline(always)]
fn eight_digits(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

#[inline(always)]
fn digits_in_word(word: [u8; 8]) -> Digits {
    let digits = u64::from_le_bytes(word) ^ 0x3030_3030_3030_3030;
    let others = (digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xF0F0_F0F0_F0F0_F0F0;
    let count = others.trailing_zeros() / 8;
    Digits {
        count: count as usize,
        value: eight_digits(digits.unbounded_shl(64 - 8 * count)),
    }
}

#[inline(always)]
pub fn leading_digits(text: &[u8; 16]) -> Digits {
    let [first, second]: [[u8; 8]; 2] = bytemuck::cast(*text);
    let first = digits_in_word(first);
    if first.count < 8 {
        return first;
    }
    let second = digits_in_word(second);
    Digits {
        count: 8 + second.count,
        value: second.appended_to(first.value),
    }
}
