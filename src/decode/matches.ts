// Makes the matches of `iterfind` from the scanner's top-level values, which `MatchEvent` explains.
import { MatchEvent } from '../tape.js';
import type { Match } from './selection.js';

/**
 * A line's matches wait for its end, so that a bad line gives none. Past this many they do not,
 * or one line could fill the memory.
 */
const MOST_MATCHES_HELD = 10_000;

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

  constructor(
    private readonly isLines: boolean,
    private readonly removesProtoKeys: boolean,
  ) {}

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
    this.inLine = 0;
    this.next = Next.Event;
  }

  private heldCount(): number {
    return this.isLines && this.inLine <= MOST_MATCHES_HELD ? this.inLine : 0;
  }

  private take(value: unknown): void {
    switch (this.next) {
      case Next.Event: {
        const kind = (value as number) % MatchEvent.Kinds;
        this.depth = (((value as number) - kind) / MatchEvent.Kinds) | 0;
        if (kind === MatchEvent.LineEnd) this.inLine = 0;
        else this.next = kind === MatchEvent.Match ? Next.MatchStep : Next.Step;
        return;
      }
      case Next.Step:
      case Next.MatchStep:
        if (this.depth > 0) this.path[this.depth - 1] = value as string | number;
        this.next = this.next === Next.Step ? Next.Event : Next.Value;
        return;
      case Next.Value: {
        const match = { path: this.path.slice(0, this.depth), value };
        this.next = Next.Event;
        if (this.removesProtoKeys && isInProtoMember(match)) return;
        this.matches.push(match);
        this.inLine++;
      }
    }
  }
}

/** Whether it is, or lies in, a `__proto__` or a `constructor`'s `prototype`. */
function isInProtoMember({ path, value }: Match): boolean {
  const holdsPrototype = (index: number) =>
    index + 1 < path.length
      ? path[index + 1] === 'prototype'
      : typeof value === 'object' && value !== null && Object.hasOwn(value, 'prototype');
  return path.some(
    (key, index) => key === '__proto__' || (key === 'constructor' && holdsPrototype(index)),
  );
}
