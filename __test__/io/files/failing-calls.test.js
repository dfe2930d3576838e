// A write to a path, on a file system that fails or refuses.
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { dump, dumpAsync } = require('../../..');
const { describeOnPosix, makeRows, PLAIN, systemError, useFolder } = require('../helpers');

const folder = useFolder();
const rows = makeRows(6000);
const NEW = JSON.stringify(rows);
const CALLS =
  'access chmod close fchmod fchown fstat fsync lchown open readlink realpath rename stat unlink write';

/**
 * Until the result is called, asks `fault(name, firstArgument)` before each system call, and fails
 * the call with the error that it gives.
 */
function interceptCalls(fault) {
  const realClose = fs.closeSync;
  const spies = CALLS.split(' ').flatMap((name) =>
    [`${name}Sync`, name].map((form) => {
      const [owner, key] = name === 'realpath' ? [fs[form], 'native'] : [fs, form];
      const real = owner[key];
      return jest.spyOn(owner, key).mockImplementation((...args) => {
        const error = fault(name, args[0]);
        if (!error) return real(...args);
        // A failed close still releases the descriptor.
        if (name === 'close') realClose(args[0]);
        if (form === name) return void setImmediate(args.at(-1), error);
        throw error;
      });
    }),
  );
  return () => spies.forEach((spy) => spy.mockRestore());
}

