import type { Writable } from 'node:stream';
import { asPath, hasMethod, wrongKind } from './arguments.js';
import { FileSink } from './file-sink.js';
import type { Job } from './job.js';
import { NodeStreamSink } from './node-stream-sink.js';
import { WebStreamSink } from './web-stream-sink.js';

/** What `dumpAsync` writes to: a path, a file URL, a Node `Writable` or a web `WritableStream`. */
export type JSONTarget = string | URL | NodeJS.WritableStream | { getWriter(): unknown };

/** Output for the async functions. A sink reports trouble by failing its job, and waits through it. */
export interface Sink {
  /** About how much it likes to be given at once. */
  readonly chunkBytes: number;
  open(): Promise<void>;
  /** Waits for room, then starts to write `chunk`, which it may keep. */
  write(chunk: Buffer): Promise<void>;
  /** Waits until everything has been written, and lets go. */
  finish(): Promise<void>;
  /** Lets go after a failure at any stage. Never fails. */
  abandon(reason: unknown): Promise<void>;
}

/** Checks the kind of `target`. A stream is ended, or destroyed on failure, only if `end` is set. */
export function sinkFor(target: unknown, end: boolean, job: Job): Sink {
  const path = asPath(target);
  if (path !== undefined) return new FileSink(path, job);
  if (hasMethod(target, 'write') && hasMethod(target, 'on')) {
    return new NodeStreamSink(target as unknown as Writable, end, job);
  }
  if (hasMethod(target, 'getWriter')) {
    return new WebStreamSink(target as unknown as WritableStream<Buffer>, end, job);
  }
  throw wrongKind('The target', 'a path, a file URL, a Writable or a WritableStream', target);
}
