import { selectMatches, type Match } from '../decode/selection.js';
import { resolveDecodeOptions, type DecodeOptions } from '../options/decode.js';
import { AsyncDecoder } from './async-decoder.js';
import { iterateItems } from './item-iterator.js';
import { ASYNC_OPTIONS, Job, type AsyncOptions } from './base/job.js';
import { chunkSource } from './chunk-source.js';
import type { ClosableIterator, JSONSource } from './base/types.js';

/** Options of `iterfind`. Here `max_bytes` limits each match, not the input. */
export interface IterfindOptions extends DecodeOptions, AsyncOptions {}

/**
 * Yields `{ path, value }` for each value on which one of `paths` ends, such as `'$.users.*'`, in the
 * document's order and in memory that does not grow with the input. The rest is validated but not
 * built. The matches before a fault are yielded first, and leaving the loop closes the source.
 *
 * @throws {JSONDecodeError} from the iterator, if the text is not JSON.
 */
export function iterfind<T = unknown>(
  source: JSONSource,
  paths: string | readonly string[],
  options?: IterfindOptions,
): ClosableIterator<Match<T>> {
  const settings = resolveDecodeOptions(options, ASYNC_OPTIONS);
  const selection = selectMatches(paths);
  const job = new Job(options);
  return iterateItems(new AsyncDecoder(chunkSource(source), settings, selection, job), job);
}
