// Keeps a body's text for a later parser that names further fields. That one must know whether any
// code has had the body in between: a list of ids that round alike looks the same when reversed.
import { Source } from '../fields/source.js';
import type { Body, DecodeOptions, Reading } from '../read.js';
import type { Request } from './request.js';

const KEPT = Symbol('ujson-napi body');

/** A class, since V8 may put a literal into its old space, where it would keep the body alive. */
class Kept {
  getText: (() => Body) | undefined = undefined;
  isUntouched = false;

  constructor(
    readonly read: DecodeOptions | undefined,
    /** What a watched `body` holds. */
    public value: unknown,
  ) {}
}

type Keeper = Request & { [KEPT]?: Kept };

const WATCHED_BODY = {
  enumerable: true,
  configurable: true,
  get(this: Keeper) {
    const kept = this[KEPT]!;
    kept.isUntouched = false;
    return kept.value;
  },
  set(this: Keeper, value: unknown) {
    const kept = this[KEPT]!;
    kept.isUntouched = false;
    kept.value = value;
  },
};

/**
 * For a request that is about to be read. Returns what sets its body. The watch begins before there
 * is one, since turning a property into an accessor would slow all use of the request.
 */
export function awaitBody(
  request: Keeper,
  { read, fields }: Reading,
  isRevived: boolean,
): (value: unknown, getText: () => Body) => void {
  const kept = new Kept(read, request.body);
  request[KEPT] = kept;
  // Without `exact`, no integer has been rounded.
  const isWatched = fields !== undefined && !isRevived;
  if (isWatched) Object.defineProperty(request, 'body', WATCHED_BODY);
  return (value, getText) => {
    request.body = value;
    kept.getText = getText;
    kept.isUntouched = isWatched;
  };
}

/** The body, which does not count as touched by this, and its source if our parser has read it. */
export function peekAtBody(request: Keeper): { body: unknown; text: Body; source?: Source } {
  const kept = request[KEPT];
  const text = kept?.getText?.() ?? '';
  if (kept === undefined || text.length === 0) return { body: request.body, text };
  const { read, value } = kept;
  const isWatched = Object.getOwnPropertyDescriptor(request, 'body')?.get === WATCHED_BODY.get;
  const isUntouched = isWatched && kept.isUntouched;
  const source = new Source(text, read, isUntouched);
  return { body: isUntouched ? value : request.body, text, source };
}
