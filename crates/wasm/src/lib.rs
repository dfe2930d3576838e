//! The WebAssembly binding of ujson-core. It converts, and nothing else. `src/engine/wasm` has the
//! other side, and `scripts/build/wasm/compile.js` builds it.

mod allocator;
mod exports;
mod imports;
mod strings;
