// Keeps the shapes in step with the scanner's trie.
import { ScanField } from '../tape.js';
import { Shape, ShapeTable } from './values/shape.js';
import type { Key } from './values/templates.js';
import { doubles, words } from './window/slots.js';

/**
 * Adds the shapes that the last window defined, whose keys are among `strings`. If the trie has
 * started afresh they go into a new table, so that a window that is being built keeps its own.
 */
export function learnShapes(known: ShapeTable, strings: readonly string[]): ShapeTable {
  const generation = doubles[ScanField.ShapeGeneration];
  const table = known.generation === generation ? known : new ShapeTable(generation);
  const { byId } = table;
  const end = doubles[ScanField.FirstStep];
  let key = doubles[ScanField.FirstKeyString];
  for (let slot = doubles[ScanField.FirstDefinition]; slot < end; slot++) {
    byId[byId.length] = new Shape(byId[words[2 * slot]], asKey(strings[key++]));
  }
  return table;
}

function asKey(name: string): Key {
  const first = name.charCodeAt(0);
  const isIndex = first >= 0x30 && first <= 0x39 && `${+name & 0x7fffffff}` === name;
  return isIndex ? +name : name;
}
