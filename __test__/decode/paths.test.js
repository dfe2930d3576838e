const fc = require('fast-check');
const { jsonpath } = require('json-p3');
const { iterfind, iterload, loadAsync, loads } = require('../../index.js');
const { collect, collectUntilError } = require('../io/helpers.js');
const { thrownBy } = require('../support/matchers.js');
const {
  pathChoices,
  pathsFor,
  referenceFind,
  referencePick,
  spell,
} = require('../support/paths.js');
const {
  damagedText,
  documents,
  finiteNumber,
  sample,
  wellFormedText,
} = require('../support/random.js');
const { chunksOf, tryLoads } = require('../support/reading.js');
const { ROUTES, WINDOW, nestedText, times } = require('../support/routes.js');

const AS_BUILT_IN = { big_ints: 'number' };
const CASES = sample(fc.tuple(documents(wellFormedText, finiteNumber), pathChoices), 600).map(
  ([document, choices], index) => {
    const text = JSON.stringify(document, null, index % 3);
    const value = JSON.parse(text);
    const paths = pathsFor(value, choices);
    const input = ROUTES[index % ROUTES.length][1](` ${text}`);
    return { input, value, paths, list: paths.map(spell), label: `${paths.map(spell)} in ${text}` };
  },
);

describe('random paths in random documents', () => {
  test('pick builds what the reference keeps, whole and in chunks', async () => {
    for (const [index, { input, value, paths, list, label }] of CASES.entries()) {
      const guard = index % 5 === 0 ? { duplicate_keys: 'error' } : {};
      const options = { ...AS_BUILT_IN, ...guard, pick: list };
      const expected = referencePick(value, paths);
      expect(loads(input, options)).toBeSameData(expected, label);
      const chunks = chunksOf(input, index % 20 === 0 ? 1 : 23);
      expect(await loadAsync(chunks, options)).toBeSameData(expected, label);
    }
  });

  test('iterfind yields what the reference finds, whole and in chunks', async () => {
    let found = 0;
    for (const [index, { input, value, paths, list, label }] of CASES.entries()) {
      const expected = referenceFind(value, paths);
      for (const chunks of [[input], chunksOf(input, index % 20 === 0 ? 1 : 23)]) {
        expect(await collect(iterfind(chunks, list, AS_BUILT_IN))).toBeSameData(expected, label);
      }
      found += expected.length;
    }
    expect(found).toBeGreaterThan(CASES.length / 2);
  });

  test('an RFC 9535 library finds the same, and the same in what was picked', async () => {
    for (const { input, value, list, label } of CASES) {
      const picked = loads(input, { ...AS_BUILT_IN, pick: list });
      const query = (path, root) =>
        jsonpath
          .query(path, root)
          .nodes.map((node) => ({ path: node.location, value: node.value }));
      // The library refuses an escaped control character, which the RFC allows.
      for (const path of list.filter((spelled) => !/\\u00[01]/.test(spelled))) {
        const expected = query(path, value);
        expect(await collect(iterfind([input], path, AS_BUILT_IN))).toBeSameData(expected, label);
        expect(query(path, picked)).toBeSameData(expected, label);
      }
    }
  });

  test('damage has the same error whether it is built or passed over', () => {
    for (const [text, choices] of sample(fc.tuple(damagedText, pathChoices), 1500)) {
      const { value, ...fault } = tryLoads(text);
      const { value: _, ...same } = tryLoads(text, { pick: pathsFor(value, choices).map(spell) });
      expect([text, same]).toEqual([text, fault]);
    }
  });
});

