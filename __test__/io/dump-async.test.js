const { spawnSync } = require('node:child_process');
const { getEventListeners } = require('node:events');
const { PassThrough, Readable, Writable } = require('node:stream');
const { dumpAsync, iterload } = require('../..');
const helpers = require('./helpers');

const { makeRows, PLAIN, ROOT, toLines, turns, useFolder, watchDescriptors } = helpers;
const folder = useFolder();
const rows = makeRows(30_000);
const reason = new Error('stop');

// Each makes a stream that passes its chunks to `onChunk`, and records what becomes of it.
function nodeTarget(onChunk) {
  const target = { chunks: [], state: 'open' };
  target.stream = new Writable({
    write(chunk, _, done) {
      target.chunks.push(chunk);
      (async () => onChunk?.())().then(() => done(), done);
    },
    final(done) {
      target.state = 'ended';
      done();
    },
    destroy(error, done) {
      if (error) target.state = 'destroyed';
      done(error);
    },
  });
  return target;
}

function webTarget(onChunk) {
  const target = { chunks: [], state: 'open' };
  target.stream = new WritableStream({
    start({ signal }) {
      signal.addEventListener('abort', () => (target.state = 'destroyed'));
    },
    write(chunk) {
      target.chunks.push(chunk);
      return onChunk?.();
    },
    close() {
      target.state = 'ended';
    },
  });
  return target;
}

const never = () => new Promise(() => {});

describe.each([
  ['a Node stream', nodeTarget],
  ['a web stream', webTarget],
])('to %s', (_, makeTarget) => {
  test('writes everything, and ends it', async () => {
    const target = makeTarget(() => turns(2));
    await dumpAsync(rows, target.stream, PLAIN);
    expect(`${Buffer.concat(target.chunks)}`).toBe(JSON.stringify(rows));
    expect(target.state).toBe('ended');
  });

  test('with end: false leaves it open, after success and after failure', async () => {
    const target = makeTarget(() => turns(2));
    await dumpAsync([1], target.stream, { end: false });
    await expect(dumpAsync(/x/, target.stream, { end: false })).rejects.toThrow(TypeError);
    await dumpAsync([2], target.stream, { end: false });
    expect(target.chunks.join('')).toBe('[1][2]');
    expect(target.state).toBe('open');
  });

  test('destroys it after a failure', async () => {
    const target = makeTarget();
    await expect(dumpAsync([rows, /x/], target.stream)).rejects.toMatchObject({ path: '/1' });
    expect(target.state).toBe('destroyed');
  });

  test.each([true, false])('its error arrives unchanged (end: %p)', async (end) => {
    for (const value of [1, rows]) {
      const target = makeTarget(() => Promise.reject(reason));
      await expect(dumpAsync(value, target.stream, { end })).rejects.toBe(reason);
    }
  });

  test('waits while it is full, until an abort closes both ends', async () => {
    let pulled = 0;
    const source = (function* () {
      for (; ; pulled++) yield 'x'.repeat(1000);
    })();
    const target = makeTarget(never);
    const controller = new AbortController();
    const writing = dumpAsync(source, target.stream, { lines: true, signal: controller.signal });
    await turns(200);
    expect(pulled).toBeLessThan(1000);
    controller.abort(reason);
    await expect(writing).rejects.toBe(reason);
    expect(target.state).toBe('destroyed');
    expect(source.next().done).toBe(true);
  });

  test('writes nothing if it is already aborted', async () => {
    const target = makeTarget();
    const signal = AbortSignal.abort(reason);
    await expect(dumpAsync(1, target.stream, { signal })).rejects.toBe(reason);
    expect(target).toMatchObject({ chunks: [], state: 'destroyed' });
  });

  test('refuses one that has been ended', async () => {
    const target = makeTarget();
    await dumpAsync(1, target.stream);
    await expect(dumpAsync(2, target.stream)).rejects.toThrow(/ended|closed/);
    expect(target.chunks.join('')).toBe('1');
  });
});

