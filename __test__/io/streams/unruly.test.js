// Streams and iterators that keep to few of the rules. None may cause a hang or end the process.
const { EventEmitter } = require('node:events');
const { PassThrough, Readable, Writable } = require('node:stream');
const { dump, dumpAsync, iterencode, loadAsync } = require('../../..');
const { runIsolated } = require('../../support/isolated');
const { makeRows, PLAIN, turns } = require('../helpers');

const rows = makeRows(5000);
const reason = new Error('stop');
const never = () => new Promise(() => {});

/** A Writable that takes a turn of the event loop over each chunk, and keeps them in `taken`. */
function slowWritable(options) {
  const taken = [];
  const write = (chunk, _, done) => setImmediate(() => done(void taken.push(chunk)));
  return Object.assign(new Writable({ write, ...options }), { taken });
}

describe.each([true, false])('a target (end: %p)', (end) => {
  const values = [[[1]], [rows]];
  const save = (value, target) => dumpAsync(value, target, { ...PLAIN, end });

  test.each(values)('that is corked takes everything (%#)', async (value) => {
    const stream = slowWritable();
    stream.cork();
    await save(value, stream);
    expect(`${Buffer.concat(stream.taken)}`).toBe(JSON.stringify(value));
    expect(stream.writableCorked).toBe(end ? 0 : 1);
  });

  test.each(values)('whose write() drops the callback takes everything (%#)', async (value) => {
    const stream = slowWritable();
    stream.write = (chunk) => Writable.prototype.write.call(stream, chunk);
    await save(value, stream);
    expect(`${Buffer.concat(stream.taken)}`).toBe(JSON.stringify(value));
  });

  test('whose write() returns nothing takes everything', async () => {
    const taken = [];
    const mock = Object.assign(new EventEmitter(), {
      write: (chunk) => void taken.push(chunk),
      end: () => mock.emit('finish'),
    });
    await save(rows, mock);
    expect(`${Buffer.concat(taken)}`).toBe(JSON.stringify(rows));
  });

  test('that never wants anything takes everything', async () => {
    const taken = [];
    const write = (chunk) => void taken.push(chunk);
    await save(rows, new WritableStream({ write }, { highWaterMark: 0 }));
    expect(`${Buffer.concat(taken)}`).toBe(JSON.stringify(rows));
  });

  test.each(values)('that is destroyed without an event is an error (%#)', async (value) => {
    const stream = new Writable({ emitClose: false, write: () => void stream.destroy() });
    await expect(save(value, stream)).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
  });

  test('that tells only the callback of its failure is an error', async () => {
    const mock = Object.assign(new EventEmitter(), { write: (_, done) => done(reason), end() {} });
    await expect(save(1, mock)).rejects.toBe(reason);
  });

  test('whose destroy() throws does not hide the first error', async () => {
    const stream = slowWritable();
    stream.destroy = () => {
      throw reason;
    };
    await expect(save([/x/], stream)).rejects.toMatchObject({ path: '/0' });
  });
});

describe('a source', () => {
  test('that is destroyed without an event is an error', async () => {
    const stream = new Readable({ emitClose: false, read: () => void stream.destroy() });
    await expect(loadAsync(stream)).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
  });

  test('that never finishes closing does not hold up the error', async () => {
    const iterator = { next: () => ({ value: 'oops ' }), return: never };
    await expect(loadAsync({ [Symbol.asyncIterator]: () => iterator })).rejects.toThrow(
      SyntaxError,
    );
  });

  test('is left alone if the target is of a wrong kind', async () => {
    const source = new PassThrough();
    await expect(dumpAsync(source, {}, { lines: true })).rejects.toThrow(TypeError);
    await turns();
    expect([source.destroyed, source.listenerCount('error')]).toEqual([false, 0]);
  });
});

test('dump refuses a stream that takes no more', () => {
  expect(() => dump(1, new PassThrough().end())).toThrow(/ended/);
  expect(() => dump(1, new PassThrough().destroy())).toThrow(/closed/);
});

test('no argument causes an uncaught exception', () => {
  const outcomes = runIsolated(async (ujson) => {
    const { EventEmitter } = require('node:events');
    const { PassThrough, Readable, Writable } = require('node:stream');
    const fail = () => {
      throw new Error('no');
    };
    const reject = async () => fail();
    const kinds = [
      () => new EventEmitter(),
      () => Object.assign(new EventEmitter(), { write: fail, read: fail }),
      () => Object.assign(new EventEmitter(), { write: reject, read: reject }),
      () => Object.assign(new EventEmitter(), { write: reject, end: reject, destroy: reject }),
      () => ({ write: reject, read: reject, on() {} }),
      () => ({ getWriter: () => ({}), getReader: () => ({}) }),
      () => ({ [Symbol.asyncIterator]: () => ({ next: () => 1, return: reject }) }),
      () => ({ bodyUsed: false, body: 1 }),
      () => ({ size: 1, stream() {} }),
      () => new Readable({ read: fail }),
      () => new Writable({ write: (_chunk, _encoding, done) => done(new Error('no')) }),
      () => new PassThrough().end('[').resume(),
      () => new PassThrough().destroy(),
      () => new Proxy({}, { get: fail, has: fail }),
      () => Promise.resolve('a.json'),
    ];
    const calls = [
      (argument) => ujson.dump([1], argument),
      (argument) => ujson.dumpAsync([1], argument),
      (argument) => ujson.load(argument),
      (argument) => ujson.loadAsync(argument),
      (argument) => ujson.iterload(argument).next(),
    ];
    const attempts = kinds.flatMap((make) => calls.map(async (call) => call(make())));

    // A write that fails after the call has been given up.
    const controller = new AbortController();
    const write = (_chunk, _encoding, done) => {
      controller.abort();
      setTimeout(done, 5, new Error('late'));
    };
    const options = { end: false, signal: controller.signal };
    attempts.push(ujson.dumpAsync(1, new Writable({ write }), options));
    return [...new Set((await Promise.allSettled(attempts)).map(({ status }) => status))];
  });
  expect(outcomes).toEqual(['rejected']);
});

describe('a chunk owns its memory', () => {
  const ownsMemory = (chunk) => chunk.byteLength === chunk.buffer.byteLength;

  test('from iterencode, so that a stream of bytes may detach it', async () => {
    const bystander = Buffer.from('bystander');
    const [chunk] = iterencode([1]);
    expect(ownsMemory(chunk)).toBe(true);
    const start = (controller) => controller.close(controller.enqueue(chunk));
    expect(await loadAsync(new ReadableStream({ type: 'bytes', start }))).toEqual([1]);
    expect(`${bystander}`).toBe('bystander');
  });

  test('from dumpAsync', async () => {
    const stream = slowWritable();
    await dumpAsync([1], stream);
    await dumpAsync([2], new WritableStream({ write: (chunk) => void stream.taken.push(chunk) }));
    expect(stream.taken.map(ownsMemory)).toEqual([true, true]);
  });
});
