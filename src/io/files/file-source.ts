import * as host from '../../host/index.js';
import type { OpenFile } from '../../host/io.js';
import type { ChunkSource } from '../base/chunks.js';
import { fileSystem } from '../base/file-system.js';
import { ignore } from '../base/job.js';
import { readSome } from './descriptor.js';
import { openToRead } from './path-mix-up.js';
import { attempt, runAsync } from './steps.js';

const BLOCK_BYTES = 1 << 20;
// Enough for a file that grows, or that reports no size, as those in /proc do.
const SMALLEST_BLOCK_BYTES = 1 << 14;

/** A buffer to read a file into, no larger than `limit` or than the file needs. */
export function allocateBlock(fileBytes: number | undefined, limit: number): Uint8Array {
  const wanted = Math.max(fileBytes ?? limit, SMALLEST_BLOCK_BYTES);
  return host.bytes.allocateUnshared(Math.min(wanted, limit));
}

/** Reads a path, or a file that stays open, on the thread pool. */
export class FileSource implements ChunkSource {
  totalBytes: number | undefined;
  readonly mayStartMidway: boolean;

  private fd: OpenFile | undefined;
  private isClosed = false;
  // A pipe or terminal may never answer, and a call on the thread pool cannot be cancelled.
  private mayStall = false;
  private current: Promise<unknown> | undefined;
  private ahead: Promise<Uint8Array> | undefined;
  // One is decoded while the other is filled.
  private readonly blocks: Uint8Array[] = [];
  private reads = 0;

  private readonly checkWanted = () => {
    if (this.isClosed) throw new Error('The file has been closed');
  };

  constructor(private readonly file: string | OpenFile) {
    this.mayStartMidway = typeof file !== 'string';
  }

  next(): Promise<Uint8Array | undefined> {
    const chunk = this.takeChunk();
    this.current = chunk;
    return chunk;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const closing = this.closeWhenIdle();
    if (!this.mayStall) await closing;
  }

  private async takeChunk(): Promise<Uint8Array | undefined> {
    this.fd ??= await this.open();
    if (this.fd === undefined || this.isClosed) return undefined;
    const chunk = await (this.ahead ?? this.read(this.fd));
    if (chunk.length === 0) return undefined;
    if (!this.mayStall) {
      this.ahead = this.read(this.fd);
      this.ahead.catch(ignore);
    }
    return chunk;
  }

  private async open(): Promise<OpenFile | undefined> {
    const { file } = this;
    const files = fileSystem();
    const isPath = typeof file === 'string';
    const isPipe = isPath && files.paths.isPipeName(file);
    const stats = isPipe ? undefined : await runAsync(attempt(files.stat(file)));
    if (this.isClosed) return undefined;
    this.mayStall = !stats?.isFile() && !stats?.isDirectory();
    if (stats?.isFile() && stats.size > 0) this.totalBytes = stats.size;
    return isPath ? runAsync(openToRead(file)) : file;
  }

  private read(fd: OpenFile): Promise<Uint8Array> {
    const block = (this.blocks[this.reads++ % 2] ??= allocateBlock(this.totalBytes, BLOCK_BYTES));
    return runAsync(readSome(fd, block), this.checkWanted);
  }

  // A descriptor closed under a pending read could be reused for another file, and read from.
  private async closeWhenIdle(): Promise<void> {
    await this.current?.catch(ignore);
    await this.ahead?.catch(ignore);
    const { fd } = this;
    this.fd = this.current = this.ahead = undefined;
    this.blocks.length = 0;
    const isOurs = typeof fd === 'number' && typeof this.file === 'string';
    if (isOurs) await runAsync(attempt(fileSystem().close(fd)));
  }
}
