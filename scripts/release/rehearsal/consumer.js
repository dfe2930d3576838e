// A user's project: installs the package and uses it in each way that is promised.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { version } = require('../../../package.json');
const { ROOT, run } = require('./commands');

const MODULES = path.join(ROOT, 'node_modules');

/** Runs the `install` command in the new folder `cwd`, and checks that `engine` does the work. */
async function installAndUse(cwd, [installer, ...args], { env, engine = 'native' }) {
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, 'package.json'), '{ "private": true }\n');
  await run(installer, args, { cwd, env });

  fs.cpSync(path.join(ROOT, 'scripts', 'consumer'), cwd, { recursive: true });
  const node = (...nodeArgs) => run('node', nodeArgs, { cwd, env });
  assert.equal(await node('-p', "require('ujson-napi').dumps([2n ** 64n])"), `[${2n ** 64n}]\n`);
  assert.match(await node('smoke.mjs', engine), /works on node/);

  const command = path.join(cwd, 'node_modules', '.bin', 'ujson');
  assert.ok((await run(command, ['--version'], { cwd, env })).includes(version));
  assert.equal(
    await run(command, [], { cwd, env, input: '{"b":1.0,"a":18446744073709551616}' }),
    '{\n    "b": 1.0,\n    "a": 18446744073709551616\n}\n',
  );
}

/** Lends a project the frameworks and typings that a user would have installed. */
function lendPackages(project, names) {
  for (const name of names) {
    fs.symlinkSync(path.join(MODULES, name), path.join(project, 'node_modules', name));
  }
}

/** Runs the adapters, and compiles every entry strictly, as CommonJS and as an ES module. */
async function useAdaptersAndTypes(cwd) {
  lendPackages(cwd, ['express', 'fastify', '@types']);
  assert.match(await run('node', ['adapters.mjs'], { cwd }), /work/);
  for (const name of ['typed', 'typed-adapters']) {
    fs.copyFileSync(path.join(cwd, `${name}.ts`), path.join(cwd, `${name}-module.mts`));
  }
  // The DOM library has a `Response` of its own, which is stricter about bytes than Node's.
  for (const lib of ['es2022', 'es2022,dom']) {
    await run('node', [path.join(MODULES, 'typescript/bin/tsc'), '--lib', lib], { cwd });
  }
}

/** The names in a folder of a project's `node_modules`. */
function installed(project, folder) {
  const location = path.join(project, 'node_modules', folder);
  return fs.existsSync(location) ? fs.readdirSync(location).sort() : [];
}

module.exports = { installAndUse, installed, useAdaptersAndTypes };
