// Compiles crates/wasm, for `npm run build:js` to put into the package. With --if-set-up it does
// nothing unless rustup has the target, or this checkout has built it before.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { TARGET_DIR, modulePath } = require('./built');
const { TARGET, cargo, rustupHasTarget } = require('./cargo');

function build() {
  const kept = modulePath();
  if (fs.existsSync(kept)) return;
  cargo('build', '--package', 'ujson-wasm');
  fs.rmSync(path.dirname(kept), { recursive: true, force: true });
  fs.mkdirSync(path.dirname(kept));
  fs.copyFileSync(path.join(TARGET_DIR, TARGET, 'release', 'ujson_wasm.wasm'), kept);
}

const { values } = parseArgs({ options: { 'if-set-up': { type: 'boolean' } } });
const isSetUp = () => fs.existsSync(path.join(TARGET_DIR, 'built')) || rustupHasTarget();
if (!values['if-set-up'] || isSetUp()) build();
