//! The scanner's public face: the state of one input, and the memory that all inputs share.

use std::sync::Arc;

use crate::decode::error::Position;
use crate::decode::input::Window;
use crate::decode::keys::Shapes;
use crate::decode::output::OutputMemory;
use crate::decode::pass::{self, Reading, Request, Scanned};
use crate::decode::select::Paths;
use crate::decode::settings::Settings;
use crate::decode::state::BadLine;
use crate::decode::text::TextRef;
use crate::simd::{Level, dispatch};

pub struct Workspace {
    level: Level,
    window: Window,
    output: OutputMemory,
    shapes: Shapes,
    uses_lanes: bool,
}

impl Workspace {
    pub fn new(level: Level) -> Self {
        Self::with_shapes(level, Shapes::new())
    }

    fn with_shapes(level: Level, shapes: Shapes) -> Self {
        Self {
            level,
            window: Window::new(),
            output: OutputMemory::new(),
            shapes,
            uses_lanes: true,
        }
    }

    /// The plain twin, which reads every token by the general rules.
    pub fn without_fast_lane(self) -> Self {
        Self {
            uses_lanes: false,
            ..self
        }
    }

    pub fn forget_shapes(&mut self) {
        self.shapes = self.shapes.next_generation();
    }

    /// Starts afresh after a call that was cut off without unwinding. What that call was changing
    /// is not even safe to drop, so it is leaked.
    pub fn abandon(&mut self) {
        let fresh = Self::with_shapes(self.level, self.shapes.next_generation());
        std::mem::forget(std::mem::replace(self, fresh));
    }

    /// Changes whenever the shapes start afresh.
    pub fn shape_generation(&self) -> usize {
        self.shapes.generation()
    }

    /// The short strings of the window last scanned, joined, as Latin-1.
    pub fn pool(&self) -> &[u8] {
        self.output.strings().pool()
    }

    /// Its other strings.
    pub fn strings(&self) -> impl ExactSizeIterator<Item = TextRef<'_>> {
        self.output.strings().iter(&self.window)
    }

    /// Frees the strings once they have been made, since one may be huge.
    pub fn release_strings(&mut self) {
        self.output.release_strings();
    }
}

#[derive(Default)]
pub struct Scanner(Reading);

impl Scanner {
    /// Forgets the last input, and keeps what is reasonable of its memory. `paths` must be given
    /// if the options have `PICK`, `FIND`, `AT_POINTER` or `PARSE_AT`.
    #[inline]
    pub fn start(&mut self, settings: Settings, paths: Option<Arc<Paths>>) {
        self.0.start(settings, paths);
    }

    /// Where the next window starts.
    pub fn position(&self) -> Position {
        self.0.position()
    }

    /// The lines that `SKIP_BAD_LINES` has passed over since this was last called.
    pub fn take_bad_lines(&mut self) -> Vec<BadLine> {
        self.0.take_bad_lines()
    }

    /// Scans the bytes that `fill` puts in the slice it is given, and counts.
    ///
    /// # Panics
    /// If no input is being read, or `tape` is shorter than `scan_limit::SLOTS`.
    #[inline]
    pub fn scan_bytes(
        &mut self,
        workspace: &mut Workspace,
        tape: &mut [u64],
        is_last: bool,
        fill: impl FnOnce(&mut [u8]) -> usize,
    ) -> Scanned {
        let (input, settings) = self.0.input();
        input.load_bytes(
            workspace.level,
            &mut workspace.window,
            settings,
            is_last,
            fill,
        );
        self.scan(workspace, tape, is_last)
    }

    /// The same for the code units of a string. `fill_latin1` may give them as bytes, which spares
    /// widening and narrowing them.
    #[inline]
    pub fn scan_text(
        &mut self,
        workspace: &mut Workspace,
        tape: &mut [u64],
        is_last: bool,
        fill_latin1: impl FnOnce(&mut [u8]) -> Option<usize>,
        fill: impl FnOnce(&mut [u16]) -> usize,
    ) -> Scanned {
        let (input, settings) = self.0.input();
        if !input.load_latin1(&mut workspace.window, fill_latin1) {
            input.load_text(
                workspace.level,
                &mut workspace.window,
                settings,
                is_last,
                fill,
            );
        }
        self.scan(workspace, tape, is_last)
    }

    fn scan(&mut self, workspace: &mut Workspace, tape: &mut [u64], is_last: bool) -> Scanned {
        if workspace.shapes.is_stale() {
            workspace.forget_shapes();
        }
        let request = Request {
            window: &workspace.window,
            is_last,
            shapes: &mut workspace.shapes,
            memory: &mut workspace.output,
            tape,
            uses_lanes: workspace.uses_lanes,
        };
        dispatch!(workspace.level, simd => pass::scan(simd, &mut self.0, request))
    }
}
