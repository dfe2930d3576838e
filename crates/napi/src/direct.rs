//! The direct writer's functions. `src/engine/interface.ts` says what each does.

use std::collections::HashMap;

use napi_derive::napi;
use ujson_core::call::{DirectResult, DirectTurn, Engine, Outcome};
use ujson_core::decode::TextRef;
use ujson_core::tape::encode::{stop_field, write_limit};
use ujson_v8::{Branch, SAMPLE_COUNT};

use crate::node_api::{Call, Value};

pub fn test_layout(
    call: &mut Call,
    _: &mut Engine,
    [version, samples @ ..]: [Value; 1 + SAMPLE_COUNT],
) -> Outcome<Value> {
    let mut units = [0; 64];
    let length = call.read_string(version, &mut units)?;
    let verdict = match Branch::of(&String::from_utf16_lossy(&units[..length])) {
        Some(branch) => call.earn_proof(branch, samples),
        None => Err(""),
    };
    match verdict {
        Ok(()) => Ok(Value::NONE),
        Err(what) => call.make_string(TextRef::Latin1(what.as_bytes())),
    }
}

#[inline]
pub fn write_document(
    call: &mut Call,
    engine: &mut Engine,
    [stop, values @ ..]: [Value; 10],
) -> Outcome<Value> {
    let turn = call.read_heap(
        values,
        #[inline(always)]
        |heap, values| engine.writing.offer_document(heap, values),
    )?;
    result_of(call, turn, stop)
}

#[inline]
pub fn write_members(
    call: &mut Call,
    engine: &mut Engine,
    [tape, text, stop, values @ ..]: [Value; 17],
) -> Outcome<Value> {
    let tape = call.tape(tape, write_limit::FIRST_ENTRY)?;
    engine.writing.write_tape(tape, &call.input(text))?;
    let turn = call.read_heap(
        values,
        #[inline(always)]
        |heap, values| engine.writing.offer_members(heap, values),
    )?;
    result_of(call, turn, stop)
}

#[inline(always)]
fn result_of(call: &Call, turn: DirectTurn, stop: Value) -> Outcome<Value> {
    if !turn.is_done() {
        turn.report(call.tape(stop, stop_field::WAY + write_limit::DIRECT_LEVELS)?);
        return Ok(Value::NONE);
    }
    match turn.finish(|text| call.make_string(text))? {
        DirectResult::Text(text) => Ok(text),
        DirectResult::Pending(count) => call.make_count(count),
    }
}

/// The layout table for a version of V8, which the tests hold to V8's own account.
#[napi(catch_unwind)]
pub fn layout_table(version: String) -> Option<HashMap<&'static str, f64>> {
    let entries = Branch::of(&version)?.entries().into_iter();
    Some(entries.map(|(name, value)| (name, value as f64)).collect())
}
