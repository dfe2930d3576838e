// Gives a shape code of its own as it is used. Results are the same without.
import type { Shape } from '../values/shape.js';
import type { Window } from '../window/window.js';
import { type Reader, builderCompiler, compileCopier } from './compile.js';
import { deservesBuilder, deservesCopier } from './heat.js';

/** The function returned counts a use of a shape, whose values are in `record`. */
export function specialiser(
  buildValue: Reader,
): (window: Window, shape: Shape, record: number) => void {
  const compileBuilder = builderCompiler(buildValue);
  return ({ shapes: table, isLasting }, shape, record) => {
    shape.uses++;
    if (shape.isCopyable && deservesCopier(table, shape)) {
      shape.makeTemplate = compileCopier(shape.newTemplate()) ?? shape.makeTemplate;
    } else if (deservesBuilder(table, shape)) {
      shape.compiled = compileBuilder(shape, record, isLasting);
    }
  };
}
