// `loads` takes no reviver. But a reviver may change the members that it has yet to be given, so
// a parser's own walk can be lent to any value, and no second walk has to be written.
import type { Reviver } from '../../index.js';

type Parser = (text: string, reviver: Reviver) => unknown;

/** Like `parser(text, reviver)`, but `replace` gets the value first. The text must be valid JSON. */
export function reviveReplaced(
  parser: Parser,
  text: string,
  replace: (parsed: unknown) => unknown,
  reviver: Reviver,
): unknown {
  let root: Record<string, unknown> | undefined;
  parser(`{"first":0,"":${text}}`, function (...args) {
    if (root !== undefined) return args[1] === root ? root : reviver.apply(this, args);
    root = Object.assign(this, { '': replace(this['']) });
    // This deletes "first", which leaves the holder that a reviver expects around the whole value.
    return undefined;
  });
  return root?.[''];
}
