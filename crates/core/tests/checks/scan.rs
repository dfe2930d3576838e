//! The scanner on any input: against two other parsers, each instruction set and the fast lane
//! against the plain route, and chunked against whole.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde_json::value::{RawValue, Value};
use ujson_core::decode::{Fault, Settings};
use ujson_core::tape::decode::{scan_limit, scan_option as option};

use super::choices::Choices;
use super::encodings::{Decoded, Input};
use super::paths::{self, Find, Selection};
use super::reader::{Job, Outcome, READERS, Reader};
use super::reference_parser::{self, Reading};
use super::token::{Container, Token, values};

/// The bytes of choices in front of the document. All zero is strict JSON, as the bytes stand.
pub const HEADER: usize = 24;

/// No limit is higher, so that the reference parser can recurse.
pub const MAX_DEPTH: usize = 256;

const POINTERS: [&str; 8] = ["", "/0", "/1", "/a", "/0/a", "/a/b", "/é", "/a~1b"];

pub fn check(input: &[u8]) {
    let (header, document) = input.split_at(HEADER.min(input.len()));
    // Not a choice, or the fuzzer would spend its time on the slow cases.
    let mut hasher = DefaultHasher::new();
    input.hash(&mut hasher);
    match hasher.finish() {
        hash if hash % 512 == 0 => check_document(header, &stretch(document, hash)),
        _ => check_document(header, document),
    };
}

/// Repeats some part of a document until it outlasts a window.
fn stretch(document: &[u8], seed: u64) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    let (before, rest) = document.split_at(random.usize(..=document.len()));
    let part = &rest[..rest.len().min(random.usize(1..40) >> random.u8(..3))];
    let times = scan_limit::WINDOW / part.len().max(1) + 1;
    [before, &part.repeat(times), rest].concat()
}

/// Says whether the document was accepted.
pub fn check_document(header: &[u8], document: &[u8]) -> bool {
    let choices = &mut Choices(header);
    check_job(&choose_job(choices, document), choices)
}

pub fn check_job(job: &Job, choices: &mut Choices) -> bool {
    let (level, mut random) = (usize::from(choices.byte()), choices.random());
    let decoded = job.input.decode(&job.settings);

    READERS.with_borrow_mut(|readers| {
        let plain = readers.plain.read_whole(job);
        if job.settings.has(option::FIRST_VALUE) {
            compare_with_value_alone(job, &plain, &mut readers.plain);
        } else {
            compare_with_reference(job, &decoded, &plain);
            compare_with_serde(job, &decoded, &plain);
            compare_line_texts(&decoded, &plain);
        }

        let level = level % readers.by_level.len();
        let reader = &mut readers.by_level[level];
        reader.forget_shapes();
        // The fast lane follows only keys that it has seen, so the second reading differs.
        for reading in ["first", "second"] {
            assert_eq!(reader.read_whole(job), plain, "{reading} reading, {job:?}");
        }

        let longest = [1, 4, 40, 400][random.usize(..4)].max(job.input.len() / 200);
        let (mut chunks, forgetful_chunk) = (0, random.usize(..64));
        let is_stream = random.bool();
        let chunked = reader.read(
            job,
            |reader| {
                // Another document may fill the trie between two chunks of this one.
                if chunks == forgetful_chunk {
                    reader.forget_shapes();
                }
                chunks += 1;
                random.usize(0..=longest)
            },
            is_stream,
        );
        assert_eq!(chunked, plain, "chunked, {job:?}");
        plain.error.is_none()
    })
}

