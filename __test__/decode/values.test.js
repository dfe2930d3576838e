const vm = require('node:vm');
const { loads } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { anyText, documents, finiteNumber, randomDoubles, sample } = require('../support/random.js');
const {
  BYTE_ROUTES,
  COMMON_ROUTES,
  ROUTES,
  STRING_ROUTES,
  times,
} = require('../support/routes.js');

describe.each(COMMON_ROUTES)('from %s', (_, input) => {
  const readsAsBuiltIn = (text) =>
    expect(loads(input(text), { big_ints: 'number' })).toBeSameData(JSON.parse(text));

  test.each([
    ['[0.12345678901234568,9007199254740993]', [0.12345678901234568, 9007199254740993n]],
    ['[9007199254740991,9007199254740992]', [9007199254740991, 9007199254740992n]],
    ['[-9007199254740991,-9007199254740992]', [-9007199254740991, -9007199254740992n]],
    ['-44444444444444444444', -44444444444444444444n],
    ['[9223372036854775808,18446744073709551616]', [2n ** 63n, 2n ** 64n]],
    ['[9007199254740993.0,9007199254740993e0]', [2 ** 53, 2 ** 53]],
    ['[-0,-0.0,-0e0,0]', [-0, -0, -0, 0]],
    ['[1e400,-1e400,1e-400,-1e-400]', [Infinity, -Infinity, 0, -0]],
    ['[NaN,Infinity,-Infinity,"NaN"]', [NaN, Infinity, -Infinity, 'NaN']],
    ['{"a":1,"b":2,"a":3}', { a: 3, b: 2 }],
    ['{"\\ud800":1,"\\ud801":2}', { '\ud800': 1, '\ud801': 2 }],
    ['["\\udc00\\ud800","\\ud83d\\ude80","\\ud83d\\n"]', ['\udc00\ud800', '🚀', '\ud83d\n']],
    [' \t\r\n["\\u0000\\/\\u00E9\x7f"] \t\r\n', ['\0/é\x7f']],
    ['\ufeff["\ufeff"]', ['\ufeff']],
  ])('%j', (text, value) => {
    expect(loads(input(text))).toBeSameData(value);
  });

  test('floats that are hard to round', () => {
    const half = '1.00000000000000011102230246251565404236316680908203125';
    const hard = [
      '7777777777777777777e3,500000000000000000000.5,2.2250738585072011e-308,8.41e21',
      '2.4703282292062327e-324,2.4703282292062328e-324,1.7976931348623158e308,1.7976931348623159e308',
      '1e22,1e23,9007199254740993e22,1e-22,1e-23,18446744073709551616.5,0.18446744073709551616',
      '1e4294967297,1e-4294967297,0e99999999999999999999,1e-99999999999999999999,1e00000000000000000001',
      `${half},${half}${'0'.repeat(5000)}1,0.${'0'.repeat(70_000)}1e70001,1${'0'.repeat(70_000)}e-70000`,
    ];
    readsAsBuiltIn(`[${hard}]`);
  });

  test('floats of every length', () => {
    const literals = randomDoubles(10_000).flatMap((x, index) => [
      x.toExponential(index % 25),
      (x % 1000).toFixed(index % 25),
    ]);
    readsAsBuiltIn(`[${literals}]`);
  });

  test('arrays of doubles that end in something else', () => {
    for (const last of ['1', '-0', '"s"', 'null', '[0.5]', '{}', '1e400']) {
      readsAsBuiltIn(`[${times(20, (length) => `[${'0.5,'.repeat(length)}${last}]`)}]`);
    }
  });

  test('every character, raw and escaped', () => {
    const units = times(0x10000, String.fromCharCode);
    const escapes = units.map((_, code) => `\\u${code.toString(16).padStart(4, '0')}`).join('');
    readsAsBuiltIn(`"${escapes}"`);
    readsAsBuiltIn(`"${escapes.toUpperCase().replaceAll('U', 'u')}"`);
    readsAsBuiltIn(JSON.stringify(units.slice(0, 0x100)));
    readsAsBuiltIn(JSON.stringify(units.join('')));
  });

  // The low bytes of U+0122, U+5C5C and U+0100 are a quote, a backslash and a NUL.
  test.each([
    '',
    '\\"',
    '\\\\',
    '\\u00e9',
    '\\u20ac',
    '\\ud800',
    'é',
    '\u0122',
    '\u5c5c',
    '\u0100',
    '🚀',
  ])('%j at every offset of a vector', (special) => {
    const strings = times(70, (offset) =>
      [0, 1, 33].map((rest) => `"${'a'.repeat(offset)}${special}${'z'.repeat(rest)}"`),
    ).flat();
    readsAsBuiltIn(`[${strings}]`);
    readsAsBuiltIn(`[${strings.map((key) => `{${key}:0}`)}]`);
    strings.forEach(readsAsBuiltIn);
  });
});

