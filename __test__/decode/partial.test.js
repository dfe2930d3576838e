const { iterfind, iterload, loadAsync, loads } = require('../../index.js');
const { collect } = require('../io/helpers.js');
require('../support/matchers.js');
const { describeWithJiter } = require('../support/needs.js');
const { askPython } = require('../support/python.js');
const { documents, finiteNumber, sample, wellFormedText } = require('../support/random.js');
const { chunksOf, tryLoads } = require('../support/reading.js');
const { BYTE_ROUTES, WINDOW, times } = require('../support/routes.js');

const MODES = [true, 'trailing-strings'];
const TRUNCATED = { code: 'ERR_UJSON_TRUNCATED' };

describeWithJiter("beside PyPI's jiter", () => {
  const escapeAll = (text) =>
    text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const texts = sample(documents(wellFormedText, finiteNumber), 150)
    .map((value, index) => JSON.stringify(value, null, index % 2))
    .map((text, index) => (index % 3 === 0 ? escapeAll(text) : text))
    .filter((text) => text.length < 400)
    .concat('"top é"', '-12.5e+3', 'false', '{"a":1,"a":"again"}');

  test.each(MODES)('every prefix is read alike under %j', (mode) => {
    const source = `
import jiter
def answer(text, mode):
    data = text.encode()
    def read(end):
        try: return json.dumps(jiter.from_json(data[:end], partial_mode=mode)).replace('Infinity', '1e999')
        except ValueError: return None
    return [read(end) for end in range(len(data) + 1)]`;
    const answers = askPython(
      source,
      texts.map((text) => [text, mode]),
    );
    // Python's integers have no negative zero.
    const options = { allow_partial: mode, parse_int: (digits) => Number(digits) + 0 };
    texts.forEach((text, index) => {
      const bytes = Buffer.from(text);
      answers[index].forEach((answer, end) => {
        const { value, code } = tryLoads(bytes.subarray(0, end), options);
        const expected = answer === null ? TRUNCATED.code : JSON.parse(answer);
        expect(code ?? value).toBeSameData(expected, `${bytes.subarray(0, end)}`);
      });
    });
    expect(answers.flat().length).toBeGreaterThan(5000);
  });
});

describe.each(MODES)('allow_partial: %j', (allow_partial) => {
  test.each([
    '[1 2',
    '[tx',
    '{"a" 1',
    '["\\x',
    '["\\u0g',
    '[01',
    '[1.e',
    '[,',
    '[1,]',
    '[] x',
    '[] [',
    '1 2',
  ])('%s has no continuation, and is the error that it always is', (text) => {
    expect(tryLoads(text, { allow_partial })).toEqual(tryLoads(text));
    expect(tryLoads(text).code).toBe('ERR_UJSON_SYNTAX');
  });

  test.each(['5b31c3', '5b225cc3', '5b22ff'])('the bytes %s stay malformed', (hex) => {
    expect(tryLoads(Buffer.from(hex, 'hex'), { allow_partial }).code).toBe('ERR_UJSON_ENCODING');
  });

  test.each(BYTE_ROUTES)('%s may be cut at any byte, and come in any chunks', async (_, encode) => {
    for (const mark of ['', '\ufeff']) {
      const characters = [...`${mark}[1,{"é🚀":"€🚀x"},-Infinity]`];
      const bytes = encode(characters.join(''));
      // Part of a wide bracket is a whole one in a narrower encoding.
      for (let end = mark ? 0 : encode('[').length; end <= bytes.length; end++) {
        const prefixes = times(characters.length + 1, (n) => characters.slice(0, n).join(''));
        const whole = prefixes.findLast((prefix) => encode(prefix).length <= end);
        const { code, value } = tryLoads(whole, { allow_partial });
        const input = bytes.subarray(0, end);
        expect([end, tryLoads(input, { allow_partial })]).toMatchObject([
          end,
          code ? { code } : { value },
        ]);
        if (!code) expect(await loadAsync(chunksOf(input, 1), { allow_partial })).toEqual(value);
      }
    }
  });

  test('closes more containers than a window has room for', () => {
    const depth = 5 * WINDOW;
    let value = loads('['.repeat(depth), { allow_partial, max_depth: Infinity });
    let found = 1;
    for (; value.length > 0; value = value[0]) found++;
    expect(found).toBe(depth);
  });

  test('drops a key whose value would be in the next window', () => {
    expect(loads(`{"a":1,"b":${' '.repeat(WINDOW)}tr`, { allow_partial })).toEqual({ a: 1 });
  });

  test('gives the last item, match or document as far as it is whole', async () => {
    const options = { allow_partial };
    expect(await collect(iterload(['[1,{"a":[2,'], options))).toEqual([1, { a: [2] }]);
    expect(await collect(iterfind(['{"a":[1],"b":'], '$.*', options))).toEqual([
      { path: ['a'], value: [1] },
    ]);
    for (const sequence of [{ lines: true }, { multiple_values: true }]) {
      expect(loads('1\n[2,', { ...options, ...sequence })).toEqual([1, [2]]);
      expect(loads('1\ntr', { ...options, ...sequence })).toEqual([1]);
      expect(tryLoads('tr', { ...options, ...sequence })).toMatchObject(TRUNCATED);
    }
    expect(tryLoads('[1,\n2', { ...options, lines: true }).code).toBe('ERR_UJSON_SYNTAX');
  });
});

test('a number that strict: false allows may be cut too', () => {
  const options = { allow_partial: true, strict: false };
  expect(loads('[1,-.', options)).toEqual([1]);
  expect(loads('[1,2.', options)).toEqual([1, 2]);
});

test('an unfinished string loses no more than half a character', () => {
  const options = { allow_partial: 'trailing-strings' };
  const text = 'é\n🚀'.repeat(WINDOW);
  expect(loads(`${JSON.stringify(text).slice(0, -1)}\ud83d`, options)).toBeSameText(text);
});

test('allow_partial takes only its three values', () => {
  expect(() => loads('1', { allow_partial: 'on' })).toThrow(RangeError);
  expect(() => loads('1', { allow_partial: 1 })).toThrow(TypeError);
  expect(tryLoads('[1', { allow_partial: false })).toMatchObject(TRUNCATED);
});
