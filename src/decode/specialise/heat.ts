// Decides when a shape has been used enough for code of its own.
import { canCompile } from '../../codegen.js';
import type { Shape, ShapeTable } from '../values/shape.js';

/** A copier costs the same to compile for any shape, and saves a little on each member. */
const MEMBERS_BEFORE_COPIER = 1024;
/**
 * A member of a builder costs as much to compile as to fill in some hundred times. Each builder
 * raises the bar for the next: thousands of lukewarm ones are slower than the loop.
 */
const USES_BEFORE_BUILDER = 256;
const USES_FOR_EACH_BUILDER = 2;
const MOST_BUILDERS = 1024;
/** So many slow objects cost more than compiling every builder again, should all still be in use. */
const REFUSALS_BEFORE_RESTART = 1 << 19;

/** These two are asked when a shape has just been used once more. */
export function deservesCopier({ builders }: ShapeTable, { uses, keys }: Shape): boolean {
  return builders < MOST_BUILDERS && uses === Math.ceil(MEMBERS_BEFORE_COPIER / keys.length);
}

export function deservesBuilder(table: ShapeTable, shape: Shape): boolean {
  const { builders } = table;
  if (builders === MOST_BUILDERS) {
    table.refusals++;
    return false;
  }
  if (shape.uses < USES_BEFORE_BUILDER + USES_FOR_EACH_BUILDER * builders) return false;
  if (!canCompile()) return false;
  table.builders++;
  return true;
}

/** Whether the compiled builders are for shapes that the program no longer reads. */
export function areBuildersStale({ refusals }: ShapeTable): boolean {
  return refusals >= REFUSALS_BEFORE_RESTART;
}
