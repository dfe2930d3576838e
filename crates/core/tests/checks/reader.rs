//! Drives the scanner as the binding does.

use std::cell::RefCell;

use ujson_core::decode::{Error, Paths, Scanner, Settings, Workspace};
use ujson_core::simd::{Level, Scalar};
use ujson_core::tape::decode::{scan_limit, scan_option};

use super::encodings::Input;
use super::tape::{Builder, Records, Shapes};
use super::token::{Token, units, values};

#[derive(Debug)]
pub struct Job {
    pub input: Input,
    pub settings: Settings,
    pub pointer: Option<&'static str>,
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// After an error, the values that were complete before it.
    pub tokens: Vec<Token>,
    pub error: Option<Box<Error>>,
    pub line_is_open: bool,
}

pub struct Reader {
    workspace: Workspace,
    scanner: Scanner,
    tape: Vec<u64>,
    shapes: Shapes,
}

pub struct Readers {
    /// Scalar, and without the fast lane.
    pub plain: Reader,
    pub by_level: Vec<Reader>,
}

thread_local! {
    /// Kept between cases, as in a service, so that what one leaves behind can upset the next.
    pub static READERS: RefCell<Readers> = RefCell::new(Readers {
        plain: Reader::new(Workspace::new(Level::Scalar(Scalar)).without_fast_lane()),
        by_level: Level::available().into_iter().map(Workspace::new).map(Reader::new).collect(),
    });
}

impl Reader {
    fn new(workspace: Workspace) -> Self {
        Self {
            workspace,
            scanner: Scanner::default(),
            tape: vec![0; scan_limit::SLOTS],
            shapes: Shapes::default(),
        }
    }

    pub fn forget_shapes(&mut self) {
        self.workspace.forget_shapes();
    }

    pub fn read_whole(&mut self, job: &Job) -> Outcome {
        self.read(job, |_| scan_limit::WINDOW, false)
    }

    /// `next_size` runs before each chunk. A stream learns of its end only after the last one.
    pub fn read(
        &mut self,
        job: &Job,
        mut next_size: impl FnMut(&mut Self) -> usize,
        is_stream: bool,
    ) -> Outcome {
        let mut settings = job.settings;
        let paths = job.pointer.map(|pointer| {
            settings.options |= scan_option::AT_POINTER;
            let spell = |segment: &str| {
                let key = units(&segment.replace("~1", "/").replace("~0", "~"));
                key.iter()
                    .fold("/p".to_string(), |text, unit| format!("{text}.{unit}"))
            };
            let steps: String = pointer.split('/').skip(1).map(spell).collect();
            Paths::parse(&format!("${steps}/*|")).unwrap().into()
        });
        self.scanner.start(settings, paths);
        let (mut builder, mut start, len) = (Builder::default(), 0, job.input.len());
        loop {
            let end = len.min(start + next_size(self).min(scan_limit::WINDOW));
            let is_last = len == if is_stream { start } else { end };
            let (workspace, tape) = (&mut self.workspace, &mut self.tape[..]);
            let scanned = match &job.input {
                Input::Bytes(bytes) => self.scanner.scan_bytes(workspace, tape, is_last, |room| {
                    fill(room, &bytes[start..end])
                }),
                Input::Text(text) => self.scanner.scan_text(workspace, tape, is_last, |room| {
                    fill(room, &text[start..end])
                }),
            };
            builder.follow(&Records::new(tape, &scanned, workspace, &mut self.shapes));
            workspace.release_strings();
            if scanned.error.is_some() || is_last {
                let mut tokens = builder.tokens;
                if scanned.error.is_some() {
                    tokens = values(&tokens).concat();
                }
                return Outcome {
                    tokens,
                    error: scanned.error,
                    line_is_open: scanned.line_is_open,
                };
            }
            start = end;
        }
    }
}

fn fill<T: Copy>(room: &mut [T], chunk: &[T]) -> usize {
    room[..chunk.len()].copy_from_slice(chunk);
    chunk.len()
}
