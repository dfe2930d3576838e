// Sequences of keys are remembered across calls, and hot ones get compiled code. That must never show.
const { dumps, loads, stringify } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { COMMON_ROUTES, HOT, HOT_TO_WRITE, times } = require('../support/routes.js');

const ODD_KEYS = [
  '\\',
  '"',
  "'",
  '`',
  '${a}',
  '*/',
  '\n',
  '\0',
  '\u2028',
  '");throw 1;("',
  '</script>',
  '\\u0061',
  '',
  ' ',
  'é',
  'Ã©',
  '€',
  '🚀',
  '\ud800',
  'k'.repeat(300),
  '0',
  '7',
  '007',
  '1e3',
  '-1',
  '1.0',
  '4294967294',
  '4294967295',
  '9a',
  '__proto__',
  'constructor',
  'toString',
  'hasOwnProperty',
  'length',
  'toJSON',
  'get',
  'class',
];
const VALUES = [
  0,
  -1,
  2 ** 31,
  0.5,
  'short',
  'a string of more length',
  'é€',
  true,
  null,
  [],
  [0.5],
  {},
  { id: 1 },
];

function checkBothWays(value) {
  const text = JSON.stringify(value);
  expect(stringify(value)).toBeSameText(text);
  expect(dumps(value, { dialect: 'ecmascript' })).toBeSameText(text);
  checkReading(text);
}

function checkReading(text) {
  const expected = JSON.parse(text);
  for (const [route, input] of COMMON_ROUTES)
    expect(loads(input(text))).toBeSameData(expected, route);
}

function heatWalker(row, write = dumps) {
  write(Array(Math.ceil(HOT_TO_WRITE / Object.keys(row).length)).fill(row));
}

