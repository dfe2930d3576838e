// Every option works through every entry point.
const { PassThrough } = require('node:stream');
const { text: readText } = require('node:stream/consumers');
const ujson = require('../..');
const { collect, cutEvery, useFolder } = require('./helpers');

const folder = useFolder();

const writers = {
  dump(value, options) {
    ujson.dump(value, folder.path('a'), options);
    return folder.read('a');
  },
  async dumpAsync(value, options) {
    const stream = new PassThrough();
    return (await Promise.all([readText(stream), ujson.dumpAsync(value, stream, options)]))[0];
  },
  iterencode: (value, options) => `${Buffer.concat([...ujson.iterencode(value, options)])}`,
};

describe.each(Object.entries(writers))('%s', (_, write) => {
  test.each([
    [{ dialect: 'python' }, { a: ['/', 1e-7] }, '{"a": ["/", 1e-07]}'],
    [{ dialect: 'canonical' }, { b: 1e21, a: 'é' }, '{"a":"é","b":1e+21}'],
    [{ ensure_ascii: false, escape_forward_slashes: false }, 'é/\ud800', '"é/\\ud800"'],
    [{ encode_html_chars: true }, '<', '"\\u003c"'],
    [{ sort_keys: true, indent: '\t' }, { b: 1, a: 2 }, '{\n\t"a": 2,\n\t"b": 1\n}'],
    [{ separators: [';', '='] }, { a: 1, b: 2 }, '{"a"=1;"b"=2}'],
    [{ zero_pad_exponent: true, double_precision: 2 }, 1.26e-7, '1.3e-07'],
    [{ reject_bytes: false }, Buffer.from('a'), '"a"'],
    [{ default: String }, [/x/], '["\\/x\\/"]'],
    [{ lines: true }, new Set([[1], 'a']), '[1]\n"a"\n'],
  ])('%p', async (options, value, text) => {
    expect(await write(value, options)).toBe(text);
  });

  test.each([
    [{ allow_nan: false }, [NaN], 'ERR_UJSON_NAN'],
    [{ max_depth: 1 }, [[1]], 'ERR_UJSON_DEPTH'],
    [{}, undefined, 'ERR_UJSON_UNSUPPORTED'],
  ])('%p refuses %p', async (options, value, code) => {
    await expect((async () => write(value, options))()).rejects.toMatchObject({ code });
  });
});

const firstOf = async (items) => (await collect(items))[0];
const readers = {
  load: async (text, options) => ujson.load(folder.write('a', text), options),
  loadAsync: (text, options) => ujson.loadAsync(cutEvery(text, 3), options),
  'iterload at': (text, options) =>
    firstOf(ujson.iterload(Buffer.from(`{"a":[${text}]}`), { ...options, at: '/a' })),
  'iterload lines': (text, options) => firstOf(ujson.iterload([text], { ...options, lines: true })),
};

describe.each(Object.entries(readers))('%s', (_, read) => {
  test.each([
    [{ big_ints: 'string' }, '[9007199254740993]', ['9007199254740993']],
    [{ strict: false }, '[007,1.]', [7, 1]],
    [{ parse_float: String, parse_int: BigInt }, '[1.10,2]', ['1.10', 2n]],
    [{ object_hook: Object.keys }, '{"a":{}}', ['a']],
    [{ object_pairs_hook: (pairs) => pairs.flat() }, '{"b":1,"5":2}', ['b', 1, '5', 2]],
    [{ proto_keys: 'remove' }, '{"__proto__":1,"a":2}', { a: 2 }],
  ])('%p', async (options, text, value) => {
    expect(await read(text, options)).toEqual(value);
  });

  test.each([
    [{ allow_nan: false }, '[NaN]', /SYNTAX|NAN/],
    [{ duplicate_keys: 'error' }, '{"a":1,"a":2}', /DUPLICATE_KEY/],
    [{ proto_keys: 'error' }, '{"__proto__":1}', /PROTO_KEY/],
    [{ max_depth: 3 }, '[[[[1]]]]', /DEPTH/],
    [{ max_int_digits: 20 }, '1'.repeat(21), /INT_DIGITS/],
    [{ max_bytes: 8 }, '"1234567"', /MAX_BYTES/],
  ])('%p refuses %s', async (options, text, code) => {
    await expect(read(text, options)).rejects.toMatchObject({ code: expect.stringMatching(code) });
  });
});
