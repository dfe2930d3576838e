import { type Callback, choiceOption, functionOption, gather, illTyped } from '../options/check.js';
import { readEntries } from '../options/recent.js';
import type { ShadowOptions } from './types.js';

const COMPARISONS = ['bytes', 'value'] as const;

export type Comparison = (typeof COMPARISONS)[number];

export interface ShadowSettings {
  readonly sample: number;
  readonly compare: Comparison;
  readonly onMismatch: Callback | undefined;
}

function resolveSample(sample: unknown = 1): number {
  if (typeof sample !== 'number') throw illTyped('sample', 'a number', sample);
  if (sample >= 0 && sample <= 1) return sample;
  throw new RangeError(`The option sample must be from 0 to 1, not ${sample}`);
}

export function resolveShadowOptions(options: unknown): ShadowSettings {
  const known: Record<keyof ShadowOptions, unknown> = {
    sample: undefined,
    compare: undefined,
    on_mismatch: undefined,
  };
  const given = gather(readEntries(options), known, undefined);
  return {
    sample: resolveSample(given.sample),
    compare: choiceOption('compare', given.compare, COMPARISONS) ?? 'bytes',
    onMismatch: functionOption('on_mismatch', given.on_mismatch),
  };
}
