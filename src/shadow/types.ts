/** What a function did: returned `value` or threw `error`. For a promise, how it settled. */
export type ShadowOutcome = { value: unknown } | { error: unknown };

/** A call on which the two functions disagreed. If only one threw, it has no `offset` or `path`. */
export interface ShadowMismatch<Args extends unknown[] = unknown[]> {
  /** The arguments of the call, not copied. */
  args: Args;
  /** What the function in use did. */
  control: ShadowOutcome;
  /** What the function on trial did. */
  candidate: ShadowOutcome;
  /** Where two texts first differ: an index if both are strings, else an offset in their bytes. */
  offset?: number;
  /** Where two values first differ, as a JSON Pointer. */
  path?: string;
}

/** Options of `shadow`. */
export interface ShadowOptions<Args extends unknown[] = unknown[]> {
  /** The share of calls on which the candidate runs too, from 0 to 1. Default: 1. */
  sample?: number | undefined;
  /**
   * `'bytes'`, the default, wants the same text, or the same values with keys in the same order.
   * `'value'` wants the same data, whatever the key order and spelling.
   */
  compare?: 'bytes' | 'value' | undefined;
  /** Called for each mismatch. What it throws or rejects with is dropped. */
  on_mismatch?: ((mismatch: ShadowMismatch<Args>) => unknown) | undefined;
}

/** Running totals of a function made by `shadow`. */
export interface ShadowStats {
  /** Calls, sampled or not. */
  calls: number;
  /** Calls on which both functions have finished. */
  compared: number;
  /** Compared calls on which they disagreed. */
  mismatches: number;
  /** Milliseconds that the control took on the compared calls. */
  control_ms: number;
  /** Milliseconds that the candidate took on the same calls. */
  candidate_ms: number;
}
