// Publishes what scripts/release/stage.js has packed:
//
//   node scripts/release/publish.js <folder of tarballs> [flags for npm]
//
// npm takes each version once, so after a failure this skips what is out, and publishes the rest.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

/** Whether the registry has this version already. Throws if it cannot tell, or has another's. */
function isPublished({ name, version, gitHead }, npmFlags) {
  const id = `${name}@${version}`;
  const args = ['view', id, 'gitHead', '--prefer-online', ...npmFlags];
  const { status, stdout, stderr, error } = spawnSync('npm', args, { encoding: 'utf8' });
  if (status !== 0) {
    if (/\bE404\b/.test(stderr)) return false;
    throw new Error(`Cannot tell whether ${id} is published:\n${error ?? stderr}`);
  }
  // Commits are compared, not bytes: building the same commit again may give other bytes.
  if (stdout.trim() !== gitHead) {
    throw new Error(`${id} was published from another commit. Release a new version instead.`);
  }
  return true;
}

function publishTarball(tarball, version, npmFlags) {
  // A version such as 1.0.0-rc.1 must not become what a plain `npm install` gets.
  const tag = version.includes('-') ? ['--tag=next'] : [];
  // npm has the terminal, where it may ask for a second factor.
  const { status } = spawnSync('npm', ['publish', tarball, ...tag, ...npmFlags], {
    stdio: 'inherit',
  });
  if (status !== 0) throw new Error(`npm failed on ${tarball}. Run this again to go on from here.`);
}

function publishRelease(folder, npmFlags) {
  const packages = JSON.parse(fs.readFileSync(path.join(folder, 'packages.json')));
  // All are looked up first, so that a conflict stops the release before it adds anything.
  const remaining = packages.filter((item) => !isPublished(item, npmFlags));
  console.log(
    `${packages.length - remaining.length} of ${packages.length} packages are out already`,
  );
  for (const { tarball, version } of remaining) {
    publishTarball(path.resolve(folder, tarball), version, npmFlags);
  }
}

const [folder, ...npmFlags] = process.argv.slice(2);
if (folder === undefined) {
  console.error('usage: node scripts/release/publish.js <folder of tarballs> [flags for npm]');
  process.exit(2);
}
try {
  publishRelease(folder, npmFlags);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
