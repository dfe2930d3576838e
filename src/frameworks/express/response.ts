// Makes `res.json` and `res.jsonp` write with this package. They are not replaced, because apps and
// middleware wrap them, at times to hide fields. Express's own still runs, under any wrappers, and
// is lent a `json replacer` that writes the whole value and leaves a placeholder. Then `res.send`
// gets the text in the placeholder's place.
import type { ServerResponse } from 'node:http';
import type { Replacer, ReplyWriter, Spaces } from '../write.js';

const WRITER = Symbol('ujson-napi writer');

type Method = (this: Response, ...args: unknown[]) => unknown;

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
  response.json = wrap(response, 'json');
  response.jsonp = wrap(response, 'jsonp');
}

function wrap(response: Response, name: 'json' | 'jsonp'): Method {
  const own = Object.hasOwn(response, name) ? response[name] : undefined;
  return (...args) => {
    // Looked up now, since a sub-app gives the response another prototype.
    const method: Method = own ?? Object.getPrototypeOf(response)[name];
    const inheritsApp = !Object.hasOwn(response, 'app');
    const giveBack = lendReplacer(response);
    try {
      return method.apply(response, args);
    } catch (error) {
      giveBack();
      // The error may leave this sub-app. Deleting is too slow to do after every reply.
      if (inheritsApp) Reflect.deleteProperty(response, 'app');
      throw error;
    }
  };
}

/** The loan lasts until `res.send`, as a wrapper may call Express later. Returns what ends it. */
function lendReplacer(response: Response): () => void {
  const { app, send } = response;
  let text: string | undefined;

  function replacer(this: { '': unknown }, _key: string, converted: unknown) {
    text = write(response[WRITER] as ReplyWriter, app, this[''], converted);
    return text === undefined ? undefined : PLACEHOLDER;
  }
  function giveBack() {
    response.send = send;
    response.app = app;
  }

  function sendText(this: Response, body: unknown, ...rest: unknown[]) {
    giveBack();
    const isOurs = text !== undefined && typeof body === 'string';
    return send.call(this, isOurs ? fillIn(body, text as string) : body, ...rest);
  }
  // Express asks for these two in a row. A wrapper that wants the replacer must get the app's.
  let previous: string | undefined;
  function get(setting: string) {
    const isExpress = previous === 'json escape' && setting === 'json replacer';
    previous = setting;
    return isExpress ? replacer : app.get(setting);
  }

  // V8 puts a function literal that is assigned to a property into its old space. There it would
  // keep the request's body and the reply alive until a full collection, so these are named first.
  const lender: App = Object.create(app);
  lender.get = get;
  response.app = lender;
  response.send = sendText;
  return giveBack;
}

/** `converted` is what the `toJSON` of `original` gave, which Express has called already. */
function write(writer: ReplyWriter, app: App, original: unknown, converted: unknown) {
  const setting = app.get('json replacer');
  const replacer =
    typeof setting === 'function' || Array.isArray(setting) ? (setting as Replacer) : undefined;
  const spaces = (app.get('json spaces') || undefined) as Spaces | undefined;
  const isOverridden = original !== converted && writer.overridesToJSON(original);
  const value = isOverridden ? original : askedOnce(converted);
  const text = writer.write(value, replacer, spaces);
  return app.get('json escape') ? text?.replace(/[<>&]/g, escape) : text;
}

/** What one `toJSON` returns is not asked for its own. */
function askedOnce(converted: unknown): unknown {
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
