import { EncodeSession, STREAM_WINDOW_BYTES } from '../encode/session.js';
import * as host from '../host/index.js';
import type { EncodeSettings } from '../options/encode.js';
import { AsyncValues } from './async-values.js';
import { ignore, type Job } from './base/job.js';
import { takeChunk, type Sink } from './base/sink.js';
import { isAsyncSource } from './streams/pull-from.js';

/** Drives a session into a sink, a step at a time, giving way to the event loop in between. */
export class AsyncEncoder {
  private readonly session: EncodeSession;
  private readonly sources = new AsyncValues();
  private bytesDone = 0;
  /** Who waits for the event loop's next turn. One request serves all the items before that turn. */
  private onNextTurn: (() => void) | undefined;

  constructor(
    private readonly sink: Sink,
    private readonly settings: EncodeSettings,
    private readonly job: Job,
  ) {
    this.session = new EncodeSession(settings, { canWait: true, windowBytes: STREAM_WINDOW_BYTES });
  }

  /** Writes `value` as all of the output. */
  writeWhole(value: unknown): Promise<void> {
    const adoptSources = () => {
      const { iterablesAsArrays, lines } = this.settings;
      if (lines && isAsyncSource(value)) this.sources.pullerOf(value);
      else if (iterablesAsArrays) this.sources.adoptWithin(value, this.settings);
    };
    return this.run(() => this.write(value), adoptSources);
  }

  /** Opens the sink, lets `produce` write, and then finishes the sink or abandons it. */
  async run(produce: () => Promise<void>, prepare = ignore): Promise<void> {
    try {
      prepare();
      this.job.throwIfFailed();
      await this.sink.open();
      await produce();
      await this.flush();
      await this.sink.finish();
    } catch (error) {
      await this.sink.abandon(error).catch(ignore);
      await this.sources.closeAll();
      throw error;
    } finally {
      this.session.close();
    }
  }

  /** Encodes one value, or with `lines` the items of an iterable, numbered from `firstIndex`. */
  async write(value: unknown, firstIndex = 0): Promise<void> {
    const { job, session } = this;
    const { chunkBytes } = this.sink;
    job.throwIfFailed();
    session.begin(value, firstIndex);
    for (let hasMore = true; hasMore;) {
      hasMore = session.advance();
      if (session.pendingBytes >= chunkBytes) await this.flush();
      if (job.isSliceOver) await job.giveWay();
      job.throwIfFailed();
      if (session.awaited) session.supply(await this.pull(session.awaited));
    }
  }

  /** Hands the sink whatever has been encoded, and `ending` in the same write. */
  async flush(ending = ''): Promise<void> {
    if (this.session.pendingBytes === 0 && ending === '') return;
    const chunk = takeChunk(this.session, ending);
    this.bytesDone += chunk.length;
    await this.sink.write(chunk);
    const { onProgress } = this.job;
    onProgress?.(this.bytesDone);
  }

  /** The next step of `source`. Output is sent in batches, but none waits for a slow source. */
  private async pull(source: object): Promise<IteratorResult<unknown>> {
    const next = this.sources.pullerOf(source).next();
    if (this.session.pendingBytes > 0 && !(await this.settlesAtOnce(next))) await this.flush();
    const step = await this.job.wait(next);
    if (step.done) await this.sources.release(source);
    return step;
  }

  /** Whether `promise` settles before the event loop's next turn. */
  private settlesAtOnce(promise: Promise<unknown>): Promise<boolean> {
    if (this.onNextTurn === undefined) {
      void host.io.nextTurn().then(() => {
        this.onNextTurn?.();
        this.onNextTurn = undefined;
      });
    }
    return new Promise((resolve) => {
      this.onNextTurn = () => resolve(false);
      const onSettled = () => resolve(true);
      promise.then(onSettled, onSettled);
    });
  }
}
