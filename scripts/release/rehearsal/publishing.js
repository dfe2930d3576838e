// The workflow's own scripts, run against the throwaway registry.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, run } = require('./commands');

const PLATFORMS = fs.readdirSync(path.join(ROOT, 'npm'));

const readPackages = (release) => JSON.parse(fs.readFileSync(path.join(release, 'packages.json')));

const publish = (release, { npmFlags }) =>
  run('node', ['scripts/release/publish.js', release, ...npmFlags]);

/**
 * Stages a release into the new folder `release`, and returns the root's tarball. Other platforms
 * get an empty file for a binary, which is enough to show that an install leaves them out.
 */
async function stage(release, binary) {
  const binaries = `${release}-binaries`;
  fs.mkdirSync(binaries);
  for (const platform of PLATFORMS) {
    fs.writeFileSync(path.join(binaries, `ujson-napi.${platform}.node`), '');
  }
  fs.copyFileSync(path.join(ROOT, binary), path.join(binaries, binary));
  const env = { GITHUB_SERVER_URL: 'https://example.com', GITHUB_REPOSITORY: 'owner/name' };
  await run('node', ['scripts/release/stage.js', binaries, release], { env });
  return path.join(release, readPackages(release).at(-1).tarball);
}

/** The manifests that the registry has of the release's packages. */
async function fetchPublished(release, { url }) {
  const responses = await Promise.all(
    readPackages(release).map(({ name, version }) => fetch(`${url}${name}/${version}`)),
  );
  return Promise.all(responses.filter(({ ok }) => ok).map((response) => response.json()));
}

async function publishCutOff(release, registry) {
  registry.cutOffAfter(3);
  await assert.rejects(publish(release, registry), /Run this again/);
  const names = (await fetchPublished(release, registry)).map(({ name }) => name);
  assert.equal(names.length, 3);
  assert.ok(!names.includes('ujson-napi'), 'the root waits for every binary');
}

/** What another commit has packed must not complete this release. */
async function refuseOtherCommit(release, registry) {
  const other = `${release}-of-another-commit`;
  fs.cpSync(release, other, { recursive: true });
  const packages = readPackages(release).map((item) => ({ ...item, gitHead: '0'.repeat(40) }));
  fs.writeFileSync(path.join(other, 'packages.json'), JSON.stringify(packages));
  await assert.rejects(publish(other, registry), /was published from another commit/);
}

async function publishTheRest(release, registry) {
  await publish(release, registry);
  const published = await fetchPublished(release, registry);
  assert.equal(published.length, PLATFORMS.length + 1);
  for (const { repository } of published) {
    assert.equal(repository.url, 'git+https://example.com/owner/name.git');
  }
}

module.exports = { publishCutOff, publishTheRest, refuseOtherCommit, stage };
