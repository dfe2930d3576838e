// Each test lays out an installation, whole or broken, and loads it in a new process.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { version } = require('../../package.json');
const { ROOT, runNode, useTemporaryFolder } = require('../packaging/support');
const { runIsolated } = require('../support/isolated');
const { describeWithWasm } = require('./support');

const BINARY = fs.readdirSync(ROOT).find((file) => /^ujson-napi\..+\.node$/.test(file));
const PLATFORM = BINARY.split('.')[1];
const PLATFORM_PACKAGE = `@ujson-napi/${PLATFORM}`;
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

function placeWasmBeside() {
  fs.copyFileSync(path.join(ROOT, 'wasm.js'), inFolder('wasm.js'));
}

/** Loads the package after `setUp`, and returns the engine that works, or the error's message. */
function load({ flags = [], setUp = '', wanted = '' } = {}) {
  const source = `${setUp};
    try {
      const { dumps, engine, loads } = require('./index.js');
      process.stdout.write(loads(dumps(engine)));
    } catch (error) {
      process.stdout.write(error.message);
    }`;
  fs.writeFileSync(inFolder('main.js'), source);
  const env = { ...process.env, UJSON_NAPI_ENGINE: wanted };
  return runNode([...flags, inFolder('main.js')], { cwd: inFolder(), env });
}

function pretendToBe(platform, arch) {
  return `Object.defineProperties(process, {
    platform: { value: '${platform}' },
    arch: { value: '${arch}' },
  })`;
}

/** What the process finds in /proc/self/maps, and in its report. Without `maps`, that file is denied. */
function pretendToRunOn({ maps, glibc }) {
  return `const fs = require('node:fs'), { readFileSync } = fs;
    fs.readFileSync = (file, ...rest) =>
      file === '/proc/self/maps' ? ${JSON.stringify(maps)}.trim() : readFileSync(file, ...rest);
    process.report.getReport = () => ({ header: { glibcVersionRuntime: ${JSON.stringify(glibc)} } })`;
}

describe('UJSON_NAPI_SIMD', () => {
  const warningsWith = (level) =>
    runIsolated(
      async (entry) => {
        const warnings = [];
        process.on('warning', ({ message }) => warnings.push(message));
        require(entry);
        await new Promise(setImmediate);
        return warnings;
      },
      { load: false, env: { UJSON_NAPI_ENGINE: 'native', UJSON_NAPI_SIMD: level } },
    );

  test.each(['', 'scalar'])('of %j is taken in silence', (level) => {
    expect(warningsWith(level)).toEqual([]);
  });

  test('that is misspelt gets a warning', () => {
    expect(warningsWith('scaler')).toEqual([expect.stringMatching(/^UJSON_NAPI_SIMD is 'scaler'/)]);
  });
});

