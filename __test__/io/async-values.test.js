// Streams and async iterables as values: refused, or with iterable_as_array written lazily.
const { once } = require('node:events');
const http = require('node:http');
const { PassThrough, Readable, Writable } = require('node:stream');
const { dump, dumpAsync, iterencode, iterload } = require('../..');
const { runIsolated } = require('../support/isolated');
const { makeRows, PLAIN, turns, useFolder } = require('./helpers');

const folder = useFolder();
const OPTIONS = { ...PLAIN, iterable_as_array: true };
const reason = new Error('stop');

async function* each(items) {
  yield* items;
}

const KINDS = [
  ['an async generator', each],
  ['a cursor', (items) => Object.create({ [Symbol.asyncIterator]: () => each(items) })],
  ['a Node stream', (items) => Readable.from(items)],
  ['a web stream', (items) => Readable.toWeb(Readable.from(items))],
  ['iterload', (items) => iterload([JSON.stringify(items)])],
];

/** A Writable that keeps what it is given in `text`. */
function recorder() {
  const write = (chunk, _, done) => done(void (stream.text += chunk));
  const stream = Object.assign(new Writable({ write }), { text: '' });
  return stream;
}

async function written(value, options) {
  const target = recorder();
  await dumpAsync(value, target, { ...OPTIONS, ...options });
  return target.text;
}

describe.each([...KINDS, ['iterencode', iterencode]])('without the option, %s', (_, make) => {
  test.each([
    ['dump', async (...args) => dump(...args)],
    ['dumpAsync', dumpAsync],
  ])('is refused by %s with the cure, and the old file stays', async (_, save) => {
    const file = folder.write('a.json', 'old');
    const refusal = {
      code: 'ERR_UJSON_UNSUPPORTED',
      message: expect.stringMatching(/iterable_as/),
    };
    await expect(save(make([1]), file)).rejects.toMatchObject({ ...refusal, path: '' });
    await expect(save({ a: [make([1])] }, file)).rejects.toMatchObject({
      ...refusal,
      path: '/a/0',
    });
    expect(folder.read('a.json')).toBe('old');
  });
});

describe.each(KINDS)('%s', (_, make) => {
  const rows = makeRows(3000);

  test.each([undefined, 2])('is an array at any depth (indent: %p)', async (indent) => {
    const shape = (list) => ({
      rows: list(rows),
      deep: [{ none: list([]), one: list([1]) }],
      n: 1,
    });
    const expected = JSON.stringify(shape(Array.from), null, indent);
    expect(await written(shape(make), { indent })).toBe(expected);
    expect(await written(make([1, 2]))).toBe('[1,2]');
  });

  test('may lie within the items of another, and within lines', async () => {
    const nested = () => each([{ a: make([1, 2]) }, { a: make([3]) }]);
    expect(await written(nested())).toBe('[{"a":[1,2]},{"a":[3]}]');
    expect(await written(nested(), { lines: true })).toBe('{"a":[1,2]}\n{"a":[3]}\n');
  });
});

test('an iterable that occurs twice is read twice', async () => {
  const cursor = Object.create({ [Symbol.asyncIterator]: () => each([1]) });
  expect(await written([cursor, cursor])).toBe('[[1],[1]]');
});

test('getters run once, and a stream that a hook replaces is left alone', async () => {
  const get = jest.fn(() => each([1]));
  const stream = Object.assign(new PassThrough(), { toJSON: () => 'stream' });
  const value = Object.defineProperty({ stream }, 'rows', { get, enumerable: true });
  expect(await written(value)).toBe('{"stream":"stream","rows":[1]}');
  expect([get.mock.calls.length, stream.destroyed]).toEqual([1, false]);
});

