// When a shape has been used enough for code of its own.
import { canCompile } from '../../codegen.js';
import type { Shape } from '../values/shape.js';

/** A copier costs the same to compile for any shape, and saves a little on each member. */
const MEMBERS_BEFORE_COPIER = 1024;
/**
 * A member of a builder costs as much to compile as to fill in some hundred times. Each builder
 * raises the bar for the next: thousands of lukewarm ones are slower than the loop.
 */
const USES_BEFORE_BUILDER = 256;
const USES_FOR_EACH_BUILDER = 2;
const MOST_BUILDERS = 1024;
/** Long enough to pay for compiling every builder again, in case all are in use. */
const PATIENCE = 1 << 19;

let builders = 0;
/** Objects built by the loop since the last builder that may be compiled. */
let refusals = 0;

/** These two are asked when a shape has just been used once more. */
export function deservesCopier({ uses, keys }: Shape): boolean {
  return builders < MOST_BUILDERS && uses === Math.ceil(MEMBERS_BEFORE_COPIER / keys.length);
}

export function deservesBuilder(shape: Shape): boolean {
  if (builders === MOST_BUILDERS) {
    refusals++;
    return false;
  }
  if (shape.uses < USES_BEFORE_BUILDER + USES_FOR_EACH_BUILDER * builders) return false;
  if (!canCompile()) return false;
  builders++;
  return true;
}

/** Whether the compiled builders are for shapes that the program no longer reads. */
export function areBuildersStale(): boolean {
  return refusals >= PATIENCE;
}

export function resetHeat(): void {
  builders = refusals = 0;
}
