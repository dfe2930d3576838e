// The plans that all calls share. They start afresh when they are full of what is no longer written.
import { engine } from '../engine/index.js';
import type { EncodeSettings } from '../options/encode.js';
import { hasPlainPrimitives } from './rules/leaves.js';
import { compiledLoops } from './specialise/loops.js';
import { Budget } from './walk/budget.js';
import { Plan } from './walk/plan.js';

/** Refusals before starting afresh. This doubles each time, in case all the shapes are in use. */
const FEWEST_REFUSALS = 1 << 14;
const MOST_REFUSALS = 1 << 20;

export class Plans {
  private budget = new Budget();
  private refusalsBeforeRenewal = FEWEST_REFUSALS;
  private plans: readonly Plan[] = [];

  get(settings: EncodeSettings): Plan {
    const { keyOrder, isDropIn } = settings;
    const isPlain = hasPlainPrimitives(settings);
    for (let i = 0; i < this.plans.length; i++) {
      const plan = this.plans[i];
      const isAlike = plan.keyOrder === keyOrder && plan.isDropIn === isDropIn;
      if (isAlike && plan.hasPlainPrimitives === isPlain) return plan;
    }
    const plan = new Plan(keyOrder, isDropIn, isPlain, this.budget, compiledLoops);
    this.plans = this.plans.concat(plan);
    return plan;
  }

  /** The plan itself, unless all have started afresh since it was taken. */
  current(plan: Plan, settings: EncodeSettings): Plan {
    return plan.budget === this.budget ? plan : this.get(settings);
  }

  /** Key ids lose their meaning, so this is only for times when none is on the tape. */
  renewIfStale(): void {
    if (this.budget.refusals < this.refusalsBeforeRenewal) return;
    const budget = new Budget();
    // No call follows this one, so a full stack cannot leave a plan whose ids have been forgotten.
    engine.forgetKeys();
    this.budget = budget;
    this.plans = [];
    if (this.refusalsBeforeRenewal < MOST_REFUSALS) this.refusalsBeforeRenewal *= 2;
  }
}
