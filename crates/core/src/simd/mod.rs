//! Classes of bytes and values of digits, many at a time, in the best instruction set that the processor has.

#[cfg(target_arch = "aarch64")]
mod neon;
mod register_digits;
mod scalar;
#[cfg(target_feature = "simd128")]
pub(crate) mod wasm;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use scalar::Scalar;

pub const BLOCK: usize = 32;
pub type Block = [u8; BLOCK];
pub type Half = [u8; BLOCK / 2];
/// Printable bytes, each at the index of its low four bits in one of two tables. The rest are zeros.
pub type ByteSet = [Half; 2];

/// A run of at most 16 digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits {
    pub count: usize,
    pub value: u64,
}

impl Digits {
    /// May wrap.
    #[inline(always)]
    pub fn appended_to(self, start: u64) -> u64 {
        const POWERS: [u64; 17] = {
            let (mut powers, mut i) = ([1; 17], 1);
            while i < powers.len() {
                powers[i] = 10 * powers[i - 1];
                i += 1;
            }
            powers
        };
        start
            .wrapping_mul(POWERS[self.count])
            .wrapping_add(self.value)
    }
}

/// An instruction set. Holding a value of the type proves that the processor has it.
///
/// Bit `i` of each mask stands for byte `i`.
pub trait Simd: Copy {
    /// The bytes that are the same in both blocks.
    fn equal(self, left: &Block, right: &Block) -> u32;

    /// The bytes that end a plain run in a string: quote, backslash, controls and non-ASCII.
    fn string_stops(self, block: &Block) -> u32;

    /// The bytes from `low` to `high`. Compilers turn the clamping into vector instructions.
    #[inline(always)]
    fn between(self, block: &Block, low: u8, high: u8) -> u32 {
        let mut clamped = *block;
        for byte in &mut clamped {
            *byte = (*byte).max(low).min(high);
        }
        self.equal(block, &clamped)
    }

    /// Square brackets and braces, which differ in one bit.
    #[inline(always)]
    fn brackets(self, block: &Block) -> u32 {
        let mut braces = *block;
        for byte in &mut braces {
            *byte |= 0x20;
        }
        self.equal(&braces, &[b'{'; BLOCK]) | self.equal(&braces, &[b'}'; BLOCK])
    }

    /// Each bit becomes the XOR of itself and all lower bits.
    #[inline(always)]
    fn running_xor(self, bits: u64) -> u64 {
        [1, 2, 4, 8, 16, 32]
            .iter()
            .fold(bits, |bits, shift| bits ^ bits << shift)
    }

    #[inline(always)]
    fn leading_digits(self, text: &[u8; 16]) -> Digits {
        register_digits::leading_digits(text)
    }

    /// Whether [`Self::shuffle`] is a single instruction. Only then are it and
    /// [`Self::unprintable_or_in`] worth using.
    const CAN_SHUFFLE: bool = false;

    /// Picks a byte for each index below 16, and zero for 0x80. No other index is to be relied on.
    #[inline(always)]
    fn shuffle(self, bytes: Half, indexes: Half) -> Half {
        indexes.map(|index| bytes.get(usize::from(index)).copied().unwrap_or(0))
    }

    /// The controls, non-ASCII, and the bytes that are in the set.
    #[inline(always)]
    fn unprintable_or_in(self, block: &Block, set: &ByteSet) -> u32 {
        let is_found = |byte: u8| {
            let is_listed = set
                .iter()
                .any(|table| table[usize::from(byte % 16)] == byte);
            u32::from(is_listed || !(0x20..0x80).contains(&byte))
        };
        (0..BLOCK)
            .map(|index| is_found(block[index]) << index)
            .sum()
    }

    /// Sixteen code units as bytes, followed by zeros. A unit that does not fit becomes 0 or 0xFF.
    #[inline(always)]
    fn narrow(self, units: &Block) -> Block {
        let units: [i16; BLOCK / 2] = bytemuck::cast(*units);
        let bytes = units.map(|unit| unit.clamp(0, 0xFF).to_le_bytes()[0]);
        bytemuck::cast([bytes, [0; BLOCK / 2]])
    }

