const { dumpb, dumps, loads, raw } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { describeWithPython, describeWithUjson } = require('../support/needs.js');
const { askPython, pythonDumps } = require('../support/python.js');
const random = require('../support/random.js');
const { times } = require('../support/routes.js');

const { anyNumber, anyText, bigInteger, documents, finiteNumber, optionsFrom, sample } = random;
const FLAG = [true, false];
const SEPARATORS = [
  [',', ':'],
  [', ', ': '],
  [' ,\t', '→'],
  ['', ''],
];
const LONE_SURROGATE = /\p{Surrogate}/gu;

const escapeUnit = (unit) => `\\u${unit.charCodeAt(0).toString(16)}`;

/** Pairs of a random document and random options. The last document is all the others together. */
function randomCalls(choices) {
  const values = sample(documents(anyText, anyNumber, bigInteger), 1500);
  const options = sample(optionsFrom(choices), 1500);
  return [...values.map((value, index) => [value, options[index]]), [values, {}]];
}

/** `expected` is Python's text, or null where it refused a NaN. */
function expectText(value, options, expected) {
  if (expected === null) {
    expect(thrownBy(() => dumps(value, options)).code).toBe('ERR_UJSON_NAN');
    return;
  }
  // Python leaves lone surrogates raw, and so its text cannot be written as UTF-8.
  const text = expected.replace(LONE_SURROGATE, escapeUnit);
  expect(dumps(value, options)).toBeSameText(text, JSON.stringify(options));
  expect(dumpb(value, options).toString()).toBeSameText(text, JSON.stringify(options));
}

describeWithUjson('the ujson dialect', () => {
  test('gives the bytes of ujson.dumps', () => {
    const calls = randomCalls({
      ensure_ascii: FLAG,
      encode_html_chars: FLAG,
      escape_forward_slashes: FLAG,
      sort_keys: FLAG,
      allow_nan: FLAG,
      indent: [1, 2, 7],
      separators: SEPARATORS,
    });
    pythonDumps('ujson', calls).forEach((text, index) => {
      const [value, options] = calls[index];
      // Unlike ujson, encode_html_chars covers the line and paragraph separators.
      const safe = options.encode_html_chars ? text?.replace(/[\u2028\u2029]/g, escapeUnit) : text;
      expectText(value, options, safe ?? null);
    });
  });

  test('spells floats as ujson does', () => {
    const floats = random.randomDoubles(20_000);
    expect(dumps(floats)).toBeSameText(pythonDumps('ujson', [[floats, {}]])[0]);
  });

  test('strict: false reads the numbers that ujson reads, but for a bare minus', () => {
    const symbols = [...'-01.e+'];
    const literals = times(7 ** 5, (code) =>
      [...code.toString(7)].map((digit) => symbols[digit - 1] ?? '').join(''),
    );
    const texts = [...new Set(literals)].filter((text) => text !== '-');
    const source = `
import ujson
def answer(text):
    try: return ujson.dumps(ujson.loads(text))
    except ValueError: return None`;
    const read = (text) => {
      try {
        return loads(text, { strict: false }) + 0;
      } catch {
        return null;
      }
    };
    askPython(
      source,
      texts.map((text) => [text]),
    ).forEach((expected, index) => {
      expect(read(texts[index])).toBeSameData(expected && Number(expected) + 0, texts[index]);
    });
  });
});

describeWithPython('the python dialect', () => {
  test('gives the bytes of json.dumps', () => {
    const calls = randomCalls({
      ensure_ascii: FLAG,
      sort_keys: FLAG,
      allow_nan: FLAG,
      indent: [null, -1, 0, 1, 4, '', '\t', 'é '],
      separators: SEPARATORS,
    });
    pythonDumps('json', calls).forEach((text, index) => {
      const [value, options] = calls[index];
      expectText(value, { ...options, dialect: 'python' }, text);
    });
  });

  test('spells floats, and sorts numeric keys, as json.dumps does', () => {
    const floats = random.randomDoubles(20_000);
    const keys = [...sample(finiteNumber, 500), ...sample(bigInteger, 50), Infinity];
    const value = [floats, new Map(keys.map((key) => [key, 0]))];
    const [text] = pythonDumps('json', [[value, { sort_keys: true }]]);
    expect(dumps(value, { dialect: 'python', sort_keys: true })).toBeSameText(text);
  });
});

test.each(['ujson', 'python'])('what the %s dialect writes reads back equal', (dialect) => {
  const choices = { ensure_ascii: FLAG, encode_html_chars: FLAG, indent: [null, 0, 2, '\t'] };
  for (const [value, options] of randomCalls(choices)) {
    expect(loads(dumps(value, { ...options, dialect }))).toBeSameData(value);
    expect(loads(dumpb(value, { ...options, dialect }))).toBeSameData(value);
  }
});

