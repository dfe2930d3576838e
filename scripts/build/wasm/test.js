// Runs the core's unit tests as WebAssembly, which is where simd128 meets its scalar twin. cargo
// calls this file again, with the module that it has built.
const fs = require('node:fs');
const { cargo, setting } = require('./cargo');

function runModule(file) {
  const compiled = new WebAssembly.Module(fs.readFileSync(file));
  // Such a module cannot print: the first test that fails traps.
  process.exitCode = new WebAssembly.Instance(compiled).exports.main(0, 0);
}

function buildAndRun() {
  const tests = ['--package', 'ujson-core', '--lib', '--features', 'bytemuck/wasm_simd'];
  cargo('test', ...tests, setting('runner', [process.execPath, __filename]));
  console.log('The unit tests pass as WebAssembly.');
}

if (process.argv[2] === undefined) buildAndRun();
else runModule(process.argv[2]);