test.each(STRING_ROUTES)('a raw lone surrogate in %s survives', (_, input) => {
  for (const text of ['\ud800', '\udfff\ud800', `${'a'.repeat(40)}\ud83d`]) {
    expect(loads(input(`{"${text}":"${text}"}`))).toBeSameData({ [text]: text });
  }
  expect(loads(input('["\\ud83d\ude80","\ud83d\\ude80"]'))).toEqual(['🚀', '🚀']);
});

describe('random documents read as the built-in reads them', () => {
  const texts = sample(documents(anyText, finiteNumber), 400).map((value, index) =>
    JSON.stringify(value, null, ['', '\t', ' \r', 9][index % 4]),
  );

  test.each(ROUTES)('from %s', (_, input) => {
    for (const text of [...texts, `[${texts},${texts}]`]) {
      expect(loads(input(text), { big_ints: 'number' })).toBeSameData(JSON.parse(text));
    }
  });
});

describe('input', () => {
  test.each(BYTE_ROUTES)('in %s is detected, with or without a byte-order mark', (_, input) => {
    for (const text of ['1', '12', '""', '"漢"', '"\u0100"', ' [ "é🚀" ]', '\n{}']) {
      expect(loads(input(text))).toEqual(JSON.parse(text));
      expect(loads(input(`\ufeff${text}`))).toEqual(JSON.parse(text));
      const unaligned = Buffer.concat([Buffer.of(0), input(text)]).subarray(1);
      expect(loads(unaligned)).toEqual(JSON.parse(text));
    }
  });

  test('may be any view, and nothing outside it is read', () => {
    const { buffer } = Uint8Array.from(Buffer.from('12345678'));
    expect(loads(buffer)).toBe(12345678);
    expect(loads(new Uint8Array(buffer, 0, 2))).toBe(12);
    expect(loads(Buffer.from(buffer, 3, 2))).toBe(45);
    expect(loads(new DataView(buffer, 1, 3))).toBe(234);
    expect(loads(new Uint16Array(buffer, 2, 2))).toBe(3456);
    expect(loads(new Float32Array(buffer, 4))).toBe(5678);
  });

  test('that is cut short by its view is not completed by the bytes beyond', () => {
    const bytes = Buffer.from('{"a key that is known":["a string of some length",true,1.5]}');
    loads(bytes);
    for (let length = 0; length < bytes.length; length++) {
      expect(thrownBy(() => loads(bytes.subarray(0, length))).code).toBe('ERR_UJSON_TRUNCATED');
    }
  });

  test('may be shared memory, or come from another realm', () => {
    const shared = new Uint8Array(new SharedArrayBuffer(2)).fill(0x37);
    const foreign = vm.runInNewContext('Uint8Array.of(0x37, 0x37)');
    expect([shared, shared.buffer, foreign, foreign.buffer].map((x) => loads(x))).toEqual([
      77, 77, 77, 77,
    ]);
  });

  test('is left as it was, and the result does not depend on it', () => {
    const text = '["an escape \\n in a long string","short"]';
    const bytes = Buffer.from(text);
    const value = loads(bytes);
    expect(bytes.toString()).toBe(text);
    bytes.fill(0);
    loads('["something else entirely, and long","other"]');
    expect(value).toEqual(JSON.parse(text));
  });

  test.each([[undefined], [null], [1], [[0x31]], [{ length: 1 }]])('may not be %p', (input) => {
    expect(() => loads(input)).toThrow(TypeError);
  });
});

test('__proto__ is an own property like any other', () => {
  const text = '[{"__proto__":{"polluted":1}},{"a":1,"__proto__":null,"\\u005f_proto__":2}]';
  expect(loads(text)).toBeSameData(JSON.parse(text));
  expect({}.polluted).toBeUndefined();
});

test('no container is shared between results', () => {
  const containers = [...loads('[[],[],{},{}]'), ...loads('[[],[],{},{}]')];
  expect(new Set(containers).size).toBe(8);
});

test('a string is read alike, however V8 stores it', () => {
  const flat = (text) => Buffer.from(text).toString();
  const padding = flat('long enough to be a slice or a rope');
  for (const word of ['plain', 'Zürich', 'é\\u20acÿ and on é', '€']) {
    const text = flat(`["${padding}","${word}"]`);
    const forms = {
      whole: text,
      slice: flat(`ab${text}c`).slice(2, -1),
      'slice of a wide string': flat(`€${text}`).slice(1),
      rope: flat(`["${padding}",`) + flat(`"${word}"]`),
    };
    for (const [name, form] of Object.entries(forms))
      expect([name, loads(form)]).toEqual([name, JSON.parse(text)]);
  }
});
