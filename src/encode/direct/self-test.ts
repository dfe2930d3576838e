// Shows that this V8 keeps its values as the layout table says, before the direct writer is used.
import type { DirectEngine } from '../../engine/interface.js';
import { Known, WriteLimit, WriteRequest } from '../../tape.js';

/** `crates/v8/src/self_test.rs` knows what these samples hold. */
const INTEGER = 123_456_789;
const FURTHER_NAMES = 'fghijklmnopqrstuvwxyz';
/** A collection may replace a thin string by the one that it stands for, before Rust has seen it. */
const TRIES = 3;

const EXPECTED =
  '[-7,1.5,-55340232221128654855,null,null,false,true,"\u03b1\u03b2","abcdefghijklmnopqrstuvwxyz\u03b1\u03b2",' +
  '"defghijklmnopqrstuvwxyz",[1.5,2.5],{"0":1,"2":{"123456789":1},"b":2},{"b":2},{}]';

/** Returns what is amiss, if anything. `known` is what the rulebook tells the direct writer. */
export function selfTest(
  direct: DirectEngine,
  v8Version: string,
  known: readonly unknown[],
): string | undefined {
  const { samples, ofEveryKind } = makeSamples();
  let amiss: string | undefined = 'anything';
  for (let tries = 0; amiss !== undefined && tries < TRIES; tries++) {
    amiss = direct.testLayout(v8Version, INTEGER, thinStringFor(samples[0] as string), ...samples);
  }
  if (amiss === '') return `V8 ${v8Version} on this processor is not among those that it knows`;
  amiss ??= testWriting(direct, known, ofEveryKind);
  return amiss && `this build of V8 ${v8Version} differs from the known one in ${amiss}`;
}

/** V8 turns a copy of a name into a reference to that name, once the copy has been used as a key. */
function thinStringFor(name: string): string {
  const copy = name.split('').join('');
  // A bundler would drop the look-up if nothing used its result.
  return Object.hasOwn({ [name]: 0 }, copy) ? copy : name;
}

function makeSamples() {
  const fields = { abcdefghijklmnopqrstuvwxyz: 0, '\u03b1\u03b2': 1 };
  // Strings that came from literals might be joined and cut by a minifier.
  const { 0: narrow, 1: wide } = Object.keys(fields);
  const named: object = Object.assign(Object.create(null), fields);
  for (const object of [fields, named]) {
    define(object, 'c', 2);
    define(object, 'd', 3, false);
    Object.defineProperty(object, 'e', { __proto__: null, get: Boolean, enumerable: true } as {});
  }
  for (let i = 0; i < FURTHER_NAMES.length; i++) define(named, FURTHER_NAMES[i], 5 + i);
  Reflect.deleteProperty(named, 'z');
  const holey = [narrow, narrow];
  Reflect.deleteProperty(holey, 0);

  const [rope, sliced, doubles] = [narrow + wide, narrow.slice(3), [1.5, 2.5]];
  const [bigInt, indexed] = [-((3n << 64n) + 7n), { 123_456_789: 1 }];
  const strings = [narrow, wide, rope, sliced];
  const primitives = [1.5, bigInt, Symbol.iterator, undefined, null, false, true];
  const arrays = [doubles, Object.freeze(holey), Object.getOwnPropertyNames(named)];
  const objects = [new Date(1.5e12), Object.prototype, fields, named, indexed];
  const containers = [doubles, { b: 2, 2: indexed, 0: 1 }, { __proto__: null, b: 2 }, {}];
  return {
    samples: [...strings, ...primitives, ...arrays, ...objects] as const,
    ofEveryKind: [-7, 1.5, bigInt, undefined, null, false, true, wide, rope, sliced, ...containers],
  };
}

/** A polluted prototype has no say in this. */
function define(object: object, name: string, value: number, enumerable = true): void {
  const descriptor = { __proto__: null, value, enumerable, writable: true, configurable: true };
  Object.defineProperty(object, name, descriptor);
}

function testWriting(direct: DirectEngine, known: readonly unknown[], ofEveryKind: unknown) {
  const stop = new Float64Array(2 * WriteLimit.DirectLevels).buffer;
  const request = WriteRequest.First | WriteRequest.TakeText;
  // The program may have put a `toJSON` on any prototype, so another name stands in for the hook.
  const hook = Symbol('hook');
  const withHook = known.with(Known.Hook, hook);
  const write = (value: unknown) =>
    direct.writeDocument(stop, withHook, value, 0, 0, WriteLimit.DirectLevels, 1024, request, 0, 0);
  if (write(ofEveryKind) !== EXPECTED) return 'what is written';
  const hooked = [{ [hook]: 1 }, Object.create({ __proto__: null, [hook]: 1 }), new Proxy({}, {})];
  return hooked.every((value) => write(value) === undefined) ? undefined : 'what is declined';
}
