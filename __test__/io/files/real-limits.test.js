// Limits that the system itself sets on a process.
const { spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { text } = require('node:stream/consumers');
const { dumpAsync } = require('../../..');
const { runIsolated } = require('../../support/isolated');
const { describeOnPosix, ROOT, useFolder } = require('../helpers');

const folder = useFolder();

describe.each(['dump', 'dumpAsync'])('%s', (name) => {
  describe("under Node's permission model", () => {
    const flag = ['--permission', '--experimental-permission'].find((known) =>
      process.allowedNodeEnvironmentFlags.has(known),
    );

    /** Writes each value in turn, and gives the code of each failure. `'bad'` cannot be written. */
    function saveEach(values, file, { write, read = '*' }) {
      const allowed = ['--allow-addons', `--allow-fs-read=${read}`, `--allow-fs-write=${write}`];
      const scenario = async (ujson, { name, values, file }) => {
        const outcomes = [];
        for (const value of values) {
          const saving = (async () => ujson[name](value === 'bad' ? [1, /x/] : value, file))();
          outcomes.push(await saving.catch(({ code }) => code));
        }
        return outcomes;
      };
      return runIsolated(scenario, { flags: [flag, ...allowed], input: { name, values, file } });
    }

    test('a file is written again and again, and keeps its mode', () => {
      const file = folder.write('a.json', 'old');
      fs.chmodSync(file, 0o664);
      const { mode } = fs.statSync(file);
      const outcomes = saveEach([1, 2, 'bad'], file, { write: folder.path('*') });
      expect(outcomes).toEqual([null, null, 'ERR_UJSON_UNSUPPORTED']);
      expect(folder.read('a.json')).toBe('2');
      expect(fs.statSync(file).mode).toBe(mode);
      expect(folder.list()).toEqual(['a.json']);
    });

    test.each([
      ['just that file may be written', () => ({ write: folder.path('a.json') })],
      ['nothing there may be read', () => ({ write: '*', read: path.join(ROOT, '*') })],
    ])('where %s, it is made, and never emptied', (_, allowed) => {
      const outcomes = saveEach([1, 'bad'], folder.path('a.json'), allowed());
      expect(outcomes).toEqual([null, expect.stringMatching(/^ERR_/)]);
      expect(folder.read('a.json')).toBe('1');
      expect(folder.list()).toEqual(['a.json']);
    });
  });

  describeOnPosix('below a folder that cannot be searched', () => {
    test('a file is replaced atomically, and a new one made', () => {
      fs.mkdirSync(folder.path('locked/inner'), { recursive: true });
      fs.chmodSync(folder.path('locked/inner'), 0o777);
      const scenario = async (ujson, { name, inner }) => {
        const fs = require('node:fs');
        process.chdir(inner);
        fs.chmodSync('..', 0);
        // Root may search anything.
        if (process.getuid() === 0) process.setuid(65534);
        await ujson[name](1, 'a.json');
        await ujson[name](2, 'a.json');
        await (async () => ujson[name]([3, /x/], 'a.json'))().catch(() => {});
        return [fs.readdirSync('.'), fs.readFileSync('a.json', 'utf8')];
      };
      try {
        const input = { name, inner: folder.path('locked/inner') };
        expect(runIsolated(scenario, { input })).toEqual([['a.json'], '2']);
      } finally {
        fs.chmodSync(folder.path('locked'), 0o700);
      }
    });
  });

  describeOnPosix('with standard output in a file', () => {
    function run(script, stdio, shellPrefix = '') {
      const source = `const u = require(process.argv[1]); (async () => { ${script} })()`;
      const words = ['-c', `${shellPrefix} exec "$@"`, 'sh', process.execPath, '-e', source, ROOT];
      const { status } = spawnSync('sh', words, { stdio: ['ignore', ...stdio] });
      stdio.forEach((fd) => fs.closeSync(fd));
      return status;
    }
    const open = (mode) => ['out', 'err'].map((file) => fs.openSync(folder.path(file), mode));

    test.each(['process.stdout', 'process.stderr'])('a short write to %s fails', (stream) => {
      const script = `try { await u.${name}(Array(500).fill('xxxxxxxx'), ${stream}) }
        catch ({ code }) { process.exitCode = code === 'EFBIG' ? 7 : 1 }`;
      expect(run(script, open('w'), 'ulimit -f 1;')).toBe(7);
    });

    test.each(["'/dev/stdout'", "'/dev/fd/1'", 'process.stdout'])('%s adds to it', (target) => {
      folder.write('out', 'old\n');
      const script = `console.log('a'); await u.${name}([1], ${target}); console.log('b')`;
      expect(run(script, open('a'))).toBe(0);
      expect(folder.read('out')).toBe('old\na\n[1]b\n');
      expect(run(script, open('w'))).toBe(0);
      expect(folder.read('out')).toBe('a\n[1]b\n');
    });
  });
});

(process.platform === 'win32' ? test : test.skip)(
  'a named pipe on Windows is written',
  async () => {
    const pipe = `\\\\.\\pipe\\ujson-test-${process.pid}`;
    const server = net.createServer().listen(pipe);
    await once(server, 'listening');
    const received = once(server, 'connection').then(([socket]) => text(socket));
    await dumpAsync([1], pipe).finally(() => server.close());
    expect(await received).toBe('[1]');
  },
);
