//! The encoding functions. `src/engine/interface.ts` says what each does.

use napi::bindgen_prelude::Utf16String;
use napi_derive::napi;
use ujson_core::call::{Engine, Outcome};
use ujson_core::encode::Layout;
use ujson_core::tape::encode::write_limit;

use crate::handle::{Handle, with_engine};
use crate::node_api::{Call, Value};

#[inline]
pub fn write(call: &mut Call, engine: &mut Engine, [tape, text]: [Value; 2]) -> Outcome<Value> {
    let tape = call.tape(tape, write_limit::FIRST_ENTRY)?;
    let text = engine
        .writing
        .write(tape, &call.input(text), |text| call.make_string(text))?;
    Ok(text.unwrap_or(Value::NONE))
}

pub fn drain(call: &mut Call, engine: &mut Engine, [id, target]: [Value; 2]) -> Outcome<Value> {
    let (id, target) = (call.count(id)?, call.view(target)?);
    engine.writing.drain(id, |pending| target.write(pending))?;
    Ok(Value::NONE)
}

pub fn take_text(call: &mut Call, engine: &mut Engine, [id]: [Value; 1]) -> Outcome<Value> {
    engine
        .writing
        .take_text(call.count(id)?, |text| call.make_string(text))
}

#[napi(catch_unwind)]
pub fn set_layout(
    handle: &Handle,
    id: u32,
    indent: Option<String>,
    item: String,
    key: String,
) -> napi::Result<()> {
    let layout = Layout {
        indent: indent.map(String::into_bytes),
        item_separator: item.into_bytes(),
        key_separator: key.into_bytes(),
    };
    with_engine(handle, |engine| {
        engine.writing.set_layout(id as usize, layout)
    })
}

#[napi(catch_unwind)]
pub fn drop_writer(handle: &Handle, id: u32) -> napi::Result<()> {
    with_engine(handle, |engine| {
        engine.writing.free(id as usize);
        Ok(())
    })
}

#[napi(catch_unwind)]
pub fn define_key(handle: &Handle, key: Utf16String) -> napi::Result<u32> {
    with_engine(handle, |engine| Ok(engine.writing.define_key(&key)))
}

#[napi(catch_unwind)]
pub fn forget_keys(handle: &Handle) -> napi::Result<()> {
    with_engine(handle, |engine| {
        engine.writing.forget_keys();
        Ok(())
    })
}
