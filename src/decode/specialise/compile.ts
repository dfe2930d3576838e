// Code for one shape. A member that has the type it had in a sample is read directly, and all else
// goes to the one builder. V8 parses a function in parentheses once, and any other twice.
import type { Members } from '../../bare.js';
import { compile, quote } from '../../codegen.js';
import { Slot } from '../../tape.js';
import type { Builder, Shape } from '../values/shape.js';
import { CONSTANTS, doubles, words } from '../window/slots.js';
import type { Window } from '../window/window.js';

export type Reader = (window: Window, slot: number) => unknown;

/** V8 copies an object whole only at a place in the code that has met few kinds of object. */
export function compileCopier(template: Members): (() => Members) | undefined {
  return compile({ template }, 'return (function copy() { return { ...template }; });');
}

/** A builder returns an object literal or a copy, either of which V8 allocates whole. */
export function builderCompiler(
  buildValue: Reader,
): (shape: Shape, sample: number, isLasting: boolean) => Builder | undefined {
  // These are shared, so they are fast before V8 has optimised a compiled function.
  const readInt: Reader = (window, slot) =>
    words[2 * slot + 1] === Slot.Int << 16 ? words[2 * slot] : buildValue(window, slot);
  const readConstant: Reader = (window, slot) =>
    words[2 * slot + 1] === Slot.Constant << 16
      ? CONSTANTS[words[2 * slot]]
      : buildValue(window, slot);
  const readString: Reader = (window, slot) => {
    const head = words[2 * slot + 1];
    const payload = words[2 * slot];
    if (head === Slot.String << 16) return window.strings[payload];
    if (head >> 16 !== Slot.Pooled) return buildValue(window, slot);
    return window.pool.substring(payload, payload + (head & 0xffff));
  };

  return (shape, sample, isLasting) => {
    const { keys } = shape;
    const reads = keys.map(
      (_, i) => `const v${i} = ${readMember(`record + ${i}`, words[2 * (sample + i) + 1] >> 16)};`,
    );
    const names = keys.map((key) => (typeof key === 'number' ? `${key}` : quote(key)));
    const template = suitsLiteral(shape) ? undefined : shape.newTemplate();
    return compile(
      { template, doubles, readInt, readConstant, readString, buildValue },
      `var untilSettled = ${isLasting ? 0 : SETTLING_OBJECTS};
      return (function build(window, record) {
        let number;
        ${reads.join('\n')}
        ${template ? returnCopy(names) : returnLiteral(names)}
      });`,
    );
  };
}

/**
 * V8 starts a literal of this many names from the hidden class of `{}`. Once a program has put some
 * 1,500 different first keys on such objects, each new literal makes dictionaries, 30 times slower.
 */
const NAMES_LIKE_EMPTY = 4;

function suitsLiteral({ size, indexCount, isCopyable }: Shape): boolean {
  if (!isCopyable) return true;
  // A literal would give a flat list of indexes several times the room that it needs.
  return indexCount === 0 && size !== NAMES_LIKE_EMPTY;
}

/**
 * V8 watches a literal until its code is optimised. If 85% of those first objects outlive a
 * collection, as they do when it falls inside one long array, it puts all later ones in its old
 * space, for good. That speeds up a lasting document, but there each of a service's dead bodies
 * would keep its strings alive until a full collection. So unless the shape is met in a lasting
 * document, one in four of the first objects is dropped and made again.
 */
const SETTLING_OBJECTS = 4096;

/** The scanner keeps `__proto__` out of shapes, so each key here defines a property. */
function returnLiteral(names: string[]): string {
  return `for (;;) {
    const object = { ${names.map((name, i) => `${name}: v${i}`).join(', ')} };
    if (untilSettled === 0 || --untilSettled % 4 !== 0) return object;
  }`;
}

function returnCopy(names: string[]): string {
  const stores = names.map((name, i) => `object[${name}] = v${i};`);
  return `const object = { ...template }; ${stores.join(' ')} return object;`;
}

function readMember(slot: string, tag: number): string {
  if (tag === Slot.Int) return `readInt(window, ${slot})`;
  if (tag === Slot.Constant) return `readConstant(window, ${slot})`;
  if (tag === Slot.Pooled || tag === Slot.String) return `readString(window, ${slot})`;
  if (tag >= Slot.Int && tag < 0) return `buildValue(window, ${slot})`;
  // A double is read inline, since V8 would put one that a function returns on the heap.
  // Every slot that is not a double reads as NaN.
  return `(number = doubles[${slot}]) === number ? number : buildValue(window, ${slot})`;
}
