// Values that another copy of the package, or another realm, has made.
const vm = require('node:vm');
const ours = require('../../index.js');

describe('markers from another copy', () => {
  let theirs;
  jest.isolateModules(() => (theirs = require('../../index.js')));
  const DIGITS = '1234567890.123456789';

  test.each([
    ['dumps', (m) => ours.dumps([m.raw(DIGITS), m.float(2)]), `[${DIGITS},2.0]`],
    ['a key', (m) => ours.dumps(new Map([[m.float(2), 1]])), '{"2.0":1}'],
    ['default', (m) => ours.dumps([/x/], { default: () => m.raw(DIGITS) }), `[${DIGITS}]`],
    ['stringify', (m) => ours.stringify({ a: m.raw(DIGITS) }), `{"a":${DIGITS}}`],
    ['toJSON', (m) => ours.stringify({ toJSON: () => m.raw(DIGITS) }), DIGITS],
    ['a replacer', (m) => ours.stringify(1, () => m.raw(DIGITS)), DIGITS],
  ])('are as our own in %s', (_, write, text) => {
    expect(theirs.raw).not.toBe(ours.raw);
    expect([write(ours), write(theirs)]).toEqual([text, text]);
  });

  test('are known from a release that did not mark them, but not by their name alone', () => {
    const classOf = (methods) =>
      vm.runInThisContext(`(class RawMarker { text = '1.10'; ${methods} })`);
    const Released = classOf('valueOf() {} toJSON() { return 1.1 } toString() {}');
    const Other = classOf('toJSON() { return 7 }');
    expect(ours.dumps([new Released(), new Other()])).toBe('[1.10,7]');
  });

  test('are checked, so that a look-alike cannot put in any text', () => {
    const forged = Object.assign(Object.create(Object.getPrototypeOf(theirs.raw('1'))), {
      text: '1,"admin":true',
    });
    expect(() => ours.dumps({ a: forged })).toThrow(SyntaxError);
  });
});

describe('passthrough of a built-in class', () => {
  const there = (source) => vm.runInNewContext(source);
  const write = (value, type) =>
    ours.dumps([value], { passthrough: [type], default: () => 'passed' });

  test.each([
    ['new Date(0)', Date],
    ['new (class extends Date {})(0)', Date],
    ['new Map()', Map],
    ['new Set()', Set],
    ['new Float64Array(1)', Float64Array],
    ['Object.assign(new TypeError(), { toJSON: () => 1 })', Error],
  ])("takes another realm's %s", (source, type) => {
    expect(write(there(source), type)).toBe('["passed"]');
    expect(write(vm.runInThisContext(source), there(type.name))).toBe('["passed"]');
  });

  test('takes no other class, nor one that only has the name', () => {
    expect(write(there('new Set([1])'), Map)).toBe('[[1]]');
    expect(write(there('new (class Date { toJSON() { return 1 } })()'), Date)).toBe('[1]');
    expect(write(there('new Date(0)'), class Date {})).toBe('["1970-01-01T00:00:00.000Z"]');
  });
});
