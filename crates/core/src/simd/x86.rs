//! SSE2, which every x86-64 processor has, and AVX2.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Block, ByteSet, Digits, Half, Simd, chunk_at};

const QUOTE: i8 = b'"'.cast_signed();
const BACKSLASH: i8 = b'\\'.cast_signed();
/// Compared as signed, non-ASCII bytes are below this too.
const FIRST_PRINTABLE: i8 = 0x20;

#[derive(Clone, Copy, Debug)]
pub struct Sse2;

impl Simd for Sse2 {
    #[inline(always)]
    fn equal(self, left: &Block, right: &Block) -> u32 {
        let left: [__m128i; 2] = bytemuck::cast(*left);
        let right: [__m128i; 2] = bytemuck::cast(*right);
        // SAFETY: SSE2 is part of x86-64.
        let half = |i: usize| unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(left[i], right[i])) };
        (half(0) | half(1) << 16).cast_unsigned()
    }

    #[inline(always)]
    fn string_stops(self, block: &Block) -> u32 {
        let bytes: [__m128i; 2] = bytemuck::cast(*block);
        // SAFETY: SSE2 is part of x86-64.
        let half = |i: usize| unsafe {
            let quotes = _mm_cmpeq_epi8(bytes[i], _mm_set1_epi8(QUOTE));
            let backslashes = _mm_cmpeq_epi8(bytes[i], _mm_set1_epi8(BACKSLASH));
            let others = _mm_cmpgt_epi8(_mm_set1_epi8(FIRST_PRINTABLE), bytes[i]);
            _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(quotes, backslashes), others))
        };
        (half(0) | half(1) << 16).cast_unsigned()
    }

    #[inline(always)]
    fn narrow(self, units: &Block) -> Block {
        let [low, high]: [__m128i; 2] = bytemuck::cast(*units);
        // SAFETY: SSE2 is part of x86-64.
        bytemuck::cast(unsafe { [_mm_packus_epi16(low, high), _mm_setzero_si128()] })
    }

    #[inline(never)]
    fn compiled<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// AVX2, with the bit instructions of the same generation.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt")
            && is_x86_feature_detected!("pclmulqdq");
        present.then_some(Self(()))
    }
}

impl Simd for Avx2 {
    #[inline(always)]
    fn equal(self, left: &Block, right: &Block) -> u32 {
        let (left, right) = (bytemuck::cast(*left), bytemuck::cast(*right));
        // SAFETY: only `detect` makes an `Avx2`.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(left, right)) }.cast_unsigned()
    }

    #[inline(always)]
    fn string_stops(self, block: &Block) -> u32 {
        let bytes = bytemuck::cast(*block);
        // SAFETY: only `detect` makes an `Avx2`.
        unsafe {
            let quotes = _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(QUOTE));
            let backslashes = _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(BACKSLASH));
            let others = _mm256_cmpgt_epi8(_mm256_set1_epi8(FIRST_PRINTABLE), bytes);
            let stops = _mm256_or_si256(_mm256_or_si256(quotes, backslashes), others);
            _mm256_movemask_epi8(stops).cast_unsigned()
        }
    }

    const CAN_SHUFFLE: bool = true;

    #[inline(always)]
    fn shuffle(self, bytes: Half, indexes: Half) -> Half {
        // SAFETY: only `detect` makes an `Avx2`, and AVX2 includes SSSE3.
        bytemuck::cast(unsafe { _mm_shuffle_epi8(bytemuck::cast(bytes), bytemuck::cast(indexes)) })
    }

    #[inline(always)]
    fn unprintable_or_in(self, block: &Block, [first, second]: &ByteSet) -> u32 {
        let bytes = bytemuck::cast(*block);
        // SAFETY: only `detect` makes an `Avx2`.
        unsafe {
            let first =
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(bytemuck::cast(*first)), bytes);
            let second =
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(bytemuck::cast(*second)), bytes);
            let listed = _mm256_or_si256(
                _mm256_cmpeq_epi8(first, bytes),
                _mm256_cmpeq_epi8(second, bytes),
            );
            let others = _mm256_cmpgt_epi8(_mm256_set1_epi8(FIRST_PRINTABLE), bytes);
            _mm256_movemask_epi8(_mm256_or_si256(listed, others)).cast_unsigned()
        }
    }

    #[inline(always)]
    fn narrow(self, units: &Block) -> Block {
        Sse2.narrow(units)
    }

    /// Multiplying by all ones, without carries, does it in one step.
    #[inline(always)]
    fn running_xor(self, bits: u64) -> u64 {
        // SAFETY: only `detect` makes an `Avx2`, and it asks for PCLMULQDQ.
        unsafe {
            let bits = _mm_cvtsi64_si128(bits.cast_signed());
            _mm_cvtsi128_si64(_mm_clmulepi64_si128::<0>(bits, _mm_set1_epi8(-1))).cast_unsigned()
        }
    }

    #[inline(always)]
    fn leading_digits(self, text: &[u8; 16]) -> Digits {
        /// From index `n`, the shuffle that moves `n` bytes to the end, with zeros before them.
        const TO_THE_END: [i8; 32] = [
            -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 0, 1, 2, 3, 4, 5, 6, 7,
            8, 9, 10, 11, 12, 13, 14, 15,
        ];
        // SAFETY: only `detect` makes an `Avx2`, and AVX2 includes SSSE3 and SSE4.1.
        unsafe {
            let digits = _mm_xor_si128(bytemuck::cast(*text), _mm_set1_epi8(0x30));
            let others = _mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x7F - 9)));
            let count = (others | 1 << 16).trailing_zeros() as usize;
            let shuffle: [i8; 16] = *chunk_at(&TO_THE_END, count);
            let digits = _mm_shuffle_epi8(digits, bytemuck::cast(shuffle));
            let pairs = _mm_maddubs_epi16(digits, _mm_set1_epi16(1 << 8 | 10));
            let fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
            let fours = _mm_packus_epi32(fours, fours);
            let eights = _mm_madd_epi16(fours, _mm_set1_epi32(1 << 16 | 10_000));
            let eights = _mm_cvtsi128_si64(eights).cast_unsigned();
            Digits {
                count,
                value: (eights & 0xFFFF_FFFF) * 100_000_000 + (eights >> 32),
            }
        }
    }

    #[inline(always)]
    fn compiled<R>(self, work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,pclmulqdq")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: only `detect` makes an `Avx2`, and it asks for these very features.
        unsafe { with_avx2(work) }
    }
}
