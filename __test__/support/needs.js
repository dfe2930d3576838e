// Gates for tests that need something a fresh clone may lack. They skip aloud, and fail in CI.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { CORPORA } = require('../../scripts/corpora/folder.js');

const ROOT = path.resolve(__dirname, '..', '..');
const PYTHON = process.env.UJSON_PYTHON || 'python3';
const PYTHON_PACKAGES = process.env.UJSON_PYTHONPATH || path.join(ROOT, '.ci', 'python');

/** A path inside the folder of corpora and conformance data. */
function sharedPath(...parts) {
  return path.join(CORPORA, ...parts);
}

function spawnPython(source, input) {
  return spawnSync(PYTHON, ['-c', source], {
    input,
    maxBuffer: Infinity,
    env: { ...process.env, PYTHONPATH: PYTHON_PACKAGES, PYTHONUTF8: '1' },
  });
}

/** Runs Python source with `input` on its stdin, and returns its stdout as a Buffer. */
function runPython(source, input) {
  const { error, status, stdout, stderr } = spawnPython(source, input);
  if (status !== 0) throw new Error(`${PYTHON} failed: ${stderr?.length ? stderr : error}`);
  return stdout;
}

/** A `describe` whose body runs only when `isPresent()`, so the body may use what it needs at once. */
function describeWith(need, isPresent) {
  let present;
  return (name, body) => {
    present ??= isPresent();
    if (present) {
      describe(name, body);
    } else if (process.env.CI === 'true') {
      test(name, () => {
        throw new Error(`These tests need ${need}, and may not be skipped in CI.`);
      });
    } else {
      // Jest's summary only counts skipped tests, and its console adds a stack to each line.
      process.stderr.write(`skipped for lack of ${need}: ${name}\n`);
      test.skip(`${name} (needs ${need})`, () => {});
    }
  };
}

const describeWithShared = describeWith(
  'the corpora (npm run corpora)',
  () => fs.existsSync(sharedPath('corpus')) && fs.existsSync(sharedPath('conformance')),
);
const describeWithPython = describeWith(PYTHON, () => spawnPython('import json').status === 0);
const describeWithUjson = describeWith(
  "Python's ujson",
  () => spawnPython('import ujson').status === 0,
);

const describeWithJiter = describeWith(
  "Python's jiter",
  () => spawnPython('import jiter').status === 0,
);

module.exports = {
  describeWith,
  describeWithJiter,
  describeWithPython,
  describeWithShared,
  describeWithUjson,
  runPython,
  sharedPath,
};
