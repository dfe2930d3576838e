const { loads, parse } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { anyText, damagedText, documents, finiteNumber, sample } = require('../support/random.js');
const { WINDOW, nestedText, times } = require('../support/routes.js');
const { observe, traced } = require('../support/traps.js');

/** Both functions read `text` with a reviver from `make(log)`, and must do the same things. */
function expectBuiltInBehaviour(text, make = () => undefined) {
  const [ours, builtIn] = [parse, JSON.parse].map((read) =>
    observe((log) => read(text, make(log))),
  );
  expect(ours).toBeSameData(builtIn, String(text).slice(0, 200));
}

/** A reviver that notes each call, and lets `change` decide the result. */
const noting = (change) => (log) =>
  function (key, value) {
    log.push([key, typeof value, Object.keys(this)]);
    return change(value, key, this, log);
  };

/** Each key that the reviver meets, with its `context.source`. */
function sourcesIn(text, change = () => {}) {
  const sources = [];
  parse(text, function (key, value, context) {
    sources.push('source' in context ? `${key}=${context.source}` : key);
    change(this, key);
    return value;
  });
  return sources;
}

describe('random documents', () => {
  const small = finiteNumber.filter((number) => Math.abs(number) < 2 ** 53);
  const texts = sample(documents(anyText, small), 600).map((value, index) =>
    JSON.stringify(value, null, index % 2),
  );

  test.each([
    ['no reviver', () => undefined],
    ['a reviver that keeps', noting((value) => value)],
    ['a reviver that deletes', noting((value) => (typeof value === 'number' ? undefined : value))],
    ['a reviver that wraps', noting((value, key) => [key, value])],
  ])('with %s', (_, make) => {
    for (const text of texts) expectBuiltInBehaviour(text, make);
  });

  test('that are damaged are refused alike', () => {
    const isSafe = (text) => !/\d{16}/.test(text);
    for (const text of sample(damagedText, 1500).filter(isSafe)) expectBuiltInBehaviour(text);
  });

  test('have sources that spell their values', () => {
    for (const text of [...texts, `[${texts},${texts}]`]) {
      const wrong = [];
      parse(text, (_, value, { source }) => {
        const isPrimitive = typeof value !== 'object' || value === null;
        if (isPrimitive ? !Object.is(JSON.parse(source), value) : source !== undefined)
          wrong.push(source);
        return value;
      });
      expect(wrong).toEqual([]);
    }
  });
});

test.each([
  ['deletes a later member', (holder, key) => delete holder[key]],
  ['replaces a later member', (holder, key) => (holder[key] = { x: [1, 2] })],
  ['puts a function there', (holder, key) => (holder[key] = Object.assign(() => {}, { x: 1 }))],
  ['adds a member', (holder) => (holder[9] = 1)],
  [
    'pins a later member',
    (holder, key) => Object.defineProperty(holder, key, { configurable: false }),
  ],
  ['freezes its holder', (holder) => Object.freeze(holder)],
  [
    'puts proxies there',
    (holder, key, log) => (holder[key] = traced({ x: [1, 'drop'], y: 'drop' }, log)),
  ],
])('a reviver that %s', (_, change) => {
  for (const [text, later] of [
    ['["first",[2],"drop"]', '1'],
    ['{"a":"first","b":[2],"c":"drop"}', 'b'],
  ]) {
    const revive = noting((value, _key, holder, log) => {
      if (value === 'first') change(holder, later, log);
      if (value === 'drop') return undefined;
      return typeof value === 'number' ? value + 1 : value;
    });
    const [ours, builtIn] = [parse, JSON.parse].map((read) =>
      observe((log) => JSON.stringify(read(text, revive(log)))),
    );
    expect(ours).toEqual(builtIn);
  }
});

test('the reviver meets keys in the order of the object, and __proto__ as data', () => {
  expectBuiltInBehaviour(
    '{"b":1,"2":2,"__proto__":{"x":3},"1":4,"b":5}',
    noting((value) => value),
  );
});

test('the reviver is not called for a document with an error', () => {
  expectBuiltInBehaviour(
    `[1,${' '.repeat(2 * WINDOW)}2,]`,
    noting((value) => value),
  );
});