test('the python dialect has spaces, bare slashes and escapes', () => {
  expect(dumps({ u: 'a/ñ🚀', n: [1, 2] }, { dialect: 'python' })).toBe(
    '{"u": "a/\\u00f1\\ud83d\\ude80", "n": [1, 2]}',
  );
});

describe('the ecmascript dialect', () => {
  test('gives the bytes of JSON.stringify', () => {
    sample(documents(anyText, anyNumber), 1500).forEach((value, index) => {
      const indent = [null, 1, 10, '\t', '€'][index % 5];
      expectText(value, { dialect: 'ecmascript', indent }, JSON.stringify(value, null, indent));
    });
  });

  test('spells a large Number like an integer, which comes back a BigInt', () => {
    const text = dumps(2 ** 53, { dialect: 'ecmascript' });
    expect([loads(text), loads(text, { big_ints: 'number' })]).toEqual([2n ** 53n, 2 ** 53]);
  });

  test('gives way to an explicit option', () => {
    const options = { dialect: 'ecmascript', ensure_ascii: true, escape_forward_slashes: true };
    expect(dumps('é/', options)).toBe('"\\u00e9\\/"');
  });
});

describe('the canonical dialect', () => {
  const dialect = 'canonical';

  /** RFC 8785, section 3.2: the built-in's primitives, with keys in UTF-16 order. */
  function canonicalize(value) {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    if (Array.isArray(value)) return `[${value.map(canonicalize)}]`;
    const member = (key) => `${JSON.stringify(key)}:${canonicalize(value[key])}`;
    return `{${Object.keys(value).sort().map(member)}}`;
  }

  test('follows RFC 8785 on random documents', () => {
    for (const value of sample(documents(random.wellFormedText, finiteNumber), 1500)) {
      expectText(value, { dialect }, canonicalize(value));
    }
  });

  test('sorts by UTF-16 unit, where the others sort by code point', () => {
    const value = { '\uff5e': 0, '🚀': 0, 9: 0, 10: 0 };
    expect(dumps(value, { dialect })).toBe('{"10":0,"9":0,"🚀":0,"\uff5e":0}');
    expect(dumps(value, { sort_keys: true, ensure_ascii: false })).toBe(
      '{"10":0,"9":0,"\uff5e":0,"🚀":0}',
    );
  });

  test.each([
    ['NaN', NaN, 'NAN'],
    ['an infinity', Float64Array.of(-Infinity), 'NAN'],
    ['a lone surrogate', 'a\ud800', 'ENCODING|UNSUPPORTED'],
    [
      'a lone surrogate late in a long string',
      `${'🚀'.repeat(70_000)}\udc00`,
      'ENCODING|UNSUPPORTED',
    ],
    ['a lone surrogate in a key', { '\udc00': 1 }, 'ENCODING|UNSUPPORTED'],
    ['a lone surrogate in the key of a Map', new Map([['\udc00', 1]]), 'ENCODING|UNSUPPORTED'],
    ['an unsafe BigInt', 2n ** 53n, 'UNSUPPORTED'],
    ['an unsafe BigInt in an array', BigInt64Array.of(-(2n ** 53n)), 'UNSUPPORTED'],
    [
      'a repeated key',
      new Map([
        [1, 0],
        ['1', 0],
      ]),
      'DUPLICATE_KEY',
    ],
    ['raw text', raw('1'), 'UNSUPPORTED'],
    [
      'text from __json__',
      new (class {
        __json__ = () => '1';
      })(),
      'UNSUPPORTED',
    ],
  ])('refuses %s', (_, bad, codes) => {
    // What another dialect has written, and remembered, is refused all the same.
    dumps(bad);
    const error = thrownBy(() => dumps({ a: [bad] }, { dialect }));
    expect(error.name).toBe('JSONEncodeError');
    expect(error.code).toMatch(new RegExp(`^ERR_UJSON_(${codes})$`));
    expect(error.path).toMatch(/^\/a\/0/);
  });

  test('writes a safe BigInt', () => {
    expect(dumps([2n ** 53n - 1n, -5n], { dialect })).toBe('[9007199254740991,-5]');
  });

  test.each([
    ['ensure_ascii', true, false],
    ['escape_forward_slashes', true, false],
    ['encode_html_chars', true, false],
    ['sort_keys', false, true],
    ['indent', 0, null],
    ['separators', [', ', ':'], [',', ':']],
    ['zero_pad_exponent', true, false],
    ['double_precision', 5, null],
    ['allow_nan', true, false],
  ])('refuses %s: %p, but takes %p', (name, changing, harmless) => {
    expect(() => dumps([1], { dialect, [name]: changing })).toThrow(name);
    expect(dumps([1], { dialect, [name]: harmless })).toBe('[1]');
  });
});
