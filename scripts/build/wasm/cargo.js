// Runs cargo for WebAssembly: with rustup's target, or else with Debian's compiler, which it fetches.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ROOT, TARGET_DIR } = require('./built');

const TARGET = 'wasm32-unknown-unknown';
const CARGO_HOME = process.env.CARGO_HOME ?? path.join(os.homedir(), '.cargo');

const RUSTFLAGS = [
  '-Ctarget-feature=+simd128',
  '--cfg=getrandom_backend="custom"',
  // JavaScript resets it after a trap.
  '-Clink-arg=--export=__stack_pointer',
  // Untouched pages cost nothing, and most programs then never wait for the memory to grow.
  `-Clink-arg=--initial-memory=${24 << 20}`,
  // Otherwise each call's target is padded to five bytes.
  '-Clink-arg=--compress-relocations',
  `--remap-path-prefix=${CARGO_HOME}=`,
];

function rustupHasTarget() {
  const { stdout } = spawnSync('rustc', ['--print', 'target-libdir', '--target', TARGET]);
  return fs.existsSync(`${stdout}`.trim());
}

function isDebian12() {
  const file = '/etc/debian_version';
  return fs.existsSync(file) && fs.readFileSync(file, 'utf8').startsWith('12.');
}

function setting(name, value) {
  return `--config=target.${TARGET}.${name}=${JSON.stringify(value)}`;
}

/** Ends the process if cargo fails. */
function cargo(command, ...rest) {
  const args = [command, '--locked', '--release', '--target', TARGET, '--target-dir', TARGET_DIR];
  args.push(setting('rustflags', RUSTFLAGS));
  // Level 3 is no faster here, and lengthens a browser's download.
  args.push('--config=profile.release.opt-level=2');
  // Flags for this machine's own processor would take the place of those above.
  const env = { ...process.env, RUSTFLAGS: undefined, CARGO_ENCODED_RUSTFLAGS: undefined };
  const run = (program, all) => spawnSync(program, all, { cwd: ROOT, env, stdio: 'inherit' });

  let result;
  if (rustupHasTarget()) {
    result = run('cargo', [...args, ...rest]);
  } else if (isDebian12()) {
    const script = `source scripts/build/toolchain.sh; use_rust_for ${TARGET}; cargo "$@"`;
    args.push(setting('linker', 'wasm-ld-22'));
    result = run('bash', ['-ec', script, 'cargo', ...args, ...rest]);
  } else {
    console.error(`Building WebAssembly needs "rustup target add ${TARGET}", or Debian 12.`);
  }
  if (result?.error) throw result.error;
  if (result?.status !== 0) process.exit(1);
}

module.exports = { TARGET, cargo, rustupHasTarget, setting };
