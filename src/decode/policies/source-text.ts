// What a reviver's `context.source` is made from.
import * as host from '../../host/index.js';
import { copyOf } from '../values/strings.js';

/** A primitive, and where its source starts and ends. It stands in the value until that is revived. */
export class Sourced {
  source = '';

  constructor(
    readonly value: unknown,
    private readonly start: number,
    private readonly end: number,
  ) {}

  /** Must be called before the reviver runs, since that could change the input's bytes. */
  readSource(input: Uint8Array | string): void {
    const { start, end } = this;
    if (typeof input === 'string') this.source = copyOf(input.slice(start, end));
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
