const { dumps, float, raw } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { nested, times } = require('../support/routes.js');

class Point {
  x = 1;
  y = 2;
}

/** An instance of a class that has these methods. */
function instanceWith(methods) {
  class Custom extends Point {}
  Object.assign(Custom.prototype, methods);
  return new Custom();
}

describe('a class instance', () => {
  const toDict = () => ({ by: 'toDict' });
  const __json__ = () => '{"by": "__json__"}';
  const toJSON = () => 'toJSON';
  const options = { default: () => 'default' };

  test.each([
    [{ toDict, __json__, toJSON }, options, '{"by":"toDict"}'],
    [{ __json__, toJSON }, options, '{"by": "__json__"}'],
    [{ toJSON }, options, '"toJSON"'],
    [{}, options, '"default"'],
    [{ inherited: 1 }, {}, '{"x":1,"y":2}'],
    [{ toDict: 1, __json__: 2, toJSON: 3 }, {}, '{"x":1,"y":2}'],
  ])('with %p and the options %p is %s', (methods, given, text) => {
    expect(dumps([instanceWith(methods)], given)).toBe(`[${text}]`);
  });

  test.each(['toDict', '__json__', 'toJSON'])('is the receiver of its %s', (name) => {
    const hook = jest.fn(() => (name === '__json__' ? '{}' : {}));
    const instance = instanceWith({ [name]: hook });
    dumps(instance);
    expect(hook.mock.contexts).toHaveLength(1);
    expect(hook.mock.contexts[0]).toBe(instance);
  });

  test('with no properties is {}', () => {
    expect(dumps(new (class Empty {})())).toBe('{}');
  });

  test.each([1, undefined, '', '{"a":', '1,2'])('may not give %p from __json__', (result) => {
    const error = thrownBy(() => dumps({ a: instanceWith({ __json__: () => result }) }));
    expect(error).toMatchObject({ name: 'JSONEncodeError', path: '/a' });
  });

  test('keeps ensure_ascii in the text from __json__', () => {
    expect(dumps(instanceWith({ __json__: () => '"é"' }))).toBe('"\\u00e9"');
  });
});

describe('toJSON', () => {
  const echo = { toJSON: (key) => key };

  test('gets the key as a string', () => {
    expect(dumps(echo)).toBe('""');
    expect(dumps({ a: echo, b: [echo, echo], c: new Map([['d', echo]]) })).toBe(
      '{"a":"a","b":["0","1"],"c":{"d":"d"}}',
    );
  });

  test.each([
    [[]],
    [new Map()],
    [new Set()],
    [/x/],
    [new Error('x')],
    [new Int8Array(1)],
    [Object(1)],
  ])('is honoured on %p', (object) => {
    expect(dumps({ a: Object.assign(object, echo) })).toBe('{"a":"a"}');
  });

  test('is not asked of its own result', () => {
    expect(dumps({ toJSON: () => ({ a: 1, toJSON: () => 2 }) })).toBe('{"a":1}');
  });

  test('may return any value that has a rule', () => {
    const results = [new Set([1]), new Map([[1, 2]]), float(1), raw('1E0'), 1n, Object('s')];
    expect(dumps(results.map((result) => ({ toJSON: () => result })))).toBe(
      '[[1],{"1":2},1.0,1E0,1,"s"]',
    );
  });

  test('that returns undefined drops the key', () => {
    const gone = { toJSON() {} };
    expect(dumps({ a: gone, b: [gone], c: gone }, { indent: 0 })).toBe('{\n"b": [\nnull\n]\n}');
  });
});

describe('default', () => {
  test('is not called for what has a rule', () => {
    const hook = jest.fn();
    const values = [{}, [], new Map(), new Set(), new Date(0), 1n, Object(1), new Int8Array(1)];
    dumps([values, float(1), raw('1'), undefined, () => {}, Object.create(null)], {
      default: hook,
    });
    expect(hook).not.toHaveBeenCalled();
  });

  test('that returns its argument has it written as usual', () => {
    const options = { default: (value) => value };
    expect(dumps(new Point(), options)).toBe('{"x":1,"y":2}');
    expect(thrownBy(() => dumps(/x/, options)).code).toBe('ERR_UJSON_UNSUPPORTED');
    expect(thrownBy(() => dumps(Buffer.of(1), options)).code).toBe('ERR_UJSON_UNSUPPORTED');
  });

  test('has its result sorted, and not lost', () => {
    const options = { sort_keys: true, default: () => ({ b: 1, a: { d: 1, c: 2 } }) };
    expect(dumps([new Point()], options)).toBe('[{"a":{"c":2,"d":1},"b":1}]');
  });

  test('may return null, a Date, or something else that needs it', () => {
    expect(dumps(/x/, { default: () => null })).toBe('null');
    expect(dumps(/x/, { default: () => new Date(0) })).toBe('"1970-01-01T00:00:00.000Z"');
    const chain = (value) => (value instanceof Point ? /x/ : value.source);
    expect(dumps(new Point(), { default: chain })).toBe('"x"');
  });

  test.each([
    ['a new instance', () => new Point()],
    ['its argument in an array', (value) => [value]],
  ])('that always returns %s is an error', (_, hook) => {
    const error = thrownBy(() => dumps(new Point(), { default: hook }));
    expect(error.name).toBe('JSONEncodeError');
  });
});

test('hooks and getters run once each and in order, however often the walk is suspended', () => {
  const seen = [];
  const note = (id) => (seen.push(id), [id, 'some text to fill the tape']);
  const row = (id) => ({
    get first() {
      return note(4 * id);
    },
    second: { toJSON: () => note(4 * id + 1) },
    third: instanceWith({ toDict: () => ({ list: note(4 * id + 2) }) }),
    fourth: nested(id % 500 === 0 ? 200 : 0, Object.assign(new Point(), { x: 4 * id + 3 })),
  });
  dumps(times(5000, row), { default: (point) => note(point.x) });
  expect(seen).toBeSameData(times(20_000, (id) => id));
});

describe('passthrough', () => {
  class List extends Array {}
  const hooked = instanceWith({ toDict: () => 'toDict', toJSON: () => 'toJSON' });

  test.each([
    [Point, hooked],
    [Date, new Date(0)],
    [Map, new Map([[1, 2]])],
    [List, List.of(1)],
    [Uint8Array, Uint8Array.of(0x61)],
    [Number, Object(1)],
  ])('sends %p to default first, and only once', (type, value) => {
    const options = { reject_bytes: false, passthrough: [RegExp, type] };
    expect(dumps({ a: value }, { ...options, default: () => raw('1.10') })).toBe('{"a":1.10}');
    const same = jest.fn((given) => given);
    const usual = dumps([value], { reject_bytes: false });
    expect(dumps([value], { ...options, default: same })).toBe(usual);
    expect(same).toHaveBeenCalledTimes(1);
    expect(dumps([value], options)).toBe(usual);
  });

  test('applies to what other hooks return, and leaves other classes alone', () => {
    const options = { passthrough: [Date], default: (date) => date.getTime() };
    expect(dumps([{ toJSON: () => new Date(5) }, hooked], options)).toBe('[5,"toDict"]');
  });

  test.each([[Date], [['Date']], [[() => {}]], [[Date, undefined]]])(
    'may not be %p',
    (passthrough) => {
      expect(() => dumps(1, { passthrough })).toThrow(/^The option passthrough must/);
    },
  );
});
