// The JS side of the scanner's trie: the keys of each shape, and the function that builds it.
import { type Members, bareList } from '../bare.js';
import { ScanField } from '../tape.js';
import { current, doubles, words } from './tape.js';

export class Shape {
  uses = 0;
  /** The last window in which none of its keys was found on `Object.prototype`. */
  clearedIn = -1;
  private list: readonly string[] | undefined;

  constructor(
    readonly parent: Shape | undefined,
    readonly key: string,
  ) {}

  get keys(): readonly string[] {
    if (this.list !== undefined) return this.list;
    // Made from the parent's chain, since most shapes are only ever the start of a longer one.
    const reversed = bareList<string>();
    for (let link = { key: this.key, parent: this.parent }; link.parent; link = link.parent) {
      reversed[reversed.length] = link.key;
    }
    return (this.list = Array.from(reversed).toReversed());
  }
}

/** Makes an object from the record that starts at a slot. */
export type Builder = (record: number, shape: number) => Members;

/** By shape id. Compiled builders refer to this very list, so it is emptied and never replaced. */
export const builders = bareList<Builder>();

export const trie = {
  /** By id. Replaced when the trie starts afresh, so that a window being built can keep its own. */
  shapes: bareList<Shape>(),
  generation: -1,
  compiled: 0,
  /** Objects built by the loop since the last builder that may be compiled. */
  refusals: 0,
};

/** Long enough to pay for compiling every builder again, in case all are in use. */
const PATIENCE = 1 << 19;

/** Whether the compiled builders are for shapes that the program no longer reads. */
export function areBuildersStale(): boolean {
  return trie.refusals >= PATIENCE;
}

/** Takes in the shapes that the last window defined. */
export function learnShapes(firstBuilder: Builder): void {
  if (trie.generation !== doubles[ScanField.ShapeGeneration]) {
    trie.generation = doubles[ScanField.ShapeGeneration];
    trie.shapes = bareList();
    trie.shapes[0] = new Shape(undefined, '');
    trie.compiled = trie.refusals = 0;
    builders.length = 0;
    builders[0] = () => ({});
  }
  const { shapes } = trie;
  const end = doubles[ScanField.FirstStep];
  let key = doubles[ScanField.FirstKeyString];
  for (let slot = doubles[ScanField.FirstDefinition]; slot < end; slot++) {
    builders[shapes.length] = firstBuilder;
    shapes[shapes.length] = new Shape(shapes[words[2 * slot]], current.strings[key++]);
  }
}
