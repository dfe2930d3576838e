//! The decoding functions. `src/native/engine.ts` says what each does.

use ujson_core::decode::{Settings, TextRef, Workspace};
use ujson_core::tape::decode::{scan_field as field, scan_limit, scan_request as request};

use crate::call::{Call, Outcome, Value};
use crate::engine::Engine;
use crate::fields::Fields;

#[inline]
pub fn scan(
    call: &mut Call,
    engine: &mut Engine,
    [tape, input, receive]: [Value; 3],
) -> Outcome<Value> {
    let tape = call.tape(tape, scan_limit::SLOTS)?;
    let (job, workspace) = (
        engine.scanners.get(tape.count(field::SCANNER))?,
        &mut engine.decoding,
    );
    let requested = tape.bits(field::REQUEST);
    if requested & request::FIRST != 0 {
        job.scanner.start(Settings {
            options: tape.bits(field::OPTIONS),
            max_depth: tape.count(field::MAX_DEPTH),
            max_int_digits: tape.count(field::MAX_INT_DIGITS),
            max_item_bytes: tape.count(field::MAX_ITEM_BYTES),
            max_string_length: tape.count(field::MAX_STRING_LENGTH),
        });
    }
    if requested & request::FORGET_SHAPES != 0 {
        workspace.forget_shapes();
    }

    let is_last = requested & request::LAST != 0;
    let scanned = if requested & request::TEXT != 0 {
        let mut read = Ok(0);
        let scanned = job.scanner.scan_text(workspace, tape, is_last, |window| {
            read = call.read_string(input, window);
            *read.as_ref().unwrap_or(&0)
        });
        read.map(|_| scanned)?
    } else {
        let (view, start) = (call.view(input)?, tape.count(field::START));
        job.scanner
            .scan_bytes(workspace, tape, is_last, |window| view.read(start, window))
    };
    tape.set_count(field::SHAPE_GENERATION, workspace.shape_generation());
    tape.set_count(field::FIRST_DEFINITION, scanned.first_definition);
    tape.set_count(field::FIRST_KEY_STRING, scanned.first_key_string);
    tape.set_count(field::FIRST_STEP, scanned.first_step);
    tape.set_count(field::END, scanned.end);
    tape.set_count(field::FAILED, scanned.error.is_some().into());
    tape.set_count(field::LINE_IS_OPEN, scanned.line_is_open.into());
    job.error = scanned.error;

    let pool = hand_over_strings(call, workspace, receive);
    workspace.release_strings();
    pool
}

/// Calls `receive` with the window's long strings, and returns its pool.
#[inline]
fn hand_over_strings(call: &mut Call, workspace: &Workspace, receive: Value) -> Outcome<Value> {
    let count = workspace.strings().len();
    if count > 0 {
        let mut strings = Vec::with_capacity(count);
        for text in workspace.strings() {
            strings.push(call.make_string(text)?);
        }
        call.invoke(receive, &strings)?;
    }
    match workspace.pool() {
        [] => Ok(Value::NONE),
        pool => call.make_string(TextRef::Latin1(pool)),
    }
}

pub fn select(call: &mut Call, engine: &mut Engine, [id, pointer]: [Value; 2]) -> Outcome<Value> {
    engine
        .scanners
        .get(call.count(id)?)?
        .scanner
        .select(&call.units(pointer)?);
    Ok(Value::NONE)
}

pub fn fault(call: &mut Call, engine: &mut Engine, [id, receive]: [Value; 2]) -> Outcome<Value> {
    let job = engine.scanners.get(call.count(id)?)?;
    let error = job.error.take();
    let position = error
        .as_ref()
        .map_or(job.scanner.position(), |error| error.position);
    let mut parts = Vec::new();
    for count in [position.offset, position.line, position.column] {
        parts.push(call.make_count(count)?);
    }
    for text in error
        .iter()
        .flat_map(|error| [error.fault.code().into(), error.fault.to_string()])
    {
        let units: Vec<u16> = text.encode_utf16().collect();
        parts.push(call.make_string(TextRef::Utf16(&units))?);
    }
    call.invoke(receive, &parts)
}

pub fn drop_scanner(call: &mut Call, engine: &mut Engine, [id]: [Value; 1]) -> Outcome<Value> {
    engine.scanners.free(call.count(id)?);
    Ok(Value::NONE)
}
