// Keeps a body's text for a later parser that names further fields.
import { isDeepStrictEqual } from 'node:util';
import { Source } from '../fields/source.js';
import type { Body, BodyReader, DecodeOptions } from '../read.js';
import type { Request } from './request.js';

const KEPT = Symbol('ujson-napi body');

/** A class, since V8 may put a literal into its old space, where it would keep the body alive. */
class Kept {
  constructor(
    readonly getText: () => Body,
    readonly reader: BodyReader,
    readonly read: DecodeOptions | undefined,
  ) {}
}

type Keeper = Request & { [KEPT]?: Kept };

export function keepText(
  request: Keeper,
  getText: () => Body,
  reader: BodyReader,
  read: DecodeOptions | undefined,
): void {
  request[KEPT] = new Kept(getText, reader, read);
}

/** The body's text and its source, if our parser has read it. */
export function keptText(request: Keeper): { text: Body; source?: Source } {
  const kept = request[KEPT];
  const text = kept?.getText() ?? '';
  if (kept === undefined || text.length === 0) return { text };
  const isAsRead = () => isDeepStrictEqual(request.body, kept.reader.read(text));
  return { text, source: new Source(text, kept.read, isAsRead) };
}
