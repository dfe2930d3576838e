// The compiled module, with a fingerprint of what it was made from, so that a stale one is noticed.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..', '..', '..');
const TARGET_DIR = path.join(ROOT, 'target', 'wasm');
const SOURCES = [
  'Cargo.toml',
  'Cargo.lock',
  'crates/core/Cargo.toml',
  'crates/core/src',
  'crates/wasm',
  'scripts/build/wasm/cargo.js',
];

function filesAt(source) {
  const absolute = path.join(ROOT, source);
  if (!fs.statSync(absolute).isDirectory()) return [source];
  return fs
    .readdirSync(absolute)
    .toSorted()
    .flatMap((name) => filesAt(`${source}/${name}`));
}

/** Where the module for the present sources is kept. */
function modulePath() {
  const hash = createHash('sha256');
  for (const file of SOURCES.flatMap(filesAt)) {
    hash.update(`${file}\0`).update(fs.readFileSync(path.join(ROOT, file)));
  }
  return path.join(TARGET_DIR, 'built', `${hash.digest('hex').slice(0, 16)}.wasm`);
}

/** Its bytes, if it has been built from the present sources. */
function readCurrentModule() {
  const file = modulePath();
  return fs.existsSync(file) ? fs.readFileSync(file) : undefined;
}

module.exports = { ROOT, TARGET_DIR, modulePath, readCurrentModule };
