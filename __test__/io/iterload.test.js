const fs = require('node:fs');
const { PassThrough } = require('node:stream');
const { iterload } = require('../..');
const helpers = require('./helpers');

const { collect, collectUntilError, cutEvery, makeRows, turns, useFolder, watchDescriptors } =
  helpers;
const folder = useFolder();
const DONE = { done: true, value: undefined };

describe('at', () => {
  const text = '{"a/b":{"~":[1]},"":[2],"list":[[3],[4,[5]]],"\\u00e9":[6],"none":[],"n":7}';

  test.each([
    ['/a~1b/~0', [1]],
    ['/', [2]],
    ['/list/1', [4, [5]]],
    ['/é', [6]],
    ['/none', []],
  ])('%s selects %j', async (at, items) => {
    expect(await collect(iterload([text], { at }))).toEqual(items);
  });

  test.each([undefined, '', '/missing', '/n', '/n/0', '/list/2', '/list/01', '/list/-'])(
    '%p is missing or no array',
    async (at) => {
      await expect(collect(iterload([text], { at }))).rejects.toMatchObject({
        code: 'ERR_UJSON_NOT_FOUND',
      });
    },
  );

  test.each([{ at: 'rows' }, { at: '/~2' }, { at: 1 }, { lines: 1 }, { at: '', lines: true }])(
    '%j is refused at once',
    (options) => {
      expect(() => iterload([text], options)).toThrow(/\bat\b|\blines\b/);
    },
  );

  test('what it passes over is not built', async () => {
    const object_hook = jest.fn((object) => object);
    const source = ['{"before":{"a":1},"rows":[{"b":2}],"after":[{"c":3}]}'];
    await collect(iterload(source, { at: '/rows', object_hook }));
    expect(object_hook.mock.calls).toEqual([[{ b: 2 }]]);
  });
});

describe('lines', () => {
  test('CRLF, blank lines, no last newline and a record longer than a chunk', async () => {
    const long = 'x'.repeat(300_000);
    const bytes = Buffer.from(`\r\n{"a":1}\r\n\r\n \t\n"${long}"\n[2]\n3`);
    const items = await collect(iterload(cutEvery(bytes, 1000), { lines: true }));
    expect(items).toEqual([{ a: 1 }, long, [2], 3]);
  });

  test('no input has no items', async () => {
    expect(await collect(iterload([], { lines: true }))).toEqual([]);
  });

  test.each([
    ['a bad record', '1\r\n\r\n{"a": oops}\r\n4'],
    ['a record that goes on in the next line', '1\n\n[2,\n3]\n'],
    ['two records on a line', '1\n\n{} {}\n'],
    ['a number with a comma', '1\n\n2,000\n'],
    ['a last record that is cut off', '1\n\n{"a":'],
  ])('%s gives its line number', async (_, text) => {
    for (const chunks of [[text], cutEvery(text, 1), cutEvery(Buffer.from(text), 1)]) {
      const { items, error } = await collectUntilError(iterload(chunks, { lines: true }));
      expect(items).toEqual([1]);
      expect(error).toMatchObject({ name: 'JSONDecodeError', lineno: 3 });
    }
  });

  test('a line is yielded as soon as it has arrived', async () => {
    const stream = new PassThrough();
    const items = iterload(stream, { lines: true });
    for (const value of [1, { a: 2 }, true]) {
      stream.write(`${JSON.stringify(value)}\n`);
      expect(await items.next()).toEqual({ done: false, value });
    }
    stream.end();
    expect(await items.next()).toEqual(DONE);
  });
});

