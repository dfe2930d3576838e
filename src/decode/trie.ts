// Keeps the shapes in step with the scanner's trie.
import { ScanField } from '../tape.js';
import { Shape, newShapes } from './values/shape.js';
import { resetHeat } from './specialise/heat.js';
import type { Key } from './values/blanks.js';
import { current } from './window/current.js';
import { doubles, words } from './window/slots.js';

/** Replaced when the trie starts afresh, so that a window being built can keep its own. */
let shapes = newShapes();
let generation = -1;

/** Takes in the shapes that the last window defined. */
export function learnShapes(): void {
  if (generation !== doubles[ScanField.ShapeGeneration]) {
    shapes = newShapes();
    resetHeat();
    generation = doubles[ScanField.ShapeGeneration];
  }
  current.shapes = shapes;
  const end = doubles[ScanField.FirstStep];
  let key = doubles[ScanField.FirstKeyString];
  for (let slot = doubles[ScanField.FirstDefinition]; slot < end; slot++) {
    shapes[shapes.length] = new Shape(shapes[words[2 * slot]], asKey(current.strings[key++]));
  }
}

function asKey(name: string): Key {
  const first = name.charCodeAt(0);
  const isIndex = first >= 0x30 && first <= 0x39 && `${+name & 0x7fffffff}` === name;
  return isIndex ? +name : name;
}
