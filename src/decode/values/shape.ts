import { type BareList, type Members, bareList } from '../../bare.js';
import { valueArray } from './arrays.js';
import { type Key, templateMaker } from './templates.js';

/** Makes an object from the record that starts at a slot of a `Window`. */
export type Builder = (window: object, record: number) => Members;

/** A node of the scanner's trie: its parent's keys, and one more. */
export class Shape {
  uses = 0;
  /** Set once the shape has been used often enough. */
  compiled: Builder | undefined;
  /** Set when the shape is first used. */
  makeTemplate: (() => Members) | undefined;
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

  newTemplate(): Members {
    return (this.makeTemplate ??= this.templateSource())();
  }

  /** Copying one template is quickest, but V8 gives the indexes of a copy far too much room. */
  private templateSource(): () => Members {
    const makeTemplate = templateMaker(this.keys);
    if (this.hasIndexes) return makeTemplate;
    const original = makeTemplate();
    return () => ({ ...original });
  }

  private static listKeys(last: Shape): Key[] {
    const keys = valueArray(last.size) as Key[];
    for (let shape = last; shape.parent; shape = shape.parent) keys[shape.size - 1] = shape.key;
    return keys;
  }
}

/** The shapes of one generation of the scanner's trie. */
export class ShapeTable {
  readonly byId: BareList<Shape> = bareList();
  /** How many of them have a compiled builder. */
  builders = 0;
  /** How many objects have been built by the loop since no more builders could be compiled. */
  refusals = 0;

  constructor(readonly generation: number) {
    this.byId[0] = new Shape(undefined, '');
  }
}
