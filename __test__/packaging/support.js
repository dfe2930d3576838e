const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const manifest = require('../../package.json');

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

/** Installs the built package into `project` by copying, since Windows may refuse a link. */
function installCopy(project) {
  const addons = fs.readdirSync(ROOT).filter((file) => file.endsWith('.node'));
  for (const file of ['package.json', ...manifest.files, ...addons]) {
    // Passes over the pattern for addons, and the WebAssembly where that is not built.
    if (!fs.existsSync(path.join(ROOT, file))) continue;
    const copy = path.join(project, 'node_modules', manifest.name, file);
    fs.cpSync(path.join(ROOT, file), copy, { recursive: true });
  }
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

module.exports = { ROOT, installCopy, runNode, useTemporaryFolder };
