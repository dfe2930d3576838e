// Takes the place of Fastify's JSON parser, and of secure-json-parse behind it.
import type { FastifyInstance, FastifyRequest, ProtoAction } from 'fastify';
import { withCause } from '../errors.js';
import { type Body, BodyReader, type Reading, hasCode, withoutByteOrderMark } from '../read.js';
import { declaredReader } from './declared-body.js';
import type { Internals } from './internals.js';

type Done = (error: Error | null, body?: unknown) => void;
type Parser = (request: FastifyRequest, body: Body, done: Done) => void;
type Read = (body: Body, request: FastifyRequest) => unknown;
type Members = Record<string, unknown>;

/** What to do with a key `__proto__`, and with a `constructor` that holds a `prototype`. */
interface Poisoning {
  onProto: ProtoAction;
  onConstructor: ProtoAction;
}

/** Asked for bytes, 5.12.5 and older end the process if a `preParsing` stream gives strings. */
const FIRST_SAFE_WITH_BYTES = '5.12.9';

/** Fastify's own parser, by the `getDefaultJsonParser` of ours that hides it from a child. */
const stockParsers = new WeakMap<object, Parser>();

export function adaptBodyParser(
  app: FastifyInstance,
  internals: Internals,
  reading: Reading,
  declaresFields: boolean,
): void {
  const inherited = app.getDefaultJsonParser;
  const stock = stockParsers.get(inherited) ?? (inherited('error', 'error') as Parser);
  // NestJS asks for a parser with each request.
  const parsers = new Map<string, Parser>();
  const makeParser = (onProto: ProtoAction = 'error', onConstructor: ProtoAction = 'error') => {
    const name = `${onProto} ${onConstructor}`;
    if (!parsers.has(name)) {
      const readerFor = (each: Reading) => guardedReader(each, { onProto, onConstructor });
      const read = declaresFields ? declaredReader(reading, readerFor) : readerFor(reading);
      parsers.set(name, jsonParser(read, new BodyReader(reading), stock));
    }
    return parsers.get(name)!;
  };
  stockParsers.set(makeParser, stock);
  // This is how Fastify's manual has further media types read as JSON.
  app.getDefaultJsonParser = makeParser;

  const parser = makeParser(
    app.initialConfig.onProtoPoisoning,
    app.initialConfig.onConstructorPoisoning,
  );
  if (!internals.hasDefaultJsonParser(app)) return;
  const isSafe = app.version.localeCompare(FIRST_SAFE_WITH_BYTES, 'en', { numeric: true }) >= 0;
  app.addContentTypeParser('application/json', { parseAs: isSafe ? 'buffer' : 'string' }, parser);
  internals.markAsDefaultJsonParser(app, parser);
}

/** The errors come from `stock`, so that they are of the classes of the app's own Fastify. */
function jsonParser(read: Read, wording: BodyReader, stock: Parser): Parser {
  return (request, body, done) => {
    if (body.length === 0) return stock(request, '', done);
    let value;
    try {
      value = read(withoutByteOrderMark(body), request);
    } catch (cause) {
      return stock(request, 'not JSON', (error) => {
        // Early versions of Fastify 5 pass on the built-in's error, which is about the wrong text.
        if (error instanceof SyntaxError) error.message = wording.messageFor(cause, body);
        done(withCause(error as Error, cause));
      });
    }
    done(null, value);
  };
}

function guardedReader(reading: Reading, poisoning: Poisoning): (body: Body) => unknown {
  const readerWith = (proto_keys: 'error' | 'remove' | 'keep') =>
    new BodyReader({ ...reading, defaults: { ...reading.defaults, proto_keys } });
  const actions = [poisoning.onProto, poisoning.onConstructor];
  const strictest = (['error', 'remove'] as const).find((action) => actions.includes(action));
  if (reading.read !== undefined || strictest === undefined) {
    // The user's hooks must not see a poisoned object, and the codec has one guard for both keys.
    const reader = readerWith(strictest ?? 'keep');
    return (body) => reader.read(body);
  }
  const guarded = readerWith('error');
  const unguarded = readerWith('keep');
  return (body) => {
    try {
      return guarded.read(body);
    } catch (error) {
      if (!hasCode(error, 'ERR_UJSON_PROTO_KEY')) throw error;
      return disarm(unguarded.read(body), poisoning, error);
    }
  };
}

/** Treats each of the two keys as its own setting says. */
function disarm(root: unknown, { onProto, onConstructor }: Poisoning, refusal: unknown): unknown {
  const apply = (action: ProtoAction, object: Members, key: string) => {
    if (action === 'error') throw refusal;
    if (action === 'remove') delete object[key];
  };
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (!isObject(value)) continue;
    if (Object.hasOwn(value, '__proto__')) apply(onProto, value, '__proto__');
    const { constructor } = value;
    if (isObject(constructor) && Object.hasOwn(constructor, 'prototype')) {
      apply(onConstructor, value, 'constructor');
    }
    for (const member of Object.values(value)) pending.push(member);
  }
  return root;
}

function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}
