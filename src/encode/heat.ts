// When to compile a walker. Until the engine has optimised one, it is slower than the shared walker.
import { compileArrayWalkers } from './compile-array.js';
import { compileObjectWalker } from './compile-object.js';
import type { Plan, Shape, Site } from './plan.js';

/** A member that the shared walker writes adds 1 to the heat of its shape, or its array's site. */
export const enum Heat {
  /** Frames are slow, so compiling pays sooner. */
  OfMemberInFrame = 32,
  OfFrame = 256,
  Hot = 1 << 16,
}

export function warmShape(plan: Plan, shape: Shape): void {
  shape.heat = 0;
  if (plan.mayCompile()) compileObjectWalker(plan, shape);
}

export function warmSite(plan: Plan, site: Site, inner: Site): void {
  site.heat = 0;
  if (site.itemsWalker !== undefined || !plan.mayCompile()) return;
  const walkers = compileArrayWalkers(plan, inner);
  site.arrayWalker = walkers?.array;
  site.itemsWalker = walkers?.items;
}