describe('faults', () => {
  test.each([
    ['[1,{"a":2},oops]', 'ERR_UJSON_SYNTAX'],
    ['[1,{"a":2},[3', 'ERR_UJSON_TRUNCATED'],
    ['[1,{"a":2}] oops', 'ERR_UJSON_SYNTAX'],
  ])('the items before the fault in %s come first', async (text, code) => {
    const iterator = iterload([text]);
    const { items, error } = await collectUntilError(iterator);
    expect(items).toEqual([1, { a: 2 }]);
    expect(error.code).toBe(code);
    expect(await iterator.next()).toEqual(DONE);
  });

  test('so do those before a hook that throws, whatever it throws', async () => {
    const object_hook = () => {
      throw undefined;
    };
    const outcome = await collectUntilError(iterload(['[1,2,{}]'], { object_hook }));
    expect(outcome).toStrictEqual({ items: [1, 2], error: undefined });
  });

  test.each([
    ['an array', `[${'"short",'.repeat(100)}"${'long'.repeat(9)}"]`, false],
    ['lines', `${'"short"\n'.repeat(100)}"${'long'.repeat(9)}"\n`, true],
  ])('max_bytes limits one item of %s', async (_, text, lines) => {
    const source = folder.write('a.json', text);
    const { items, error } = await collectUntilError(iterload(source, { lines, max_bytes: 20 }));
    expect(items).toHaveLength(100);
    expect(error.code).toBe('ERR_UJSON_MAX_BYTES');
  });
});

describe('the iterator', () => {
  test('reads no more than it is asked for, and closes a source that it leaves', async () => {
    let pulled = 0;
    const source = (function* () {
      for (;;) yield `${++pulled}\n`;
    })();
    for await (const item of iterload(source, { lines: true })) {
      await turns();
      expect(pulled).toBe(item);
      if (item === 5) break;
    }
    expect(source.next().done).toBe(true);
  });

  test('break closes a file and a stream', async () => {
    const file = folder.write('rows.json', JSON.stringify(makeRows(50_000)));
    const stillOpen = watchDescriptors();
    for await (const row of iterload(file)) if (row.id === 1) break;
    expect(stillOpen()).toEqual([]);
    const stream = fs.createReadStream(file);
    for await (const row of iterload(stream)) if (row.id === 1) break;
    expect(stream.destroyed).toBe(true);
    if (!stream.closed) await new Promise((resolve) => stream.on('close', resolve));
  });

  test('can be left before its first item, and while it waits for one', async () => {
    const [unread, silent] = [new PassThrough(), new PassThrough()];
    await iterload(unread).return();
    const waiting = iterload(silent);
    const pending = waiting.next();
    await turns();
    await waiting.return();
    expect(await pending).toEqual(DONE);
    expect([unread.destroyed, silent.destroyed]).toEqual([true, true]);
  });

  test('an abort closes the source at once, and drops the items in hand', async () => {
    const stream = new PassThrough();
    stream.write('[1,2,3,');
    const controller = new AbortController();
    const items = iterload(stream, { signal: controller.signal });
    await items.next();
    controller.abort('enough');
    const next = items.next().catch((error) => error);
    await turns();
    expect(stream.destroyed).toBe(true);
    expect(await next).toBe('enough');
    expect(await items.next()).toEqual(DONE);
  });

  test('await using closes it, whether or not it has been read', async () => {
    for (const isRead of [false, true]) {
      const stream = new PassThrough();
      stream.write('[1,2,');
      const items = iterload(stream);
      if (isRead) await items.next();
      await items[Symbol.asyncDispose]();
      expect(stream.destroyed).toBe(true);
      expect(await items.next()).toEqual(DONE);
    }
  });

  test('overlapping calls of next get the items in order', async () => {
    const items = iterload(['[1,2,', '3', ',4]']);
    const results = await Promise.all(Array.from({ length: 6 }, () => items.next()));
    expect(results.map(({ value }) => value)).toEqual([1, 2, 3, 4, undefined, undefined]);
  });

  test('keeps the error of a stream that fails before the first item is asked for', async () => {
    const stream = fs.createReadStream(folder.path('missing'));
    const items = iterload(stream);
    await new Promise((resolve) => stream.on('close', resolve));
    await expect(items.next()).rejects.toMatchObject({ code: 'ENOENT' });
  });
});
