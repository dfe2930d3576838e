// Tells kinds of object apart, whichever realm they are from.
import * as host from '../../host/index.js';

const kinds = host.kinds;

/** Made by a literal or without a prototype, and so not an instance of a class. */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype) return true;
  // Another realm's `Object.prototype`, or the empty one that parsers of query strings use.
  if (Object.getPrototypeOf(prototype) !== null) return false;
  return prototype.constructor === undefined || prototype.constructor?.name === 'Object';
}

/** Like `instanceof`, but a built-in class also has the instances of its like in other realms. */
export function isInstanceOf(value: object, type: Function): boolean {
  if (value instanceof type) return true;
  const name = value instanceof Object && type instanceof Object ? undefined : builtInName(type);
  if (name === undefined) return false;
  for (let link = value; (link = Object.getPrototypeOf(link)) !== null;) {
    // A proxy may give a new prototype every time.
    if (kinds.isProxy(link)) return false;
    const made = Object.getOwnPropertyDescriptor(link, 'constructor')?.value;
    if (builtInName(made) === name) return true;
  }
  return false;
}

/** The name of a function that the engine has made, whatever its `name` says now. */
export function builtInName(type: unknown): string | undefined {
  const source = typeof type === 'function' ? Function.prototype.toString.call(type) : '';
  if (!source.endsWith('}') || !source.slice(-20).includes('[native code]')) return undefined;
  return source.slice('function '.length, source.indexOf('(')) || undefined;
}

/** `'[object Object]'` rules out every built-in kind at once, which is quicker than asking for each. */
export function tagOf(value: object): string {
  return Object.prototype.toString.call(value);
}

/** Asks before it reads, since some proxies throw at a property that they do not have. */
export function hasMethod(value: object, name: string | symbol): boolean {
  return name in value && typeof (value as Record<typeof name, unknown>)[name] === 'function';
}

/** In some browsers, a web stream is no async iterable. */
export function isAsyncIterable(value: object): boolean {
  return hasMethod(value, Symbol.asyncIterator) || hasMethod(value, 'getReader');
}

export function isIterable(value: object): boolean {
  return hasMethod(value, Symbol.iterator);
}

/** A stream or an iterator: its properties are its workings, and not its data. */
export function isStreamOrIterator(value: object): boolean {
  const { pipe, next, getReader, getWriter } = value as Record<string, unknown>;
  if (typeof getReader === 'function' || typeof getWriter === 'function') return true;
  if (typeof pipe === 'function' && hasMethod(value, 'on')) return true;
  return typeof next === 'function' && (isIterable(value) || isAsyncIterable(value));
}

/** `JSON.rawJSON` came with Node 21. */
const builtIn = JSON as { isRawJSON?: (value: unknown) => boolean };

export function isRawJSON(value: object): value is { rawJSON: string } {
  return builtIn.isRawJSON?.(value) === true;
}

/** As ECMA-262 has it: numbers and strings by conversion, the others by what they hold. */
export function unbox(boxed: object): unknown {
  if (kinds.isNumberObject(boxed)) return +boxed;
  if (kinds.isStringObject(boxed)) return `${boxed}`;
  if (kinds.isBooleanObject(boxed)) return Boolean.prototype.valueOf.call(boxed);
  return kinds.isSymbolObject(boxed) ? undefined : BigInt.prototype.valueOf.call(boxed);
}

export function nameOf(value: object): string {
  const name: unknown = value.constructor?.name;
  const isTelling = typeof name === 'string' && name !== '' && name !== 'Object';
  return isTelling ? name : tagOf(value).slice('[object '.length, -1);
}
