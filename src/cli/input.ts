import type { ChunkSource } from '../io/base/chunks.js';
import { FileSource } from '../io/files/file-source.js';
import { ignore } from '../io/base/job.js';
import type { Command } from './command.js';
import { withoutNewlineInCutString } from './final-newline.js';
import { inflate, isGzip, mayBecomeGzip, type Bytes } from './gzip.js';
import { STDIN } from './terminal.js';

/** The text of one input, which is inflated if it is gzip. */
export class Input implements ChunkSource {
  /** Unknown for gzip. */
  totalBytes: number | undefined;
  readonly mayStartMidway: boolean;
  private readonly file: FileSource;
  private readonly chunks: Bytes;

  constructor(infile: string | undefined, { allowPartial, jsonc }: Command) {
    this.file = new FileSource(infile ?? STDIN);
    this.mayStartMidway = this.file.mayStartMidway;
    const text = this.text(allowPartial);
    this.chunks = allowPartial ? withoutNewlineInCutString(text, jsonc) : text;
  }

  async next(): Promise<Uint8Array | undefined> {
    return (await this.chunks.next()).value ?? undefined;
  }

  close(): Promise<void> {
    // Not awaited: it queues behind a read, which a silent pipe never answers.
    this.chunks.return().catch(ignore);
    return this.file.close();
  }

  private async *text(mayBeCutOff: boolean): Bytes {
    let start = await this.file.next();
    if (start === undefined) return;
    if (mayBecomeGzip(start)) {
      start = Buffer.concat([Buffer.from(start), (await this.file.next()) ?? new Uint8Array()]);
    }
    if (isGzip(start)) return yield* inflate(this.from(start), mayBeCutOff);
    this.totalBytes = this.file.totalBytes;
    yield* this.from(start);
  }

  private async *from(start: Uint8Array): Bytes {
    for (let chunk: Uint8Array | undefined = start; chunk; chunk = await this.file.next()) {
      yield chunk;
    }
  }
}