describe('a hot shape', () => {
  test.each(ODD_KEYS)('with the key %j', (key) => {
    const rows = times(HOT, (id) => ({ id, [key]: { id }, last: 'x' }));
    heatWalker(rows[1]);
    checkBothWays(rows);
  });

  test('used ten thousand times, a call at a time', () => {
    const value = { '\\': 1, '"': 2, '`': 3, '${': 4 };
    const text = JSON.stringify(value);
    expect(new Set(times(10_000, () => dumps(loads(text))))).toEqual(new Set([text]));
  });

  test.each(VALUES.map((value, index) => [value, index]))(
    'whose values stop being %j',
    (usual, index) => {
      const row = (value) => ({ before: 1, [`typed${index}`]: value, after: 'x' });
      heatWalker(row(usual));
      checkBothWays([...times(HOT, () => row(usual)), ...VALUES.map(row)]);
      const others = [undefined, () => {}, Symbol('s'), NaN, -0, new Date(0), Object(1)].map(row);
      expect(stringify(others)).toBe(JSON.stringify(others));
      expect(dumps(row(2n ** 64n))).toMatch(':18446744073709551616,');
    },
  );

  test('whose keys change', () => {
    const variants = [
      '"id":1,"name":2',
      '"id":1',
      '',
      '"id":1,"name":2,"tag":3,"more":4',
      '"name":2,"id":1,"tag":3',
      '"id":1,"nam":2,"tag":3',
      '"id":1,"names":2,"tag":3',
      '"id":1,"namE":2,"tag":3',
      '"id":1,"n\\u0061me":2,"tag":3',
      ' "id" : 1 , "name" : 2 , "tag" : 3 ',
      '"id":1,"name\\"":2,"tag":3',
      '"id":1,"name":2,"id":3',
      '"id":1,"name":2,"tag":3,"0":4',
      '"id":1,"Ůame":2,"tag":3',
    ];
    const usual = times(HOT, () => '{"id":1,"name":2,"tag":3}');
    const text = `[${usual},${variants.map((members) => `{${members}},${usual[0]}`)}]`;
    checkReading(text);
    checkBothWays(JSON.parse(text));
  });

  test('whose long key changes in one character', () => {
    const key = 'k'.repeat(70);
    const changed = times(70, (at) => [
      { [key]: 0 },
      { [`${key.slice(0, at)}x${key.slice(at + 1)}`]: 0 },
    ]);
    checkBothWays([...times(HOT, () => ({ [key]: 0 })), ...changed.flat()]);
  });

  test('with a repeated key', () => {
    checkReading(
      `[${times(HOT, (id) => `{"a":"first of them ${id}","b":0.5,"a":[${id}],"__proto__":1,"__proto__":2}`)}]`,
    );
  });

  test.each([127, 128, 129])('of %i keys', (count) => {
    const row = Object.fromEntries(times(count, (index) => [`wide${index}`, index]));
    checkBothWays(times(300, () => row));
  });

  test('does not make bad text pass', () => {
    checkReading(`[${times(HOT, () => '{"a\\"b":1,"c\\n":2,"d\\\\":3}')}]`);
    for (const members of [
      '"a"b":1',
      '"a\\"b":1,"c\n":2',
      '"a\\"b":1,"c\\n":2,"d\\":3',
      '"a\\"b"1',
    ]) {
      for (const [, input] of COMMON_ROUTES) {
        expect(thrownBy(() => loads(input(`[{${members}}]${' '.repeat(40)}`))).name).toBe(
          'JSONDecodeError',
        );
      }
    }
    loads(`[${times(HOT, () => '{"raw\ttab":1}')}]`, { strict: false });
    expect(thrownBy(() => loads('[{"raw\ttab":1}]')).pos).toBe(6);
  });

  test('met again on another kind of object', () => {
    const row = () => ({ x: 1, y: 2 });
    for (const write of [dumps, stringify]) heatWalker(row(), write);
    const hidden = (value) => ({ value, enumerable: false });
    checkBothWays([
      ...times(HOT, row),
      Object.assign(Object.create({ toJSON: () => 'inherited' }), row()),
      Object.defineProperty(
        row(),
        'toJSON',
        hidden(() => 'hidden'),
      ),
      Object.defineProperty(row(), 'y', hidden(3)),
      Object.assign(Object.create({ y: 2 }), { x: 1 }),
      Object.assign(Object.create(null), row()),
      Object.assign([], row()),
      Object.assign(Object(5), row()),
      new Proxy(row(), { get: (target, key) => target[key] && 9 }),
    ]);
    const instance = Object.assign(new (class Point {})(), row());
    const map = Object.assign(new Map([['z', 3]]), row());
    expect(dumps([...times(HOT, row), instance, map], { default: () => 'hook' }).slice(-16)).toBe(
      ',"hook",{"z":3}]',
    );
  });

  test('is spelled anew under other options', () => {
    const rows = times(HOT, () => ({ 'é/<\x7f': 1 }));
    heatWalker(rows[0]);
    const spellings = [
      [{}, '{"\\u00e9\\/<\x7f":1}'],
      [{ ensure_ascii: false }, '{"é\\/<\x7f":1}'],
      [{ escape_forward_slashes: false }, '{"\\u00e9/<\x7f":1}'],
      [{ encode_html_chars: true }, '{"\\u00e9\\/\\u003c\x7f":1}'],
      [{ separators: [',', '='] }, '{"\\u00e9\\/<\x7f"=1}'],
      [{ dialect: 'python', separators: [',', ':'] }, '{"\\u00e9/<\\u007f":1}'],
    ];
    for (const [options, row] of [...spellings, ...spellings]) {
      expect(dumps(rows, options)).toBeSameText(`[${rows.map(() => row)}]`);
    }
  });
});

describe('a flood', () => {
  const ordinary = times(HOT, (id) => ({ id, user: { name: 'n', tags: [{ id }] } }));

  test.each([
    ['keys that never repeat', () => times(40_000, (id) => ({ [`once${id}`]: id }))],
    [
      'keys under ever-new parents',
      () => times(15_000, (id) => ({ [`p${id}`]: { a: { b: id } } })),
    ],
    [
      'shapes that each repeat',
      () => times(40_000, (id) => ({ id, [`warm${Math.floor(id / 100)}`]: id })),
    ],
    ['long keys', () => times(1500, (id) => ({ [String(id).padStart(1000, 'k')]: id }))],
    [
      'subsets of a few keys',
      () =>
        times(2 ** 13, (bits) =>
          Object.fromEntries(
            times(13, (bit) => [`s${bit}`, bit]).filter(([, bit]) => (bits >> bit) & 1),
          ),
        ),
    ],
  ])('of %s harms neither the objects around it nor later ones', (_, flood) => {
    checkBothWays({
      before: ordinary,
      open: { first: 1, flood: flood(), last: 2 },
      after: ordinary,
    });
    checkBothWays(ordinary);
  });
});
