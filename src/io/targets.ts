// The kinds of target that `dumpAsync` takes.
import * as host from '../host/index.js';
import { asFile, hasMethod, wrongKind } from './base/arguments.js';
import { FileSink } from './files/file-sink.js';
import type { Job } from './base/job.js';
import type { Sink } from './base/sink.js';
import { BodilessSink, isBodiless } from './streams/http2.js';
import { NodeStreamSink } from './streams/node-sink.js';
import { isNodeWritable } from './streams/node-writable.js';
import { WebStreamSink } from './streams/web-sink.js';

/** Checks the kind of `target`. A stream is ended, or destroyed on failure, only if `end` is set. */
export function sinkFor(target: unknown, end: boolean, job: Job): Sink {
  const file = asFile(target) ?? host.io.redirectedDescriptor(target);
  if (file !== undefined) return new FileSink(file, job);
  if (isNodeWritable(target)) {
    if (isBodiless(target)) return new BodilessSink(target, end);
    return new NodeStreamSink(target, end && !host.io.isStandardStream(target), job);
  }
  if (hasMethod(target, 'getWriter')) {
    return new WebStreamSink(target as unknown as WritableStream<Uint8Array>, end, job);
  }
  const expected = 'a path, a file URL, a Writable, a WritableStream, a FileHandle or a descriptor';
  throw wrongKind('The target', expected, target);
}
