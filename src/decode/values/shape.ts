import { type BareList, type Members, bareList } from '../../bare.js';
import { blankValues } from './arrays.js';
import { type Key, blankMaker } from './blanks.js';

/** Makes an object from the record that starts at a slot. */
export type Builder = (record: number) => Members;

/** A node of the scanner's trie: its parent's keys, and one more. */
export class Shape {
  uses = 0;
  /** Once it has proved hot. */
  compiled: Builder | undefined;
  /** Once it has been used. */
  makeBlank: (() => Members) | undefined;
  /** Whether any of its keys is an array index. */
  readonly hasIndexes: boolean;
  private readonly size: number;
  private list: readonly Key[] | undefined;

  constructor(
    readonly parent: Shape | undefined,
    readonly key: Key,
  ) {
    this.size = parent === undefined ? 0 : parent.size + 1;
    this.hasIndexes = typeof key === 'number' || parent?.hasIndexes === true;
  }

  /** Listed only when asked for, since most shapes are only ever the start of a longer one. */
  get keys(): readonly Key[] {
    return (this.list ??= Shape.listKeys(this));
  }

  newBlank(): Members {
    return (this.makeBlank ??= this.blankSource())();
  }

  /** A copy is quicker, but would give indexes many times the room that they need. */
  private blankSource(): () => Members {
    const makeBlank = blankMaker(this.keys);
    if (this.hasIndexes) return makeBlank;
    const original = makeBlank();
    return () => ({ ...original });
  }

  private static listKeys(last: Shape): Key[] {
    const keys = blankValues(last.size) as Key[];
    for (let shape = last; shape.parent; shape = shape.parent) keys[shape.size - 1] = shape.key;
    return keys;
  }
}

/** By id. */
export type Shapes = BareList<Shape>;

/** With the shape of `{}` alone. */
export function newShapes(): Shapes {
  const shapes = bareList<Shape>();
  shapes[0] = new Shape(undefined, '');
  return shapes;
}
