//! A tape is made of 64-bit slots. A slot is a double, or else a NaN that carries, from the top,
//! a 16-bit tag from -15 to -1, a 16-bit `size` and a 32-bit `payload`.

const FIRST_TAGGED: u64 = tagged(-15, 0, 0);

#[inline(always)]
pub const fn tagged(tag: i16, size: usize, payload: usize) -> u64 {
    debug_assert!(size <= 0xFFFF && payload <= 0xFFFF_FFFF);
    (tag.cast_unsigned() as u64) << 48 | (size as u64) << 32 | payload as u64
}

pub const fn tag_of(slot: u64) -> i16 {
    ((slot >> 48) as u16).cast_signed()
}

pub const fn size_field_of(slot: u64) -> u16 {
    ((slot >> 32) & 0xFFFF) as u16
}

pub const fn payload_of(slot: u64) -> u32 {
    (slot & 0xFFFF_FFFF) as u32
}

pub const fn is_double(slot: u64) -> bool {
    slot < FIRST_TAGGED
}
