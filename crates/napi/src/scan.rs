//! The decoding functions. `src/engine/interface.ts` says what each does.

use napi::bindgen_prelude::Utf16String;
use napi_derive::napi;
use ujson_core::call::{Engine, Outcome};
use ujson_core::decode::{TextRef, Workspace};
use ujson_core::tape::decode::scan_limit;

use crate::handle::{Handle, with_engine};
use crate::node_api::{Call, Value};

#[inline]
pub fn scan(
    call: &mut Call,
    Engine { scanning, .. }: &mut Engine,
    [tape, input, receive]: [Value; 3],
) -> Outcome<Value> {
    let is_latin1 = call.is_stored_as_latin1(input);
    scanning.scan(
        call.tape(tape, scan_limit::SLOTS)?,
        &call.input(input),
        is_latin1,
    )?;
    let pool = hand_over_strings(call, &scanning.workspace, receive);
    scanning.workspace.release_strings();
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

#[napi(catch_unwind)]
pub fn select(handle: &Handle, id: u32, selection: Utf16String) -> napi::Result<()> {
    with_engine(handle, |engine| {
        engine.scanning.select(id as usize, &selection)
    })
}

#[napi(catch_unwind)]
pub fn scan_fault(handle: &Handle, id: u32) -> napi::Result<Utf16String> {
    with_engine(handle, |engine| engine.scanning.take_fault(id as usize)).map(Utf16String::from)
}

#[napi(catch_unwind)]
pub fn drop_scanner(handle: &Handle, id: u32) -> napi::Result<()> {
    with_engine(handle, |engine| {
        engine.scanning.free(id as usize);
        Ok(())
    })
}
