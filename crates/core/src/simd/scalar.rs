//! The plain twin that every vector path is tested against.

use super::{Block, Digits, Simd};

#[derive(Clone, Copy, Debug)]
pub struct Scalar;

fn mask(bits: impl DoubleEndedIterator<Item = bool>) -> u32 {
    bits.rev().fold(0, |mask, bit| mask << 1 | u32::from(bit))
}

impl Simd for Scalar {
    fn equal(self, left: &Block, right: &Block) -> u32 {
        mask(left.iter().zip(right).map(|(left, right)| left == right))
    }

    fn string_stops(self, block: &Block) -> u32 {
        let stops = |byte: &u8| matches!(byte, b'"' | b'\\' | ..0x20 | 0x80..);
        mask(block.iter().map(stops))
    }

    fn leading_digits(self, text: &[u8; 16]) -> Digits {
        let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let append = |value, digit: &u8| 10 * value + u64::from(digit - b'0');
        let value = text[..count].iter().fold(0, append);
        Digits { count, value }
    }

    #[inline(never)]
    fn compiled<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}
