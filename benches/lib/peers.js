// The libraries that we compare with are installed in benches/, apart from the package's own tools.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const BENCHES = path.join(__dirname, '..');
const MODULES = path.join(BENCHES, 'node_modules');

/** Installs the peers on first use. If that fails, their rows say that they were skipped. */
function installPeers() {
  if (fs.existsSync(path.join(MODULES, '.package-lock.json'))) return;
  console.error('Installing the libraries to compare with, in benches/node_modules');
  spawnSync('npm ci --include=dev --no-audit --no-fund', {
    cwd: BENCHES,
    shell: true,
    stdio: ['ignore', process.stderr, process.stderr],
  });
}

/** `{ label, library }` for the package `name`, or `{ label, skipped }` with the reason. */
async function loadPeer(name, entry = name) {
  const manifest = path.join(MODULES, name, 'package.json');
  if (!fs.existsSync(manifest)) {
    return { label: name, skipped: 'skipped: `npm ci` in benches/ has not installed or built it' };
  }
  const label = `${name} ${require(manifest).version}`;
  try {
    const exported = await import(entry);
    const library = exported.default ?? exported;
    // simdjson silently exports the built-in when its addon is missing.
    if (library === JSON) return { label, skipped: 'skipped: its addon was not built' };
    return { label, library };
  } catch (error) {
    return { label, skipped: `skipped: it does not load (${error.message.split('\n')[0]})` };
  }
}

module.exports = { installPeers, loadPeer };