describe('the binary is found', () => {
  test('beside the code', () => {
    placeBinaryBeside();
    expect(load()).toBe('native');
  });

  test("in the platform's package", () => {
    installRealPlatformPackage();
    expect(load()).toBe('native');
  });

  test("in the platform's package when the one beside the code is damaged", () => {
    fs.writeFileSync(inFolder(BINARY), 'damaged');
    installRealPlatformPackage();
    expect(load()).toBe('native');
  });

  // Without a package.json, `require` would not find these.
  test.each([
    ['node_modules', 'native'],
    ['elsewhere', 'is not installed'],
  ])('in a neighbouring package only in node_modules: %s', (parent, expected) => {
    fs.cpSync(path.join(ROOT, BINARY), inFolder(parent, PLATFORM_PACKAGE, BINARY));
    fs.cpSync(inFolder('index.js'), inFolder(parent, 'ujson-napi', 'index.js'));
    fs.writeFileSync(inFolder('index.js'), `module.exports = require('./${parent}/ujson-napi')`);
    expect(load()).toContain(expected);
  });

  test('under the permission model, with --allow-addons', () => {
    placeBinaryBeside();
    expect(load({ flags: [PERMISSION, '--allow-fs-read=*', '--allow-addons'] })).toBe('native');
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

  test.each([
    ['Alpine', 'musl', { maps: '7f00-7f10 r-xp 0 08:01 1 /lib/ld-musl-aarch64.so.1' }],
    ['musl on Debian', 'musl', { maps: '/usr/lib/aarch64-linux-musl/libc.so', glibc: '2.36' }],
    ['musl without /proc', 'musl', {}],
    ['Debian', 'gnu', { maps: '/usr/lib/aarch64-linux-gnu/libc.so.6' }],
    ['CentOS 7', 'gnu', { maps: '/usr/lib64/libc-2.17.so' }],
    ['glibc without /proc', 'gnu', { glibc: '2.36' }],
  ])('for %s', (_, abi, system) => {
    const setUp = `${pretendToBe('linux', 'riscv64')}; ${pretendToRunOn(system)}`;
    expect(load({ setUp })).toContain(`its binary for linux-riscv64-${abi}: `);
  });

  test('for musl, though a binary for glibc is there and would load', () => {
    fs.copyFileSync(path.join(ROOT, BINARY), inFolder('ujson-napi.linux-arm64-gnu.node'));
    const setUp = `${pretendToBe('linux', 'arm64')}; ${pretendToRunOn({})}`;
    expect(load({ setUp })).toContain(`npm install @ujson-napi/linux-arm64-musl@${version}`);
  });

  test('for a platform with no prebuilt binary', () => {
    expect(load({ setUp: pretendToBe('freebsd', 'x64') })).toMatch(
      /for freebsd-x64: there is no prebuilt one.*git repository/,
    );
  });
});

test('an engine that does not exist is refused', () => {
  placeBinaryBeside();
  expect(load({ wanted: 'rust' })).toBe("UJSON_NAPI_ENGINE must be 'native' or 'wasm', not 'rust'");
});

test('when neither engine loads, the message gives both causes', () => {
  expect(load()).toMatch(/is not installed.*\n.*no wasm\.js beside the code.*npm run build:wasm/);
});

test('insisting on WebAssembly fails without it, though the addon would load', () => {
  placeBinaryBeside();
  expect(load({ wanted: 'wasm' })).toMatch(/^[^\n]*no wasm\.js beside the code[^\n]*$/);
});

test('the WebAssembly is not read when the addon loads', () => {
  placeBinaryBeside();
  fs.writeFileSync(inFolder('wasm.js'), 'process.exit(1)');
  expect(load()).toBe('native');
});

test('WebAssembly of another version is refused', () => {
  fs.writeFileSync(inFolder('wasm.js'), "module.exports = { version: '0.0.1' }");
  expect(load({ wanted: 'wasm' })).toContain('wasm.js is from version 0.0.1');
});

describeWithWasm('WebAssembly takes over', () => {
  beforeEach(placeWasmBeside);

  test('from a missing binary', () => {
    expect(load()).toBe('wasm');
  });

  test('from a damaged binary', () => {
    installPlatformPackage(BINARY, 'damaged');
    expect(load()).toBe('wasm');
  });

  test('on a platform with no prebuilt binary', () => {
    expect(load({ setUp: pretendToBe('freebsd', 'x64') })).toBe('wasm');
  });

  test.each([
    ['under --no-addons', { flags: ['--no-addons'] }],
    ['under the permission model', { flags: [PERMISSION, '--allow-fs-read=*'] }],
    ['when it is asked for', { wanted: 'wasm' }],
  ])('%s', (_, how) => {
    placeBinaryBeside();
    expect(load(how)).toBe('wasm');
  });

  test('for import, with no call to set it up', () => {
    const source = "import { dumps, engine } from './index.js'; console.log(dumps([engine]))";
    fs.writeFileSync(inFolder('main.mjs'), source);
    const env = { ...process.env, UJSON_NAPI_ENGINE: '' };
    expect(runNode([inFolder('main.mjs')], { env })).toBe('["wasm"]\n');
  });

  test('but not when the addon is insisted on', () => {
    expect(load({ wanted: 'native' })).toMatch(/^[^\n]* is not installed[^\n]*$/);
  });

  const hasCure = process.allowedNodeEnvironmentFlags.has('--disable-wasm-trap-handler');
  (process.platform === 'linux' && hasCure ? test : test.skip)(
    'under ulimit -v, with the flag that is advised',
    () => {
      const limited = ['-c', 'ulimit -v 6000000; exec "$@"', 'sh', process.execPath];
      const script = ['--print', 'require("./index.js").loads("[7]")[0]'];
      const options = {
        cwd: inFolder(),
        encoding: 'utf8',
        env: { ...process.env, UJSON_NAPI_ENGINE: 'wasm' },
      };
      const { stderr } = spawnSync('sh', [...limited, ...script], options);
      // Node 26 adapts to the limit by itself, and so gets no advice.
      const flags = /ulimit -v".* start Node with (--[\w-]+)/.exec(stderr)?.slice(1) ?? [];
      expect(spawnSync('sh', [...limited, ...flags, ...script], options).stdout).toBe('7\n');
    },
  );

  test('but not where it is switched off', () => {
    expect(load({ setUp: 'delete globalThis.WebAssembly' })).toContain('without --jitless');
  });
});
