// A user's project, with the packed package installed in it.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');

const ROOT = path.resolve(__dirname, '..', '..');

/** Runs a program to its end, and returns what it printed. */
async function run(program, args, cwd) {
  const env = { ...process.env, UJSON_NAPI_ENGINE: '' };
  try {
    return (await promisify(execFile)(program, args, { cwd, env, timeout: 120_000 })).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

function runNode(args, cwd) {
  return run(process.execPath, args, cwd);
}

/** Packs the last build, and installs it in `folder` beside the programs. */
async function createProject(folder) {
  fs.cpSync(path.join(__dirname, 'programs'), folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }\n');
  const pack = ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder];
  const tarball = (await run('npm', pack, ROOT)).split('\n').at(-1);
  await run('npm', ['install', '--offline', '--no-audit', '--ignore-scripts', tarball], folder);
}

/** A copy of `project` as the registry would install it: the binary is in the platform's package. */
function copyWithPlatformPackage(project, folder) {
  fs.cpSync(project, folder, { recursive: true, verbatimSymlinks: true });
  const root = path.join(folder, 'node_modules', 'ujson-napi');
  const binary = fs.readdirSync(root).find((file) => file.endsWith('.node'));
  const platform = binary.split('.')[1];
  const platformPackage = path.join(folder, 'node_modules', '@ujson-napi', platform);
  fs.cpSync(path.join(ROOT, 'npm', platform), platformPackage, { recursive: true });
  fs.renameSync(path.join(root, binary), path.join(platformPackage, binary));
}

module.exports = { ROOT, copyWithPlatformPackage, createProject, run, runNode };
