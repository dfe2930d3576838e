// Lays out the packages to publish, and leaves the checkout as it is:
//
//   node scripts/stage-release.js <folder of binaries> <new folder>
//
// The JavaScript must be built. The result has `root/`, and `platforms/<platform>/` for each binary.
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..');
const PLATFORMS = fs.readdirSync(path.join(ROOT, 'npm'));

const readManifest = (...folder) => require(path.join(ROOT, ...folder, 'package.json'));

function copyInto(folder, files) {
  fs.mkdirSync(folder, { recursive: true });
  for (const file of [...files, path.join(ROOT, 'LICENSE')]) {
    fs.copyFileSync(file, path.join(folder, path.basename(file)));
  }
}

/** The root package holds no binary and builds nothing: npm picks one of its optional packages. */
function stageRoot(folder) {
  const manifest = structuredClone(readManifest());
  for (const field of ['scripts', 'devDependencies', 'napi']) delete manifest[field];
  manifest.files = manifest.files.filter((file) => !file.endsWith('.node'));
  manifest.optionalDependencies = Object.fromEntries(
    PLATFORMS.map((platform) => [readManifest('npm', platform).name, manifest.version]),
  );
  copyInto(
    folder,
    [...manifest.files, 'README.md'].map((file) => path.join(ROOT, file)),
  );
  fs.writeFileSync(path.join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

/** Stages the root and each of `platforms`, and returns their folders in the order to publish. */
function stageRelease(binaries, destination, platforms = PLATFORMS) {
  fs.mkdirSync(destination);
  const folders = platforms.map((platform) => {
    const folder = path.join(destination, 'platforms', platform);
    copyInto(folder, [
      path.join(binaries, readManifest('npm', platform).main),
      path.join(ROOT, 'npm', platform, 'package.json'),
      path.join(ROOT, 'npm', platform, 'README.md'),
    ]);
    return folder;
  });
  const root = path.join(destination, 'root');
  stageRoot(root);
  return [...folders, root];
}

if (require.main === module) {
  const [binaries, destination] = process.argv.slice(2);
  if (destination === undefined) {
    console.error('usage: node scripts/stage-release.js <folder of binaries> <new folder>');
    process.exit(2);
  }
  console.log(stageRelease(binaries, destination).join('\n'));
}

module.exports = { stageRelease };
