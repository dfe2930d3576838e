const { iterfind } = require('../..');
const { runIsolated } = require('../support/isolated.js');
const { chunksOf } = require('../support/reading.js');

async function pathsOf(text, size, options) {
  const paths = [];
  for await (const { path } of iterfind(chunksOf(text, size), '$.*', options)) paths.push(...path);
  return paths;
}

describe.each([1, 7, 1000])("proto_keys: 'remove' in chunks of %i", (size) => {
  test.each([
    [{ object_pairs_hook: (pairs) => new Map(pairs) }],
    [{ object_hook: () => 'replaced' }],
    [{ object_hook: (object) => ({ ...object, prototype: 1 }) }],
    [{ object_hook: () => 'replaced', pick: ['$.x'] }],
  ])('goes by the document, whatever a hook makes of it: %#', async (hook) => {
    const options = { ...hook, proto_keys: 'remove' };
    const bad = '{"constructor":{"x":1,"prototype":{}},"a":{"prototype":1}}';
    expect(await pathsOf(bad, size, options)).toEqual(['a']);
    expect(await pathsOf('{"constructor":{"x":1}}', size, options)).toEqual(['constructor']);
  });
});

test('the matches that wait for the end of a line take little memory', () => {
  async function countMatches(ujson) {
    function* line() {
      yield '[';
      for (let i = 0; i < 9000; i++) yield `[${'{},'.repeat(999)}{}],`;
      yield '0]\n';
    }
    let count = 0;
    const matches = ujson.iterfind(line(), '$[*]', { lines: true, max_bytes: 4000 });
    while (!(await matches.next()).done) count++;
    return count;
  }
  expect(runIsolated(countMatches, { flags: ['--max-old-space-size=96'] })).toBe(9001);
});

test('text that is passed over does not make the matches of a bad line come out', async () => {
  const text = `{"a":1,"b":2,"bulk":"${'x'.repeat(9_000_000)}"} oops\n`;
  const on_error = jest.fn();
  const matches = iterfind([text], ['$.a', '$.b'], { lines: true, on_error });
  expect(await matches.next()).toEqual({ done: true, value: undefined });
  expect(on_error).toHaveBeenCalledTimes(1);
});
