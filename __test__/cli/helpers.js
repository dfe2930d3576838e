const { spawn, spawnSync } = require('node:child_process');
const path = require('node:path');
const { runPython } = require('../support/needs');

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

// Python can open a terminal, which Node cannot.
const RUN_ON_TERMINAL = `
import json, os, pty, subprocess, sys, tty
command, env = json.load(sys.stdin)
screen, stdout = pty.openpty()
tty.setraw(stdout)
env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **env}
child = subprocess.Popen(command, stdout=stdout, stderr=subprocess.PIPE, text=True, env=env)
os.close(stdout)
shown = b""
try:
    while text := os.read(screen, 65536):
        shown += text
except OSError:
    pass
stderr = child.stderr.read()
print(json.dumps({"status": child.wait(), "stdout": shown.decode(), "stderr": stderr}))`;

/** Runs the command to its end, with a terminal as its standard output. */
function ujsonOnTerminal(args, env = {}) {
  const command = [process.execPath, CLI, ...args];
  return JSON.parse(runPython(RUN_ON_TERMINAL, JSON.stringify([command, env])));
}

const success = (stdout) => ({ status: 0, stdout, stderr: '' });
const failure = (stdout, message, status = 1) => ({
  status,
  stdout,
  stderr: expect.stringMatching(message),
});

module.exports = { CLI, failure, startUjson, success, ujson, ujsonOnTerminal };
