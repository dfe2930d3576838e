import { compareOutcomes } from './compare.js';
import { snapshot } from './data.js';
import type { ShadowSettings } from './options.js';
import type { ShadowOutcome, ShadowStats } from './types.js';

/** One sampled call. */
interface Call {
  receiver: unknown;
  args: unknown[];
}

/** A finished run of one of the two functions. */
interface Run {
  outcome: ShadowOutcome;
  ms: number;
}

type Callable = (...args: never[]) => unknown;

function ignore(): void {}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

function attempt(run: Callable, { receiver, args }: Call): ShadowOutcome {
  try {
    return { value: Reflect.apply(run, receiver, args) };
  } catch (error) {
    return { error };
  }
}

/** Calls `next` once `outcome` has settled. Returns whether it did so at once, having no promise. */
function whenSettled(outcome: ShadowOutcome, started: number, next: (run: Run) => void): boolean {
  const finish = (settled: ShadowOutcome) =>
    next({ outcome: settled, ms: performance.now() - started });
  if (!('value' in outcome && isThenable(outcome.value))) {
    finish(outcome);
    return true;
  }
  Promise.resolve(outcome.value)
    .then(
      (value) => finish({ value }),
      (error) => finish({ error }),
    )
    .catch(ignore);
  return false;
}

/** Tries a candidate against a control, and keeps the score. */
export class Trial {
  readonly stats: ShadowStats = {
    calls: 0,
    compared: 0,
    mismatches: 0,
    control_ms: 0,
    candidate_ms: 0,
  };

  /** Set while the candidate or `on_mismatch` runs: sampling their calls could never end. */
  private judging = false;

  constructor(
    private readonly control: Callable,
    private readonly candidate: Callable,
    private readonly settings: ShadowSettings,
  ) {}

  /** Returns or throws what the control does. */
  call(receiver: unknown, args: unknown[]): unknown {
    this.stats.calls++;
    if (this.judging || Math.random() >= this.settings.sample) {
      return Reflect.apply(this.control, receiver, args);
    }
    const call = { receiver, args };
    const started = performance.now();
    const outcome = attempt(this.control, call);
    try {
      // The candidate waits for the control, so it cannot disturb arguments that are still in use.
      whenSettled(outcome, started, (control) => this.challenge(call, control));
    } catch {
      // Nothing that goes wrong in the trial, a full stack included, is the caller's concern.
    }
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }

  private challenge(call: Call, control: Run): void {
    const started = performance.now();
    const outcome = this.unsampled(() => attempt(this.candidate, call));
    let expected = control.outcome;
    const judge = (candidate: Run) =>
      this.judge(call, { ...control, outcome: expected }, candidate);
    // The caller has the control's result, and may change it, before a promise settles.
    if (!whenSettled(outcome, started, judge) && 'value' in expected) {
      expected = { value: snapshot(expected.value) };
    }
  }

  private judge({ args }: Call, control: Run, candidate: Run): void {
    const { compare, onMismatch } = this.settings;
    const difference = compareOutcomes(control.outcome, candidate.outcome, compare);
    this.stats.compared++;
    this.stats.control_ms += control.ms;
    this.stats.candidate_ms += candidate.ms;
    if (!difference) return;
    this.stats.mismatches++;
    const mismatch = {
      args,
      control: { ...control.outcome },
      candidate: candidate.outcome,
      ...difference,
    };
    const reported = this.unsampled(() => onMismatch?.(mismatch));
    if (isThenable(reported)) Promise.resolve(reported).catch(ignore);
  }

  private unsampled<T>(action: () => T): T {
    this.judging = true;
    try {
      return action();
    } finally {
      this.judging = false;
    }
  }
}