describe('to a Node stream', () => {
  test('fails if it is destroyed meanwhile', async () => {
    const { stream } = nodeTarget(never);
    setImmediate(() => stream.destroy());
    await expect(dumpAsync(rows, stream)).rejects.toMatchObject({
      code: 'ERR_STREAM_PREMATURE_CLOSE',
    });
  });

  test.each([true, false])('fails if it has just been destroyed (end: %p)', async (end) => {
    await expect(dumpAsync(1, new PassThrough().destroy(), { end })).rejects.toMatchObject({
      code: 'ERR_STREAM_PREMATURE_CLOSE',
    });
  });

  test('fails if it is destroyed after its end, with writes still queued', async () => {
    let confirm;
    const write = (_chunk, _encoding, done) => (confirm = done);
    const stream = new Writable({ write, highWaterMark: 2 ** 30 });
    const writing = dumpAsync(rows, stream);
    while (!stream.writableEnded) await turns(1);
    stream.destroy();
    confirm();
    await expect(writing).rejects.toThrow(/destroyed|Premature/);
  });

  test('leaves no listeners on it or on the signal', async () => {
    const { stream } = nodeTarget();
    const { signal } = new AbortController();
    await dumpAsync(rows, stream, { end: false, signal });
    expect(stream.eventNames()).toEqual([]);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('never ends or destroys standard output and error', () => {
    const script = `(async ({ dumpAsync }) => {
      for (const stream of [process.stdout, process.stderr]) {
        await dumpAsync([1], stream);
        await dumpAsync(/x/, stream).catch(() => {});
        stream.write('more');
      }
    })(require(process.argv[1]))`;
    const child = spawnSync(process.execPath, ['-e', script, ROOT], { encoding: 'utf8' });
    expect(child).toMatchObject({ stdout: '[1]more', stderr: '[1]more', status: 0 });
  });
});

describe('to a path', () => {
  test.each([0, 1, 3, 6, 9])('aborted after %i turns: the old file stays', async (count) => {
    const file = folder.write('a.json', 'old');
    const stillOpen = watchDescriptors();
    const controller = new AbortController();
    const writing = dumpAsync(Array(50).fill(rows), file, { signal: controller.signal });
    await turns(count);
    controller.abort(reason);
    await expect(writing).rejects.toBe(reason);
    expect(stillOpen()).toEqual([]);
    expect(folder.list()).toEqual(['a.json']);
    expect(folder.read('a.json')).toBe('old');
  });

  test('reports progress, with no total', async () => {
    const on_progress = jest.fn();
    await dumpAsync(rows, folder.path('a.json'), { ...PLAIN, on_progress });
    expect(on_progress.mock.calls.length).toBeGreaterThan(2);
    expect(on_progress).toHaveBeenLastCalledWith(Buffer.byteLength(JSON.stringify(rows)));
  });

  test('overlapping calls may share objects, and a file', async () => {
    const values = [1, 2, 3].map((id) => [id, rows, rows]);
    await Promise.all(values.map((value) => dumpAsync(value, folder.path('a.json'), PLAIN)));
    expect(values.some((value) => JSON.stringify(value) === folder.read('a.json'))).toBe(true);
    expect(folder.list()).toEqual(['a.json']);
  });
});

describe('lines from an async source', () => {
  const options = { ...PLAIN, lines: true };

  test.each([
    ['a Node stream', () => Readable.from(rows)],
    ['a web stream', () => Readable.toWeb(Readable.from(rows))],
    ['iterload of the same file', () => iterload(folder.write('a', JSON.stringify(rows)))],
  ])('%s', async (_, source) => {
    await dumpAsync(source(), folder.path('a'), options);
    expect(folder.read('a')).toBe(toLines(rows));
  });

  test('a line does not wait for the next one', async () => {
    const source = new PassThrough({ objectMode: true });
    const target = nodeTarget();
    const writing = dumpAsync(source, target.stream, options);
    source.write({ a: 1 });
    await turns();
    expect(target.chunks.join('')).toBe('{"a":1}\n');
    source.end();
    await writing;
  });

  test('an item may be changed as soon as the next is asked for', async () => {
    async function* reused() {
      const item = { n: 0 };
      while (item.n++ < 3) yield item;
    }
    await dumpAsync(reused(), folder.path('a'), options);
    expect(folder.read('a')).toBe('{"n":1}\n{"n":2}\n{"n":3}\n');
  });

  test('a bad item is named by its index, and closes the source', async () => {
    const source = Readable.from([1, 2, { a: /x/ }, 4]);
    await expect(dumpAsync(source, folder.path('a'), options)).rejects.toMatchObject({
      path: '/2/a',
    });
    expect(source.destroyed).toBe(true);
  });

  test("the source's error arrives unchanged, even while the file is being opened", async () => {
    const source = new PassThrough({ objectMode: true }).destroy(reason);
    await expect(dumpAsync(source, folder.path('a'), options)).rejects.toBe(reason);
    expect(folder.list()).toEqual([]);
  });

  test("the target's error ends the wait for a silent source", async () => {
    const source = new PassThrough({ objectMode: true });
    const { stream } = nodeTarget();
    setImmediate(() => stream.destroy(reason));
    await expect(dumpAsync(source, stream, options)).rejects.toBe(reason);
    expect(source.destroyed).toBe(true);
  });
});

test.each([[undefined], [true], [{ write() {} }]])('refuses %p as a target', async (target) => {
  await expect(dumpAsync(1, target)).rejects.toThrow(/a path, a file URL, a Writable/);
});