describe.each([
  ['dump', async (...args) => dump(...args)],
  ['dumpAsync', dumpAsync],
])('%s', (_, save) => {
  /** What the write throws, if anything, while `fault` decides about its system calls. */
  async function saveWith(fault, path, value = rows) {
    const restore = interceptCalls(fault);
    return save(value, path, PLAIN)
      .catch((error) => error)
      .finally(restore);
  }

  const failing = (names, code) => (name) => names.includes(name) && systemError(code);

  /** Fails the first call, then the second, and so on. Returns the names of those that it failed. */
  async function failEachInTurn(prepare, keepsFailing, alsoFailing = []) {
    const failed = new Set();
    for (let victim = 0; ; victim++) {
      for (const name of folder.list()) fs.unlinkSync(folder.path(name));
      const path = prepare();
      const before = folder.list();
      let count = 0;
      const error = await saveWith((name) => {
        if (alsoFailing.includes(name)) return systemError('EIO');
        if (count === victim) failed.add(name);
        const isHit = keepsFailing ? count >= victim && name !== 'unlink' : count === victim;
        count++;
        return isHit && systemError('EIO');
      }, path);
      if (error) {
        expect(error.code).toBe('EIO');
        expect(folder.list()).toEqual(before);
        for (const name of before) expect(folder.read(name)).toBe('old');
      } else {
        expect(folder.list()).toEqual([...new Set(['a.json', ...before])]);
        for (const name of folder.list()) expect(folder.read(name) === NEW).toBe(true);
      }
      if (count <= victim) return [...failed];
    }
  }

  const existing = () => folder.write('a.json', 'old');

  describe.each([
    ['each system call fails in turn', false],
    ['everything fails from each system call on', true],
  ])('when %s', (_, keepsFailing) => {
    test('there is the old file or the whole new one', async () => {
      expect(await failEachInTurn(existing, keepsFailing)).toEqual(
        'stat realpath readlink access open write fchown fchmod fsync close rename'.split(' '),
      );
    });

    test('the same if stat and realpath never work', async () => {
      expect(await failEachInTurn(existing, keepsFailing, ['stat', 'realpath'])).toContain('fstat');
    });

    test('a new file is absent or whole', async () => {
      expect(await failEachInTurn(() => folder.path('a.json'), keepsFailing)).toContain('rename');
    });

    describeOnPosix('through a link', () => {
      test('the link is never replaced', async () => {
        const linked = () => {
          fs.symlinkSync(existing(), folder.path('link'));
          return folder.path('link');
        };
        expect(await failEachInTurn(linked, keepsFailing)).toContain('rename');
      });
    });
  });

  test.each(['realpath', 'stat', 'readlink'])('replaces atomically without %s', async (call) => {
    const file = existing();
    const fault = failing([call], 'EACCES');
    expect(await saveWith(fault, file, [rows, /x/])).toMatchObject({ path: '/1' });
    expect(folder.read('a.json')).toBe('old');
    expect(await saveWith(fault, file, [1])).toBeUndefined();
    expect(folder.read('a.json')).toBe('[1]');
  });

  describe('where no temporary file may be made', () => {
    const fault = (name, path) => name === 'open' && path.endsWith('.tmp') && systemError('EACCES');

    test('makes a new file, and removes it after a failure', async () => {
      const file = folder.path('a.json');
      expect(await saveWith(fault, file, [rows, /x/])).toMatchObject({ path: '/1' });
      expect(folder.list()).toEqual([]);
      expect(await saveWith(fault, file, [1])).toBeUndefined();
      expect(folder.read('a.json')).toBe('[1]');
    });

    test('leaves an old one, and says why', async () => {
      const file = existing();
      expect(await saveWith(fault, file)).toMatchObject({
        code: 'EACCES',
        path: file,
        message: expect.stringMatching(/left as it was.*temporary file.*descriptor/),
      });
      expect(folder.read('a.json')).toBe('old');
    });
  });

  describe('a file that someone has open, on Windows', () => {
    test.each(['EPERM', 'EBUSY', 'EACCES'])('is replaced once %s has passed', async (code) => {
      let refusals = 4;
      const fault = (name) => name === 'rename' && refusals-- > 0 && systemError(code);
      expect(await saveWith(fault, existing(), [1])).toBeUndefined();
      expect(folder.read('a.json')).toBe('[1]');
    });

    test('is given up in the end, with the cause', async () => {
      expect(await saveWith(failing(['rename'], 'EPERM'), existing(), [1])).toMatchObject({
        code: 'EPERM',
        message: expect.stringMatching(/a\.json' was left as it was.*has it open/),
      });
      expect(folder.list()).toEqual(['a.json']);
      expect(folder.read('a.json')).toBe('old');
    });
  });

  describeOnPosix('a pipe that stat cannot describe, as on Windows', () => {
    test.each(['EISDIR', 'EINVAL'])('is written after %s', async (code) => {
      const pipe = folder.fifo('pipe');
      const reader = fs.openSync(pipe, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      expect(await saveWith(failing(['stat'], code), pipe, [1])).toBeUndefined();
      expect(fs.readFileSync(reader, 'utf8')).toBe('[1]');
      fs.closeSync(reader);
    });
  });
});

test('an abort ends the wait for a file that is in use', async () => {
  const file = folder.write('a.json', 'old');
  const controller = new AbortController();
  interceptCalls((name) => {
    if (name !== 'rename') return undefined;
    controller.abort('enough');
    return systemError('EPERM');
  });
  await expect(dumpAsync(1, file, { signal: controller.signal })).rejects.toBe('enough');
  expect(folder.list()).toEqual(['a.json']);
});

test('a real path that leads to another folder is not used', () => {
  fs.mkdirSync(folder.path('elsewhere'));
  jest.spyOn(fs.realpathSync, 'native').mockReturnValue(folder.path('elsewhere'));
  dump(1, folder.path('a.json'));
  expect(folder.read('a.json')).toBe('1');
});

test('forty calls may write one path at once', async () => {
  const ids = Array.from({ length: 40 }, (_, id) => id);
  await Promise.all(ids.map((id) => dumpAsync(id, folder.path('a.json'))));
  expect(ids).toContain(JSON.parse(folder.read('a.json')));
  expect(folder.list()).toEqual(['a.json']);
});

test('a reader that soon lets go does not stop a write', async () => {
  const reader = await fs.promises.open(folder.write('a.json', 'old'));
  await Promise.all([dumpAsync(1, folder.path('a.json')), sleep(50).then(() => reader.close())]);
  expect(folder.read('a.json')).toBe('1');
});

test('a file that takes nothing is an error', () => {
  jest.spyOn(fs, 'writeSync').mockReturnValue(0);
  expect(() => dump(1, folder.path('a.json'))).toThrow(/no more bytes/);
});
