const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../packaging/support');
const { describeWith } = require('../support/needs');

const describeWithWasm = describeWith('the WebAssembly, from "npm run build:wasm"', () =>
  fs.existsSync(path.join(ROOT, 'wasm.js')),
);

module.exports = { describeWithWasm };