    /// Runs `work` as a function of its own, compiled for this instruction set. Only what is
    /// inlined into it gains, so the closure and its callees are `#[inline(always)]`.
    fn compiled<R>(self, work: impl FnOnce() -> R) -> R;
}

/// The instruction set in use, chosen at run time.
#[derive(Clone, Copy, Debug)]
pub enum Level {
    /// WebAssembly has it only in tests: it would never run, and add a tenth to a browser's download.
    #[cfg(any(test, not(target_feature = "simd128")))]
    Scalar(Scalar),
    #[cfg(target_arch = "x86_64")]
    Sse2(x86::Sse2),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
    #[cfg(target_feature = "simd128")]
    Simd128(wasm::Simd128),
}

/// Evaluates `$body` with `$simd` bound to the instruction set of a [`Level`].
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
            #[cfg(any(test, not(target_feature = "simd128")))]
            $crate::simd::Level::Scalar($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Sse2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx2($simd) => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Level::Neon($simd) => $body,
            #[cfg(target_feature = "simd128")]
            $crate::simd::Level::Simd128($simd) => $body,
        }
    };
}
pub(crate) use dispatch;

impl Level {
    /// Every level that this processor can run, slowest first.
    pub fn available() -> Vec<Self> {
        let mut levels = vec![
            #[cfg(any(test, not(target_feature = "simd128")))]
            Self::Scalar(Scalar),
        ];
        #[cfg(target_arch = "x86_64")]
        {
            levels.push(Self::Sse2(x86::Sse2));
            levels.extend(x86::Avx2::detect().map(Self::Avx2));
        }
        #[cfg(target_arch = "aarch64")]
        levels.push(Self::Neon(neon::Neon));
        #[cfg(target_feature = "simd128")]
        levels.push(Self::Simd128(wasm::Simd128));
        levels
    }

    /// The level of that name if the processor has it, and otherwise its best.
    pub fn choose(name: Option<&str>) -> Self {
        let levels = Self::available();
        let named = levels.iter().find(|level| Some(level.name()) == name);
        *named.or(levels.last()).expect("every target has a level")
    }

    pub fn name(self) -> &'static str {
        match self {
            #[cfg(any(test, not(target_feature = "simd128")))]
            Self::Scalar(_) => "scalar",
            #[cfg(target_arch = "x86_64")]
            Self::Sse2(_) => "sse2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
            #[cfg(target_feature = "simd128")]
            Self::Simd128(_) => "simd128",
        }
    }
}

/// The bits of a mask that stand for the first `count` bytes of a block.
#[inline(always)]
pub(crate) fn first_bits(count: usize) -> u32 {
    u32::try_from((1_u64 << count) - 1).unwrap_or(u32::MAX)
}

/// With an `if` in its place, compilers would not turn a loop over units into vector instructions.
#[inline(always)]
pub(crate) fn choose(condition: bool, yes: u16, no: u16) -> u16 {
    no ^ (yes ^ no) & u16::from(condition).wrapping_neg()
}

/// The `N` items from `at`. Buffers are padded so that this may reach past their content.
#[inline(always)]
pub(crate) fn chunk_at<T, const N: usize>(items: &[T], at: usize) -> &[T; N] {
    items[at..at + N].try_into().expect("N items were sliced")
}

