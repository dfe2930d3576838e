// Compiles a hot shape to a function that returns an object literal, which the engine allocates
// whole. Each member expects the type that it has in a sample, and takes any other the long way.
import { compile, quote } from '../codegen.js';
import { Slot } from '../tape.js';
import { type Builder, builders } from './shapes.js';
import { CONSTANTS, current, doubles, words } from './tape.js';

export function compileBuilder(
  keys: readonly string[],
  sample: number,
  buildValue: (slot: number) => unknown,
): Builder | undefined {
  const reads = keys.map(
    (_, i) => `const v${i} = ${readMember(i, words[2 * (sample + i) + 1] >> 16)};`,
  );
  // The scanner keeps `__proto__` out of shapes, so each key here defines a property.
  const members = keys.map((key, i) => `${quote(key)}: v${i}`);
  return compile(
    { words, doubles, current, builders, CONSTANTS, buildValue },
    `return function build(record) {
      const at = 2 * record;
      let head, part;
      ${reads.join('\n')}
      return { ${members.join(', ')} };
    };`,
  );
}

function readMember(index: number, tag: number): string {
  const head = `words[at + ${2 * index + 1}]`;
  const payload = `words[at + ${2 * index}]`;
  const otherwise = `buildValue(record + ${index})`;
  switch (tag) {
    case Slot.Int:
      return `${head} === ${Slot.Int << 16} ? ${payload} : ${otherwise}`;
    case Slot.Constant:
      return `${head} === ${Slot.Constant << 16} ? CONSTANTS[${payload}] : ${otherwise}`;
    case Slot.Pooled:
    case Slot.String:
      return `(head = ${head}) === ${Slot.String << 16} ? current.strings[${payload}]
        : head >> 16 === ${Slot.Pooled} ? current.pool.substring(part = ${payload}, part + (head & 0xffff))
        : ${otherwise}`;
    case Slot.Shaped:
      return `(head = ${head}) >> 16 === ${Slot.Shaped}
        ? builders[head & 0xffff](${payload}, head & 0xffff) : ${otherwise}`;
    case Slot.Array:
      return `${head} === ${Slot.Array << 16} ? [] : ${otherwise}`;
    default:
      if (tag >= Slot.Int && tag < 0) return otherwise;
      // Every slot but a number is a NaN.
      return `(part = doubles[record + ${index}]) === part ? part : ${otherwise}`;
  }
}
