import * as host from '../../host/index.js';
import { ignore } from '../base/job.js';

const FIRST_CHECK_MS = 4;
const LONGEST_CHECK_MS = 1000;

/**
 * Waits on a Node stream. Its events normally end the wait. But a stream can be destroyed without an
 * event, or drop a callback, so a wait that lasts also looks at the stream, ever more rarely.
 */
export class Waiter {
  /** To be called by every event that may end the wait. */
  readonly wake = (): void => this.resume();
  private resume: () => void = ignore;

  /** `inspect` is called when the stream has been silent for a while. */
  constructor(private readonly inspect: () => void) {}

  async until(isOver: () => boolean): Promise<void> {
    for (let pause = FIRST_CHECK_MS; !isOver();) {
      const wasSilent = await new Promise<boolean>((resolve) => {
        // A stream that stays silent for good must not keep the process alive through this timer.
        const cancel = host.io.setTimer(() => resolve(true), pause, pause < LONGEST_CHECK_MS);
        this.resume = () => {
          cancel();
          resolve(false);
        };
      });
      if (!wasSilent || isOver()) continue;
      this.inspect();
      pause = Math.min(2 * pause, LONGEST_CHECK_MS);
    }
  }
}
