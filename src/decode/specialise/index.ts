// Gives a shape code of its own as it is used. Results are the same without.
import type { Shape } from '../values/shape.js';
import { type Reader, builderCompiler, compileCopier } from './compile.js';
import { deservesBuilder, deservesCopier } from './heat.js';

/** The function returned counts a use of a shape, whose values are in `record`. */
export function specialiser(buildValue: Reader): (shape: Shape, record: number) => void {
  const compileBuilder = builderCompiler(buildValue);
  return (shape, record) => {
    // A literal or a copy would give indexes many times the room that they need.
    if (shape.hasIndexes) return;
    shape.uses++;
    if (deservesCopier(shape)) {
      shape.makeBlank = compileCopier(shape.newBlank()) ?? shape.makeBlank;
    } else if (deservesBuilder(shape)) {
      shape.compiled = compileBuilder(shape.keys as string[], record);
    }
  };
}
