const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../packaging/support');
const { runIsolated } = require('../support/isolated');
const { describeWith } = require('../support/needs');

const describeWithWasm = describeWith('the WebAssembly, from "npm run build:wasm"', () =>
  fs.existsSync(path.join(ROOT, 'wasm.js')),
);

/** `runIsolated` on WebAssembly. The scenario gets the package, the tools of `watch.js`, and `input`. */
function runOnWasm(scenario, { input, flags = [] } = {}) {
  const watch = JSON.stringify(require.resolve('./watch.js'));
  return runIsolated(`(entry, input) => (${scenario})(...require(${watch})(entry), input)`, {
    input,
    flags: ['--expose-gc', ...flags],
    env: { UJSON_NAPI_ENGINE: 'wasm' },
    load: false,
  });
}

module.exports = { describeWithWasm, runOnWasm };
