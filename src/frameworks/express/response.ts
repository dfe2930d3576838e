// Makes `res.json` and `res.jsonp` write with this package. They are not replaced, because apps and
// middleware wrap them, at times to hide fields. Express's own still runs, under any wrappers, and
// is lent a `json replacer` that writes the whole value and leaves a placeholder. The `res.send`
// that follows at once puts the text in its place, so no wrapper of either sees the difference.
import type { ServerResponse } from 'node:http';
import type { Replacer, ReplyWriter, Spaces } from '../write.js';

// Two copies of the package in one app share these, since only one of them can watch it.
const WRITER = Symbol.for('ujson-napi.writer');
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
  [WRITER]?: ReplyWriter;
}

const PLACEHOLDER = 'the JSON of this reply';
const QUOTED_PLACEHOLDER = `"${PLACEHOLDER}"`;

/** Where a request passes through several of our middleware, the last `write` options count. */
export function adaptResponse(response: Response, writer: ReplyWriter, overrides: boolean): void {
  const isAdapted = response[WRITER] !== undefined;
  if (overrides || !isAdapted) response[WRITER] = writer;
  if (isAdapted) return;
  watchApp(response);
  response.json = watchingApp(response, 'json');
  response.jsonp = watchingApp(response, 'jsonp');
}

/** By the time of the reply, the request may be in a sub-app, with another prototype and app. */
function watchingApp(response: Response, name: 'json' | 'jsonp'): Method {
  const own = Object.hasOwn(response, name) ? response[name] : undefined;
  return function (...args) {
    watchApp(response);
    const method: Method = own ?? Object.getPrototypeOf(response)[name];
    return method.apply(this ?? response, args);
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
    const writer = asker?.[WRITER];
    return writer ? lendReplacer(asker, app, writer) : get.apply(this, args);
  };
}

function lendReplacer(response: Response, app: App, writer: ReplyWriter) {
  return function (this: Holder, _key: string, converted: unknown) {
    const text = write(writer, app, this, converted);
    if (text === undefined) return undefined;
    const { send } = response;
    // V8 puts a function literal that is assigned to a property into its old space. There it would
    // keep the reply alive until a full collection, so this one is declared first.
    function sendText(this: Response, body: unknown, ...rest: unknown[]) {
      response.send = send;
      return send.call(this, typeof body === 'string' ? fillIn(body, text!) : body, ...rest);
    }
    response.send = sendText;
    return PLACEHOLDER;
  };
}

/** `converted` is what the `toJSON` of the holder's value gave, which Express has called already. */
function write(writer: ReplyWriter, app: App, holder: Holder, converted: unknown) {
  const original = holder[''];
  const isOverridden = original !== converted && writer.overridesToJSON(original);
  const value = isOverridden ? original : withoutSecondToJSON(converted);
  const spaces = (app.get('json spaces') || undefined) as Spaces | undefined;
  const text = writer.write(value, replacerOf(app, holder), spaces);
  return app.get('json escape') ? text?.replace(/[<>&]/g, escape) : text;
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
