//! The Node-API binding of ujson-core. It converts, and nothing else.

mod call;
mod engine;
mod export;
mod fields;
mod scan;
mod write;

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;

#[napi]
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}

#[napi]
pub fn tape_format() -> u32 {
    ujson_core::tape::FORMAT
}

/// Functions with a state of their own, for one copy of the JS. `src/native/engine.ts` has their
/// types. `simd` names an instruction set to use in place of the best.
#[napi(catch_unwind)]
pub fn create_engine(env: &Env, simd: Option<String>) -> napi::Result<Object<'_>> {
    let level = ujson_core::simd::Level::choose(simd.as_deref());
    let mut exports = export::Exports::new(env, engine::Engine::new(level))?;
    exports.add(c"scan", export::entry!(3, scan::scan))?;
    exports.add(c"select", export::entry!(2, scan::select))?;
    exports.add(c"scanFault", export::entry!(2, scan::fault))?;
    exports.add(c"dropScanner", export::entry!(1, scan::drop_scanner))?;
    exports.add(c"write", export::entry!(2, write::write))?;
    exports.add(c"setLayout", export::entry!(4, write::set_layout))?;
    exports.add(c"drain", export::entry!(2, write::drain))?;
    exports.add(c"takeText", export::entry!(1, write::take_text))?;
    exports.add(c"dropWriter", export::entry!(1, write::drop_writer))?;
    exports.add(c"defineKey", export::entry!(1, write::define_key))?;
    exports.add(c"forgetKeys", export::entry!(0, write::forget_keys))?;
    exports.object.set("simd", level.name())?;
    Ok(exports.object)
}
