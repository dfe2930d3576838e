const { spawn, spawnSync } = require('node:child_process');
const path = require('node:path');

const CLI = path.resolve(__dirname, '..', '..', 'cli.js');

/** Runs the command to its end. */
function ujson(args, input = '') {
  const options = { input, encoding: 'utf8', maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], options);
  return { status, stdout, stderr };
}

/** Starts the command, with pipes. */
function startUjson(args) {
  return spawn(process.execPath, [CLI, ...args]);
}

module.exports = { CLI, startUjson, ujson };
