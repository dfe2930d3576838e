import { WriteOption } from '../tape.js';

/** Whose spelling to match: `ujson.dumps`, CPython's `json.dumps`, `JSON.stringify`, or RFC 8785. */
export type Dialect = 'ujson' | 'python' | 'ecmascript' | 'canonical';

export type KeyOrder = 'own' | 'code-point' | 'code-unit';
/** What NaN and the infinities become. */
export type NonFinite = 'literal' | 'null' | 'error';

export interface DialectDefaults {
  /** Bits of `WriteOption`. */
  readonly options: number;
  readonly separators: readonly [string, string];
  readonly nonFinite: NonFinite;
  readonly sortedOrder: KeyOrder;
}

const COMPACT = [',', ':'] as const;

export const DIALECTS: Record<Dialect, DialectDefaults> = {
  ujson: {
    options: WriteOption.EnsureAscii | WriteOption.EscapeSlashes,
    separators: COMPACT,
    nonFinite: 'literal',
    sortedOrder: 'code-point',
  },
  python: {
    options: WriteOption.EnsureAscii | WriteOption.EscapeDelete | WriteOption.PadExponent,
    separators: [', ', ': '],
    nonFinite: 'literal',
    sortedOrder: 'code-point',
  },
  ecmascript: {
    options: WriteOption.EcmascriptNumbers,
    separators: COMPACT,
    nonFinite: 'null',
    sortedOrder: 'code-unit',
  },
  canonical: {
    options: WriteOption.EcmascriptNumbers,
    separators: COMPACT,
    nonFinite: 'error',
    sortedOrder: 'code-unit',
  },
};

export const DIALECT_NAMES = Object.keys(DIALECTS) as Dialect[];
