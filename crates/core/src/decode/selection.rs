//! Which values reach the tape, and how large each item may be. The rest is validated, but muted.

use super::containers::Kind;
use super::error::Fault;
use super::keys;
use super::locator::Mark;
use super::pass::{Outcome, Pass};
use super::strings::Extent;
use super::text_buffer::Text;
use crate::simd::Simd;

#[derive(Default)]
pub enum Selection {
    /// The document, or each line.
    #[default]
    Everything,
    Seeking(Box<Search>),
    /// Inside the selected array, whose items lie at this depth.
    Items(usize),
    Nothing,
}

pub struct Search {
    pointer: String,
    /// As canonical keys.
    segments: Vec<Vec<u8>>,
    /// How many of the open containers lie on the way.
    depth: usize,
    /// In the innermost of them: the items begun, and whether this member is the next on the way.
    items: u64,
    is_on_path: bool,
}

impl Selection {
    pub fn at(pointer: &[u16]) -> Self {
        let segments = pointer.split(|&unit| unit == u16::from(b'/')).skip(1);
        Self::Seeking(Box::new(Search {
            pointer: String::from_utf16_lossy(pointer),
            segments: segments.map(unescape_segment).collect(),
            depth: 0,
            items: 0,
            is_on_path: true,
        }))
    }

    #[inline(always)]
    pub fn is_muted(&self) -> bool {
        matches!(self, Self::Seeking(_) | Self::Nothing)
    }
}

/// RFC 6901: `~0` is `~`, and `~1` is `/`.
fn unescape_segment(segment: &[u16]) -> Vec<u8> {
    let (mut text, mut units) = (Text::default(), segment.iter().copied());
    while let Some(unit) = units.next() {
        let is_slash = unit == u16::from(b'~') && units.next() == Some(b'1'.into());
        text.push(if is_slash { b'/'.into() } else { unit });
    }
    let mut key = Vec::new();
    keys::write_canonical(text.get(), &mut key);
    key
}

impl Search {
    /// The fault for a value on the way that has nothing to offer.
    fn dead_end(&self) -> Fault {
        match self.depth == self.segments.len() {
            true => Fault::NotAnArray(self.pointer.clone()),
            false => Fault::NotFound(self.pointer.clone()),
        }
    }
}

/// The size of the item being read, while there is a limit.
#[derive(Default)]
pub struct ItemMeter {
    /// The index in the window up to which `bytes` counts.
    counted_to: Option<usize>,
    bytes: u64,
}

impl ItemMeter {
    pub fn leave_window(&mut self) {
        self.counted_to = self.counted_to.map(|_| 0);
    }
}

impl<S: Simd> Pass<'_, S> {
    /// The depth at which every token needs attention here, and the fast lane stays out.
    #[inline(always)]
    pub fn floor(&self) -> usize {
        match &self.scanner.selection {
            Selection::Seeking(search) => search.depth,
            _ => self.metered_depth().unwrap_or(0),
        }
    }

    #[inline(always)]
    fn metered_depth(&self) -> Option<usize> {
        match self.scanner.selection {
            _ if self.scanner.settings.max_item_bytes == u64::MAX => None,
            Selection::Everything => Some(0),
            Selection::Items(depth) => Some(depth),
            _ => None,
        }
    }

    /// The search, if the scanner is right inside the innermost container on its way.
    #[inline(always)]
    fn search(&mut self) -> Option<&mut Search> {
        let depth = self.depth();
        match &mut self.scanner.selection {
            Selection::Seeking(search) if search.depth == depth => Some(search),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn begin_item(&mut self) {
        let in_array = self.depth() > 0 && self.frame().kind == Kind::Array;
        if let Some(search) = self.search().filter(|_| in_array) {
            let wanted = keys::index_of(&search.segments[search.depth - 1]);
            search.is_on_path = wanted == Some(search.items);
            search.items += 1;
        }
        if self.metered_depth() == Some(self.depth()) {
            self.scanner.locator.item = Mark::InWindow(self.at);
            self.scanner.item = ItemMeter {
                counted_to: Some(self.at),
                bytes: 0,
            };
        }
    }

    /// A value at `depth` ends here.
    #[inline(always)]
    pub fn end_item(&mut self, depth: usize) -> Outcome {
        if self.metered_depth() == Some(depth) {
            self.measure_item()?;
            self.scanner.item.counted_to = None;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn measure_item(&mut self) -> Outcome {
        let Some(from) = self.scanner.item.counted_to else {
            return Ok(());
        };
        self.scanner.item.counted_to = Some(self.at);
        self.scanner.item.bytes += self.window.utf8_len(from..self.at) as u64;
        let limit = self.scanner.settings.max_item_bytes;
        if self.scanner.item.bytes > limit {
            return self.fail(
                Fault::ItemTooLarge(limit),
                self.place(self.scanner.locator.item),
            );
        }
        Ok(())
    }

    #[inline(always)]
    pub fn select_key(&mut self, key: &[u8]) {
        if let Some(search) = self.search() {
            search.is_on_path = search.segments[search.depth - 1] == key;
        }
    }

    #[inline(always)]
    pub fn select_primitive(&mut self) -> Outcome {
        match self
            .search()
            .filter(|search| search.is_on_path)
            .map(|search| search.dead_end())
        {
            Some(fault) => self.fail_at_token(fault),
            None => Ok(()),
        }
    }

    /// Whether the container that opens here is the selected array.
    #[inline(always)]
    pub fn select_container(&mut self, kind: Kind) -> Outcome<bool> {
        let Some(search) = self.search().filter(|search| search.is_on_path) else {
            return Ok(false);
        };
        if search.depth < search.segments.len() {
            (search.depth, search.items, search.is_on_path) = (search.depth + 1, 0, false);
            return Ok(false);
        }
        if kind == Kind::Array {
            return Ok(true);
        }
        let fault = search.dead_end();
        self.fail_here(fault)
    }

    /// Whether the container that closes here is the selected array.
    #[inline(always)]
    pub fn select_close(&mut self) -> Outcome<bool> {
        if let Some(pointer) = self.search().map(|search| search.pointer.clone()) {
            return self.fail_here(Fault::NotFound(pointer));
        }
        Ok(matches!(self.scanner.selection, Selection::Items(depth) if depth == self.depth()))
    }

    /// JS hears of no container from here outwards, so it takes the items for top-level values.
    pub fn enter_selection(&mut self) {
        self.scanner.spilled = self.depth();
        self.scanner.selection = Selection::Items(self.depth());
        self.strings.truncate(Extent::default());
    }

    pub fn leave_selection(&mut self) {
        self.scanner.selection = Selection::Nothing;
        self.selected_strings = self.strings.extent();
    }
}
