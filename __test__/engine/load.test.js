// Each test lays out an installation, whole or broken, and loads it in a new process.
const fs = require('node:fs');
const path = require('node:path');
const { version } = require('../../package.json');
const { ROOT, runNode, useTemporaryFolder } = require('../packaging/support');

const BINARY = fs.readdirSync(ROOT).find((file) => /^ujson-napi\..+\.node$/.test(file));
const PLATFORM = BINARY.split('.')[1];
const PLATFORM_PACKAGE = `ujson-napi-${PLATFORM}`;
const PERMISSION = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';

const inFolder = useTemporaryFolder();
beforeEach(() => fs.copyFileSync(path.join(ROOT, 'index.js'), inFolder('index.js')));

function placeBinaryBeside() {
  fs.copyFileSync(path.join(ROOT, BINARY), inFolder(BINARY));
}

function installPlatformPackage(file, content) {
  const folder = inFolder('node_modules', PLATFORM_PACKAGE);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ main: file }));
  fs.writeFileSync(path.join(folder, file), content);
}

function installRealPlatformPackage() {
  installPlatformPackage(BINARY, fs.readFileSync(path.join(ROOT, BINARY)));
}

/** Loads the package after `setUp`, and returns `'works'` or the error's message. */
function load({ flags = [], setUp = '' } = {}) {
  const source = `${setUp};
    try {
      process.stdout.write(require('./index.js').loads('"works"'));
    } catch (error) {
      process.stdout.write(error.message);
    }`;
  fs.writeFileSync(inFolder('main.js'), source);
  return runNode([...flags, inFolder('main.js')], { cwd: inFolder() });
}

function pretendToBe(platform, arch) {
  return `Object.defineProperties(process, {
    platform: { value: '${platform}' },
    arch: { value: '${arch}' },
  })`;
}

describe('the binary is found', () => {
  test('beside the code', () => {
    placeBinaryBeside();
    expect(load()).toBe('works');
  });

  test("in the platform's package", () => {
    installRealPlatformPackage();
    expect(load()).toBe('works');
  });

  test("in the platform's package when the one beside the code is damaged", () => {
    fs.writeFileSync(inFolder(BINARY), 'damaged');
    installRealPlatformPackage();
    expect(load()).toBe('works');
  });

  test('under the permission model, with --allow-addons', () => {
    placeBinaryBeside();
    expect(load({ flags: [PERMISSION, '--allow-fs-read=*', '--allow-addons'] })).toBe('works');
  });
});

describe('the message names the platform, the cause and the cure', () => {
  const opening = `ujson-napi ${version} cannot load its binary for ${PLATFORM}: `;

  test('for a missing binary', () => {
    const message = load();
    expect(message).toContain(`${opening}the package ${PLATFORM_PACKAGE} is not installed`);
    expect(message).toContain(`npm install ${PLATFORM_PACKAGE}@${version}`);
    expect(message).toContain('mark ujson-napi as external');
  });

  test('for a damaged binary', () => {
    installPlatformPackage(BINARY, 'damaged');
    const message = load();
    expect(message).toContain(`${opening}${PLATFORM_PACKAGE} was refused (`);
    expect(message).toContain(BINARY);
    expect(message).toContain('reinstall ujson-napi');
  });

  test.each([
    ['version', "{ ...real, version: () => '0.0.1' }", 'version 0.0.1 with'],
    ['tape format', '{ ...real, tapeFormat: () => -1 }', `version ${version} with tape format -1,`],
  ])('for a binary of another %s', (_, standIn, found) => {
    const real = JSON.stringify(path.join(ROOT, BINARY));
    installPlatformPackage('a.js', `const real = require(${real}); module.exports = ${standIn};`);
    const message = load();
    expect(message).toContain(`${opening}${PLATFORM_PACKAGE} is ${found}`);
    expect(message).toContain(`npm install ${PLATFORM_PACKAGE}@${version}`);
  });

  test('for a binary that needs a newer glibc', () => {
    installPlatformPackage('a.js', 'throw new Error("version `GLIBC_2.34\' not found")');
    expect(load()).toMatch(/GLIBC_2\.34' not found.*built for a glibc as old as this one/);
  });

  test.each([
    ['--no-addons', ['--no-addons']],
    ['the permission model', [PERMISSION, '--allow-fs-read=*']],
  ])('for %s', (_, flags) => {
    placeBinaryBeside();
    const message = load({ flags });
    expect(message).toContain(opening);
    expect(message).toContain('start Node with --allow-addons');
  });

  test('for musl', () => {
    const setUp = `${pretendToBe('linux', 'arm64')}; process.report.getReport = () => ({ header: {} })`;
    expect(load({ setUp })).toContain(`npm install ujson-napi-linux-arm64-musl@${version}`);
  });

  test('for a platform with no prebuilt binary', () => {
    expect(load({ setUp: pretendToBe('freebsd', 'x64') })).toMatch(
      /for freebsd-x64: there is no prebuilt one.*git repository/,
    );
  });
});
