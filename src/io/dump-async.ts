import { booleanOption } from '../options/check.js';
import { resolveEncodeOptions, type EncodeOptions } from '../options/encode.js';
import { AsyncEncoder } from './async-encoder.js';
import { ASYNC_OPTIONS, ignore, Job, type AsyncOptions } from './job.js';
import { isAsyncSource, pullFrom } from './streams/pullers.js';
import { sinkFor } from './targets.js';
import type { JSONTarget } from './types.js';

/** Options of `dumpAsync`. With `lines`, the value may also be an async iterable. */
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
  const items = settings.lines && isAsyncSource(value) ? pullFrom(value) : undefined;
  job.start();
  try {
    await encoder.run(() => (items ? encoder.writeLines(items) : encoder.write(value)));
  } finally {
    job.stop();
    await items?.close().catch(ignore);
  }
}
