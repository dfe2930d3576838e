import type { DecodeOptions, EncodeOptions } from '../../index.js';

/** What both adapters take. With neither, all but BigInts is as in the stock framework. */
export interface AdapterOptions {
  /** Options of `loads`, for request bodies. With any, malformed UTF-8 is refused. */
  read?: DecodeOptions | undefined;
  /** Options of `dumps`, for replies. With any, the rules of `dumps` for values apply. */
  write?: EncodeOptions | undefined;
}

/** As in the codec, an option that is `undefined` counts as absent, so it replaces no default. */
export function withDefaults<Options extends object>(
  name: keyof AdapterOptions,
  given: Options,
  defaults: Options,
): Options {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new TypeError(`The option ${name} must be an object of options`);
  }
  const present = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(present) };
}
