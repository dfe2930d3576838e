// Makes `res.json` and `res.jsonp` write with this package. They are not replaced, because apps and
// middleware wrap them, at times to hide fields. Express's own still runs, under any wrappers, and
// is lent a `json replacer` that writes the whole value and leaves a placeholder. The `res.send`
// that follows at once puts the text in its place, so no wrapper of either sees the difference.
import type { ServerResponse } from 'node:http';
import type { Replacer, ReplyWriter, Spaces } from '../write.js';

// Two copies of the package in one app share these, since only one of them can watch it.
const ADAPTATION = Symbol.for('ujson-napi.adaptation');
const IS_WATCHED = Symbol.for('ujson-napi.isWatched');

type Method = (this: Response, ...args: unknown[]) => unknown;
type Holder = { '': unknown };

interface App {
  get(setting: string): unknown;
}

export interface Response extends ServerResponse {
  app: App;
  json: Method;
  jsonp: Method;
  send: Method;
  [ADAPTATION]?: Adaptation;
}

/** What we keep for one response. It is one property, since each that a response gets is costly. */
class Adaptation {
  readonly json: Method;
  readonly jsonp: Method;
  /** Set while one of those two runs, unless it hides one of the app's that writes the JSON. */
  isCalled = false;

  constructor(
    response: Response,
    public writer: ReplyWriter,
  ) {
    this.json = watchingApp(response, 'json', this);
    this.jsonp = watchingApp(response, 'jsonp', this);
  }
}

const PLACEHOLDER = 'the JSON of this reply';
const QUOTED_PLACEHOLDER = `"${PLACEHOLDER}"`;

/** Where a request passes through several of our middleware, the last `write` options count. */
export function adaptResponse(response: Response, writer: ReplyWriter, overrides: boolean): void {
  const earlier = response[ADAPTATION];
  if (earlier !== undefined) {
    if (overrides) earlier.writer = writer;
    return;
  }
  watchApp(response);
  const adaptation = new Adaptation(response, writer);
  response[ADAPTATION] = adaptation;
  response.json = adaptation.json;
  response.jsonp = adaptation.jsonp;
}

/** By the time of the reply, the request may be in a sub-app, with another prototype and app. */
function watchingApp(response: Response, name: 'json' | 'jsonp', adaptation: Adaptation): Method {
  const own = Object.hasOwn(response, name) ? response[name] : undefined;
  return function (...args) {
    watchApp(response);
    const method: Method = own ?? Object.getPrototypeOf(response)[name];
    const wasCalled = adaptation.isCalled;
    adaptation.isCalled = !own || !usesReplacer(own);
    try {
      return method.apply(this ?? response, args);
    } finally {
      adaptation.isCalled = wasCalled;
    }
  };
}

/**
 * Express's own methods read `this.app`, then `json escape`, then `json replacer`, with nothing in
 * between. Only that sequence gets our replacer: other code that asks must get the app's.
 */
function watchApp(response: Response): void {
  const prototype: Response = Object.getPrototypeOf(response);
  if (Object.hasOwn(prototype, IS_WATCHED)) return;
  Object.defineProperty(prototype, IS_WATCHED, { value: true });
  const { app } = prototype;
  const { get } = app;
  let readApp: Response | undefined;
  let readEscape: Response | undefined;

  Object.defineProperty(prototype, 'app', {
    get(this: Response) {
      // oxlint-disable-next-line no-this-alias
      readApp = this;
      return app;
    },
    set(this: Response, value: App) {
      const property = { value, writable: true, enumerable: true, configurable: true };
      Object.defineProperty(this, 'app', property);
    },
  });
  app.get = function (...args) {
    const asker = args[0] === 'json replacer' ? readEscape : undefined;
    readEscape = args[0] === 'json escape' ? readApp : undefined;
    readApp = undefined;
    const adaptation = asker?.[ADAPTATION];
    return adaptation ? lendReplacer(asker, app, adaptation) : get.apply(this, args);
  };
}

function lendReplacer(response: Response, app: App, adaptation: Adaptation) {
  /** The containers of a value that has been given back in place of the placeholder. */
  let copies: Set<unknown> | undefined;
  // Not in the replacer: `res.end(JSON.stringify(...))` has looked up `end` by the time that runs.
  const pending = fillInNextOutput(response);
  return function (this: Holder, _key: string, converted: unknown) {
    if (copies?.has(this)) return converted;
    const spaces = (app.get('json spaces') || undefined) as Spaces | undefined;
    const text = write(adaptation.writer, app, this, converted, spaces);
    if (text === undefined) return undefined;
    if (hasOwnWriter(response, adaptation)) {
      // It may do anything with its text, so that is the real one wherever the built-in can write it.
      const found = (copies ??= new Set());
      const copy: unknown = JSON.parse(text, (_, value) => (found.add(value), value));
      if (JSON.stringify(copy, null, spaces) === text) return copy;
    }
    pending.text = app.get('json escape') ? text.replace(/[<>&]/g, escape) : text;
    return PLACEHOLDER;
  };
}

