const { dumpb, dumps, loads } = require('../index.js');
const { thrownBy } = require('./support/matchers.js');

const ENCODE_FLAGS = [
  'ensure_ascii',
  'escape_forward_slashes',
  'encode_html_chars',
  'sort_keys',
  'zero_pad_exponent',
  'zero_pad_negative_9_to_5_exponent',
  'allow_nan',
  'reject_bytes',
  'lines',
];
const DECODE_HOOKS = ['parse_float', 'parse_int', 'object_hook', 'object_pairs_hook'];

// An option, its ill-typed values, and its values that are out of range.
const BAD_FOR_ENCODING = [
  ...ENCODE_FLAGS.map((name) => [name, [1, 'false'], []]),
  ['dialect', [1, {}], ['json', 'toString']],
  ['indent', [{}, [' '], 2n], [1001, 1e9, 2 ** 32 + 1, Infinity, ' '.repeat(1001), '\ud800']],
  [
    'separators',
    [1, [','], [',', ':', ' '], [',', 1]],
    [
      ['\ud800', ':'],
      [',', '\udc00'],
    ],
  ],
  ['double_precision', ['3', true], [0, 18, 2.5, -1, NaN]],
  ['default', ['toString', {}], []],
  ['max_depth', ['1', true], [-1, 1.5, NaN]],
];
const BAD_FOR_DECODING = [
  ...['allow_nan', 'strict'].map((name) => [name, [0, 'false'], []]),
  ...DECODE_HOOKS.map((name) => [name, [true, 'Number'], []]),
  ...['big_ints', 'duplicate_keys', 'proto_keys'].map((name) => [
    name,
    [true],
    ['first', 'toString'],
  ]),
  ...['max_depth', 'max_int_digits', 'max_bytes'].map((name) => [name, ['1', 1n], [-1, 1.5, NaN]]),
];

describe.each([
  ['dumps', (options) => dumps([1], options), BAD_FOR_ENCODING],
  ['dumpb', (options) => dumpb([1], options), BAD_FOR_ENCODING],
  ['loads', (options) => loads('[1]', options), BAD_FOR_DECODING],
])('%s', (_, call, table) => {
  test.each(table)('names %s when it refuses it', (name, illTyped, outOfRange) => {
    const refusal = (value) => {
      const error = thrownBy(() => call({ [name]: value }));
      return [error.name, error.message.includes(name)];
    };
    expect(illTyped.map(refusal)).toEqual(illTyped.map(() => ['TypeError', true]));
    expect(outOfRange.map(refusal)).toEqual(outOfRange.map(() => ['RangeError', true]));
  });

  test('takes undefined for absent', () => {
    const names = [...table.map(([name]) => name), 'unheard_of'];
    expect(call(Object.fromEntries(names.map((name) => [name, undefined])))).toEqual(call());
  });

  test.each(['unheard_of', 'constructor', '__proto__'])('refuses the option %s', (name) => {
    const error = thrownBy(() => call({ [name]: true }));
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toMatch(name);
  });

  test.each([2, 'indent', true, () => {}])('refuses %p for its options', (options) => {
    expect(() => call(options)).toThrow(TypeError);
  });

  test('takes a limit past 32 bits as it is', () => {
    expect(call(Object.freeze({ max_depth: 2 ** 32 }))).toEqual(call());
  });
});

test.each([
  [dumps, 'sortKeys', 'sort_keys'],
  [dumps, 'ensureASCII', 'ensure_ascii'],
  [dumps, 'sort_key', 'sort_keys'],
  [dumps, 'seperators', 'separators'],
  [loads, 'bigInts', 'big_ints'],
  [loads, 'max-depth', 'max_depth'],
])('%p answers %s with %s', (call, given, meant) => {
  const error = thrownBy(() => call('1', { [given]: true }));
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toMatch(given);
  expect(error.message).toMatch(meant);
});

test('an options object that has changed since the last call is read again', () => {
  const encoding = { separators: [',', ':'] };
  expect(dumps(['é', 1], encoding)).toBe('["\\u00e9",1]');
  encoding.separators[0] = ';';
  expect(dumps(['é', 1], encoding)).toBe('["\\u00e9";1]');
  encoding.ensure_ascii = false;
  expect(dumps(['é', 1], encoding)).toBe('["é";1]');

  const decoding = { big_ints: 'string' };
  expect(loads('9007199254740993', decoding)).toBe('9007199254740993');
  delete decoding.big_ints;
  expect(loads('9007199254740993', decoding)).toBe(9007199254740993n);
});

test('options that were right many times are checked again once they change', () => {
  const options = { indent: 1 };
  for (let call = 0; call < 100; call++) expect(dumps([1], options)).toBe('[\n 1\n]');
  expect(() => loads('1', options)).toThrow('indent');
  options.sortKeys = true;
  expect(() => dumps([1], options)).toThrow('sort_keys');
  delete options.sortKeys;
  options.indent = 1001;
  expect(() => dumps([1], options)).toThrow(RangeError);
  expect(dumps([1], { max_depth: 1 })).toBe('[1]');
  expect(dumps([1], Object.create({ indent: 0 }))).toBe('[\n1\n]');
});

test('a hook is the one of this call, whatever options came before', () => {
  for (let call = 0; call < 10; call++) {
    expect(dumps(/x/, { default: () => call })).toBe(`${call}`);
    expect(loads('1', { parse_int: () => call })).toBe(call);
  }
});

describe('options are read in one way, whatever came before', () => {
  test.each([
    [
      loads,
      '[NaN, 007]',
      {
        get allow_nan() {
          loads('0', { strict: false });
          return false;
        },
      },
    ],
    [
      dumps,
      [NaN],
      {
        get allow_nan() {
          dumps(0, { sort_keys: false });
          return false;
        },
      },
    ],
  ])('%p does not take the settings of a call that a getter makes', (call, input, options) => {
    for (let round = 0; round < 3; round++) expect(() => call(input, options)).toThrow('NaN');
  });

  test.each([loads, dumps])('%p runs the same traps each time', (call) => {
    const trapsFor = (options) => {
      const log = [];
      const record =
        (_, trap) =>
        (target, key, ...rest) => {
          log.push(`${trap} ${String(key)}`);
          return Reflect[trap](target, key, ...rest);
        };
      call('1', new Proxy(options, new Proxy({}, { get: record })));
      return log;
    };
    const logs = [7, 7, 8].map((max_depth) => trapsFor({ allow_nan: true, max_depth }));
    expect(logs[1]).toEqual(logs[0]);
    expect(logs[2]).toEqual(logs[0]);
    expect(logs[0].filter((line) => line.startsWith('get '))).toHaveLength(2);
  });
});
