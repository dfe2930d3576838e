// Compiles crates/wasm, for `npm run build:js` to put into the package. It uses rustup's target, or
// else fetches Debian's compiler.
//
//   --if-set-up   does nothing unless rustup has the target, or this checkout has built it before
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { ROOT, TARGET_DIR, modulePath } = require('./bundling/wasm-module');

const TARGET = 'wasm32-unknown-unknown';
const CARGO_HOME = process.env.CARGO_HOME ?? path.join(os.homedir(), '.cargo');

const RUSTFLAGS = [
  '-Ctarget-feature=+simd128',
  '--cfg=getrandom_backend="custom"',
  // JavaScript resets it after a trap.
  '-Clink-arg=--export=__stack_pointer',
  // Untouched pages cost nothing, and most programs then never wait for the memory to grow.
  `-Clink-arg=--initial-memory=${16 << 20}`,
  `--remap-path-prefix=${CARGO_HOME}=`,
];

function rustupHasTarget() {
  const { stdout } = spawnSync('rustc', ['--print', 'target-libdir', '--target', TARGET]);
  return fs.existsSync(`${stdout}`.trim());
}

function cargo(command, ...rest) {
  const setting = (name, value) => `--config=target.${TARGET}.${name}=${JSON.stringify(value)}`;
  const args = [command, '--locked', '--release', '--target', TARGET, '--target-dir', TARGET_DIR];
  args.push(setting('rustflags', RUSTFLAGS));
  // Flags for this machine's own processor would take the place of those above.
  const env = { ...process.env, RUSTFLAGS: undefined, CARGO_ENCODED_RUSTFLAGS: undefined };
  const run = (program, all) => spawnSync(program, all, { cwd: ROOT, env, stdio: 'inherit' });

  let result;
  if (rustupHasTarget()) {
    result = run('cargo', [...args, ...rest]);
  } else if (fs.existsSync('/etc/debian_version')) {
    const script = `source scripts/toolchain.sh; use_rust_for ${TARGET}; cargo "$@"`;
    result = run('bash', [
      '-ec',
      script,
      'cargo',
      ...args,
      setting('linker', 'wasm-ld-22'),
      ...rest,
    ]);
  }
  if (result?.status === 0) return;
  if (!rustupHasTarget()) {
    console.error(`Except on Debian 12, this needs "rustup target add ${TARGET}" first.`);
  }
  process.exit(1);
}

function build() {
  const kept = modulePath();
  if (fs.existsSync(kept)) return;
  cargo('build', '--package', 'ujson-wasm');
  fs.rmSync(path.dirname(kept), { recursive: true, force: true });
  fs.mkdirSync(path.dirname(kept));
  fs.copyFileSync(path.join(TARGET_DIR, TARGET, 'release', 'ujson_wasm.wasm'), kept);
}

const { values } = parseArgs({ options: { 'if-set-up': { type: 'boolean' } } });
const isSetUp = () => fs.existsSync(path.join(TARGET_DIR, 'built')) || rustupHasTarget();
if (!values['if-set-up'] || isSetUp()) build();