#[inline(always)]
pub(crate) fn chunk_at_mut<T, const N: usize>(items: &mut [T], at: usize) -> &mut [T; N] {
    (&mut items[at..at + N])
        .try_into()
        .expect("N items were sliced")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_classifies_every_byte_in_every_lane_as_the_scalar_twin_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for level in Level::available() {
            for (lane, byte) in (0..BLOCK).flat_map(|lane| (0..=255).map(move |b| (lane, b))) {
                let mut block: Block = std::array::from_fn(|_| random.u8(..));
                let other = block.map(|same| if random.bool() { same } else { byte });
                block[lane] = byte;
                let masks = dispatch!(level, simd => (simd.string_stops(&block), simd.equal(&block, &other)));
                let expected = (Scalar.string_stops(&block), Scalar.equal(&block, &other));
                assert_eq!(masks, expected, "{} on {block:?}", level.name());
            }
        }
    }

    #[test]
    fn every_level_finds_ranges_brackets_and_running_xors_as_they_are_defined() {
        let mut random = fastrand::Rng::with_seed(3);
        for level in Level::available() {
            for _ in 0..2000 {
                let (block, bits): (Block, u64) =
                    (std::array::from_fn(|_| random.u8(..)), random.u64(..));
                let mask = |is_it: fn(u8) -> bool| {
                    (0..BLOCK).map(|i| u32::from(is_it(block[i])) << i).sum()
                };
                let parity = |i: u32| u64::from((bits << (63 - i)).count_ones() % 2) << i;
                let found = dispatch!(level, simd => (simd.between(&block, b'0', b'9'), simd.brackets(&block), simd.running_xor(bits)));
                let expected = (
                    mask(|byte| byte.is_ascii_digit()),
                    mask(|byte| b"[]{}".contains(&byte)),
                    (0..64).map(parity).sum(),
                );
                assert_eq!(found, expected, "{} on {block:?}", level.name());
            }
        }
    }

    #[test]
    fn every_level_reads_digits_before_every_byte_as_the_scalar_twin_does() {
        let mut random = fastrand::Rng::with_seed(7);
        for level in Level::available() {
            for (lane, byte) in (0..16).flat_map(|lane| (0..=255).map(move |b| (lane, b))) {
                let mut text = std::array::from_fn(|_| random.u8(b'0'..=b'9'));
                text[lane] = byte;
                let found = dispatch!(level, simd => simd.leading_digits(&text));
                assert_eq!(
                    found,
                    Scalar.leading_digits(&text),
                    "{} on {text:?}",
                    level.name()
                );
            }
        }
    }

    #[test]
    fn every_level_shuffles_and_narrows_as_the_scalar_twin_does() {
        let mut random = fastrand::Rng::with_seed(8);
        for level in Level::available() {
            for _ in 0..2000 {
                let bytes: Half = std::array::from_fn(|_| random.u8(..));
                let indexes: Half = std::array::from_fn(|_| {
                    if random.u8(..8) == 0 {
                        0x80
                    } else {
                        random.u8(..16)
                    }
                });
                let units: [u16; 16] = std::array::from_fn(|_| random.u16(..) >> random.u8(..16));
                let units = bytemuck::cast(units);
                let found =
                    dispatch!(level, simd => (simd.shuffle(bytes, indexes), simd.narrow(&units)));
                let expected = (Scalar.shuffle(bytes, indexes), Scalar.narrow(&units));
                assert_eq!(found, expected, "{}", level.name());
            }
        }
    }

    #[test]
    fn every_level_finds_the_bytes_of_a_set_as_the_scalar_twin_does() {
        let mut random = fastrand::Rng::with_seed(9);
        for level in Level::available() {
            for _ in 0..2000 {
                let mut set = ByteSet::default();
                for index in 0..8 {
                    let byte = random.u8(0x20..0x80);
                    set[index % 2][usize::from(byte % 16)] = byte;
                }
                let block: Block = std::array::from_fn(|_| random.u8(..));
                let found = dispatch!(level, simd => simd.unprintable_or_in(&block, &set));
                assert_eq!(
                    found,
                    Scalar.unprintable_or_in(&block, &set),
                    "{}",
                    level.name()
                );
            }
        }
    }

    #[test]
    fn a_level_is_chosen_by_name_and_an_unknown_name_gets_the_best() {
        assert_eq!(Level::choose(Some("scalar")).name(), "scalar");
        let best = Level::available().pop().map(Level::name);
        assert_eq!(Some(Level::choose(Some("mmx")).name()), best);
    }
}
