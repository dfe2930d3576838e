import type { Host } from '../interface.js';

export { bytes } from './bytes.js';
export { isDeepEqual } from './deep-equal.js';
export { io } from './io.js';
export { kinds } from './kinds.js';
export * as runtime from './runtime.js';

/** The web cannot be asked. These are V8's on a 64-bit machine, the lowest of the three engines. */
export const ceilings: Host['ceilings'] = {
  stringLength: 2 ** 29 - 24,
  byteLength: 2 ** 31 - 2 ** 21,
};
