//! All that is known of one input between two windows.

use std::sync::Arc;

use crate::decode::error::Position;
use crate::decode::input::{Input, Locator};
use crate::decode::keys::{LongKeys, SeenKeys};
use crate::decode::select::{Converters, Matcher, Paths};
use crate::decode::settings::Settings;
use crate::decode::state::{BadLine, BadLines, Expect, ItemSize, Nesting, Progress, Token, Word};
use crate::decode::text::StringReader;

/// Only the grammar sees these parts, and it changes them only by their methods.
#[derive(Default)]
pub struct Reading {
    pub(super) settings: Settings,
    pub(super) input: Input,
    pub(super) locator: Locator,
    pub(super) progress: Progress,
    pub(super) nesting: Nesting,
    pub(super) string: StringReader,
    pub(super) word: Word,
    pub(super) seen_keys: SeenKeys,
    pub(super) long_keys: LongKeys,
    pub(super) matcher: Matcher,
    pub(super) converters: Converters,
    pub(super) item_size: ItemSize,
    pub(super) bad_lines: BadLines,
    /// Room for the canonical form of a key that is not plain ASCII.
    pub(super) key_buffer: Vec<u8>,
    /// Whether the last window ended in something that is passed over.
    pub(super) was_discarding: bool,
    shape_generation: usize,
}

impl Reading {
    #[inline]
    pub fn start(&mut self, settings: Settings, paths: Option<Arc<Paths>>) {
        self.settings = settings;
        self.input = Input::default();
        self.locator = Locator::default();
        self.progress = Progress::default();
        self.bad_lines = BadLines::default();
        self.converters.start(&settings, &paths);
        self.matcher.start(&settings, paths);
        self.was_discarding = false;
        self.abandon_document();
    }

    /// Goes back to the top level, and expects a document.
    #[inline]
    pub(super) fn abandon_document(&mut self) {
        self.release();
        self.progress.set_expect(Expect::Document);
        self.progress.set_token(Token::None);
        self.nesting.start();
        self.matcher.abandon_document();
        self.converters.abandon_document();
        self.item_size.end();
    }

    /// Gives back whatever memory the document has made large.
    #[inline]
    pub(super) fn release(&mut self) {
        self.string.clear();
        self.word.release();
        self.nesting.stop();
        self.seen_keys.clear();
        self.long_keys.clear();
    }

    /// Another input may have made the shapes start afresh since the last window of this one.
    #[inline]
    pub(super) fn follow_shapes(&mut self, generation: usize) {
        if std::mem::replace(&mut self.shape_generation, generation) != generation {
            self.nesting.forget_shapes();
        }
    }

    /// What it takes to load the next window.
    #[inline]
    pub fn input(&mut self) -> (&mut Input, &Settings) {
        (&mut self.input, &self.settings)
    }

    pub fn position(&self) -> Position {
        self.input.position(self.locator.reached())
    }

    pub fn take_bad_lines(&mut self) -> Vec<BadLine> {
        self.bad_lines.take()
    }
}
