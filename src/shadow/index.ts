import { resolveShadowOptions } from './options.js';
import { Trial } from './trial.js';
import type { ShadowOptions, ShadowStats } from './types.js';

export type { ShadowMismatch, ShadowOptions, ShadowOutcome, ShadowStats } from './types.js';

/**
 * Runs a new encoder or decoder beside the old one, and reports where they differ.
 *
 * The function returned always returns or throws what `control` did. On the sampled share of calls
 * it also runs `candidate`, after `control` has finished or its promise has settled. Two throws
 * match. Failures of `candidate` and `on_mismatch` never reach the caller.
 *
 * Both functions get the same arguments, not copies: neither should change them, and a stream can
 * be read only once.
 *
 * @example
 * const encode = shadow(JSON.stringify, stringify, {
 *   sample: 0.01,
 *   on_mismatch: ({ offset }) => console.warn(`the texts differ at ${offset}`),
 * });
 */
export function shadow<Control extends (...args: never[]) => unknown>(
  control: Control,
  candidate: (...args: Parameters<Control>) => unknown,
  options?: ShadowOptions<Parameters<Control>>,
): Control & { readonly stats: Readonly<ShadowStats> } {
  if (typeof control !== 'function') throw new TypeError('control must be a function');
  if (typeof candidate !== 'function') throw new TypeError('candidate must be a function');
  const trial = new Trial(control, candidate, resolveShadowOptions(options));

  function shadowed(this: unknown, ...args: Parameters<Control>): unknown {
    return trial.call(this, args);
  }
  // Frameworks such as Express tell one kind of callback from another by its length.
  Object.defineProperty(shadowed, 'length', { value: control.length });
  return Object.assign(shadowed as unknown as Control, { stats: trial.stats });
}