describe('the spelling of paths', () => {
  const PIECES = [
    ...`$.[]*'"\\ \t\n01-_aé🚀\ud800`,
    ...String.raw`.a|.*|[0]|[*]|['a']|["a"]|['|']|["|"]|[ | ]|\n|\/|\'|\"`.split('|'),
    ...String.raw`\u0061|\ud83d|\uDE80|\x|9007199254740991|9007199254740992`.split('|'),
  ];
  const piece = fc.constantFrom(...PIECES);
  const quoted = fc
    .tuple(fc.constantFrom('"', "'"), fc.array(piece, { maxLength: 2 }))
    .map(([quote, inside]) => `[${quote}${inside.join('')}${quote}]`);

  test('is that of RFC 9535', async () => {
    const inner = { a: 1, é: 2, '🚀': 3, "'": 4, '"': 5, '\n': 6, '/': 7, _: 8, a0: 9, '': 10 };
    const value = { ...inner, a: inner, 0: [inner] };
    const valuesByLibrary = (path) => {
      // It takes more of the RFC, and also lone surrogates and a '-' in a bare name.
      const unquoted = path.replace(/'(\\[^]|[^'\\])*'|"(\\[^]|[^"\\])*"/g, '');
      try {
        const isInSubset = path.isWellFormed() && !/\.\.|-/.test(unquoted);
        return isInSubset ? jsonpath.query(path, value).values() : undefined;
      } catch {
        return undefined;
      }
    };
    let accepted = 0;
    for (const pieces of sample(fc.array(fc.oneof(piece, quoted), { maxLength: 3 }), 3000)) {
      const path = `$${pieces.join('')}`;
      const expected = valuesByLibrary(path);
      if (expected === undefined) {
        expect(() => loads('1', { pick: [path] })).toThrow(`The path ${path} is not supported`);
      } else {
        const matches = await collect(iterfind([JSON.stringify(value)], path));
        expect([path, matches.map((match) => match.value)]).toEqual([path, expected]);
        accepted++;
      }
    }
    expect(accepted).toBeGreaterThan(500);
  });

  test.each([
    '',
    'a',
    '/a',
    '$..a',
    '$[?@.a]',
    '$[1:2]',
    '$[-1]',
    '$[0,1]',
    '$[01]',
    '$.a-b',
    '$.a ',
  ])('%j is refused, with what is supported', (path) => {
    for (const read of [() => loads('1', { pick: [path] }), () => iterfind(['1'], path)]) {
      expect(thrownBy(read)).toBeInstanceOf(RangeError);
      expect(read).toThrow(/\.name.*\[0\].*\[\*\]/);
    }
  });

  test.each([['$.a'], [[1]], [null], [{}]])('pick: %j is a TypeError', (pick) => {
    expect(() => loads('1', { pick })).toThrow(TypeError);
  });

  test('keys match after unescaping, and an index is no key', () => {
    const text = '{"\\u0061":1,"\\u00e9":2,"0":3,"*":4,"b":[5]}';
    expect(loads(text, { pick: ['$.a', '$.é', '$[0]', "$.b['0']"] })).toEqual({
      a: 1,
      é: 2,
      b: [],
    });
    expect(loads(text, { pick: ["$['*']"] })).toEqual({ '*': 4 });
  });

  test("in a JSON Pointer, '*' is a key", async () => {
    expect(await collect(iterload(['{"a":[1],"*":[2]}'], { at: '/*' }))).toEqual([2]);
  });
});