const knownWriters = new WeakMap<Method, boolean>();

function usesReplacer(method: Method): boolean {
  if (!knownWriters.has(method)) knownWriters.set(method, `${method}`.includes('json replacer'));
  return knownWriters.get(method)!;
}

/** Whether it may be the app's own code that has asked for the replacer, as Express's two methods do. */
function hasOwnWriter(response: Response, { isCalled, json, jsonp }: Adaptation): boolean {
  if (!isCalled) return true;
  let count = 0;
  for (let at = response; at.json; at = Object.getPrototypeOf(at)) {
    // Our own two are new for each response, and looking at their source would cost more than a reply.
    if (Object.hasOwn(at, 'json') && at.json !== json && usesReplacer(at.json)) count++;
    if (Object.hasOwn(at, 'jsonp') && at.jsonp !== jsonp && usesReplacer(at.jsonp)) count++;
  }
  return count > 2;
}

/** Express's own methods call `send` with a string. An app's may pass bytes, or go round it. */
function fillInNextOutput(response: Response): { text: string | undefined } {
  const pending = { text: undefined as string | undefined };
  const { send, end, write: writeChunk } = response;
  function filledIn(body: unknown): unknown {
    if (response.send === sendText) response.send = send;
    if (response.end === endText) response.end = end;
    if (response.write === writeText) response.write = writeChunk;
    const { text } = pending;
    pending.text = undefined;
    if (text === undefined) return body;
    if (typeof body === 'string') return fillIn(body, text);
    const isFilled = Buffer.isBuffer(body) && body.includes(QUOTED_PLACEHOLDER);
    return isFilled ? Buffer.from(fillIn(body.toString(), text)) : body;
  }
  // V8 puts a function literal that is assigned to a property into its old space. There it would
  // keep the reply alive until a full collection, so these are declared first.
  function sendText(this: Response, body: unknown, ...rest: unknown[]) {
    return send.call(this, filledIn(body), ...rest);
  }
  function output(method: typeof end | typeof writeChunk, body: unknown, rest: unknown[]) {
    const filled = filledIn(body);
    // A length that has been set is that of the placeholder.
    if (filled !== body && !response.headersSent && response.hasHeader('content-length')) {
      const growth = Buffer.byteLength(filled as string) - Buffer.byteLength(body as string);
      response.setHeader('Content-Length', Number(response.getHeader('content-length')) + growth);
    }
    return Reflect.apply(method, response, [filled, ...rest]);
  }
  function endText(body: unknown, ...rest: unknown[]) {
    return output(end, body, rest);
  }
  function writeText(body: unknown, ...rest: unknown[]) {
    return output(writeChunk, body, rest);
  }
  response.send = sendText;
  response.end = endText as typeof end;
  response.write = writeText as typeof writeChunk;
  return pending;
}

/** `converted` is what the `toJSON` of the holder's value gave, which Express has called already. */
function write(writer: ReplyWriter, app: App, holder: Holder, converted: unknown, spaces?: Spaces) {
  const original = holder[''];
  const isOverridden = original !== converted && writer.overridesToJSON(original);
  const value = isOverridden ? original : withoutSecondToJSON(converted);
  return writer.write(value, replacerOf(app, holder), spaces);
}

/** A replacer may look in `this` for the value before its `toJSON`, so it gets Express's holder. */
function replacerOf(app: App, holder: Holder): Replacer | undefined {
  const replacer = app.get('json replacer');
  if (typeof replacer !== 'function') return Array.isArray(replacer) ? replacer : undefined;
  let isFirstCall = true;
  return function (key, value) {
    const self = isFirstCall ? holder : this;
    isFirstCall = false;
    return replacer.call(self, key, value);
  };
}

/** What one `toJSON` returns is not asked for its own. */
function withoutSecondToJSON(converted: unknown): unknown {
  const hasToJSON = typeof converted === 'object' && converted !== null && 'toJSON' in converted;
  return hasToJSON ? { toJSON: () => converted } : converted;
}

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function fillIn(body: string, text: string): string {
  if (body === QUOTED_PLACEHOLDER) return text;
  // The body is a JSONP call, in which Express escapes the line ends that old scripts cannot hold.
  return body.replace(QUOTED_PLACEHOLDER, () => text.replace(/[\u2028\u2029]/g, escape));
}
