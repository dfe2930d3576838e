import { selectItems } from '../decode/selection.js';
import { resolveDecodeOptions, type DecodeOptions } from '../options/decode.js';
import { AsyncDecoder } from './async-decoder.js';
import { iterateItems } from './item-iterator.js';
import { ASYNC_OPTIONS, Job, type AsyncOptions } from './base/job.js';
import { chunkSource } from './chunk-source.js';
import type { ClosableIterator, JSONSource } from './base/types.js';

/** Options of `iterload`. Here `max_bytes` limits each item, not the input. */
export interface IterloadOptions extends DecodeOptions, AsyncOptions {
  /** A JSON Pointer to the array to read, such as `'/data/rows'`. By default, the top-level array. */
  at?: string | undefined;
}

const ITERLOAD_OPTIONS = [...ASYNC_OPTIONS, 'at'];

/**
 * Yields the items of the top-level array, of the array `at` a JSON Pointer, or each document of a
 * sequence, in memory that does not grow with the input. The rest is validated but not built.
 * The items before a fault are yielded first, and leaving the loop closes the source.
 *
 * @throws {JSONDecodeError} from the iterator, if the text is not JSON or has no such array.
 */
export function iterload<T = unknown>(
  source: JSONSource,
  options?: IterloadOptions,
): ClosableIterator<T> {
  const settings = resolveDecodeOptions(options, ITERLOAD_OPTIONS);
  const selection = selectItems(settings, options?.at);
  const job = new Job(options);
  const decoder = new AsyncDecoder(chunkSource(source), settings, selection, job);
  return iterateItems<T>(decoder, job);
}
