import { STAGES } from '../decode/selection.js';
import { type DecodeOptions, refuseOptions, resolveDecodeOptions } from '../options/decode.js';
import { ScanOption } from '../tape.js';
import { AsyncDecoder } from './async-decoder.js';
import { ASYNC_OPTIONS, type AsyncOptions, Job } from './base/job.js';
import type { ClosableIterator, JSONSource } from './base/types.js';
import { chunkSource } from './chunk-source.js';
import { iterateItems } from './item-iterator.js';

/** Options of `iterpartial`. It reads one document, and takes no hook that replaces an object. */
export interface IterpartialOptions
  extends
    Omit<
      DecodeOptions,
      'object_hook' | 'object_pairs_hook' | 'lines' | 'multiple_values' | 'on_error'
    >,
    AsyncOptions {}

/**
 * Yields the value so far after each chunk that adds to it. It is the same value each time, grown in
 * place: a string grows by whole characters, a number or a word appears once it is complete, and a
 * member once its value has begun. The last value is what `loads` gives.
 *
 * @throws {JSONDecodeError} from the iterator, if the text is not JSON, or ends too soon.
 */
export function iterpartial<T = unknown>(
  source: JSONSource,
  options?: IterpartialOptions,
): ClosableIterator<T> {
  const given = resolveDecodeOptions(options, ASYNC_OPTIONS);
  refuseOptions('iterpartial', given, ['lines', 'multiple_values'], 'it reads one document');
  refuseOptions(
    'iterpartial',
    given,
    ['object_hook', 'object_pairs_hook'],
    'an object is shown before it is complete',
  );
  const settings = { ...given, options: given.options | ScanOption.OpenStrings };
  const job = new Job(options);
  return iterateItems<T>(new AsyncDecoder(chunkSource(source), settings, STAGES, job), job);
}
