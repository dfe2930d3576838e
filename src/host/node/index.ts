import { Buffer, constants, isUtf8 } from 'node:buffer';
import { isDeepStrictEqual, types } from 'node:util';
import type { Host } from '../interface.js';

export { io } from './io.js';
export * as runtime from './runtime.js';

export const bytes: Host['bytes'] = {
  allocate: (length) => Buffer.allocUnsafe(length),
  allocateUnshared: (length) => Buffer.allocUnsafeSlow(length),
  fromText: (text) => Buffer.from(text),
  toText: (source, start, end) =>
    start < end
      ? Buffer.from(source.buffer, source.byteOffset + start, end - start).toString()
      : '',
  isUtf8,
  utf8Length: (text) => Buffer.byteLength(text),
};

export const kinds = types as Host['kinds'];

export const isDeepEqual: Host['isDeepEqual'] = isDeepStrictEqual;

export const ceilings: Host['ceilings'] = {
  stringLength: constants.MAX_STRING_LENGTH,
  byteLength: constants.MAX_LENGTH,
};
