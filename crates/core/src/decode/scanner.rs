//! The state of one document between windows, and the memory that all documents share.

use std::sync::Arc;

use crate::decode::input::loader::{Context, Input};
use crate::decode::input::locator::{Locator, Position};
use crate::decode::input::window::Window;
use crate::decode::keys::long_keys::LongKeys;
use crate::decode::keys::shapes::Shapes;
use crate::decode::output::string_pool::Strings;
use crate::decode::pass::bad_lines::BadLine;
use crate::decode::pass::containers::Frame;
use crate::decode::pass::item_size::ItemSize;
use crate::decode::pass::keys::KeySet;
use crate::decode::pass::step::{Expect, Token};
use crate::decode::pass::unquoted::CutWord;
use crate::decode::pass::{Pass, Scanned};
use crate::decode::select::matcher::Matcher;
use crate::decode::select::paths::Paths;
use crate::decode::settings::Settings;
use crate::decode::text::string_reader::StringReader;
use crate::decode::text::text_buffer::{TextRef, clear_and_trim};
use crate::simd::{Level, dispatch};
use crate::tape::decode::scan_option;

/// The members of the containers that are open. It is emptied at the end of each window, and no
/// unit of input adds more than one.
pub type Stack = [u64; 1 << 16];

pub struct Workspace {
    pub(super) level: Level,
    pub(super) window: Window,
    pub(super) stack: Box<Stack>,
    pub(super) steps: Vec<u64>,
    pub(super) strings: Strings,
    pub(super) shapes: Shapes,
    pub(super) uses_fast_lane: bool,
}

impl Workspace {
    pub fn new(level: Level) -> Self {
        Self {
            level,
            window: Window::new(),
            stack: bytemuck::zeroed_box(),
            steps: Vec::new(),
            strings: Strings::new(),
            shapes: Shapes::new(),
            uses_fast_lane: true,
        }
    }

    /// The plain twin, which reads every token by the general rules.
    pub fn without_fast_lane(self) -> Self {
        Self {
            uses_fast_lane: false,
            ..self
        }
    }

    pub fn forget_shapes(&mut self) {
        self.shapes.forget();
    }

    /// Starts afresh after a call that was cut off without unwinding. What that call was changing
    /// is not even safe to drop, so it is leaked.
    pub fn abandon(&mut self) {
        let mut fresh = Self::new(self.level);
        fresh.shapes.generation = self.shapes.generation + 1;
        std::mem::forget(std::mem::replace(self, fresh));
    }

    /// Changes whenever the shapes start afresh.
    pub fn shape_generation(&self) -> usize {
        self.shapes.generation
    }

    /// The short strings of the window last scanned, joined, as Latin-1.
    pub fn pool(&self) -> &[u8] {
        self.strings.pool()
    }

    /// Its other strings.
    pub fn strings(&self) -> impl ExactSizeIterator<Item = TextRef<'_>> {
        self.strings.iter(&self.window)
    }

    /// Frees the strings once they have been made, since one may be huge.
    pub fn release_strings(&mut self) {
        self.strings.clear();
    }
}

#[derive(Default)]
pub struct Scanner {
    pub(super) settings: Settings,
    pub(super) input: Input,
    pub(super) locator: Locator,
    pub(super) expect: Expect,
    pub(super) token: Token,
    pub(super) reader: StringReader,
    pub(super) word: CutWord,
    /// Room for the canonical form of a key that is not plain ASCII.
    pub(super) key: Vec<u8>,
    /// The top level, then each open container.
    pub(super) frames: Vec<Frame>,
    /// The depth up to which JS knows of the open containers.
    pub(super) spilled: usize,
    /// By depth, for the objects whose keys no shape vouches for.
    pub(super) key_sets: Vec<Option<KeySet>>,
    pub(super) long_keys: Option<Box<LongKeys>>,
    pub(super) matcher: Matcher,
    pub(super) is_muted: bool,
    pub(super) item_size: ItemSize,
    pub(super) bad_lines: Vec<BadLine>,
    pub(super) has_read_document: bool,
    pub(super) saw_newline_after_document: bool,
    pub(super) shape_generation: usize,
}

impl Scanner {
    /// Forgets the last document, and keeps what is reasonable of its memory. `paths` must be
    /// given if the options have `PICK`, `FIND` or `AT_POINTER`.
    #[inline]
    pub fn start(&mut self, settings: Settings, paths: Option<Arc<Paths>>) {
        self.settings = settings;
        self.input = Input::default();
        self.locator = Locator::default();
        self.matcher.start(&settings, paths);
        self.abandon_document();
        self.long_keys = None;
        self.is_muted = false;
        self.bad_lines.clear();
        self.has_read_document = false;
        self.saw_newline_after_document = false;
    }

    /// Goes back to the top level, and expects a document.
    #[inline]
    pub(super) fn abandon_document(&mut self) {
        self.expect = Expect::Document;
        self.token = Token::None;
        self.release();
        self.frames.push(Frame::TOP_LEVEL);
        self.spilled = 0;
        self.matcher.abandon_document();
        self.item_size = ItemSize::default();
    }

    /// Where the next window starts.
    pub fn position(&self) -> Position {
        self.input.position(self.locator.counted)
    }

    pub fn has_bad_lines(&self) -> bool {
        !self.bad_lines.is_empty()
    }

    /// The lines that `SKIP_BAD_LINES` has passed over since this was last called.
    pub fn take_bad_lines(&mut self) -> Vec<BadLine> {
        std::mem::take(&mut self.bad_lines)
    }

    /// Scans the bytes that `fill` puts in the slice it is given, and counts.
    ///
    /// # Panics
    /// If no document is being read, or `tape` is shorter than `scan_limit::SLOTS`.
    #[inline]
    pub fn scan_bytes(
        &mut self,
        workspace: &mut Workspace,
        tape: &mut [u64],
        is_last: bool,
        fill: impl FnOnce(&mut [u8]) -> usize,
    ) -> Scanned {
        let context = self.context(is_last);
        self.input
            .load_bytes(workspace.level, &mut workspace.window, context, fill);
        self.scan(workspace, tape, is_last)
    }

    /// The same for the code units of a string.
    #[inline]
    pub fn scan_text(
        &mut self,
        workspace: &mut Workspace,
        tape: &mut [u64],
        is_last: bool,
        fill: impl FnOnce(&mut [u16]) -> usize,
    ) -> Scanned {
        let context = self.context(is_last);
        self.input
            .load_text(workspace.level, &mut workspace.window, context, fill);
        self.scan(workspace, tape, is_last)
    }

    fn context(&self, is_last: bool) -> Context {
        Context {
            is_last,
            is_plain_utf8: self.settings.has(scan_option::PLAIN_UTF8),
            may_be_cut: self.settings.has(scan_option::PARTIAL),
        }
    }

    fn scan(&mut self, workspace: &mut Workspace, tape: &mut [u64], is_last: bool) -> Scanned {
        assert!(!self.frames.is_empty(), "no document is being read");
        if workspace.shapes.is_stale() {
            workspace.shapes.forget();
        }
        if self.shape_generation != workspace.shapes.generation {
            self.shape_generation = workspace.shapes.generation;
            self.frames.iter_mut().for_each(Frame::forget_shape);
        }
        let scanned = dispatch!(workspace.level, simd => {
            Pass::new(simd, self, workspace, tape, is_last).run()
        });
        if is_last || scanned.error.is_some() {
            self.release();
        }
        scanned
    }

    fn release(&mut self) {
        self.reader.clear();
        self.word.clear();
        clear_and_trim(&mut self.frames);
        clear_and_trim(&mut self.key_sets);
    }
}
