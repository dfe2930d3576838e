import { WHOLE } from '../decode/selection.js';
import {
  resolveDecodeOptions,
  type DecodeOptions,
  type SequenceOptions,
} from '../options/decode.js';
import { AsyncDecoder } from './async-decoder.js';
import { ASYNC_OPTIONS, Job, type AsyncOptions } from './base/job.js';
import { chunkSource } from './chunk-source.js';
import type { JSONSource } from './base/types.js';

/** Options of `loadAsync`. */
export interface LoadAsyncOptions extends DecodeOptions, AsyncOptions {}

/** Reads a sequence of documents, and resolves to an array of them. */
export function loadAsync<T = unknown>(
  source: JSONSource,
  options: LoadAsyncOptions & SequenceOptions,
): Promise<T[]>;
/**
 * Reads one document from a file, bytes, a body, a stream or an iterable of chunks, while the event
 * loop keeps turning. A stream is closed whatever the outcome, unless it may still be answered.
 *
 * @throws {JSONDecodeError} if the text is not JSON, or passes a limit.
 */
export function loadAsync<T = unknown>(source: JSONSource, options?: LoadAsyncOptions): Promise<T>;
export async function loadAsync<T>(source: JSONSource, options?: LoadAsyncOptions): Promise<T> {
  const settings = resolveDecodeOptions(options, ASYNC_OPTIONS);
  const job = new Job(options);
  const decoder = new AsyncDecoder(chunkSource(source), settings, WHOLE, job);
  job.start();
  try {
    return (await decoder.readDocument()) as T;
  } finally {
    job.stop();
  }
}