describe('pick', () => {
  test.each([
    [['$.rows[*].id', '$.b[1]'], { rows: [{ id: 1 }, null, {}], b: [null, 6] }],
    [['$.a.deeper', '$.missing'], { a: 1 }],
    [['$.b', '$.b[0]'], { b: [5, 6, 7] }],
    [['$.b[9]'], { b: [null, null, null] }],
    [[], {}],
  ])('%j', (pick, expected) => {
    const text = '{"a":1,"rows":[{"id":1,"x":2},null,{"x":3}],"b":[5,6,7]}';
    expect(loads(text, { pick })).toEqual(expected);
  });

  test('follows a list that is changed between calls, and any number of lists', () => {
    const value = Object.fromEntries(times(50, (index) => [`k${index}`, index]));
    const text = JSON.stringify(value);
    const options = { pick: ['$.k0'] };
    for (const index of [...times(50, (i) => i), ...times(50, (i) => (i * 7) % 50)]) {
      options.pick[0] = `$.k${index}`;
      expect(loads(text, options)).toEqual({ [`k${index}`]: index });
    }
    options.pick.push('$.k1');
    expect(loads(text, options)).toEqual({ k1: 1, k43: 43 });
  });

  test('shows hooks only what it keeps', () => {
    const seen = [];
    const note = (value) => (seen.push(value), value);
    const hooks = { parse_int: note, parse_float: note, object_hook: note };
    loads('{"x":{"y":1.5},"a":[2,{"z":3},4]}', { ...hooks, pick: ['$.a[2]'] });
    expect(seen).toEqual(['4', { a: [null, null, '4'] }]);
  });

  test.each([
    ['{"k":1,"k":2}', { duplicate_keys: 'error' }, 'DUPLICATE_KEY'],
    ['{"__proto__":1}', { proto_keys: 'error' }, 'PROTO_KEY'],
    ['{"constructor":{"prototype":1}}', { proto_keys: 'error' }, 'PROTO_KEY'],
    [nestedText(70), { max_depth: 69 }, 'DEPTH'],
    ['[123456]', { max_int_digits: 5 }, 'INT_DIGITS'],
    ['[NaN]', { allow_nan: false }, 'SYNTAX'],
  ])('holds %s to %j, on a path and off it', (inner, options, code) => {
    const text = `{"a":${inner}}`;
    const expected = tryLoads(text, options);
    expect(expected.code).toBe(`ERR_UJSON_${code}`);
    for (const path of ['$.b', '$.a.b', '$.*.*.b']) {
      expect(tryLoads(text, { ...options, pick: [path] })).toEqual(expected);
    }
  });

  test("finds nothing in what proto_keys: 'remove' drops", async () => {
    const text = '{"__proto__":{"a":1},"constructor":{"a":2,"prototype":{"a":3}},"b":{"a":4}}';
    const options = { proto_keys: 'remove' };
    expect(loads(text, { ...options, pick: ['$.*.a'] })).toBeSameData({ b: { a: 4 } });
    const matches = await collect(iterfind([text], '$.*', options));
    expect(matches).toEqual([{ path: ['b'], value: { a: 4 } }]);
  });

  test('applies to each item, match or line', async () => {
    const pick = ['$.a'];
    const rows = '[{"a":1,"b":2},3]';
    expect(await collect(iterload([`{"a":${rows}}`], { at: '/a', pick }))).toEqual([{ a: 1 }, 3]);
    expect(await collect(iterfind([rows], '$[0]', { pick }))).toEqual([
      { path: [0], value: { a: 1 } },
    ]);
    expect(loads('{"a":1,"b":2}\n3', { lines: true, pick })).toEqual([{ a: 1 }, 3]);
  });

  test('goes through windows, and through deep nesting', () => {
    const rows = times(WINDOW / 8, (id) => ({ skipped: [id, 'é'], id, more: { id } }));
    const picked = loads(JSON.stringify({ rows }), { pick: ['$.rows[*].id'] });
    expect(picked).toBeSameData({ rows: rows.map(({ id }) => ({ id })) });
    const pick = [`$${'[0]'.repeat(200)}[1]`];
    expect(JSON.stringify(loads(nestedText(201, `${nestedText(300)},7,8`), { pick }))).toBe(
      nestedText(201, 'null,7'),
    );
  });
});

describe('iterfind', () => {
  test('yields the matches before a fault', async () => {
    const { items, error } = await collectUntilError(
      iterfind(['{"a":1,"b":[2],"c":[3,x]}'], '$.*'),
    );
    expect(items.map((match) => match.value)).toEqual([1, [2]]);
    expect(error).toMatchObject({ code: 'ERR_UJSON_SYNTAX', pos: 22 });
  });

  test('holds each match to max_bytes, and nothing else', async () => {
    const text = '{"skipped":"a long text","a":[1],"a":[1,2]}';
    const { items, error } = await collectUntilError(iterfind([text], '$.a', { max_bytes: 3 }));
    expect(items).toEqual([{ path: ['a'], value: [1] }]);
    expect(error).toMatchObject({ code: 'ERR_UJSON_MAX_BYTES', pos: text.indexOf('[1,2]') });
  });

  test('keeps the path through windows that are full of matches', async () => {
    const key = 'k'.repeat(2 * WINDOW);
    const matches = await collect(
      iterfind([`{"${key}":[[${'0,'.repeat(WINDOW)}0]]}`], '$.*[0][*]'),
    );
    expect(matches).toHaveLength(WINDOW + 1);
    const isRight = ({ path }, index) => path[0] === key && path[1] === 0 && path[2] === index;
    expect(
      matches.filter((_, index) => index % 997 === 0).every((m, i) => isRight(m, i * 997)),
    ).toBe(true);
  });
});