pub fn choose_job(choices: &mut Choices, document: &[u8]) -> Job {
    let limits = Settings {
        max_depth: choices.pick(&[MAX_DEPTH, MAX_DEPTH, MAX_DEPTH, MAX_DEPTH, 0, 1, 3, 49]),
        max_int_digits: choices.pick(&[usize::MAX, 4300, 4300, 4300, 1, 14, 15, 16, 18, 19, 20]),
        max_item_bytes: match choices.byte() {
            limit @ 128.. => u64::from(limit - 128),
            _ => u64::MAX,
        },
        ..Settings::default()
    };
    let mut options = u32::from(u16::from_le_bytes(choices.bytes())) & (option::LINES - 1);
    options |= choices.pick(&[
        0,
        option::COMMENTS,
        option::TRAILING_COMMAS,
        option::COMMENTS | option::TRAILING_COMMAS,
    ]);
    options |= choices.pick(&[
        0,
        0,
        option::PARTIAL,
        option::PARTIAL | option::TRAILING_STRINGS,
    ]);
    let sequence = choices.pick(&[
        0,
        0,
        0,
        option::LINES,
        option::LINES | option::SKIP_BAD_LINES,
        option::MULTIPLE_VALUES,
    ]);
    options |= sequence;
    let mut selection = Selection::default();
    let chosen = choices.byte();
    match chosen % 16 {
        6..8 => options |= option::CHECK_ONLY,
        8..12 if sequence == 0 => {
            selection.find = Find::Pointer(POINTERS[usize::from(chosen >> 5)])
        }
        12.. => selection.find = Find::Matches(paths::choose(choices)),
        _ => {}
    }
    if chosen & 16 != 0 {
        selection.pick = Some(paths::choose(choices));
    }
    match choices.below(8) {
        5 if sequence == 0 && matches!(selection.find, Find::Documents) => {
            options |= option::FIRST_VALUE
        }
        6.. => selection.parse_at = paths::choose(choices),
        _ => {}
    }
    // A reviver comes with `parse` alone, which has none of these.
    if options & (option::PARTIAL | option::FIRST_VALUE) != 0
        || selection.pick.is_some()
        || !selection.parse_at.is_empty()
        || matches!(selection.find, Find::Matches(_))
    {
        options &= !option::SOURCES;
    }
    let input = match choices.below(8) {
        0..4 => Input::Bytes(document.into()),
        4..7 => Input::Text(as_text(document)),
        _ => Input::wide(&as_text(document), choices.pick(&[2, 4]), choices.one_in(2)),
    };
    Job {
        input,
        settings: Settings { options, ..limits },
        selection,
    }
}

/// Bytes that are not UTF-8 stand for lone surrogates and Latin-1.
fn as_text(bytes: &[u8]) -> Vec<u16> {
    let mut text = Vec::new();
    for run in bytes.utf8_chunks() {
        text.extend(run.valid().encode_utf16());
        text.extend(run.invalid().iter().map(|&byte| match byte {
            0xD8..=0xDF => u16::from(byte) << 8,
            _ => byte.into(),
        }));
    }
    text
}

fn compare_with_reference(job: &Job, decoded: &Decoded, outcome: &Outcome) {
    let is_partial = job.settings.has(option::PARTIAL);
    let reads_on = is_partial || job.settings.has(option::SKIP_BAD_LINES);
    // The reference sees nothing past malformed text, and measures only items that are whole.
    let is_too_short_to_detect = is_partial && job.input.len() < 4;
    if reads_on && (!decoded.is_well_formed || job.settings.max_item_bytes != u64::MAX)
        || is_too_short_to_detect
    {
        return;
    }
    let mut expected = reference_parser::parse(&decoded.text, job.settings, &job.selection)
        .filter(|_| decoded.is_well_formed);
    if job.settings.has(option::SOURCES) {
        let offsets = decoded.source_offsets();
        for token in expected.iter_mut().flat_map(|reading| &mut reading.tokens) {
            if let Token::Source(start, end) = token {
                (*start, *end) = (offsets[*start], offsets[*end]);
            }
        }
    }
    let reading = outcome.error.is_none().then(|| Reading {
        tokens: outcome.tokens.clone(),
        bad_lines: outcome.bad_lines.iter().map(|line| line.0).collect(),
    });
    assert_eq!(reading, expected, "{:?}, {job:?}", outcome.error);
    let last_bad_line = outcome.bad_lines.last().map(|line| &line.1);
    if let Some(error) = outcome.error.as_deref().or(last_bad_line) {
        assert_eq!(
            error.position,
            decoded.position(error.position.offset),
            "{error:?}, {job:?}"
        );
    }
}

/// A first value is what the input up to its end gives as a whole document, and that of a whole
/// document is the document.
fn compare_with_value_alone(job: &Job, outcome: &Outcome, reader: &mut Reader) {
    let mut alone = job.clone();
    alone.settings.options &= !option::FIRST_VALUE;
    let whole = reader.read_whole(&alone);
    if whole.error.is_none() {
        assert_eq!(outcome.error, None, "{job:?}");
    }
    let Some(end) = outcome.value_end else {
        return assert!(outcome.error.is_some(), "{job:?}");
    };
    match &mut alone.input {
        // So few bytes may be taken for another encoding.
        Input::Bytes(_) if end < 4 => return,
        Input::Bytes(bytes) => bytes.truncate(end.try_into().unwrap()),
        Input::Text(units) => units.truncate(end.try_into().unwrap()),
    }
    let start = reader.read_whole(&alone);
    assert_eq!(
        (&outcome.tokens, None),
        (&start.tokens, start.error),
        "{job:?}"
    );
}

