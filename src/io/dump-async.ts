import { booleanOption } from '../options/check.js';
import { resolveEncodeOptions, type EncodeOptions } from '../options/encode.js';
import { AsyncEncoder } from './async-encoder.js';
import { ASYNC_OPTIONS, Job, type AsyncOptions } from './base/job.js';
import { sinkFor } from './targets.js';
import type { JSONTarget } from './base/types.js';

/** Options of `dumpAsync`. Here `lines` and `iterable_as_array` also take async iterables. */
export interface DumpAsyncOptions extends EncodeOptions, AsyncOptions {
  /** `false` leaves a stream open, even after a failure. Standard output and error are never ended. */
  end?: boolean | undefined;
}

const DUMP_ASYNC_OPTIONS = [...ASYNC_OPTIONS, 'end'];

/**
 * Writes `value` to a file or a stream, no faster than it is taken, while the event loop keeps
 * turning. A regular file is replaced atomically. A stream is ended, or destroyed after a failure,
 * unless `end` is `false`. Do not change `value` until the promise has settled.
 *
 * @throws {JSONEncodeError} at a value that cannot be written.
 */
export async function dumpAsync(
  value: unknown,
  target: JSONTarget,
  options?: DumpAsyncOptions,
): Promise<void> {
  const settings = resolveEncodeOptions(options, DUMP_ASYNC_OPTIONS);
  const end = booleanOption('end', options?.end) ?? true;
  const job = new Job(options);
  const encoder = new AsyncEncoder(sinkFor(target, end, job), settings, job);
  job.start();
  try {
    await encoder.writeWhole(value);
  } finally {
    job.stop();
  }
}
