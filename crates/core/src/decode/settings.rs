//! The options of one reading.

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Bits of [`crate::tape::decode::scan_option`].
    pub options: u32,
    pub max_depth: usize,
    pub max_int_digits: usize,
    /// For each line or selected item, as UTF-8.
    pub max_item_bytes: u64,
    /// The runtime's ceiling, in code units.
    pub max_string_length: usize,
}

impl Settings {
    /// Whether any of these option bits is set.
    pub const fn has(&self, options: u32) -> bool {
        self.options & options != 0
    }

    pub const fn limits_items(&self) -> bool {
        self.max_item_bytes != u64::MAX
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            options: 0,
            max_depth: usize::MAX,
            max_int_digits: usize::MAX,
            max_item_bytes: u64::MAX,
            max_string_length: usize::MAX,
        }
    }
}