fn compare_line_texts(decoded: &Decoded, outcome: &Outcome) {
    // Longer lines are cut, and `text` ends at anything malformed.
    if !decoded.is_well_formed || decoded.text.len() > 20_000 {
        return;
    }
    let lines: Vec<_> = decoded.text.split(|&unit| unit == 0x0A).collect();
    for ((_, error), text) in outcome.bad_lines.iter().zip(&outcome.line_texts) {
        let line = lines[usize::try_from(error.position.line).unwrap() - 1];
        let line = line.strip_prefix(&[0xFEFF]).unwrap_or(line);
        assert_eq!(text, line.strip_suffix(&[0x0D]).unwrap_or(line));
    }
}

/// For strict JSON with no limit in reach, which is all that serde_json knows.
fn compare_with_serde(job: &Job, decoded: &Decoded, outcome: &Outcome) {
    let fault = outcome.error.as_ref().map(|error| &error.fault);
    let widens = job.settings.has(
        option::ALLOW_NAN
            | option::LENIENT
            | option::LINES
            | option::MULTIPLE_VALUES
            | option::COMMENTS
            | option::TRAILING_COMMAS
            | option::PARTIAL,
    );
    if widens || fault.is_some_and(is_beyond_grammar) || !decoded.is_well_formed {
        return;
    }
    let text = String::from_utf16_lossy(&decoded.text);
    // A raw value is held to the grammar alone.
    let verdict = serde_json::from_str::<&RawValue>(&text);
    assert_eq!(fault.is_none(), verdict.is_ok(), "{verdict:?}, {job:?}");

    // A `Value` also refuses lone surrogates, numbers that overflow and deep nesting.
    if job.settings.options == 0
        && matches!(
            job.selection,
            Selection {
                find: Find::Documents,
                pick: None,
                ..
            }
        )
        && job.selection.parse_at.is_empty()
        && String::from_utf16(&decoded.text).is_ok()
        && let Ok(value) = serde_json::from_str(&text)
    {
        assert!(is_same_value(&outcome.tokens, &value), "{value}, {job:?}");
    }
}

fn is_beyond_grammar(fault: &Fault) -> bool {
    use Fault::*;
    matches!(
        fault,
        TooDeep(_)
            | TooManyDigits { .. }
            | ItemTooLarge(_)
            | DuplicateKey(_)
            | ProtoKey
            | PrototypeKey
            | NotFound
            | NotAnArray
    )
}

fn is_same_value(tokens: &[Token], value: &Value) -> bool {
    let members = || values(&tokens[1..tokens.len() - 1]);
    match (&tokens[0], value) {
        (Token::Null, Value::Null) => true,
        (Token::Boolean(ours), Value::Bool(theirs)) => ours == theirs,
        (Token::String(ours), Value::String(theirs)) => String::from_utf16_lossy(ours) == *theirs,
        (Token::Number(ours), _) => Some(*ours) == value.as_f64().map(f64::to_bits),
        (Token::BigInt(ours), Value::Number(theirs)) if theirs.is_f64() => {
            ours.parse().ok() == theirs.as_f64()
        }
        (Token::BigInt(ours), Value::Number(theirs)) => *ours == theirs.to_string(),
        (Token::Open(Container::Array), Value::Array(theirs)) => {
            let ours = members();
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| is_same_value(a, b))
        }
        (Token::Open(Container::Object), Value::Object(theirs)) => {
            let mut last_by_key = std::collections::HashMap::new();
            for member in members().chunks(2) {
                let [[Token::Key(key)], ours] = member else {
                    return false;
                };
                last_by_key.insert(String::from_utf16_lossy(key), *ours);
            }
            let agrees = |(key, ours): (&String, &&[Token])| {
                theirs
                    .get(key)
                    .is_some_and(|value| is_same_value(ours, value))
            };
            last_by_key.len() == theirs.len() && last_by_key.iter().all(agrees)
        }
        _ => false,
    }
}
