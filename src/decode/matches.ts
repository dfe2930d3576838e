// Makes the matches of `iterfind` from the scanner's top-level values, which `MatchEvent` explains.
import { MatchEvent } from '../tape.js';
import { PrototypeHolder } from './assembler.js';
import type { Match } from './selection.js';

/**
 * A line's matches wait for its end, so that a bad line gives none. Past this many, or this much
 * data, they do not, or one line could fill the memory.
 */
const MOST_MATCHES_HELD = 10_000;
const MOST_BYTES_HELD = 4 << 20;

const enum Next {
  Event,
  Step,
  MatchStep,
  Value,
}

export class MatchReader {
  private next = Next.Event;
  private depth = 0;
  /** Up to `depth`, the way to the current member. */
  private readonly path: Match['path'] = [];
  private matches: Match[] = [];
  /** How many have been found on the line that is being read. */
  private inLine = 0;
  /** Roughly how much has been built for that line. The window in which it began is left out. */
  private bytesInLine = 0;

  constructor(
    private readonly isLines: boolean,
    private readonly removesProtoKeys: boolean,
  ) {}

  addBuilt(bytes: number): void {
    this.bytesInLine += bytes;
  }

  /** Returns the matches that `values` complete. `isLast` says that the input has ended well. */
  read(values: unknown[], isLast: boolean): Match[] {
    for (let i = 0; i < values.length; i++) this.take(values[i]);
    if (isLast) this.inLine = 0;
    const held = this.heldCount();
    if (held === this.matches.length) return [];
    const ready = this.matches;
    this.matches = ready.splice(ready.length - held);
    return ready;
  }

  /** The line that is being read has turned out to be bad. */
  dropLine(): void {
    this.matches.length -= this.heldCount();
    this.inLine = this.bytesInLine = 0;
    this.next = Next.Event;
  }

  private heldCount(): number {
    const { inLine } = this;
    // A single match has had to fit the memory anyway.
    const fits =
      inLine <= 1 || (inLine <= MOST_MATCHES_HELD && this.bytesInLine <= MOST_BYTES_HELD);
    return this.isLines && fits ? inLine : 0;
  }

  private take(value: unknown): void {
    switch (this.next) {
      case Next.Event: {
        const kind = (value as number) % MatchEvent.Kinds;
        this.depth = (((value as number) - kind) / MatchEvent.Kinds) | 0;
        if (kind === MatchEvent.LineEnd) this.inLine = this.bytesInLine = 0;
        else this.next = kind === MatchEvent.Match ? Next.MatchStep : Next.Step;
        return;
      }
      case Next.Step:
      case Next.MatchStep:
        if (this.depth > 0) this.path[this.depth - 1] = value as string | number;
        this.next = this.next === Next.Step ? Next.Event : Next.Value;
        return;
      case Next.Value: {
        const path = this.path.slice(0, this.depth);
        const holder =
          this.removesProtoKeys && value instanceof PrototypeHolder ? value : undefined;
        this.next = Next.Event;
        if (this.removesProtoKeys && isInProtoMember(path, holder !== undefined)) return;
        this.matches.push({ path, value: holder ? holder.value : value });
        this.inLine++;
      }
    }
  }
}

/** Whether a match is, or lies in, a `__proto__` or a `constructor`'s `prototype`. */
function isInProtoMember(path: Match['path'], hasPrototypeKey: boolean): boolean {
  const holdsPrototype = (index: number) =>
    index + 1 < path.length ? path[index + 1] === 'prototype' : hasPrototypeKey;
  return path.some(
    (key, index) => key === '__proto__' || (key === 'constructor' && holdsPrototype(index)),
  );
}
