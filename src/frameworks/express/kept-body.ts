// Keeps a body's text for a later parser that names further fields. That one must know whether any
// code has had the body in between: a list of ids that round alike looks the same when reversed.
import { Source } from '../fields/source.js';
import type { Body, DecodeOptions, Reading } from '../read.js';
import type { Request } from './request.js';

const KEPT = Symbol('ujson-napi body');

/** A class, since V8 may put a literal into its old space, where it would keep the body alive. */
class Kept {
  constructor(
    readonly getText: () => Body,
    readonly read: DecodeOptions | undefined,
    readonly value: unknown,
    public isUntouched: boolean,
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
    this[KEPT]!.isUntouched = false;
    Object.defineProperty(this, 'body', {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  },
};

export function setBody(
  request: Keeper,
  value: unknown,
  getText: () => Body,
  { read, fields }: Reading,
  isRevived: boolean,
): void {
  // Without `exact`, no integer has been rounded.
  const isWatched = fields !== undefined && !isRevived;
  if (isWatched) Object.defineProperty(request, 'body', WATCHED_BODY);
  else request.body = value;
  request[KEPT] = new Kept(getText, read, value, isWatched);
}

/** The body, which does not count as touched by this, and its source if our parser has read it. */
export function peekAtBody(request: Keeper): { body: unknown; text: Body; source?: Source } {
  const kept = request[KEPT];
  const text = kept?.getText() ?? '';
  if (kept === undefined || text.length === 0) return { body: request.body, text };
  const { read, value } = kept;
  const isWatched = Object.getOwnPropertyDescriptor(request, 'body')?.get === WATCHED_BODY.get;
  const isUntouched = isWatched && kept.isUntouched;
  const source = new Source(text, read, isUntouched);
  return { body: isUntouched ? value : request.body, text, source };
}
