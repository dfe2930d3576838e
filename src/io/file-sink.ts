import { writeAll } from './descriptor.js';
import { ignore, type Job } from './job.js';
import { OutputFile, planOutput } from './output-file.js';
import type { Sink } from './sink.js';
import { runAsync } from './syscalls.js';

/** Writes to a path, or to a descriptor that stays open, while the next chunk is being encoded. */
export class FileSink implements Sink {
  readonly chunkBytes = 1 << 18;

  private fd = -1;
  private file: OutputFile | undefined;
  // A pipe may never be read, and a call on the thread pool cannot be cancelled.
  private mayStall = true;
  private busy: Promise<void> = Promise.resolve();

  constructor(
    private readonly target: string | number,
    private readonly job: Job,
  ) {}

  async open(): Promise<void> {
    if (typeof this.target === 'number') {
      this.fd = this.target;
      return;
    }
    const plan = await this.job.wait(runAsync(planOutput(this.target)));
    this.mayStall = !plan.atomic;
    this.busy = runAsync(OutputFile.open(plan)).then((file) => {
      this.file = file;
      this.fd = file.fd;
    });
    await this.job.wait(this.busy);
  }

  async write(chunk: Buffer): Promise<void> {
    await this.job.wait(this.busy);
    this.busy = runAsync(writeAll(this.fd, chunk)).catch((error) => this.job.fail(error));
  }

  async finish(): Promise<void> {
    await this.job.wait(this.busy);
    // Not through the job: once the file is being replaced, it is too late to abort.
    if (this.file) await runAsync(this.file.commit());
  }

  async abandon(): Promise<void> {
    // A descriptor closed under a pending write could be reused for another file, and written to.
    const discarding = this.busy
      .catch(ignore)
      .then(() => this.file && runAsync(this.file.discard()));
    await (this.mayStall ? this.job.wait(discarding).catch(ignore) : discarding);
  }
}
