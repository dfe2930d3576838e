// Runs real programs from the packed package in browsers, workerd and bundles:
//
//   npm run check:anywhere [-- CASE...]
//
// It packs the last build, which must have the WebAssembly.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { CASES } = require('./cases');
const { installChromiumIfAbsent, launchChromium } = require('./chromium');
const { ROOT, copyWithPlatformPackage, createProject } = require('./project');

async function runCases(names, scratch) {
  const projectFromTarball = path.join(scratch, 'from-tarball');
  const project = path.join(scratch, 'from-registry');
  await createProject(projectFromTarball);
  copyWithPlatformPackage(projectFromTarball, project);

  let launched;
  const browser = () => {
    installChromiumIfAbsent();
    return (launched ??= launchChromium());
  };
  let failures = 0;
  for (const name of names) {
    const [expected, action] = CASES[name];
    const out = path.join(scratch, name);
    fs.mkdirSync(out);
    const { said, error } = await action({ project, projectFromTarball, out, browser }).then(
      (said) => ({ said }),
      (error) => ({ error }),
    );
    const passed = error === undefined && expected.test(said);
    if (!passed) failures++;
    console.log(`${passed ? 'passed' : 'FAILED'}   ${name}: ${said ?? error.stack}`);
  }
  await (await launched)?.close();
  return failures;
}

async function main() {
  const known = Object.keys(CASES);
  const names = process.argv.length > 2 ? process.argv.slice(2) : known;
  if (names.some((name) => !known.includes(name)))
    throw new Error(`The cases are ${known.join(', ')}`);
  if (!fs.existsSync(path.join(ROOT, 'wasm.js'))) throw new Error('Run "npm run build:wasm" first');
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-anywhere-')));
  try {
    process.exitCode = (await runCases(names, scratch)) > 0 ? 1 : 0;
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

process.exitCode = 1;
main();
