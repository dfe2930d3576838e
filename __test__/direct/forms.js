// Every form in which V8 can keep a value, for the differential test. It needs that test's V8 flags.
//
// `make(g)` builds one with the generator `g`. `shows` is what V8's own `%DebugPrint` must say of it, and
// `holds` a check by V8's other test functions. Whatever `isRead` must never be handed to the walker.
const vm = require('node:vm');

const native = (name, parameters = 'a') =>
  new Function(parameters, `return %${name}(${parameters})`);
const isFast = native('HasFastProperties');
const haveSameMap = native('HaveSameMap', 'a,b');
const privateSymbol = native('CreatePrivateSymbol');

const otherRealm = vm.runInNewContext('({ object: () => ({}), array: () => [], Date })');
/**
 * A context's global object finds the properties of its sandbox through an interceptor. The sandbox
 * inherits nothing, since Node 26's built-in would overlook a `toJSON` that came by that way.
 */
const intercepted = [{}, { toDict: () => 'intercepted' }].map((hook) =>
  vm.runInNewContext('this', { __proto__: null, isShared: true, ...hook }),
);

const LONG = 'long enough to be a slice or a rope ';
const flat = (text) => Buffer.from(text, 'utf16le').toString('utf16le');
const define = (object, key, descriptor) =>
  Object.defineProperty(object, key, { configurable: true, ...descriptor });
const inheriting = (prototype, g) => g.fill(Object.create(prototype));
const asDictionary = (object) => {
  Object.assign(object, { gone: 1, last: 2 });
  delete object.gone;
  return object;
};
const sparse = (g, object) => Object.assign(object, { [2 ** 32 - 2]: g.value(), 70_000: 1, 5: 2 });

function thin(text) {
  const [name, copy] = [Object.keys({ [text]: 0 })[0], flat(text)];
  return Object.hasOwn({ [name]: 0 }, copy) && copy;
}

function external(text) {
  const { createExternalizableString = flat, externalizeString, gc } = globalThis;
  const string = createExternalizableString(flat(text));
  try {
    externalizeString(string);
  } catch {
    // Some versions of V8 do it only for a string that has left the young generation.
    for (let i = 0; i < 2; i++) gc({ type: 'minor' });
    externalizeString(string);
  }
  return string;
}

/** The field's representation changes for a second object, which leaves the first with an old map. */
function withDeprecatedMap(g) {
  class Fresh {}
  const other = g.value();
  const [old, newer] = [new Fresh(), new Fresh()];
  Object.assign(old, { count: 1, other });
  Object.assign(newer, { count: 1, other }).count = 0.5;
  return newer && old;
}

function ropeOf(g, parts) {
  let rope = LONG;
  const isLeft = g.chance(2);
  for (let i = 1; i < parts; i++) rope = isLeft ? `${rope}/` : `é${rope}`;
  return rope;
}