describe('context.source', () => {
  test('is the text of a primitive, and absent for a container', () => {
    const text = ' [ 1.50 , -0, 1E2, "\\u00e9€\\/", true, null, {"a": 12345678901234567890}, [] ] ';
    const expected = ['0=1.50', '1=-0', '2=1E2', '3="\\u00e9€\\/"', '4=true', '5=null'];
    expected.push('a=12345678901234567890', '6', '7', '');
    expect(sourcesIn(text)).toEqual(expected);
    expect(sourcesIn(Buffer.from(text))).toEqual(expected);
    expect(sourcesIn(' "top" ')).toEqual(['="top"']);
  });

  test('belongs to the last of repeated keys, in any order of keys', () => {
    expect(sourcesIn('{"a":1.0,"2":2.0,"a":1.00,"1":{"x":0},"1":3.0,"__proto__":4.0}')).toEqual([
      '1=3.0',
      '2=2.0',
      'a=1.00',
      '__proto__=4.0',
      '',
    ]);
  });

  test('is absent for a value that the reviver has changed', () => {
    const change = (holder, key) =>
      key === '0' && Object.assign(holder, { 1: 5, 2: 3, 3: 0, 4: [4] });
    expect(sourcesIn('[1,2.0,3.0,-0,[4.0]]', change)).toEqual([
      '0=1',
      '1',
      '2=3.0',
      '3',
      '0',
      '4',
      '',
    ]);
  });

  test('is whole for a string longer than a window', () => {
    const literal = `"${'é\\n'.repeat(WINDOW)}"`;
    expect(sourcesIn(Buffer.from(`[${literal}]`))[0]).toBeSameText(`0=${literal}`);
  });

  test('comes in a new plain object each time', () => {
    const contexts = [];
    parse('[1,[]]', (_key, _value, context) => contexts.push(context));
    expect(contexts).toBeSameData([{ source: '1' }, {}, {}]);
    expect(new Set(contexts).size).toBe(3);
  });
});

test.each([
  [null],
  [undefined],
  [true],
  [1.5],
  [1n],
  [[1]],
  [{}],
  [Object('[1]')],
  [{ toString: () => '2', valueOf: () => 3 }],
  [Symbol('s')],
])('%p is converted to a string', (text) => expectBuiltInBehaviour(text));

test('a reviver that is no function is ignored', () => {
  expect(times(3, String).map(parse)).toEqual([0, 1, 2]);
  expect(parse('[1]', { max_depth: 0 })).toEqual([1]);
});

test.each(['NaN', '[Infinity]', '-Infinity', '\ufeff1', '007', '"\t"', ''])(
  '%j is refused',
  (text) => {
    expectBuiltInBehaviour(text);
    expect(() => parse(Buffer.from(text))).toThrow(SyntaxError);
  },
);

test('an error is a plain SyntaxError, with the fields of JSONDecodeError', () => {
  const { message, code, msg, pos, lineno, colno } = thrownBy(() => loads('[\n1,]'));
  for (const reviver of [undefined, (_, value) => value]) {
    const error = thrownBy(() => parse('[\n1,]', reviver));
    expect(Object.getPrototypeOf(error)).toBe(SyntaxError.prototype);
    expect(error).toMatchObject({ name: 'SyntaxError', message, code, msg, pos, lineno, colno });
  }
});

test('bytes are UTF-8, without a byte-order mark', () => {
  expect(parse(Buffer.from('["é"]'), (_, value, { source }) => source ?? value)).toEqual(['"é"']);
  for (const bytes of [
    Buffer.from('\ufeff1'),
    Buffer.from('[1]', 'utf16le'),
    Buffer.of(34, 255, 34),
  ]) {
    expect(thrownBy(() => parse(bytes)).name).toBe('SyntaxError');
  }
});

test('integers are exact, up to 4300 digits', () => {
  expect(parse('[9007199254740991,9007199254740993]')).toEqual([2 ** 53 - 1, 2n ** 53n + 1n]);
  expect(parse('9'.repeat(4300), (_, value) => value + 1n)).toBe(10n ** 4300n);
  const error = thrownBy(() => parse('9'.repeat(4301)));
  expect(Object.getPrototypeOf(error)).toBe(RangeError.prototype);
  expect(error.code).toBe('ERR_UJSON_INT_DIGITS');
});

test('depth has no limit', () => {
  let value = parse(nestedText(100_000, '0'));
  let levels = 0;
  for (; value !== 0; levels++) [value] = value;
  expect(levels).toBe(100_000);
});
