const fc = require('fast-check');
const { dumps, float, loads, raw } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { describeWithPython } = require('../support/needs.js');
const { askPython } = require('../support/python.js');
const { anyText, documents, finiteNumber, sample } = require('../support/random.js');
const { COMMON_ROUTES, HOT, WINDOW, nestedText, times } = require('../support/routes.js');

describe.each(COMMON_ROUTES)('from %s', (_, input) => {
  const read = (text, options) => loads(input(text), options);
  const refusal = (text, options) => thrownBy(() => read(text, options));

  test.each([
    ['bigint', -9007199254740993n],
    ['number', -9007199254740992],
    ['string', '-9007199254740993'],
  ])('big_ints: %p', (big_ints, big) => {
    const text = '[9007199254740991,-9007199254740993,1e20]';
    expect(read(text, { big_ints })).toEqual([9007199254740991, big, 1e20]);
  });

  test.each(['NaN', 'Infinity', '-Infinity'])('allow_nan: false refuses %s', (word) => {
    const error = refusal(`[${word}]`, { allow_nan: false });
    expect(error).toMatchObject({ name: 'JSONDecodeError', pos: 1 });
    expect(error.message).toMatch('allow_nan');
  });

  describe('strict: false', () => {
    test.each([
      ['007', 7, '7'],
      ['-01', -1, '-1'],
      ['-00', -0, '-0'],
      ['01.5', 1.5, '1.5'],
      ['00e1', 0, '0e1'],
      ['1.', 1, '1.0'],
      ['1.e2', 100, '1.0e2'],
      ['-.5', -0.5, '-0.5'],
      [`${'0'.repeat(30)}7`, 7, '7'],
      ['009007199254740993', 9007199254740993n, '9007199254740993'],
    ])('reads %s as %p, and gives hooks %s', (text, value, mended) => {
      expect(read(text, { strict: false })).toBe(value);
      expect(read(`[${text}]`, { strict: false, parse_int: String, parse_float: String })).toEqual([
        mended,
      ]);
      expect(refusal(`[${text}]`).code).toBe('ERR_UJSON_SYNTAX');
    });

    test('reads raw control characters', () => {
      expect(read('{"\t":"a\n\x01\x1f"}', { strict: false })).toEqual({ '\t': 'a\n\x01\x1f' });
      expect(refusal('{"\t":1}').pos).toBe(2);
    });

    test.each(['-', '.5', '-.', '-.e1', '+1', '--1', '1e', '1e+', '0x10', '1_0', '1,', '"\\x41"'])(
      'still refuses [%s]',
      (text) => expect(refusal(`[${text}]`, { strict: false }).code).toBe('ERR_UJSON_SYNTAX'),
    );
  });

  describe('parse_float and parse_int', () => {
    test('get the source text of their kind of number, and nothing else', () => {
      const options = {
        parse_float: (...args) => ['float', args],
        parse_int: (text) => `int ${text}`,
      };
      expect(read('[1,-0,1.50,1E2,90071992547409930,NaN,"1"]', options)).toEqual([
        'int 1',
        'int -0',
        ['float', ['1.50']],
        ['float', ['1E2']],
        'int 90071992547409930',
        NaN,
        '1',
      ]);
      expect(read('[1,1.5]', { parse_int: BigInt })).toEqual([1n, 1.5]);
      expect(read('[1,1.5]', { parse_float: () => undefined })).toBeSameData([1, undefined]);
    });

    test('keep a spelling with raw, and a kind with float', () => {
      expect(dumps(read('[4.0,-0.0,1E2]', { parse_float: raw }))).toBe('[4.0,-0.0,1E2]');
      const parse_float = (text) => float(Number(text));
      expect(dumps(read('[4,4.0,1E2]', { parse_float }))).toBe('[4,4.0,100.0]');
    });
  });

  describe('object hooks', () => {
    test('object_hook replaces each object, the innermost first', () => {
      const seen = [];
      const object_hook = (object) => seen.push(object);
      expect(read('[{"a":{"b":{}},"c":[{"d":0}]}]', { object_hook })).toEqual([4]);
      expect(seen).toEqual([{}, { b: 1 }, { d: 0 }, { a: 2, c: [3] }]);
    });

    test('may give undefined, for the whole document too', () => {
      const object_hook = () => undefined;
      expect(read('[{},1]', { object_hook })).toBeSameData([undefined, 1]);
      expect(read('{"a":{}}', { object_hook })).toBeUndefined();
    });

    test('object_pairs_hook gets every pair in order, and wins over object_hook', () => {
      const options = { object_pairs_hook: (pairs) => pairs.join(' '), object_hook: () => 'lost' };
      expect(read('{"b":1,"5":2,"b":3,"__proto__":{}}', options)).toBe('b,1 5,2 b,3 __proto__,');
      const text = '{"b":1,"5":2,"1":{"z":0,"0":0}}';
      expect(dumps(read(text, { object_pairs_hook: (pairs) => new Map(pairs) }))).toBe(text);
    });

    test('see hot, wide, long and deep objects once each', () => {
      const wide = `{${times(10_000, (index) => `"k${index}":{"a":1}`)}}`;
      const deep = `${'{"a":'.repeat(200)}1${'}'.repeat(200)}`;
      const text = `[${wide},${deep}]`;
      const size = (values) => values.reduce((sum, count) => sum + count, 1);
      const object_hook = (object) => size(Object.values(object));
      const object_pairs_hook = (pairs) => size(pairs.map(([, value]) => value));
      expect(read(text, { object_hook })).toEqual([20_001, 201]);
      expect(read(text, { object_pairs_hook })).toEqual([20_001, 201]);
    });
  });

  describe("duplicate_keys: 'error'", () => {
    const options = { duplicate_keys: 'error' };
    const members = (count) => times(count, (index) => `"k${index}":0`);

    test.each([
      '{"toString":1,"__proto__":2,"constructor":3}',
      '[{"a":{"a":{"b":1},"b":1},"b":1},{"a":1}]',
      '{"1":0,"01":0,"1.0":0,"\\ud800":0,"\\ud801":0,"\ufffd":0,"é":0,"Ã©":0}',
    ])('passes %s', (text) => {
      expect(read(text, options)).toBeSameData(JSON.parse(text));
    });

    // The text before the second key, and the text from it on.
    test.each([
      ['under an escape', '{"a":0,', '"\\u0061":0}'],
      ['that is not ASCII', '{"\\ud83d\\ude80é":0,', '"🚀\\u00e9":0}'],
      ['that is empty', '{"":0,', '"":0}'],
      ['named __proto__', '{"__proto__":0,', '"__proto__":0}'],
      ['after an inner object', '{"a":{"b":0},', '"a":0}'],
      ['in a later window', `{"a":"${'x'.repeat(WINDOW)}",`, '"a":0}'],
      ...[127, 128, 129, 20_000].map((count) => [
        `after ${count} keys`,
        `{${members(count)},`,
        '"k3":0}',
      ]),
    ])('refuses a key %s', (_, before, rest) => {
      const error = refusal(before + rest, options);
      expect(error).toMatchObject({ code: 'ERR_UJSON_DUPLICATE_KEY', pos: input(before).length });
    });

    test('refuses a shape that became hot while it was allowed, and names the key', () => {
      const text = `[${times(HOT, () => '{"twice":1,"b":2,"twice":3}')}]`;
      expect(read(text, { duplicate_keys: 'last' })).toBeSameData(JSON.parse(text));
      expect(refusal(text, options)).toMatchObject({
        pos: 18,
        message: expect.stringMatching('twice'),
      });
    });
  });

  describe('proto_keys', () => {
    const wide = times(200, (index) => `"k${index}":0`).join();

    // A document, and what is left of it under 'remove'.
    test.each([
      ['{"a":1,"__proto__":{"x":[1,"long enough to be no pooled string"]},"b":2}', '{"a":1,"b":2}'],
      ['[{"\\u005f_proto__":1,"__proto__":2}]', '[{}]'],
      ['{"constructor":{"a":1,"prototype":null},"b":"s"}', '{"b":"s"}'],
      ['{"\\u0063onstructor":{"prototyp\\u0065":{}}}', '{}'],
      ['{"constructor":1,"constructor":{"prototype":1}}', '{}'],
      ['{"constructor":{"prototype":1},"constructor":1}', '{"constructor":1}'],
      [`{"constructor":1,${' '.repeat(WINDOW)}"constructor":{"prototype":1}}`, '{}'],
      [`{${wide},"__proto__":1}`, `{${wide}}`],
      [`{"constructor":{${wide},"a":"${'x'.repeat(WINDOW)}","prototype":1},"b":1}`, '{"b":1}'],
      [nestedText(100, '{"__proto__":1}'), nestedText(100, '{}')],
      [`[${times(HOT, () => '{"a":1,"__proto__":2}')}]`, `[${times(HOT, () => '{"a":1}')}]`],
    ])('guards document %#', (text, left) => {
      expect(read(text, { proto_keys: 'keep' })).toBeSameData(JSON.parse(text));
      expect(read(text, { proto_keys: 'remove' })).toBeSameData(JSON.parse(left));
      expect(refusal(text, { proto_keys: 'error' }).code).toBe('ERR_UJSON_PROTO_KEY');
      for (const hooks of [{ object_pairs_hook: Object.fromEntries }, { parse_int: Number }]) {
        expect(read(text, { proto_keys: 'remove', ...hooks })).toBeSameData(JSON.parse(left));
      }
    });

    test.each([
      '{"constructor":null}',
      '{"constructor":"prototype","prototype":{}}',
      '{"constructor":{"a":{"prototype":1}}}',
      '{"constructor":[{"prototype":1}]}',
      '{"constructor":{},"a":{"prototype":1}}',
      '["__proto__",{"__proto":1,"__proto___":2}]',
    ])('leaves %s alone', (text) => {
      for (const proto_keys of ['error', 'remove']) {
        expect(read(text, { proto_keys })).toBeSameData(JSON.parse(text));
      }
    });
  });

  describe('limits', () => {
    test.each([
      [undefined, 1024],
      [1, 1],
      [64, 64],
      [65, 65],
    ])('max_depth: %p allows %i levels and no more', (max_depth, levels) => {
      for (const innermost of ['[]', '{}', '[0.5]', '{"a":1}']) {
        const text = nestedText(levels - 1, innermost);
        expect(read(text, { max_depth })).toBeSameData(JSON.parse(text));
        const error = refusal(`[${text}]`, { max_depth });
        expect(error).toMatchObject({ code: 'ERR_UJSON_DEPTH', pos: levels });
        expect(error.message).toMatch('max_depth');
      }
    });

    test('max_depth: Infinity goes deeper than the call stack', () => {
      let value = read(`${'[{"a":'.repeat(100_000)}0${'}]'.repeat(100_000)}`, {
        max_depth: Infinity,
      });
      let levels = 0;
      for (; value !== 0; levels++) value = value[0].a;
      expect(levels).toBe(100_000);
    });

    test.each([
      [undefined, 4300],
      [20, 20],
      [5, 5],
    ])('max_int_digits: %p allows %i digits and no more', (max_int_digits, digits) => {
      const text = `-${'9'.repeat(digits)}`;
      expect(String(read(text, { max_int_digits }))).toBe(text);
      const error = refusal(`[${text}9]`, { max_int_digits });
      expect(error).toMatchObject({ code: 'ERR_UJSON_INT_DIGITS', pos: 1 });
      expect(error.message).toMatch('max_int_digits');
      expect(read(`${text}9.5`, { max_int_digits })).toBe(Number(`${text}9.5`));
    });

    test('max_int_digits holds whatever the integer would become', () => {
      for (const options of [
        { big_ints: 'number' },
        { big_ints: 'string' },
        { parse_int: String },
      ]) {
        expect(refusal('9'.repeat(4301), options).code).toBe('ERR_UJSON_INT_DIGITS');
      }
    });

    test('max_depth: 0 allows only a primitive', () => {
      expect(read('1', { max_depth: 0 })).toBe(1);
      expect(refusal('[]', { max_depth: 0 }).code).toBe('ERR_UJSON_DEPTH');
    });

    test('max_int_digits: Infinity lifts the limit', () => {
      expect(read(`1${'0'.repeat(100_000)}`, { max_int_digits: Infinity })).toBe(10n ** 100_000n);
    });

    test.each(['[1] ', '"é"', '"€🚀"', `"${'é'.repeat(WINDOW)}"`])(
      'max_bytes counts UTF-8 in text %#',
      (text) => {
        const max_bytes = Buffer.byteLength(text);
        expect(read(text, { max_bytes })).toEqual(JSON.parse(text));
        const error = refusal(text, { max_bytes: max_bytes - 1 });
        expect(error.code).toBe('ERR_UJSON_MAX_BYTES');
        expect(error.message).toMatch('max_bytes');
      },
    );
  });
});

