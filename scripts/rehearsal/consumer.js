// A user's project: installs the package and uses it in each way that is promised.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { version } = require('../../package.json');
const { ROOT, run } = require('./commands');

/** Installs into the new folder `cwd` with `npm install ...args`, and checks the result. */
async function installAndUse(cwd, args, env) {
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, 'package.json'), '{ "private": true }\n');
  await run('npm', ['install', ...args], { cwd, env });

  fs.cpSync(path.join(ROOT, 'scripts', 'consumer'), cwd, { recursive: true });
  const node = (...nodeArgs) => run('node', nodeArgs, { cwd, env });
  assert.equal(await node('-p', "require('ujson-napi').dumps([2n ** 64n])"), `[${2n ** 64n}]\n`);
  assert.match(await node('smoke.mjs'), /works on node/);

  fs.copyFileSync(path.join(cwd, 'typed.ts'), path.join(cwd, 'typed-module.mts'));
  const modules = path.join(ROOT, 'node_modules');
  await node(path.join(modules, 'typescript/bin/tsc'), '--typeRoots', path.join(modules, '@types'));

  const command = path.join(cwd, 'node_modules', '.bin', 'ujson');
  assert.ok((await run(command, ['--version'], { cwd, env })).includes(version));
  assert.equal(
    await run(command, [], { cwd, env, input: '{"b":1.0,"a":18446744073709551616}' }),
    '{\n    "b": 1.0,\n    "a": 18446744073709551616\n}\n',
  );
}

/** The files of a package that is installed in `project`. */
function installedFiles(project, name) {
  return fs.readdirSync(path.join(project, 'node_modules', name), { recursive: true }).sort();
}

module.exports = { installAndUse, installedFiles };
