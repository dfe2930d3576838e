const { iterfind, iterload, loadAsync, loads } = require('../..');
const { collect } = require('../io/helpers.js');
const { thrownBy } = require('../support/matchers.js');
const { chunksOf } = require('../support/reading.js');
const { ROUTES, WINDOW } = require('../support/routes.js');

async function badLinesOf(read, options) {
  const lines = [];
  await read({ ...options, lines: true, on_error: (error) => lines.push(error.line) });
  return lines;
}

describe.each(ROUTES)('from %s', (_, encode) => {
  test('a bad line comes with its whole text, however it is cut', async () => {
    const bad = ['INFO\t{"é":"🚀"}', '  {"a":1} x', '["cut', '{"a":'];
    const input = encode(`${bad[0]}\n1\n${bad[1]}\r\n\n${bad[2]}\n2\n${bad[3]}`);
    expect(await badLinesOf((options) => loads(input, options))).toEqual(bad);
    for (const size of [1, 3, 10]) {
      const chunks = chunksOf(input, size);
      expect(await badLinesOf((options) => collect(iterload(chunks, options)))).toEqual(bad);
      expect(await badLinesOf((options) => collect(iterfind(chunks, '$.a', options)))).toEqual(bad);
    }
  });

  test('for a comment without an end, it is the line on which that began', async () => {
    const input = encode('/* a\nb */ 1\n2 /* é\r\n3\n4');
    for (const size of [1, 100]) {
      const read = (options) => collect(iterload(chunksOf(input, size), options));
      expect(await badLinesOf(read, { allow_comments: true })).toEqual(['2 /* é']);
    }
  });

  test('a long one is cut to 64 KB, at a whole character', async () => {
    const lines = [`xxxx${'€'.repeat(2 * WINDOW)}`, `"${'€'.repeat(2 * WINDOW)}\\x"`];
    const input = encode(lines.join('\n'));
    const found = await badLinesOf((options) => loadAsync(chunksOf(input, 5000), options));
    expect(found).toEqual([lines[0].slice(0, 4 + 65_532 / 3), lines[1].slice(0, 1 + 65_535 / 3)]);
  });
});

test('bytes that are not UTF-8 are shown as U+FFFD', async () => {
  const input = Buffer.from('"caf\xe9"\n1', 'latin1');
  expect(await badLinesOf((options) => loads(input, options))).toEqual(['"caf\ufffd"']);
});

test('an error that is thrown has no line', () => {
  expect(thrownBy(() => loads('x', { lines: true }))).not.toHaveProperty('line');
});
