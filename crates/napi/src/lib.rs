//! The Node-API binding of ujson-core. It converts, and nothing else.

pub mod direct;
mod handle;
mod node_api;
mod raw_export;
pub mod scan;
pub mod write;

use std::rc::Rc;

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;
use ujson_core::call::Engine;
use ujson_core::simd::Level;

use crate::handle::{Handle, Shared};
use crate::raw_export::{Exports, entry};

#[napi]
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}

#[napi]
pub fn tape_format() -> u32 {
    ujson_core::tape::FORMAT
}

/// An engine for one copy of the JavaScript: its hot functions, and the `handle` that the others
/// take. `simd` names an instruction set to use in place of the best.
#[napi(catch_unwind)]
pub fn create_engine(env: &Env, simd: Option<String>) -> napi::Result<Object<'_>> {
    let level = Level::choose(simd.as_deref());
    let engine = Rc::new(Shared::new(Engine::new(level)));
    let mut exports = Exports::new(env, Rc::clone(&engine))?;
    exports.add(c"scan", entry!(3, scan::scan))?;
    exports.add(c"write", entry!(2, write::write))?;
    exports.add(c"writeDocument", entry!(10, direct::write_document))?;
    exports.add(c"writeMembers", entry!(17, direct::write_members))?;
    exports.add(c"testLayout", entry!(22, direct::test_layout))?;
    exports.add(c"drain", entry!(2, write::drain))?;
    exports.add(c"takeText", entry!(1, write::take_text))?;
    exports.object.set("handle", Handle::new(engine))?;
    exports.object.set("simd", level.name())?;
    Ok(exports.object)
}
