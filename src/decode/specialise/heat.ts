// When to compile a builder. Compiling a member costs as much as filling it in some hundred times.
import { canCompile } from '../../codegen.js';
import type { Shape } from '../shape.js';

/** Each builder raises the bar for the next: thousands of lukewarm ones are slower than the loop. */
const USES_BEFORE_COMPILING = 48;
const USES_FOR_EACH_COMPILED = 2;
const MOST_COMPILED = 1024;
/** Long enough to pay for compiling every builder again, in case all are in use. */
const PATIENCE = 1 << 19;

let compiled = 0;
/** Objects built by the loop since the last builder that may be compiled. */
let refusals = 0;

/** Counts a use of a shape that has no builder, and says whether it is to get one. */
export function hasBecomeHot(shape: Shape): boolean {
  if (compiled === MOST_COMPILED) {
    refusals++;
    return false;
  }
  if (++shape.uses < USES_BEFORE_COMPILING + USES_FOR_EACH_COMPILED * compiled) return false;
  shape.uses = 0;
  if (!canCompile()) return false;
  compiled++;
  return true;
}

/** Whether the compiled builders are for shapes that the program no longer reads. */
export function areBuildersStale(): boolean {
  return refusals >= PATIENCE;
}

export function resetHeat(): void {
  compiled = refusals = 0;
}
