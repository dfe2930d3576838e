const { spawnSync } = require('node:child_process');
const path = require('node:path');

const ENTRY = path.resolve(__dirname, '..', '..', 'index.js');

/**
 * Runs `scenario(ujson, input)` in a new process, and returns its result by way of JSON. This is
 * for what Jest's sandbox would not survive or would distort. The scenario travels as source text,
 * so it sees none of the variables around it. With `load: false` it gets the package's path.
 *
 * The input goes by standard input: on Windows a command line is short, and U+10FFFF in one makes
 * Node abort.
 */
function runIsolated(scenario, { input, flags = [], env, load = true } = {}) {
  const source = `
    const { stringify } = JSON, { readFileSync, writeSync } = require('node:fs');
    (async () => {
      const entry = ${JSON.stringify(ENTRY)};
      const { input } = JSON.parse(readFileSync(0, 'utf8'));
      const result = await (${scenario})(${load ? 'require(entry)' : 'entry'}, input);
      writeSync(1, stringify(result));
    })();`;
  const inherited = process.execArgv.filter((flag) => flag.startsWith('--disallow-code'));
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [...inherited, ...flags, '-e', source],
    {
      input: JSON.stringify({ input }),
      encoding: 'utf8',
      env: { ...process.env, ...env },
      timeout: 120_000,
    },
  );
  if (status !== 0) throw new Error(`The process ended with ${signal ?? status}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Node 20 has `JSON.rawJSON` only behind a flag. */
const RAW_JSON_FLAGS = JSON.rawJSON ? [] : ['--harmony-json-parse-with-source'];

module.exports = { RAW_JSON_FLAGS, runIsolated };
