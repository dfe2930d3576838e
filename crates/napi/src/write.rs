//! The encoding functions. `src/native/engine.ts` says what each does.

use ujson_core::encode::{self, Layout, Output, Settings};
use ujson_core::tape::encode::{write_field as field, write_limit, write_request as request};

use crate::call::{Call, Failure, Outcome, Value};
use crate::engine::Engine;
use crate::fields::Fields;

impl From<encode::Error> for Failure {
    fn from(error: encode::Error) -> Self {
        match error {
            encode::Error::MalformedTape => Self::Misuse("the tape is malformed"),
            encode::Error::OutOfMemory => Self::TooLarge,
        }
    }
}

#[inline]
pub fn write(call: &mut Call, engine: &mut Engine, [tape, text]: [Value; 2]) -> Outcome<Value> {
    let tape = call.tape(tape, write_limit::FIRST_ENTRY)?;
    let (writer, workspace) = (
        engine.writers.get(tape.count(field::WRITER))?,
        &mut engine.encoding,
    );
    let requested = tape.bits(field::REQUEST);
    if requested & request::FIRST != 0 {
        let precision = tape.count(field::PRECISION).try_into().unwrap_or(0);
        writer.start(Settings {
            options: tape.bits(field::OPTIONS),
            precision,
        });
    }
    let text_length = tape.bits(field::TEXT_LENGTH) as usize;
    if text_length > 0 {
        workspace.load_text(text_length, |units| {
            call.read_string(text, units).unwrap_or(0)
        })?;
    }
    let slots = tape.get(write_limit::FIRST_ENTRY..tape.count(field::END));
    writer.write(workspace, slots.ok_or(encode::Error::MalformedTape)?)?;
    if requested & request::TAKE_TEXT != 0 {
        return pending_text(call, &mut writer.output);
    }
    tape.set_count(field::PENDING, writer.output.pending().len());
    Ok(Value::NONE)
}

fn pending_text(call: &Call, output: &mut Output) -> Outcome<Value> {
    let text = call.make_string(output.text()?);
    output.clear();
    text
}

pub fn set_layout(
    call: &mut Call,
    engine: &mut Engine,
    [id, indent, item, key]: [Value; 4],
) -> Outcome<Value> {
    let utf8 = |text| {
        call.units(text)
            .map(|units| String::from_utf16_lossy(&units).into_bytes())
    };
    engine.writers.get(call.count(id)?)?.set_layout(Layout {
        indent: call.is_string(indent).then(|| utf8(indent)).transpose()?,
        item_separator: utf8(item)?,
        key_separator: utf8(key)?,
    });
    Ok(Value::NONE)
}

pub fn drain(call: &mut Call, engine: &mut Engine, [id, target]: [Value; 2]) -> Outcome<Value> {
    let output = &mut engine.writers.get(call.count(id)?)?.output;
    output.consume(call.view(target)?.write(output.pending()));
    Ok(Value::NONE)
}

pub fn take_text(call: &mut Call, engine: &mut Engine, [id]: [Value; 1]) -> Outcome<Value> {
    pending_text(call, &mut engine.writers.get(call.count(id)?)?.output)
}

pub fn drop_writer(call: &mut Call, engine: &mut Engine, [id]: [Value; 1]) -> Outcome<Value> {
    engine.writers.free(call.count(id)?);
    Ok(Value::NONE)
}

pub fn define_key(call: &mut Call, engine: &mut Engine, [key]: [Value; 1]) -> Outcome<Value> {
    call.make_count(engine.encoding.define_key(&call.units(key)?).unwrap_or(0))
}

pub fn forget_keys(_: &mut Call, engine: &mut Engine, []: [Value; 0]) -> Outcome<Value> {
    engine.encoding.forget_keys();
    Ok(Value::NONE)
}
