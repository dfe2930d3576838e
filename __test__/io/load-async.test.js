// What loadAsync and iterload have in common: sources, errors, aborts and progress.
const { getEventListeners } = require('node:events');
const fs = require('node:fs');
const { PassThrough, Readable } = require('node:stream');
const { pathToFileURL } = require('node:url');
const { iterload, loadAsync } = require('../..');
const helpers = require('./helpers');

const { collect, cutEvery, describeOnPosix, makeRows, turns, useFolder, watchDescriptors } =
  helpers;
const folder = useFolder();
const rows = makeRows(50_000);
const bytes = Buffer.from(JSON.stringify(rows));
const reason = new Error('stop');

describe.each([
  ['loadAsync', loadAsync],
  ['iterload', async (...args) => collect(iterload(...args))],
])('%s', (_name, read) => {
  const file = () => folder.write('rows.json', bytes);
  const chunks = () => cutEvery(bytes, 100_001);

  test.each([
    ['a path', file],
    ['a file URL', () => pathToFileURL(file())],
    ['a Buffer', () => bytes],
    ['an ArrayBuffer', () => new Uint8Array(bytes).buffer],
    ['a DataView', () => new DataView(new Uint8Array(Buffer.from(`#${bytes}`)).buffer, 1)],
    ['an array of chunks', chunks],
    ['an iterator of strings', () => cutEvery(`${bytes}`, 100_001).values()],
    ['a Node stream', () => fs.createReadStream(file())],
    ['a Node stream of strings', () => fs.createReadStream(file(), 'utf8')],
    ['a web stream', () => new Blob(chunks()).stream()],
    ['a Blob', () => new Blob(chunks())],
    ['a File', () => new File(chunks(), 'rows.json')],
    ['a Response', () => new Response(bytes)],
    ['a Request', () => new Request('http://localhost/', { method: 'POST', body: bytes })],
    ['a look-alike of a Response', () => ({ bodyUsed: false, body: Readable.from(chunks()) })],
  ])('reads %s', async (_, source) => {
    expect(JSON.stringify(await read(source()))).toBe(`${bytes}`);
  });

  test.each([[undefined], [null], [true], [{}], [[1]], [[null]]])('refuses %p', async (source) => {
    await expect(read(source)).rejects.toThrow(TypeError);
  });

  test.each([{ signal: {} }, { signal: null }, { on_progress: 1 }, { onProgress() {} }])(
    'refuses the options %p',
    async (options) => {
      await expect(read(['[]'], options)).rejects.toThrow(/signal|on_progress/);
    },
  );

  test('a missing body is empty, and one that has been read is refused', async () => {
    await expect(read(new Response(null))).rejects.toMatchObject({ code: 'ERR_UJSON_TRUNCATED' });
    const response = new Response('[]');
    await read(response);
    await expect(read(response)).rejects.toThrow(/already been read/);
  });

  test('a string is a path, never text', async () => {
    await expect(read('[]')).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('lets the event loop turn while it reads from memory', async () => {
    let turned = false;
    setImmediate(() => (turned = true));
    function* untilTurned() {
      yield '[0';
      for (let count = 0; count < 1e7; count++) {
        if (turned) break;
        yield ' ';
      }
      yield `,${turned}]`;
    }
    expect(await read(untilTurned())).toEqual([0, true]);
  });

  test('calls that overlap do not disturb each other', async () => {
    const results = await Promise.all([read(bytes), read(chunks()), read(file())]);
    for (const result of results) expect(JSON.stringify(result)).toBe(`${bytes}`);
  });

  test('notices bytes that are taken away while it reads', async () => {
    const { buffer } = new Uint8Array(bytes);
    const on_progress = jest.fn().mockImplementationOnce(() => {
      structuredClone(buffer, { transfer: [buffer] });
    });
    await expect(read(buffer, { on_progress })).rejects.toThrow(/detached/);
  });

  describe('after a failure', () => {
    test("a stream's error arrives unchanged", async () => {
      const stream = new PassThrough();
      stream.write('[1,');
      setImmediate(() => stream.destroy(reason));
      await expect(read(stream)).rejects.toBe(reason);
      const web = new ReadableStream({ pull: (controller) => controller.error(reason) });
      await expect(read(web)).rejects.toBe(reason);
    });

    test('a stream that closes early is an error, even after a whole document', async () => {
      const stream = new PassThrough();
      stream.write('[1]');
      setImmediate(() => stream.destroy());
      await expect(read(stream)).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
    });

    test('bad text closes a file, a Node stream and a web stream', async () => {
      const bad = folder.write('bad.json', `[oops${bytes}`);
      const stillOpen = watchDescriptors();
      const stream = Readable.from(['[oops', bytes]);
      const cancel = jest.fn();
      const web = new ReadableStream({ pull: (source) => source.enqueue('[oops'), cancel });
      for (const source of [bad, stream, web]) {
        await expect(read(source)).rejects.toMatchObject({ code: 'ERR_UJSON_SYNTAX', pos: 1 });
      }
      expect(stillOpen()).toEqual([]);
      expect(stream.destroyed).toBe(true);
      expect(cancel).toHaveBeenCalledTimes(1);
      expect(web.locked).toBe(false);
    });
  });

  describe('signal', () => {
    test('already aborted: rejects with the reason, and closes the source unread', async () => {
      const signal = AbortSignal.abort(reason);
      const stream = fs.createReadStream(folder.path('missing'));
      await expect(read(stream, { signal })).rejects.toBe(reason);
      await expect(read(['[]'], { signal })).rejects.toBe(reason);
      expect(stream.destroyed).toBe(true);
    });

    test.each([0, 1, 2, 3, 5])('aborted after %i turns: the file is closed', async (count) => {
      const path = file();
      const stillOpen = watchDescriptors();
      const controller = new AbortController();
      const outcome = read(path, { signal: controller.signal }).catch((error) => error);
      await turns(count);
      controller.abort(reason);
      expect(await outcome).toBe(reason);
      expect(stillOpen()).toEqual([]);
    });

    test('ends the wait for a source that has fallen silent', async () => {
      const stream = new PassThrough();
      const cancel = jest.fn();
      async function* stuck() {
        yield '[';
        await new Promise(() => {});
      }
      for (const source of [stream, new ReadableStream({ cancel }), stuck()]) {
        await expect(read(source, { signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
          name: 'TimeoutError',
        });
      }
      expect(stream.destroyed).toBe(true);
      expect(cancel).toHaveBeenCalledTimes(1);
    });

    test('may be aborted by a hook', async () => {
      const controller = new AbortController();
      const object_hook = () => controller.abort(reason);
      await expect(read(bytes, { signal: controller.signal, object_hook })).rejects.toBe(reason);
    });

    test('keeps no listener afterwards', async () => {
      const { signal } = new AbortController();
      await read(['[1]'], { signal });
      await expect(read(['[1'], { signal })).rejects.toThrow(SyntaxError);
      expect(getEventListeners(signal, 'abort')).toEqual([]);
    });
  });

  describeOnPosix('a named pipe', () => {
    test('is read to its end', async () => {
      const pipe = folder.fifo('pipe');
      const [value] = await Promise.all([read(pipe), fs.promises.writeFile(pipe, bytes)]);
      expect(JSON.stringify(value)).toBe(`${bytes}`);
    });

    test('can be given up while it is silent', async () => {
      const pipe = folder.fifo('pipe');
      const writer = fs.openSync(pipe, 'r+');
      fs.writeSync(writer, '[');
      const controller = new AbortController();
      const on_progress = () => setTimeout(() => controller.abort(reason), 5);
      await expect(read(pipe, { signal: controller.signal, on_progress })).rejects.toBe(reason);
      fs.closeSync(writer);
    });
  });

  describe('on_progress', () => {
    test.each([
      ['a file', file, bytes.length],
      ['bytes', () => bytes, bytes.length],
      ['a Blob', () => new Blob([bytes]), bytes.length],
      ['chunks', chunks, undefined],
      ['strings', () => [`${bytes}`], undefined],
    ])('counts the bytes of %s', async (_, source, total) => {
      const on_progress = jest.fn();
      await read(source(), { on_progress });
      const done = on_progress.mock.calls.map(([count]) => count);
      expect(done.length).toBeGreaterThan(2);
      expect(done).toEqual(done.toSorted((a, b) => a - b));
      expect(on_progress).toHaveBeenLastCalledWith(bytes.length, total);
    });

    test('counts four bytes for a surrogate pair that is cut', async () => {
      const on_progress = jest.fn();
      await read(['["\ud83d', '\ude80"]'], { on_progress });
      expect(on_progress).toHaveBeenLastCalledWith(Buffer.byteLength('["🚀"]'), undefined);
    });

    test('what it throws arrives unchanged', async () => {
      const on_progress = () => {
        throw reason;
      };
      await expect(read(bytes, { on_progress })).rejects.toBe(reason);
    });
  });
});
