// Runs the checks that need gigabytes, each in a process of its own, and says which it skipped.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');

const USAGE = `usage: npm run check:large -- [--big-buffer-node PATH] [CASE...]

  --big-buffer-node PATH  a Node whose buffers can pass 4 GiB (22 or later), for the case that
                          needs one; by default $UJSON_BIG_BUFFER_NODE, or this Node

Files are written under the system's temporary folder ($TMPDIR). UJSON_NAPI_ENGINE=wasm runs the
cases on WebAssembly.`;

const GIB = 2 ** 30;

// Each is a script in large/ that throws if it fails. Memory and disk are in GiB.
const CASES = [
  { name: 'file', disk: 4.5 },
  { name: 'async-file', disk: 4.5 },
  { name: 'iterators' },
  { name: 'keyed-object' },
  { name: 'command' },
  { name: 'float-stream' },
  { name: 'float-buffer', memory: 5, bigBuffer: true },
  { name: 'error-position' },
  // Newer Nodes go on growing their young generation, which would look like a leak.
  { name: 'released-memory', flags: ['--max-semi-space-size=16'] },
  { name: 'ceilings', memory: 6 },
];

function freeMemory() {
  return Math.min(os.freemem(), process.constrainedMemory() || Infinity);
}

function freeDisk(folder) {
  const { bavail, bsize } = fs.statfsSync(folder);
  return bavail * bsize;
}

function hasBigBuffers(node) {
  const { error, stdout } = spawnSync(node, ['-p', 'buffer.constants.MAX_LENGTH > 2 ** 32']);
  if (error) throw error;
  return `${stdout}`.includes('true');
}

function reasonToSkip({ memory = 0.5, disk = 0, bigBuffer }, node) {
  const lack = (what, needed, free) =>
    needed * GIB > free && `needs ${needed} GiB of ${what}; ${(free / GIB).toFixed(1)} are free`;
  return (
    lack('memory', memory, freeMemory()) ||
    lack('disk', disk, freeDisk(os.tmpdir())) ||
    (bigBuffer && !hasBigBuffers(node) && 'needs buffers over 4 GiB; see --big-buffer-node')
  );
}

function runCase({ name, flags = [] }, node) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-large-'));
  try {
    const script = path.join(__dirname, `${name}.js`);
    const { status, signal } = spawnSync(node, ['--expose-gc', ...flags, script], {
      cwd: folder,
      stdio: 'inherit',
    });
    return { passed: status === 0, interrupted: signal === 'SIGINT' };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function main() {
  const { values, positionals: names } = parseArgs({
    options: { 'big-buffer-node': { type: 'string' }, help: { type: 'boolean' } },
    allowPositionals: true,
  });
  const known = CASES.map(({ name }) => name);
  if (values.help || names.some((name) => !known.includes(name))) {
    console.log(`${USAGE}\nCases: ${known.join(', ')}`);
    return values.help ? 0 : 2;
  }
  const bigBufferNode = values['big-buffer-node'] ?? process.env.UJSON_BIG_BUFFER_NODE;
  // Ctrl-C reaches the case too. Outliving it lets its gigabytes be removed.
  process.on('SIGINT', () => {});

  console.log(`Engine: ${require('../../..').engine}`);
  const summary = [];
  let failures = 0;
  for (const check of CASES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const node = check.bigBuffer && bigBufferNode ? path.resolve(bigBufferNode) : process.execPath;
    const reason = reasonToSkip(check, node);
    if (reason) {
      summary.push(`skipped  ${check.name}: ${reason}`);
      continue;
    }
    console.log(check.name);
    const { passed, interrupted } = runCase(check, node);
    if (interrupted) return 130;
    if (!passed) failures++;
    summary.push(`${passed ? 'passed' : 'FAILED'}   ${check.name}`);
  }
  console.log(`\n${summary.join('\n')}`);
  return failures > 0 ? 1 : 0;
}

process.exitCode = main();
