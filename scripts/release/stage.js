// Packs the tarballs of a release, and leaves the checkout as it is:
//
//   node scripts/release/stage.js <folder of binaries> <new folder>
//
// The JavaScript and the WebAssembly must be built. Beside the tarballs goes `packages.json`, which
// lists them in the order in which scripts/release/publish.js publishes them.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..', '..');
const PLATFORMS = fs.readdirSync(path.join(ROOT, 'npm'));

const readManifest = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json')));
const writeJson = (file, value) => fs.writeFileSync(file, `${JSON.stringify(value, null, 2)}\n`);

/** Where the release comes from. npm accepts provenance only from the repository named here. */
function describeOrigin() {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository } = process.env;
  return {
    gitHead: execFileSync('git', ['rev-parse', 'HEAD'], { cwd: ROOT, encoding: 'utf8' }).trim(),
    ...(repository && { repository: { type: 'git', url: `git+${server}/${repository}.git` } }),
  };
}

/** A package is its manifest, the folder with the files that this lists, and a README. */
function platformPackage(platform, binaries) {
  const folder = path.join(ROOT, 'npm', platform);
  const readme = path.join(folder, 'README.md');
  return { manifest: readManifest(folder), source: binaries, readme };
}

/** The root holds no addon and builds nothing: npm picks one of its optional packages. */
function rootPackage(platformPackages) {
  const manifest = readManifest(ROOT);
  for (const field of ['scripts', 'devDependencies', 'napi']) delete manifest[field];
  manifest.files = manifest.files.filter((file) => !file.endsWith('.node'));
  manifest.optionalDependencies = Object.fromEntries(
    platformPackages.map(({ manifest: { name } }) => [name, manifest.version]),
  );
  return { manifest, source: ROOT, readme: path.join(ROOT, 'README.md') };
}

/** `npm pack` says nothing of a listed file that is missing, such as an unbuilt WebAssembly. */
function checkComplete(packages) {
  const missing = packages
    .flatMap(({ manifest, source }) => manifest.files.map((file) => path.join(source, file)))
    .filter((file) => !fs.existsSync(file));
  if (missing.length > 0) throw new Error(`A release needs these built:\n${missing.join('\n')}`);
}

function layOut({ manifest, source, readme }, origin, folder) {
  for (const file of manifest.files) {
    fs.cpSync(path.join(source, file), path.join(folder, file), { recursive: true });
  }
  fs.copyFileSync(readme, path.join(folder, 'README.md'));
  fs.copyFileSync(path.join(ROOT, 'LICENSE'), path.join(folder, 'LICENSE'));
  writeJson(path.join(folder, 'package.json'), { ...manifest, ...origin });
}

function pack(packages, origin, destination) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'ujson-release-'));
  try {
    const folders = packages.map((_, index) => path.join(scratch, String(index)));
    packages.forEach((item, index) => layOut(item, origin, folders[index]));
    const options = { cwd: destination, encoding: 'utf8' };
    const names = execFileSync('npm', ['pack', '--loglevel=error', ...folders], options);
    return names.trim().split('\n');
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

function stageRelease(binaries, destination) {
  const platformPackages = PLATFORMS.map((platform) => platformPackage(platform, binaries));
  // The root goes last, so that nobody can install it without its binary.
  const packages = [...platformPackages, rootPackage(platformPackages)];
  checkComplete(packages);

  fs.mkdirSync(destination);
  const origin = describeOrigin();
  const tarballs = pack(packages, origin, destination);
  writeJson(
    path.join(destination, 'packages.json'),
    packages.map(({ manifest: { name, version } }, index) => ({
      name,
      version,
      gitHead: origin.gitHead,
      tarball: tarballs[index],
    })),
  );
  console.log(tarballs.join('\n'));
}

const [binaries, destination] = process.argv.slice(2);
if (destination === undefined) {
  console.error('usage: node scripts/release/stage.js <folder of binaries> <new folder>');
  process.exitCode = 2;
} else {
  stageRelease(binaries, destination);
}
