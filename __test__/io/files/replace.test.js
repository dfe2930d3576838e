// How dump and dumpAsync treat a path.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { dump, dumpAsync } = require('../../..');
const helpers = require('../helpers');

const { describeOnPosix, makeRows, PLAIN, ROOT, systemError, useFolder, watchDescriptors } =
  helpers;
const folder = useFolder();
const rows = makeRows(30_000);

/** Makes one function of `fs` fail, in both its forms. */
function breakCall(name, error) {
  jest.spyOn(fs, `${name}Sync`).mockImplementation(() => {
    throw error;
  });
  jest.spyOn(fs, name).mockImplementation((...args) => setImmediate(args.at(-1), error));
}

describe.each([
  ['dump', async (...args) => dump(...args)],
  ['dumpAsync', dumpAsync],
])('%s', (name, save) => {
  test('creates a file, with no final newline', async () => {
    await expect(save({ a: [1] }, folder.path('new.json'))).resolves.toBeUndefined();
    expect(folder.read('new.json')).toBe('{"a":[1]}');
    expect(folder.list()).toEqual(['new.json']);
  });

  test('replaces a longer file, named by a URL', async () => {
    const file = folder.write('é #1.json', 'x'.repeat(5e6));
    const stillOpen = watchDescriptors();
    await save(rows, pathToFileURL(file), PLAIN);
    expect(stillOpen()).toEqual([]);
    expect(folder.read('é #1.json')).toBe(JSON.stringify(rows));
  });

  test('shows the old file to readers until the new one is complete', async () => {
    const file = folder.write('a.json', 'old');
    await save([rows, { toJSON: () => folder.read('a.json') }], file);
    expect(folder.read('a.json').slice(-7)).toBe(',"old"]');
  });

  test('a failure half way leaves the old file, and nothing else', async () => {
    const file = folder.write('a.json', 'old');
    const stillOpen = watchDescriptors();
    const options = { allow_nan: false };
    const failure = { code: 'ERR_UJSON_NAN', path: '/1' };
    await expect(save([rows, NaN], file, options)).rejects.toMatchObject(failure);
    await expect(save([rows, NaN], folder.path('new'), options)).rejects.toMatchObject(failure);
    expect(stillOpen()).toEqual([]);
    expect(folder.read('a.json')).toBe('old');
    expect(folder.list()).toEqual(['a.json']);
  });

  test.each(['write', 'fsync', 'rename'])('a full disk at %s does the same', async (call) => {
    const file = folder.write('a.json', 'old');
    const stillOpen = watchDescriptors();
    const error = systemError('ENOSPC');
    breakCall(call, error);
    await expect(save(rows, file)).rejects.toBe(error);
    expect(stillOpen()).toEqual([]);
    expect(folder.read('a.json')).toBe('old');
    expect(folder.list()).toEqual(['a.json']);
  });

  test('does not replace a file that may not be written', async () => {
    const file = folder.write('a.json', 'old');
    fs.chmodSync(file, 0o444);
    // Root may write anything.
    if (process.getuid?.() === 0) breakCall('access', systemError('EACCES'));
    await expect(save(1, file)).rejects.toMatchObject({
      code: expect.stringMatching(/EACCES|EPERM/),
    });
    expect(folder.read('a.json')).toBe('old');
  });

  test('names the path when its folder is missing', async () => {
    const file = folder.path('missing/a.json');
    await expect(save(1, file)).rejects.toMatchObject({ code: 'ENOENT', path: file });
  });

  test('takes a name of the greatest length', async () => {
    await save(1, folder.path('n'.repeat(255)));
    expect(folder.read('n'.repeat(255))).toBe('1');
  });

  describeOnPosix('on POSIX', () => {
    function runScript(shellPrefix, target, stdout = 'ignore') {
      const script = `require(process.argv[1]).${name}(Array(50_000).fill(1), process.argv[2])`;
      const words = ['-c', `${shellPrefix} exec "$@"`, 'sh', process.execPath, '-e', script];
      return spawnSync('sh', [...words, ROOT, target], { stdio: ['ignore', stdout, 'pipe'] });
    }

    test.each([0o600, 0o666, 0o755])('keeps the mode %i', async (mode) => {
      const file = folder.write('a.json', 'old');
      fs.chmodSync(file, mode);
      await save(1, file);
      expect(fs.statSync(file).mode & 0o7777).toBe(mode);
    });

    test('gives a new file the usual mode', async () => {
      await save(1, folder.path('new'));
      expect(fs.statSync(folder.path('new')).mode).toBe(
        fs.statSync(folder.write('usual', '')).mode,
      );
    });

    test('keeps the owner', async () => {
      const file = folder.write('a.json', 'old');
      if (process.getuid() === 0) fs.chownSync(file, 1234, 5678);
      const { uid, gid } = fs.statSync(file);
      await save(1, file);
      expect(fs.statSync(file)).toMatchObject({ uid, gid, size: 1 });
    });

    test('follows links, to a file that is there or is not', async () => {
      fs.symlinkSync('second', folder.path('first'));
      fs.symlinkSync(folder.path('real'), folder.path('second'));
      for (const value of [1, 2]) {
        await save(value, folder.path('first'));
        expect(folder.read('real')).toBe(`${value}`);
      }
      expect(fs.readlinkSync(folder.path('first'))).toBe('second');
      expect(fs.lstatSync(folder.path('second')).isSymbolicLink()).toBe(true);
    });

    test('follows a link to a folder before it goes up', async () => {
      fs.mkdirSync(folder.path('a/b'), { recursive: true });
      fs.symlinkSync('a/b', folder.path('shortcut'));
      await save(1, `${folder.path('shortcut')}/../out`);
      expect(folder.read('a/out')).toBe('1');
    });

    test('refuses a folder and a loop of links', async () => {
      fs.symlinkSync('loop', folder.path('loop'));
      await expect(save(1, folder.path('loop'))).rejects.toMatchObject({ code: 'ELOOP' });
      await expect(save(1, folder.path())).rejects.toMatchObject({ code: 'EISDIR' });
      await expect(save(1, `${folder.path('new')}/`)).rejects.toHaveProperty('code');
      expect(folder.list()).toEqual(['loop']);
    });

    test('writes to a named pipe directly', async () => {
      const pipe = folder.fifo('pipe');
      const reader = fs.openSync(pipe, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      await save([1], pipe);
      expect(fs.readFileSync(reader, 'utf8')).toBe('[1]');
      expect(fs.statSync(pipe).isFIFO()).toBe(true);
      fs.closeSync(reader);
    });

    test('does not replace the file behind /dev/stdout', () => {
      const fd = fs.openSync(folder.path('out'), 'w');
      expect(runScript('', '/dev/stdout', fd).status).toBe(0);
      expect(fs.fstatSync(fd)).toMatchObject({ size: 100_001, nlink: 1 });
      fs.closeSync(fd);
    });

    test('a real limit on size, which first cuts a write short, leaves the old file', () => {
      const { stderr } = runScript('ulimit -f 8;', folder.write('a.json', 'old'));
      expect(`${stderr}`).toContain('EFBIG');
      expect(folder.read('a.json')).toBe('old');
      expect(folder.list()).toEqual(['a.json']);
    });
  });
});
