// iterfind as an iterator, and sequences through every function that reads a source.
const { PassThrough } = require('node:stream');
const { iterfind, iterload, load, loadAsync } = require('../..');
const { collect, collectUntilError, cutEvery, useFolder } = require('./helpers');

const folder = useFolder();

describe('iterfind', () => {
  const text = '{"users":{"u1":{"a":1},"u2":[2]},"skipped":[0],"meta":9007199254740993}';

  test.each([1, 1000])("yields matches in the document's order (chunks of %i)", async (size) => {
    expect(await collect(iterfind(cutEvery(text, size), ['$.meta', '$.users.*']))).toEqual([
      { path: ['users', 'u1'], value: { a: 1 } },
      { path: ['users', 'u2'], value: [2] },
      { path: ['meta'], value: 9007199254740993n },
    ]);
  });

  test('finds nothing without an error', async () => {
    expect(await collect(iterfind(new Response(text), '$.missing'))).toEqual([]);
  });

  test('refuses bad paths and options at once, and leaves the source alone', () => {
    const stream = new PassThrough();
    expect(() => iterfind(stream, '$..a')).toThrow(RangeError);
    expect(() => iterfind(stream)).toThrow(TypeError);
    expect(() => iterfind(stream, '$', { at: '' })).toThrow(/\bat\b/);
    expect(stream.listenerCount('error')).toBe(0);
  });

  test('yields a match as soon as it has arrived, and closes a source that it leaves', async () => {
    const stream = new PassThrough();
    stream.write('{"a":[1],');
    for await (const match of iterfind(stream, '$.a')) if (match) break;
    expect(stream.destroyed).toBe(true);
  });

  test('yields the matches before a fault', async () => {
    const { items, error } = await collectUntilError(iterfind(['[1,2,oops]'], '$[*]'));
    expect([items.map(({ value }) => value), error.pos]).toEqual([[1, 2], 5]);
  });
});

describe.each([
  ['load', async (text, options) => load(folder.write('a', text), options)],
  ['loadAsync', (text, options) => loadAsync(cutEvery(text, 3), options)],
  ['iterload', (text, options) => collect(iterload([text], options))],
  [
    'iterfind',
    async (text, options) => (await collect(iterfind([text], '$', options))).map((m) => m.value),
  ],
])('%s', (_, read) => {
  test.each([
    [{ lines: true }, '1\r\n\n[2]', [1, [2]]],
    [{ lines: true }, '', []],
    [{ multiple_values: true }, '{}[\n1]\u001e2 3', [{}, [1], 2, 3]],
    [{ lines: true, pick: ['$.a'] }, '{"a":1,"b":2}\n{"b":3}', [{ a: 1 }, {}]],
    [{ lines: true, allow_partial: true }, '[1]\n[2, "cu', [[1], [2]]],
    [
      { multiple_values: true, allow_comments: true, allow_trailing_commas: true },
      '[1,] /* two */ 2 // end',
      [[1], 2],
    ],
  ])('%j', async (options, text, documents) => {
    expect(await read(text, options)).toEqual(documents);
  });

  test('on_error hears of each bad line, and what it throws ends the reading', async () => {
    const lines = [];
    const on_error = ({ lineno }) => lines.push(lineno);
    expect(await read('oops\n2\n[\n4\n{', { lines: true, on_error })).toEqual([2, 4]);
    expect(lines).toEqual([1, 3, 5]);
    const rethrow = (error) => {
      throw error;
    };
    await expect(read('1\noops\n3', { lines: true, on_error: rethrow })).rejects.toMatchObject({
      lineno: 2,
    });
  });
});

test('on_error is called between the items around the bad line', async () => {
  const seen = [];
  const on_error = ({ lineno }) => seen.push(`line ${lineno}`);
  for await (const item of iterload(['1\nx\n3\nx\nx\n6\nx'], { lines: true, on_error })) {
    seen.push(item);
  }
  expect(seen).toEqual([1, 'line 2', 3, 'line 4', 'line 5', 6, 'line 7']);
});

test('an on_error that throws closes the source', async () => {
  const stream = new PassThrough();
  stream.write('1\noops\n3\n');
  const on_error = () => {
    throw 'enough';
  };
  const outcome = await collectUntilError(iterload(stream, { lines: true, on_error }));
  expect([outcome, stream.destroyed]).toEqual([{ items: [1], error: 'enough' }, true]);
});
