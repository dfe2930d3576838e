const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..', '..');

/** Gives each test of the file an empty folder, whose path the returned function tells. */
function useTemporaryFolder() {
  let folder;
  beforeEach(() => {
    folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-packaging-')));
  });
  afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));
  return (...parts) => path.join(folder, ...parts);
}

/** Runs Node to its end, and returns what it printed. Throws its stderr if it fails. */
function runNode(args, options) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    encoding: 'utf8',
    env: process.env,
    ...options,
  });
  if (status !== 0) throw new Error(`node exited with ${status}: ${stderr}`);
  return stdout;
}

module.exports = { ROOT, runNode, useTemporaryFolder };
