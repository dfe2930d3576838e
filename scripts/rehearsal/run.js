// Rehearses a release on this machine, and publishes nothing outside it: npm run rehearse
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { stageRelease } = require('../stage-release');
const { ROOT, run } = require('./commands');
const { installAndUse, installedFiles } = require('./consumer');
const { startRegistry } = require('./registry');

const ROOT_FILES = ['LICENSE', 'README.md', 'cli.js', 'index.d.ts', 'index.js', 'package.json'];

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-rehearsal-'));
const inScratch = (name) => path.join(scratch, name);

async function step(name, action) {
  console.log(`rehearsal: ${name}`);
  return action();
}

/** Packs the package in `folder`, and returns the tarball's path. */
async function pack(folder) {
  const destination = fs.mkdtempSync(inScratch('pack-'));
  await run('npm', ['pack', '--pack-destination', destination], { cwd: folder });
  return path.join(destination, fs.readdirSync(destination)[0]);
}

/** The file name of the binary that this checkout loads. */
function ownBinary() {
  require(ROOT);
  return path.basename(Object.keys(require.cache).find((file) => /ujson-napi\..*node$/.test(file)));
}

/** An environment whose PATH has Node, npm and a shell, and so no Rust. */
async function withoutRust() {
  const folder = fs.mkdtempSync(inScratch('bin-'));
  for (const tool of ['node', 'npm', 'sh']) {
    const location = await run('sh', ['-c', `command -v ${tool}`]);
    fs.symlinkSync(location.trim(), path.join(folder, tool));
  }
  return { PATH: folder };
}

async function lint(tarball) {
  const tools = path.join(__dirname, 'node_modules', '.bin');
  await run(path.join(tools, 'publint'), ['run', tarball, '--strict']);
  await run(path.join(tools, 'attw'), [tarball]);
}

async function installFromTarball(tarball, binary) {
  const project = inScratch('from-tarball');
  await installAndUse(project, ['--offline', tarball], await withoutRust());
  assert.deepEqual(installedFiles(project, 'ujson-napi'), [...ROOT_FILES, binary]);
}

async function installFromRegistry(tarballs, binary, platform) {
  const project = inScratch('from-registry');
  const { npmFlags, stop } = await startRegistry(inScratch('registry'));
  try {
    for (const tarball of tarballs) {
      await run('npm', ['publish', tarball, ...npmFlags], { cwd: scratch });
    }
    await installAndUse(project, ['ujson-napi', ...npmFlags], await withoutRust());
  } finally {
    stop();
  }
  assert.deepEqual(installedFiles(project, 'ujson-napi'), ROOT_FILES);
  assert.deepEqual(installedFiles(project, `ujson-napi-${platform}`), [
    'LICENSE',
    'README.md',
    'package.json',
    binary,
  ]);
}

async function installFromGit(binary) {
  const project = inScratch('from-git');
  const commit = (await run('git', ['rev-parse', 'HEAD'])).trim();
  // Kept between rehearsals, but apart from the checkout's: cargo would take a build of the last
  // commit for a build of uncommitted changes.
  const env = { CARGO_TARGET_DIR: path.join(ROOT, 'target', 'rehearsal') };
  await installAndUse(project, [`git+${pathToFileURL(ROOT)}#${commit}`], env);
  assert.deepEqual(installedFiles(project, 'ujson-napi'), [...ROOT_FILES, binary]);
}

async function rehearse() {
  const plain = await step('build and pack the checkout', () => pack(ROOT));
  const binary = ownBinary();
  const platform = binary.split('.')[1];
  const staged = await step(`stage the root and ${platform}`, () =>
    Promise.all(stageRelease(ROOT, inScratch('release'), [platform]).map(pack)),
  );
  await step('publint and attw', () => Promise.all([plain, staged.at(-1)].map(lint)));
  await step('install the plain tarball', () => installFromTarball(plain, binary));
  await step('publish, and install by name', () => installFromRegistry(staged, binary, platform));
  await step('install the last commit from git', () => installFromGit(binary));
  console.log('rehearsal: all three installs work');
}

rehearse().then(
  () => fs.rmSync(scratch, { recursive: true }),
  (error) => {
    console.error(error, `\nThe rehearsal's files are kept in ${scratch}`);
    process.exitCode = 1;
  },
);
