//! The options that decide how tokens are spelled.

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Bits of [`crate::tape::encode::write_option`].
    pub options: u32,
    /// Significant digits, or zero for the shortest that read back the same; or decimal places.
    pub precision: u8,
}

impl Settings {
    /// Whether any of these option bits is set.
    #[inline(always)]
    pub const fn has(self, options: u32) -> bool {
        self.options & options != 0
    }
}
