// Code for one shape. A member that has the type it had in a sample is read directly, and all else
// goes to the one builder. V8 parses a function in parentheses once, and any other twice.
import type { Members } from '../../bare.js';
import { compile, quote } from '../../codegen.js';
import { Slot } from '../../tape.js';
import type { Builder } from '../values/shape.js';
import { current } from '../window/current.js';
import { CONSTANTS, doubles, words } from '../window/slots.js';

export type Reader = (slot: number) => unknown;

/** V8 copies an object whole only at a place in the code that has met few kinds of object. */
export function compileCopier(blank: Members): (() => Members) | undefined {
  return compile({ blank }, 'return (function copy() { return { ...blank }; });');
}

/** A builder returns an object literal, which V8 allocates whole. */
export function builderCompiler(
  buildValue: Reader,
): (keys: readonly string[], sample: number) => Builder | undefined {
  // These are shared, so they are fast before V8 has optimised a compiled function.
  const readInt: Reader = (slot) =>
    words[2 * slot + 1] === Slot.Int << 16 ? words[2 * slot] : buildValue(slot);
  const readConstant: Reader = (slot) =>
    words[2 * slot + 1] === Slot.Constant << 16 ? CONSTANTS[words[2 * slot]] : buildValue(slot);
  const readString: Reader = (slot) => {
    const head = words[2 * slot + 1];
    const payload = words[2 * slot];
    if (head === Slot.String << 16) return current.strings[payload];
    if (head >> 16 !== Slot.Pooled) return buildValue(slot);
    return current.pool.substring(payload, payload + (head & 0xffff));
  };

  return (keys, sample) => {
    const reads = keys.map(
      (_, i) => `const v${i} = ${readMember(`record + ${i}`, words[2 * (sample + i) + 1] >> 16)};`,
    );
    // The scanner keeps `__proto__` out of shapes, so each key here defines a property.
    const members = keys.map((key, i) => `${quote(key)}: v${i}`);
    return compile(
      { doubles, readInt, readConstant, readString, buildValue },
      `return (function build(record) {
        let number;
        ${reads.join('\n')}
        return { ${members.join(', ')} };
      });`,
    );
  };
}

function readMember(slot: string, tag: number): string {
  if (tag === Slot.Int) return `readInt(${slot})`;
  if (tag === Slot.Constant) return `readConstant(${slot})`;
  if (tag === Slot.Pooled || tag === Slot.String) return `readString(${slot})`;
  if (tag >= Slot.Int && tag < 0) return `buildValue(${slot})`;
  // In place, as a call would box it. Every slot but a number is a NaN.
  return `(number = doubles[${slot}]) === number ? number : buildValue(${slot})`;
}
