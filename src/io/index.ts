export { dump, type WritableFile } from './dump.js';
export { dumpAsync, type DumpAsyncOptions } from './dump-async.js';
export { iterencode } from './iterencode.js';
export { iterload, type IterloadOptions } from './iterload.js';
export type { AsyncOptions } from './job.js';
export { load, type ReadableFile } from './load.js';
export { loadAsync, type LoadAsyncOptions } from './load-async.js';
export type { JSONChunk, JSONSource, JSONTarget } from './types.js';
