// Loads the package once with each writer, and watches what crosses to the addon.
const path = require('node:path');

const ENTRY = path.resolve(__dirname, '..', '..', 'index.js');

/** How often the walker has had a tape written, and the direct writer has been called. */
const calls = { write: 0, writeDocument: 0, testLayout: 0 };

/** `binary` is loaded in place of the package's own. */
function watchAddon(binary) {
  const { dlopen } = process;
  process.dlopen = (module, file) => {
    dlopen(module, binary ?? file);
    const addon = module.exports;
    calls.addon = addon;
    module.exports = { ...addon, createEngine: (simd) => counting(addon.createEngine(simd)) };
  };
}

function counting(engine) {
  const counted = (name) => [name, (...args) => (calls[name]++, engine[name](...args))];
  const names = ['write', 'writeDocument', 'testLayout'];
  return { ...engine, ...Object.fromEntries(names.map(counted)) };
}

function loadWith(writer) {
  process.env.UJSON_NAPI_WRITER = writer;
  delete require.cache[ENTRY];
  return require(ENTRY);
}

module.exports = { calls, loadWith, watchAddon };