test('nothing waits unsent behind a slow source', async () => {
  const rows = new PassThrough({ objectMode: true });
  const target = recorder();
  const writing = dumpAsync({ page: 1, rows }, target, OPTIONS);
  await turns();
  expect(target.text).toMatch(/^\{"page":1/);
  for (const id of [1, 2]) {
    rows.write({ id });
    await turns();
    expect(target.text).toContain(`{"id":${id}}`);
  }
  rows.end();
  await writing;
});

describe('after a failure', () => {
  function tracked(closed, name, items) {
    return (async function* () {
      try {
        yield* items;
      } finally {
        await turns(2);
        closed.push(name);
      }
    })();
  }

  test('open sources have been closed, innermost first', async () => {
    const closed = [];
    const value = tracked(closed, 'outer', [1, { rows: tracked(closed, 'inner', [2, /x/, 3]) }]);
    await expect(written({ value })).rejects.toMatchObject({ path: '/value/1/rows/1' });
    expect(closed).toEqual(['inner', 'outer']);
  });

  test('so have streams that were never reached', async () => {
    const cancel = jest.fn();
    const later = { node: new PassThrough(), web: new ReadableStream({ cancel }) };
    await expect(written({ first: each([/x/]), later })).rejects.toThrow(TypeError);
    expect([later.node.destroyed, cancel.mock.calls.length]).toEqual([true, 1]);

    const rows = new PassThrough();
    await expect(dumpAsync({ rows }, folder.path('no/a'), OPTIONS)).rejects.toThrow(/ENOENT/);
    expect(rows.destroyed).toBe(true);
  });

  class Page {
    constructor(members) {
      Object.assign(this, members);
    }
  }

  test.each([
    ['an instance', (rows) => new Page({ rows })],
    ['a Map', (rows) => new Map([['rows', rows]])],
    ['an object behind a long array', (rows) => [Array(5000).fill(0), { page: { rows } }]],
  ])('so has one in %s', async (_, wrap) => {
    const rows = new PassThrough();
    await expect(dumpAsync([/x/, wrap(rows)], new PassThrough(), OPTIONS)).rejects.toThrow(
      'RegExp',
    );
    expect(rows.destroyed).toBe(true);
  });

  test.each([
    ['an error', (rows) => Object.assign(new Error('lost'), { rows }), {}],
    ['what default replaces', (rows) => new Page({ rows }), { default: (value) => value }],
    ['passthrough', (rows) => rows, { passthrough: [PassThrough], default: (value) => value }],
  ])('a stream is left to the caller by %s', async (_, wrap, options) => {
    const rows = new PassThrough();
    const outcome = dumpAsync([/x/, wrap(rows)], new PassThrough(), { ...OPTIONS, ...options });
    await expect(outcome).rejects.toThrow('RegExp');
    expect(rows.destroyed).toBe(false);
  });

  test('the error of a stream that fails before its turn arrives unchanged', async () => {
    const file = folder.write('a.json', 'old');
    const value = { first: each([1]), second: new PassThrough().destroy(reason) };
    await expect(dumpAsync(value, file, OPTIONS)).rejects.toBe(reason);
    expect(folder.read('a.json')).toBe('old');
  });
});

test('a client that does not read holds a generator back, and closes it by leaving', async () => {
  let pulled = 0;
  const rows = (async function* () {
    for (; ; pulled++) yield 'x'.repeat(10_000);
  })();
  const server = http.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const request = http.get({ host: '127.0.0.1', port: server.address().port });
  const [, reply] = await once(server, 'request');
  const outcome = dumpAsync({ rows }, reply, OPTIONS).catch((error) => error);
  await once(request, 'response');
  for (let seen; seen !== pulled; await turns(50)) seen = pulled;
  request.destroy();
  server.close();
  expect(pulled).toBeLessThan(5000);
  expect(await outcome).toMatchObject({
    code: expect.stringMatching(/PREMATURE|EPIPE|ECONNRESET/),
  });
  expect(await rows.next()).toEqual({ done: true, value: undefined });
});

test('memory stays flat over many rows and many nested sources', () => {
  const scenario = async ({ dumpAsync }) => {
    const heaps = [];
    async function* tags() {
      yield 'tag';
    }
    async function* rows() {
      for (let id = 1; id <= 100_000; id++) {
        if (id % 20_000 === 0) heaps.push((globalThis.gc(), process.memoryUsage().heapUsed));
        yield { id, tags: tags() };
      }
    }
    await dumpAsync({ rows: rows() }, new WritableStream(), { iterable_as_array: true });
    return heaps.at(-1) - heaps[0];
  };
  expect(runIsolated(scenario, { flags: ['--expose-gc'] })).toBeLessThan(1e6);
});
