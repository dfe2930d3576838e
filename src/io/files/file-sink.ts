import type { OpenFile } from '../../host/io.js';
import { fileSystem } from '../base/file-system.js';
import { ignore, type Job } from '../base/job.js';
import type { Sink } from '../base/sink.js';
import { writeAll } from './descriptor.js';
import { OutputFile } from './output-file.js';
import { planOutput } from './output-plan.js';
import { attempt, runAsync } from './steps.js';

/** Writes to a path, or to a file that stays open, while the next chunk is being encoded. */
export class FileSink implements Sink {
  readonly chunkBytes = 1 << 18;

  private openFile: OpenFile = -1;
  private output: OutputFile | undefined;
  // A pipe may never be read, and a call on the thread pool cannot be cancelled.
  private mayStall = true;
  private busy: Promise<void> = Promise.resolve();
  private readonly checkWanted = () => this.job.throwIfFailed();

  constructor(
    private readonly target: string | OpenFile,
    private readonly job: Job,
  ) {}

  open(): Promise<void> {
    const { target } = this;
    this.busy = typeof target === 'string' ? this.openPath(target) : this.adopt(target);
    return this.job.wait(this.busy);
  }

  async write(chunk: Uint8Array): Promise<void> {
    await this.job.wait(this.busy);
    const writing = runAsync(writeAll(this.openFile, chunk), this.checkWanted);
    this.busy = writing.catch((error) => this.job.fail(error));
  }

  async finish(): Promise<void> {
    await this.job.wait(this.busy);
    if (this.output === undefined) return;
    // Not through `wait`: once a rename has started, it is too late to abort.
    await runAsync(this.output.complete());
    await runAsync(this.output.publish(), this.checkWanted);
  }

  async abandon(): Promise<void> {
    // A descriptor closed under a pending write could be reused for another file, and written to.
    const discarding = this.busy
      .catch(ignore)
      .then(() => this.output && runAsync(this.output.discard()));
    await (this.mayStall ? this.job.wait(discarding) : discarding);
  }

  private async openPath(path: string): Promise<void> {
    const plan = await runAsync(planOutput(path));
    // A plan that holds a descriptor goes on, so that `abandon` closes it.
    if (plan.kind !== 'open') this.job.throwIfFailed();
    this.mayStall = plan.kind !== 'replace';
    this.output = await runAsync(OutputFile.open(plan));
    this.openFile = this.output.fd;
  }

  private async adopt(file: OpenFile): Promise<void> {
    this.openFile = file;
    const status = await runAsync(attempt(fileSystem().stat(file)));
    this.mayStall = !status?.isFile();
  }
}
