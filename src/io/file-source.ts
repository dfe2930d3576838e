import { readSome } from './descriptor.js';
import { ignore } from './job.js';
import type { ChunkSource } from './source.js';
import { attempt, runAsync, sys } from './syscalls.js';

const BLOCK_BYTES = 1 << 20;
// Enough for a file that grows, or that reports no size, as those in /proc do.
const SMALLEST_BLOCK_BYTES = 1 << 14;

/** A buffer to read a file into, no larger than `limit` or than the file needs. */
export function allocateBlock(fileBytes: number | undefined, limit: number): Uint8Array {
  const wanted = Math.max(fileBytes ?? limit, SMALLEST_BLOCK_BYTES);
  return Buffer.allocUnsafeSlow(Math.min(wanted, limit));
}

/** Reads a path, or a descriptor that stays open, on the thread pool. */
export class FileSource implements ChunkSource {
  totalBytes: number | undefined;

  private fd: number | undefined;
  private isClosed = false;
  // A pipe or terminal may never answer, and a call on the thread pool cannot be cancelled.
  private mayStall = false;
  private current: Promise<unknown> | undefined;
  private ahead: Promise<Uint8Array> | undefined;
  // One is decoded while the other is filled.
  private readonly blocks: Uint8Array[] = [];
  private reads = 0;

  constructor(private readonly file: string | number) {}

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

  private async open(): Promise<number | undefined> {
    const { file } = this;
    const isPath = typeof file === 'string';
    const stats = await runAsync(attempt(isPath ? sys.stat(file) : sys.fstat(file)));
    if (this.isClosed) return undefined;
    this.mayStall = stats !== undefined && !stats.isFile() && !stats.isDirectory();
    if (stats?.isFile() && stats.size > 0) this.totalBytes = stats.size;
    return isPath ? runAsync(sys.open(file, 'r')) : file;
  }

  private read(fd: number): Promise<Uint8Array> {
    const block = (this.blocks[this.reads++ % 2] ??= allocateBlock(this.totalBytes, BLOCK_BYTES));
    return runAsync(readSome(fd, block));
  }

  // A descriptor closed under a pending read could be reused for another file, and read from.
  private async closeWhenIdle(): Promise<void> {
    await this.current?.catch(ignore);
    await this.ahead?.catch(ignore);
    const { fd } = this;
    this.fd = this.current = this.ahead = undefined;
    this.blocks.length = 0;
    if (fd !== undefined && typeof this.file === 'string') await runAsync(attempt(sys.close(fd)));
  }
}
