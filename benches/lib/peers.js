// The libraries that we compare with are installed in benches/, apart from the package's own tools.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const BENCHES = path.join(__dirname, '..');
const MODULES = path.join(BENCHES, 'node_modules');

function npm(command, env) {
  const stdio = ['ignore', process.stderr, process.stderr];
  spawnSync(`npm ${command}`, {
    cwd: BENCHES,
    shell: true,
    stdio,
    env: { ...process.env, ...env },
  });
}

/** Installs the peers and the messages on first use. A peer that is missing gets a row that says so. */
function installPeers() {
  if (fs.existsSync(path.join(MODULES, '.package-lock.json'))) return;
  console.error('Installing messages, and libraries to compare with, in benches/node_modules');
  npm('ci --include=dev --ignore-scripts --no-audit --no-fund');
  // Apart, so that its example documents stay where there is no C++ compiler.
  // Newer Nodes export a simdjson of their own, which the addon must not take for its copy.
  npm('rebuild simdjson', process.platform === 'linux' ? { LDFLAGS: '-Wl,-Bsymbolic' } : {});
}

const peerFile = (file) => path.join(MODULES, file);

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

module.exports = { installPeers, loadPeer, peerFile };
