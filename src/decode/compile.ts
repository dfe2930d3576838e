// Compiles a hot shape to a function that returns an object literal, which the engine allocates
// whole. Each member expects the type that it has in a sample, and takes any other the long way.
// The readers are shared, so they are fast before the engine has optimised a builder.
import { compile, quote } from '../codegen.js';
import { Slot } from '../tape.js';
import { buildValue } from './build.js';
import { type Builder, builders } from './shapes.js';
import { CONSTANTS, current, doubles, words } from './tape.js';

function readInt(slot: number): unknown {
  return words[2 * slot + 1] === Slot.Int << 16 ? words[2 * slot] : buildValue(slot);
}

function readConstant(slot: number): unknown {
  return words[2 * slot + 1] === Slot.Constant << 16
    ? CONSTANTS[words[2 * slot]]
    : buildValue(slot);
}

function readString(slot: number): unknown {
  const head = words[2 * slot + 1];
  const payload = words[2 * slot];
  if (head === Slot.String << 16) return current.strings[payload];
  if (head >> 16 !== Slot.Pooled) return buildValue(slot);
  return current.pool.substring(payload, payload + (head & 0xffff));
}

function readObject(slot: number): unknown {
  const head = words[2 * slot + 1];
  const shape = head & 0xffff;
  return head >> 16 === Slot.Shaped ? builders[shape](words[2 * slot], shape) : buildValue(slot);
}

export function compileBuilder(keys: readonly string[], sample: number): Builder | undefined {
  const reads = keys.map(
    (_, i) => `const v${i} = ${readMember(`record + ${i}`, words[2 * (sample + i) + 1] >> 16)};`,
  );
  // The scanner keeps `__proto__` out of shapes, so each key here defines a property.
  const members = keys.map((key, i) => `${quote(key)}: v${i}`);
  return compile(
    { doubles, readInt, readConstant, readString, readObject, buildValue },
    `return function build(record) {
      let number;
      ${reads.join('\n')}
      return { ${members.join(', ')} };
    };`,
  );
}

function readMember(slot: string, tag: number): string {
  if (tag === Slot.Int) return `readInt(${slot})`;
  if (tag === Slot.Constant) return `readConstant(${slot})`;
  if (tag === Slot.Pooled || tag === Slot.String) return `readString(${slot})`;
  if (tag === Slot.Shaped) return `readObject(${slot})`;
  if (tag >= Slot.Int && tag < 0) return `buildValue(${slot})`;
  // In place, as a call would box it. Every slot but a number is a NaN.
  return `(number = doubles[${slot}]) === number ? number : buildValue(${slot})`;
}
