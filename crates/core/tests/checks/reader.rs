//! Drives the scanner as the binding does.

use std::cell::RefCell;

use ujson_core::decode::{Error, Scanner, Settings, Workspace};
use ujson_core::simd::{Level, Scalar};
use ujson_core::tape::decode::{match_event, scan_limit, scan_option};

use super::encodings::Input;
use super::paths::{Find, Selection};
use super::tape::{Builder, Records, Shapes};
use super::token::{Token, as_array, values};

#[derive(Clone, Debug)]
pub struct Job {
    pub input: Input,
    pub settings: Settings,
    pub selection: Selection,
}

#[derive(Debug, Default, PartialEq)]
pub struct Outcome {
    /// After an error, the values that were complete before it. A match follows its path.
    pub tokens: Vec<Token>,
    /// Each with the number of tokens before it.
    pub bad_lines: Vec<(usize, Error)>,
    pub error: Option<Box<Error>>,
    pub line_is_open: bool,
    /// The text of each bad line.
    pub line_texts: Vec<Vec<u16>>,
    pub value_end: Option<u64>,
    /// What was shown of the strings that were cut.
    pub pieces: Vec<Vec<u16>>,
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
        settings.options |= match job.selection.find {
            Find::Documents => 0,
            Find::Pointer(_) => scan_option::AT_POINTER,
            Find::Matches(_) => scan_option::FIND,
        };
        if job.selection.pick.is_some() {
            settings.options |= scan_option::PICK;
        }
        if !job.selection.parse_at.is_empty() {
            settings.options |= scan_option::PARSE_AT;
        }
        self.scanner
            .start(settings, Some(job.selection.compile().into()));
        let mut outcome = Outcome::default();
        let (mut builder, mut start, len) = (Builder::default(), 0, job.input.len());
        loop {
            let end = len.min(start + next_size(self).min(scan_limit::WINDOW));
            let is_last = len == if is_stream { start } else { end };
            let (workspace, tape) = (&mut self.workspace, &mut self.tape[..]);
            let scanned = match &job.input {
                Input::Bytes(bytes) => self.scanner.scan_bytes(workspace, tape, is_last, |room| {
                    fill(room, &bytes[start..end])
                }),
                Input::Text(text) => {
                    let units = &text[start..end];
                    // Both ways in are used, also within one document.
                    let latin1 = |room: &mut [u8]| {
                        let bytes = units.iter().map(|&unit| u8::try_from(unit).ok());
                        let bytes: Vec<u8> = bytes.collect::<Option<_>>()?;
                        (!end.is_multiple_of(3)).then(|| fill(room, &bytes))
                    };
                    self.scanner
                        .scan_text(workspace, tape, is_last, latin1, |room| fill(room, units))
                }
            };
            let records = Records::new(tape, &scanned, workspace, &mut self.shapes);
            let mut step = 0;
            for line in self.scanner.take_bad_lines() {
                builder.follow(&records, step..line.steps_before);
                step = line.steps_before;
                let tokens = std::mem::take(&mut builder).tokens;
                let mut good = values(&tokens);
                if line.has_value && !settings.has(scan_option::FIND) {
                    good.pop();
                }
                outcome.tokens.extend(delivered(good, settings, false));
                outcome.bad_lines.push((outcome.tokens.len(), line.error));
                outcome.line_texts.push(line.text);
            }
            builder.follow(
                &records,
                step..scanned.sections.end - scanned.sections.first_step,
            );
            outcome
                .pieces
                .extend(scanned.open_string.map(|index| records.text_at(index)));
            workspace.release_strings();
            outcome.value_end = scanned.value_end;
            if scanned.error.is_some() || scanned.value_end.is_some() || is_last {
                let (complete, ends_well) = (values(&builder.tokens), scanned.error.is_none());
                assert!(
                    !ends_well || complete.concat() == builder.tokens,
                    "left open, {job:?}"
                );
                outcome
                    .tokens
                    .extend(delivered(complete, settings, ends_well));
                (outcome.error, outcome.line_is_open) = (scanned.error, scanned.line_is_open);
                return outcome;
            }
            start = end;
        }
    }
}

/// The top-level values as they are, or the matches among them, each after an array of its path.
fn delivered(values: Vec<&[Token]>, settings: Settings, ends_well: bool) -> Vec<Token> {
    if !settings.has(scan_option::FIND) {
        return values.concat();
    }
    let (mut values, mut path, mut tokens, mut whole_lines) =
        (values.into_iter(), vec![], vec![], 0);
    while let Some(event) = values.next() {
        let is_it = |&number: &u32| *event == [Token::number(number.into())];
        let event = (0..1024).find(is_it).expect("an event");
        let (depth, kind) = (event / match_event::KINDS, event % match_event::KINDS);
        if kind == match_event::LINE_END {
            whole_lines = tokens.len();
            continue;
        }
        path.truncate(depth.saturating_sub(1) as usize);
        path.extend(
            values
                .next()
                .filter(|_| depth > 0)
                .map(|step| step[0].clone()),
        );
        if kind == match_event::MATCH
            && let Some(value) = values.next()
        {
            tokens.extend(as_array(&path));
            tokens.extend_from_slice(value);
        }
    }
    if settings.has(scan_option::LINES) && !ends_well {
        tokens.truncate(whole_lines);
    }
    tokens
}

fn fill<T: Copy>(room: &mut [T], chunk: &[T]) -> usize {
    room[..chunk.len()].copy_from_slice(chunk);
    chunk.len()
}
