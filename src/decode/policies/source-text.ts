// What a reviver's `context.source` is made from.
import * as host from '../../host/index.js';

/** A primitive, and where its source starts and ends. It stands in the value until that is revived. */
export class Sourced {
  source = '';

  constructor(
    readonly value: unknown,
    private readonly start: number,
    private readonly end: number,
  ) {}

  /** Comes before the reviver runs, which could change the bytes. */
  readSource(input: Uint8Array | string): void {
    const { start, end } = this;
    // A slice would keep the whole input alive. V8 copies a joined string before it slices that.
    if (typeof input === 'string') this.source = ` ${input.slice(start, end)}`.slice(1);
    else this.source = host.bytes.toText(input, start, end);
  }
}

/**
 * The text of a primitive. The scanner need not give offsets where there is only one spelling: for
 * a literal, an integer, or a string without escapes.
 */
export function sourceOf(parsed: unknown): string {
  if (typeof parsed === 'string') return `"${parsed}"`;
  if (parsed instanceof Sourced) return parsed.source;
  return Object.is(parsed, -0) ? '-0' : `${parsed}`;
}
