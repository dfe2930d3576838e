// Reads a Node stream. Its own iterator would destroy it at the end, with the side that answers.
import * as host from '../../host/index.js';
import type { Emitter } from '../../host/io.js';
import { hasMethod } from '../base/arguments.js';
import { ignore } from '../base/job.js';
import { closedEarlyError } from './errors.js';
import type { Puller } from './puller.js';
import { Waiter } from './waiter.js';

export interface NodeReadable extends Emitter {
  read(): unknown;
  resume(): unknown;
  destroy(): unknown;
  readonly destroyed: boolean;
  readonly errored?: unknown;
  readonly readableEnded?: boolean;
  // Of duplex streams and sockets.
  readonly writable?: boolean;
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  readonly allowHalfOpen?: boolean;
  readonly bytesWritten?: number;
  readonly connecting?: boolean;
  readonly remoteAddress?: string;
  readonly server?: unknown;
  // Of HTTP messages.
  readonly aborted?: unknown;
  readonly method?: unknown;
}

export function isNodeReadable(value: unknown): value is NodeReadable {
  return hasMethod(value, 'read') && hasMethod(value, 'on') && 'readableFlowing' in value;
}

function isServerRequest(stream: NodeReadable): boolean {
  return 'httpVersion' in stream && typeof stream.method === 'string';
}

/** Standard input and a child's output are sockets too, but nobody can answer on them. */
function isOneWayPipe(stream: NodeReadable): boolean {
  const isConnection = stream.remoteAddress || stream.server || stream.connecting;
  return 'connecting' in stream && !isConnection && !stream.allowHalfOpen && !stream.bytesWritten;
}

/** Whether the stream has a writable side that is in use, and is not just the way in to this one. */
function mayCarryAnswer(stream: NodeReadable): boolean {
  const isInUse = stream.writable || (stream.writableEnded && !stream.writableFinished);
  return !!isInUse && !hasMethod(stream, '_transform') && !isOneWayPipe(stream);
}

/** Lets go of a stream that has not been read to its end. */
function leave(stream: NodeReadable): void {
  // The rest of a request is dropped, as Node does with one that nobody reads: its client may not
  // look at the answer before it has sent everything.
  if (isServerRequest(stream)) return dropRest(stream);
  if (!mayCarryAnswer(stream)) return void stream.destroy();
  // A connection that is destroyed with input unread is reset, which can cost the peer the answer.
  const isConnection = hasMethod(stream, 'setTimeout');
  stream.on('finish', () => (isConnection ? dropRest(stream) : stream.destroy()));
}

function dropRest(stream: NodeReadable): void {
  // Node notices only in the next tick that our `'readable'` listener has gone.
  void host.io.nextTurn().then(() => stream.resume());
}

export class NodeStreamPuller implements Puller {
  private readonly waiter = new Waiter(() => this.inspect());
  private outcome: { error: unknown } | undefined;
  private stopWatching: (() => void) | undefined;
  private isClosed = false;

  constructor(private readonly stream: NodeReadable) {
    // For good: an error before the first `next`, or after we have left, would end the process.
    stream.removeListener('error', ignore);
    stream.on('error', ignore);
  }

  async next(): Promise<IteratorResult<unknown>> {
    const { stream, waiter } = this;
    if (this.stopWatching === undefined && !this.isClosed) {
      this.stopWatching = host.io.onStreamDone(stream, 'readable', this.onDone);
      stream.on('readable', waiter.wake);
    }
    let value: unknown = null;
    const hasNews = () => {
      if (this.isClosed) return true;
      if (!stream.destroyed) value = stream.read();
      return value !== null || this.outcome !== undefined;
    };
    if (!hasNews()) await waiter.until(hasNews);
    if (value !== null) return { done: false, value };
    if (this.outcome?.error) throw this.outcome.error;
    return { done: true, value: undefined };
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    this.waiter.wake();
    this.stopWatching?.();
    this.stream.removeListener('readable', this.waiter.wake);
    if (this.outcome === undefined || this.outcome.error) leave(this.stream);
  }

  private inspect(): void {
    const { destroyed, errored, readableEnded } = this.stream;
    if (errored || (destroyed && !readableEnded)) this.onDone(errored || closedEarlyError());
  }

  private readonly onDone = (error?: unknown): void => {
    // An HTTP/2 request that its client cancels ends as if it were complete.
    this.outcome ??= { error: error || (this.stream.aborted === true && closedEarlyError()) };
    this.waiter.wake();
  };
}
