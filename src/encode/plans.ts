// The plans that all calls share. They start afresh when they are full of what is no longer written.
import { engine } from '../engine/index.js';
import type { EncodeSettings } from '../options/encode.js';
import { hasPlainPrimitives } from './rules/leaves.js';
import { compiledLoops } from './specialise/loops.js';
import { Budget } from './walk/budget.js';
import { Plan } from './walk/plan.js';

/** Refusals before starting afresh. This doubles each time, in case all the shapes are in use. */
const LEAST_PATIENCE = 1 << 14;
const MOST_PATIENCE = 1 << 20;

export class Plans {
  private budget = new Budget();
  private patience = LEAST_PATIENCE;
  private readonly byMode = new Map<string, Plan>();
  private last: Plan | undefined;

  get(settings: EncodeSettings): Plan {
    const { keyOrder, isDropIn } = settings;
    const isPlain = hasPlainPrimitives(settings);
    if (this.last !== undefined) {
      const { mode } = this.last;
      if (
        mode.keyOrder === keyOrder &&
        mode.isDropIn === isDropIn &&
        mode.hasPlainPrimitives === isPlain
      )
        return this.last;
    }
    const name = `${keyOrder} ${isDropIn} ${isPlain}`;
    const mode = { keyOrder, isDropIn, hasPlainPrimitives: isPlain };
    this.last = this.byMode.get(name) ?? new Plan(mode, this.budget, compiledLoops);
    this.byMode.set(name, this.last);
    return this.last;
  }

  /** Key ids lose their meaning, so this is only for times when none is on the tape. */
  renewIfStale(): void {
    if (this.budget.refusals < this.patience) return;
    const budget = new Budget();
    // In this order, a full stack cannot leave a plan whose ids have been forgotten.
    this.last = undefined;
    this.byMode.clear();
    engine.forgetKeys();
    this.budget = budget;
    if (this.patience < MOST_PATIENCE) this.patience *= 2;
  }
}