const STRINGS = {
  'a flat string': { isRead: true, shows: /ONE_BYTE/, make: (g) => flat(`ab${g.latin1()}`) },
  'a wide string': { isRead: true, shows: /u#?"|uc"/, make: (g) => flat(`€€${g.text()}`) },
  'a rope': { isRead: true, shows: /CONS_/, make: (g) => g.text() + LONG + g.text() + LONG },
  'a flattened rope': {
    isRead: true,
    shows: /CONS_/,
    make: (g) => [LONG + g.text() + LONG].find((rope) => !/^$/.test(rope)),
  },
  'a deep rope': { isRead: true, shows: /CONS_/, make: (g) => ropeOf(g, 250) },
  'a rope that V8 joins sooner': { isLarge: true, shows: /CONS_/, make: (g) => ropeOf(g, 12_000) },
  'a pair across two leaves': {
    shows: /CONS_/,
    make: (g) => flat(`${LONG}\ud83d`) + flat(`\ude80${g.text()}${LONG}`),
  },
  'a slice': {
    isRead: true,
    shows: /SLICED_/,
    make: (g) => flat(LONG + g.text() + LONG).slice(1 + g.below(20), -1 - g.below(20)),
  },
  'a thin string': { isRead: true, shows: /THIN_/, make: (g) => thin(LONG + g.text()) },
  'an external string': { shows: /EXTERNAL_/, make: (g) => external(LONG + g.text()) },
  'a slice of an external string': {
    shows: /SLICED_/,
    make: (g) => external(LONG + g.text()).slice(2),
  },
  'a lone surrogate': { isRead: true, make: (g) => flat(g.text() + g.pick(['\ud800', '\udfff'])) },
  'a long string': {
    isRead: true,
    isLarge: true,
    make: (g) =>
      flat(g.pick(['', 'a']) + g.pick(['🚀', 'é/', 'plain', '\0']).repeat(g.below(2000))),
  },
};

const PRIMITIVES = {
  'a small integer': {
    isRead: true,
    make: (g) => g.pick([0, -1, 2 ** 31 - 1, -(2 ** 31), g.below(1e9)]),
  },
  'a boxed double': { isRead: true, shows: /HEAP_NUMBER/, make: (g) => g.double() },
  'a special number': {
    isRead: true,
    make: (g) => g.pick([NaN, Infinity, -Infinity, -0, 2 ** 53, 1e21, 5e-324]),
  },
  'a constant': { isRead: true, make: (g) => g.pick([null, true, false]) },
  'a BigInt': {
    isRead: true,
    make: (g) =>
      g.bigInt(g.pick([2n, 10n, -7n]) ** BigInt(g.below(g.pick([20, 300]))) - BigInt(g.below(2))),
  },
  'a huge BigInt': { make: (g) => g.bigInt(-(3n ** BigInt(600 + g.below(200)))) },
  'undefined and symbols': {
    isRead: true,
    make: (g) => g.pick([[undefined, Symbol.iterator], { a: undefined, b: Symbol('b') }]),
  },
  'a function': { make: () => ({ method() {}, list: [() => {}] }) },
};

const OBJECTS = {
  'a literal': {
    isRead: true,
    shows: /in-obj/,
    holds: isFast,
    make: (g) => ({ a: g.value(), 'b/é"': g.value() }),
  },
  'an empty literal': { isRead: true, make: () => ({}) },
  'any keys': { isRead: true, make: (g) => g.fill({}) },
  'fields outside the object': {
    isRead: true,
    shows: /PropertyArray\[[1-9]/,
    holds: isFast,
    make: (g) => Object.assign({ inside: g.value() }, { one: g.value(), two: g.double() }),
  },
  'a deprecated map': { isRead: true, shows: /deprecated/, make: withDeprecatedMap },
  'shared descriptors': {
    isRead: true,
    shows: /instance descriptors #1:.*DescriptorArray\[[2-9]/,
    make: (g) => {
      const [shorter, longer] = [0, 1].map(() => ({ sharedFirst: null }));
      Object.assign(longer, { toJSON: null });
      shorter.sharedFirst = g.value();
      return haveSameMap(shorter, longer) ? undefined : shorter;
    },
  },
  'deleted keys': {
    isRead: true,
    holds: (value) => !isFast(value),
    make: (g) => g.fill(asDictionary(g.fill({}))),
  },
  'many keys': {
    isRead: true,
    isLarge: true,
    make: (g) =>
      Object.fromEntries(Array.from({ length: g.below(400) }, (_, i) => [`k${g.below(1e4)}`, i])),
  },
  'no prototype': {
    isRead: true,
    holds: (value) => !isFast(value),
    make: (g) => inheriting(null, g),
  },
  'hidden and symbol keys': {
    isRead: true,
    make: (g) => {
      const object = g.chance(2) ? {} : asDictionary({});
      define(object, 'hidden', g.chance(2) ? { value: 1 } : { get: g.noting('hidden', 1) });
      return g.fill(
        Object.assign(g.fill(object), { [Symbol('key')]: 1, [privateSymbol('key')]: 2 }),
      );
    },
  },
  'index keys': {
    isRead: true,
    shows: /FixedArray\[[1-9]\d*\]> \[HOLEY_ELEMENTS/,
    make: (g) =>
      Object.assign({ name: 1 }, { 10: g.value(), 9: g.value(), 0: undefined, '-1': 1, '01': 2 }),
  },
  'sparse index keys': {
    isRead: true,
    shows: /DICTIONARY_ELEMENTS/,
    make: (g) => {
      const object = define(sparse(g, { [2 ** 32 - 1]: 1, 6: 0 }), 7, { value: 'hidden' });
      return delete object[6] && object;
    },
  },
  'a frozen object': {
    isRead: true,
    holds: (value) => !Object.isExtensible(value),
    make: (g) => Object[g.pick(['freeze', 'seal', 'preventExtensions'])](g.fill({ 2: g.value() })),
  },
  'an instance': {
    isRead: true,
    make: (g) => {
      class Base {
        #secret = 1;
        get derived() {
          return this.#secret;
        }
      }
      return g.fill(Object.assign(new (class extends Base {})(), { next: 'page', pipe: null }));
    },
  },
  'an empty instance': {
    make: (g) => Object.create(g.pick([{}, Error.prototype, RegExp.prototype, Map.prototype])),
  },
  'an accessor': {
    shows: /AccessorPair/,
    make: (g) => {
      const object = g.fill(g.chance(2) ? { first: 1 } : asDictionary({}));
      return g.fill(
        define(object, 'getter', { enumerable: true, get: g.noting('get', g.value()) }),
      );
    },
  },
  'an accessor on an index': {
    shows: /DICTIONARY_ELEMENTS/,
    make: (g) =>
      define(g.pick([[1, 2, 3], { 0: 1, a: 2 }]), 1, {
        enumerable: true,
        get: g.noting('get', g.value()),
      }),
  },
  'a name that the rules read': {
    make: (g) => {
      const { toStringTag, iterator, asyncIterator } = Symbol;
      const name = g.pick([
        'toJSON',
        'toDict',
        '__json__',
        'pipe',
        'next',
        'getReader',
        'getWriter',
        'constructor',
        toStringTag,
        iterator,
        asyncIterator,
      ]);
      const result = name === iterator ? [1].values() : '[1]';
      const value = g.pick([g.noting('call', result), 'Text', 1, undefined]);
      const descriptor = g.chance(2) ? { value } : { get: g.noting('get', value) };
      const start = g.pick([
        () => ({}),
        () => asDictionary({}),
        () => Object.create(null),
        () => Object.create({}),
        () => [],
        () => new Date(5),
      ]);
      const holder = define(start(), name, { enumerable: g.chance(2), ...descriptor });
      const object = g.pick([holder, Object.create(holder), Object.create(Object.create(holder))]);
      return g.chance(3) ? object : g.fill(object);
    },
  },
  'a proxy': { shows: /JSProxy/, make: (g) => g.traced(g.pick([g.fill({}), g.list()])) },
  'a proxy for a prototype': {
    make: (g) => Object.setPrototypeOf(g.pick([g.fill({}), g.list()]), Object.create(g.traced({}))),
  },
  'an interceptor': { shows: /GLOBAL_PROXY/, make: (g) => g.pick(intercepted) },
  'an interceptor for a prototype': {
    make: (g) => Object.setPrototypeOf(g.fill({}), g.pick(intercepted)),
  },
  'another realm': {
    make: (g) =>
      g.pick([
        g.fill(otherRealm.object()),
        Object.assign(otherRealm.array(), g.list()),
        new otherRealm.Date(7),
      ]),
  },
  'a built-in kind': {
    make: (g) =>
      g.pick([
        new Map([
          ['k', g.value()],
          [2, g.value()],
        ]),
        new Set([g.value(), g.value()]),
        Float32Array.of(1.5),
        Object(1),
        Object('s'),
        /x/,
        new Error('e'),
        Buffer.from('b'),
        (function () {
          return arguments;
        })(1),
        g.list().values(),
      ]),
  },
};

const ARRAYS = {
  'an array': { isRead: true, shows: /_ELEMENTS/, make: (g) => g.list() },
  'an array of integers': { isRead: true, shows: /PACKED_SMI/, make: (g) => [g.below(99) | 0, -1] },
  'an array of doubles': {
    isRead: true,
    shows: /PACKED_DOUBLE/,
    make: (g) => [g.double(), 0.5, NaN, -0, 3],
  },
  'a filled holey array': {
    isRead: true,
    shows: /HOLEY_/,
    make: (g) => Object.assign(Array(2), [g.double(), g.value()]),
  },
  'an array with holes': {
    shows: /HOLEY_/,
    make: (g) => Object.assign(Array(4), { 1: g.pick([1, 0.5, 's']), 2: g.pick([1, undefined]) }),
  },
  'holes that inherit': {
    shows: /HOLEY_/,
    make: (g) =>
      Object.setPrototypeOf(Object.assign(Array(3), { 1: g.pick([0.5, 's']) }), { 0: 'inherited' }),
  },
  'a frozen array': {
    isRead: true,
    shows: /FROZEN|SEALED|NONEXTENSIBLE/,
    make: (g) => Object[g.pick(['freeze', 'preventExtensions'])]([g.value(), 's']),
  },
  'a sealed array': { make: (g) => Object.seal([g.value(), 0.5]) },
  'a trimmed array': {
    isRead: true,
    make: (g) => {
      const array = Array.from({ length: 150 }, (_, i) => i / (1 + g.below(2)));
      array.shift();
      array.length = g.below(5);
      return array;
    },
  },
  'an array in a dictionary': {
    shows: /DICTIONARY_ELEMENTS/,
    make: (g) => define([g.value(), 2], 1, { writable: false }),
  },
  'an array with names': {
    isRead: true,
    make: (g) => (g.chance(2) ? /(b)/.exec('abc') : asDictionary(g.list())),
  },
  'a subclass of Array': { isRead: true, make: (g) => class extends Array {}.from(g.list()) },
  'deep nesting': {
    isLarge: true,
    make: (g) =>
      Array.from({ length: g.pick([95, 200, 1030]) - g.below(10) }).reduce(
        (inner) => (g.chance(2) ? [inner, 1] : { inner, after: 1 }),
        g.value(),
      ),
  },
};

const DATES = {
  'a Date': {
    isRead: true,
    shows: /JSDate|JS_DATE/,
    make: (g) =>
      new Date(
        g.pick([
          0,
          -1,
          1,
          NaN,
          8.64e15,
          -8.64e15,
          253402300800000,
          -62167219200001,
          951782400000,
          g.below(2e9) * 1777,
          (g.below(2e9) - 1e9) * 8e6 + g.below(1e6),
        ]),
      ),
  },
  'a subclass of Date': { isRead: true, make: (g) => new (class extends Date {})(g.below(1e9)) },
  'a patched Date': {
    make: (g) => {
      const name = g.pick(['toJSON', 'toISOString', 'valueOf', Symbol.toPrimitive]);
      const holder = g.pick([new Date(3), Object.create(Date.prototype)]);
      define(holder, name, { value: g.noting('patch', g.pick([NaN, 'patched'])) });
      return holder instanceof Date && Object.prototype.toString.call(holder) === '[object Date]'
        ? holder
        : Object.setPrototypeOf(new Date(3), holder);
    },
  },
};

const HOOKS = {
  'a hook': { make: (g) => ({ before: 1, toJSON: g.noting('toJSON', g.value()) }) },
  'a hook that changes what is open': {
    make: (g) => ({ toJSON: g.noting('meddle', g.value(), g.meddling()) }),
  },
  'a hook that patches a prototype': {
    make: (g) => ({ toJSON: g.noting('patch', 1, g.patching()) }),
  },
  'a hook that writes': { make: (g) => ({ toJSON: g.writing() }) },
  'a cycle': { make: (g) => g.cycle() },
};

module.exports = {
  FORMS: { ...STRINGS, ...PRIMITIVES, ...OBJECTS, ...ARRAYS, ...DATES, ...HOOKS },
};
