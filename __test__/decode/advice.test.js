// An error's advice names the real cause, and following it gives no silently wrong value.
const { iterfind, iterload, load, loadAsync, loads, parse } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { tryLoads } = require('../support/reading.js');
const { ROUTES } = require('../support/routes.js');

test.each([
  ['{"a":1}\n```', /code fence/, /quotes/],
  ['```json\n{"a":1}', /code fence/, /quotes/],
  ['{"a":1}\'', /extra data/, /quotes/],
  ['{"a":1\n```', /code fence/, /quotes/],
  ['data: {"a":1}', /server-sent events/, /quotes/],
  ['event: ping\ndata: 1', /server-sent events/, /quotes/],
  ['Answer: {"a":1}', /text stands before/, /events/],
  ['<think>Hm.</think>{"a":1}', /reasoning.*<\/think>/, /HTML/],
  ['<answer>{"a":1}', /tag <answer>/, /HTML/],
  ['<html>', /HTML/, /model/],
  ['<?xml version="1.0"?>', /XML/, /model/],
])('%j is told %p, not %p', (text, cause, wrongCause) => {
  const { msg } = tryLoads(text);
  expect(msg).toMatch(cause);
  expect(msg).not.toMatch(wrongCause);
});

test.each(ROUTES.slice(3))('parse says what %s is, and loads does read it', (_, encode) => {
  for (const text of ['{"a":1}', '\ufeff{"a":1}', '"a"', '1']) {
    const { message } = thrownBy(() => parse(encode(text)));
    expect(message).toMatch(/UTF-16 or UTF-32.*loads/);
    expect(message).not.toMatch('Windows-1252');
    expect(loads(encode(text))).toEqual(JSON.parse(text.replace('\ufeff', '')));
  }
});

describe('multiple_values', () => {
  test.each([
    ['2024-12-24 {"a":1}', { lines: true }],
    ['1735000000 {"a":1}', { lines: true }],
    ['truefalse', { lines: true }],
    ['2024-12-24', {}],
    ['1 500', {}],
    ['"say ""hello"""', {}],
  ])('is not offered for %j, which it would cut into pieces', (text, options) => {
    expect(tryLoads(text, options).msg).not.toMatch('multiple_values');
  });

  test('is offered in place of lines, which it excludes', () => {
    expect(tryLoads('[\n1]', { lines: true }).msg).toMatch(
      'multiple_values: true in place of lines',
    );
  });

  test('never leads, without a warning, to one value made of a cut line and the next', () => {
    const log = '{"id":1}\n{"id":2,"user":\n{"id":3}\n';
    expect(tryLoads(log, { lines: true, allow_partial: true }).msg).not.toMatch('multiple_values');
    expect(tryLoads(log, { multiple_values: true }).msg).toMatch('taken in later documents');
  });

  test('is not offered with at, which it excludes', async () => {
    const items = iterload(['{"a":[]}\n{"a":[]}'], { at: '/a' });
    await expect(items.next()).rejects.toMatchObject({ msg: 'Extra data after the document' });
  });
});

test('advice that loses something says what', () => {
  expect(tryLoads('[1, 25').msg).toMatch(/last digits of a number.*allow_partial/);
  expect(tryLoads('{"zip":01234}').msg).toMatch(/if they matter, put it in quotes/);
});

test('allow_partial is not offered where an open comment has swallowed whole lines', () => {
  const { msg } = tryLoads('1\n/* a\n2\n3', { lines: true, allow_comments: true });
  expect(msg).toMatch(/^A comment has no end/);
  expect(msg).not.toMatch('allow_partial');
});

test('advice that would only give the next error is not given', () => {
  for (const text of ['"abc', 'tru']) expect(tryLoads(text).msg).not.toMatch('allow_partial');
  expect(tryLoads('[nan]', { allow_nan: false }).msg).not.toMatch('write NaN');
});

describe('JSON text in place of a path', () => {
  const readers = [
    ['load', async (text) => load(text)],
    ['loadAsync', loadAsync],
    ['iterload', (text) => iterload(text).next()],
    ['iterfind', (text) => iterfind(text, '$').next()],
  ];

  test.each(readers)('is named by %s, with the code of the system', async (_, read) => {
    for (const text of ['{"a":1}', ' [1]', '12', JSON.stringify(['x'.repeat(100_000)])]) {
      const error = await read(text).catch((thrown) => thrown);
      expect(error.code).toMatch(/^E[A-Z]+$/);
      expect(error.message).toMatch(/taken for a path.*JSON text.*loads/);
      expect(error.message.length).toBeLessThan(400);
    }
    const error = await read('missing.json').catch((thrown) => thrown);
    expect(error.code).toBe('ENOENT');
    expect(error.message).not.toMatch('JSON text');
  });
});

test('a path of absurd length is refused with the limit', () => {
  const name = 'n'.repeat(10_000_000);
  for (const path of [`$.${name}`, `$['${name}']`]) {
    expect(() => loads('1', { pick: [path] })).toThrow(/at most 1000000 characters/);
  }
  expect(() => iterload([], { at: `/${name}` })).toThrow(RangeError);
  const longest = name.slice(0, 999_990);
  for (const path of [`$.${longest}`, `$['${longest}']`]) {
    expect(Object.values(loads(`{"${longest}":1,"b":2}`, { pick: [path] }))).toEqual([1]);
  }
});
