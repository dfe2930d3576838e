// Work in a process of its own. `callInFreshProcess` starts this file, which makes the call.
const { spawnSync } = require('node:child_process');

/** Calls the function that `file` exports with `argument`, and returns its result. Both are JSON. */
function callInFreshProcess(file, argument, node = process.execPath) {
  const { error, status, signal, stdout } = spawnSync(
    node,
    ['--expose-gc', __filename, file, JSON.stringify(argument)],
    { stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: Infinity },
  );
  if (error) throw error;
  if (status !== 0) throw new Error(`${file} ended with ${signal ?? `exit code ${status}`}`);
  return JSON.parse(stdout);
}

async function makeCall(file, argument) {
  process.stdout.write(JSON.stringify(await require(file)(JSON.parse(argument))));
}

module.exports = { callInFreshProcess };

if (require.main === module) makeCall(...process.argv.slice(2));