describe('the guards on random documents', () => {
  // An object is a list of pairs here, so that keys can repeat.
  const key = fc.constantFrom('a', 'b', '0', 'é', '__proto__', 'constructor', 'prototype');
  const objectOf = (value) => fc.array(fc.tuple(key, value, fc.boolean()), { maxLength: 3 });
  const leaf = fc.integer({ min: 0, max: 99 });
  const trees = sample(objectOf(fc.oneof(leaf, objectOf(fc.oneof(leaf, objectOf(leaf))))), 1000);

  const escaped = (name) =>
    `\\u${name.charCodeAt(0).toString(16).padStart(4, '0')}${name.slice(1)}`;
  const textOf = (tree) =>
    Array.isArray(tree)
      ? `{${tree.map(([name, value, escapes]) => `"${escapes ? escaped(name) : name}":${textOf(value)}`)}}`
      : `${tree}`;
  const anyObject = (tree, test) =>
    Array.isArray(tree) && (test(tree) || tree.some(([, value]) => anyObject(value, test)));
  const hasRepeat = (pairs) => new Set(pairs.map(([name]) => name)).size < pairs.length;
  const hasProtoKey = (pairs) =>
    pairs.some(
      ([name, value]) =>
        name === '__proto__' ||
        (name === 'constructor' && value.some?.(([inner]) => inner === 'prototype')),
    );
  const withoutProtoKeys = (name, value) =>
    name === '__proto__' || (name === 'constructor' && Object.hasOwn(value, 'prototype'))
      ? undefined
      : value;

  function codeOf(action) {
    try {
      action();
    } catch (error) {
      return error.code;
    }
  }

  test.each([
    ['alone', (text) => text, {}],
    ['beside a hook', (text) => text, { parse_int: Number }],
    ['across a window', (text) => text.padStart(WINDOW + (text.length >> 1)), {}],
  ])('%s', (_, place, others) => {
    for (const tree of trees) {
      const text = textOf(tree);
      const read = (options) => loads(place(text), { ...options, ...others });
      expect([
        text,
        codeOf(() => read({ duplicate_keys: 'error' })),
        codeOf(() => read({ proto_keys: 'error' })),
      ]).toEqual([
        text,
        anyObject(tree, hasRepeat) ? 'ERR_UJSON_DUPLICATE_KEY' : undefined,
        anyObject(tree, hasProtoKey) ? 'ERR_UJSON_PROTO_KEY' : undefined,
      ]);
      expect(read({ proto_keys: 'remove' })).toBeSameData(JSON.parse(text, withoutProtoKeys), text);
    }
  });
});

describeWithPython('beside CPython', () => {
  test('hooks are called in the same order, with the same arguments', () => {
    const texts = sample(documents(anyText, finiteNumber), 300).map((value) =>
      JSON.stringify(value),
    );
    const source = `
def answer(text):
    log = []
    json.loads(text, parse_int=lambda s: log.append('int ' + s), parse_float=lambda s: log.append('float ' + s),
               object_pairs_hook=lambda pairs: log.append([key for key, _ in pairs]))
    return log`;
    const logs = texts.map((text) => {
      const log = [];
      loads(text, {
        parse_int: (digits) => log.push(`int ${digits}`),
        parse_float: (digits) => log.push(`float ${digits}`),
        object_pairs_hook: (pairs) => log.push(pairs.map(([key]) => key)),
      });
      return log;
    });
    expect(logs).toBeSameData(
      askPython(
        source,
        texts.map((text) => [text]),
      ),
    );
  });
});
