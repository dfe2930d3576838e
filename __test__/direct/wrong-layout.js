// Makes each entry of the layout table wrong in turn, in several ways, and fails unless the self-test declines.
// It builds an addon that takes the wrong entry from the environment, which no published one does.
const { execFileSync, spawnSync } = require('node:child_process');
const path = require('node:path');
const { calls, loadWith, watchAddon } = require('./copies.js');

const ROOT = path.resolve(__dirname, '..', '..');
const TARGET_DIR = path.join(ROOT, 'target', 'wrong-layout');
const LIBRARY = { darwin: 'libujson_napi.dylib', win32: 'ujson_napi.dll' }[process.platform];

function load() {
  watchAddon(path.join(TARGET_DIR, 'debug', LIBRARY ?? 'libujson_napi.so'));
  return loadWith('');
}

function verdictOn(entry) {
  const env = { ...process.env, UJSON_NAPI_WRONG_LAYOUT: entry, UJSON_NAPI_ENGINE: 'native' };
  const { status, stdout } = spawnSync(process.execPath, [__filename, '--load'], { env });
  return status === 0 ? { direct: 'passes', portable: 'declines' }[stdout] : 'crashes';
}

function checkAll() {
  const build = [
    'build',
    '--quiet',
    '--package',
    'ujson-napi',
    '--features',
    'ujson-v8/wrong-layout',
  ];
  execFileSync('cargo', [...build, '--target-dir', TARGET_DIR], { cwd: ROOT, stdio: 'inherit' });
  if (load().writer !== 'direct') throw new Error('The self-test declines the right table');
  const table = Object.entries(calls.addon.layoutTable(process.versions.v8));
  const found = { declines: [], crashes: [], passes: [] };
  for (const [name, right] of table) {
    const wrongs = new Set([right + 1, right - 1, right + 8, right - 8, right * 2]);
    for (const entry of [...wrongs]
      .filter((wrong) => wrong >= 0 && wrong !== right)
      .map((wrong) => `${name}=${wrong}`))
      found[verdictOn(entry)].push(entry);
  }
  console.log(`${table.length} entries on ${process.version}:`, {
    ...found,
    declines: found.declines.length,
  });
  if (found.passes.length + found.crashes.length > 0) process.exitCode = 1;
}

if (process.argv[2] === '--load') process.stdout.write(load().writer);
else checkAll();
