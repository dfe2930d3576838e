const fs = require('node:fs');
const path = require('node:path');
const manifest = require('../../package.json');
const { version } = require('../..');
const { ROOT } = require('./support');

const read = (...parts) => fs.readFileSync(path.join(ROOT, ...parts), 'utf8');
const platforms = fs.readdirSync(path.join(ROOT, 'npm'));
const SET_UP = '.github/actions/set-up/action.yml';

test('package.json, Cargo.toml and the code have one version', () => {
  expect(version).toBe(manifest.version);
  expect(/^version = "(.*)"/m.exec(read('Cargo.toml'))[1]).toBe(manifest.version);
});

test('the package depends on nothing at run time', () => {
  expect(manifest).not.toHaveProperty('dependencies');
  // They are written at release: `npm ci` fails on ones that are not yet published.
  expect(manifest).not.toHaveProperty('optionalDependencies');
});

test('every target has a package, and a job that builds it', () => {
  expect(platforms).toHaveLength(manifest.napi.targets.length);
  const built = read('.github', 'workflows', 'release.yml').match(/(?<=- target: )\S+/g);
  expect(built.toSorted()).toEqual(manifest.napi.targets.toSorted());
});

test.each(platforms)('npm/%s is what the loader looks for', (platform) => {
  const [os, cpu, abi] = platform.split('-');
  const binary = `ujson-napi.${platform}.node`;
  expect(JSON.parse(read('npm', platform, 'package.json'))).toMatchObject({
    name: `@ujson-napi/${platform}`,
    version: manifest.version,
    main: binary,
    files: [binary],
    os: [os],
    cpu: [cpu],
    // npm takes a scoped package for a private one, unless told otherwise.
    publishConfig: { access: 'public' },
    ...(os === 'linux' && { libc: [abi === 'gnu' ? 'glibc' : abi] }),
  });
});

test('every action from elsewhere is pinned by its commit', () => {
  const workflows = fs.readdirSync(path.join(ROOT, '.github', 'workflows'));
  const texts = [read(SET_UP), ...workflows.map((name) => read('.github', 'workflows', name))];
  const actions = texts.join('').match(/(?<=uses: )[^.\s]\S+/g);
  expect(actions.filter((action) => !/@[0-9a-f]{40}$/.test(action))).toEqual([]);
});

test('the Rust that is asked for is the one that is tested with', () => {
  const [, pinned] = /RUST: (\d+\.\d+)\.\d+/.exec(read(SET_UP));
  expect(read('Cargo.toml')).toContain(`rust-version = "${pinned}"`);
  const stated = `${read('README.md')}${read('CONTRIBUTING.md')}`.match(/(?<=Rust\s)1\.\d+/g);
  expect(new Set(stated)).toEqual(new Set([pinned]));
});
