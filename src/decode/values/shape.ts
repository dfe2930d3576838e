import { type BareList, type Members, bareList } from '../../bare.js';
import { valueArray } from './arrays.js';
import { type Key, templateMaker } from './templates.js';

/** Makes an object from the record that starts at a slot of a `Window`. */
export type Builder = (window: object, record: number) => Members;

/** Below these bounds, `JSON.parse` has V8 keep an object's indexes in a flat list. */
const ALWAYS_FLAT = 35;
const FLAT_SLOTS_PER_INDEX = 12;

/** A node of the scanner's trie: its parent's keys, and one more. */
export class Shape {
  uses = 0;
  /** Set once the shape has been used often enough. */
  compiled: Builder | undefined;
  /** Set when the shape is first used. */
  makeTemplate: (() => Members) | undefined;
  /** How many of its keys are array indexes. */
  readonly indexCount: number;
  private readonly highestIndex: number;
  /** How many keys it has. */
  readonly size: number;
  private list: readonly Key[] | undefined;

  constructor(
    readonly parent: Shape | undefined,
    readonly key: Key,
  ) {
    this.size = parent === undefined ? 0 : parent.size + 1;
    const isIndex = typeof key === 'number';
    this.indexCount = (parent?.indexCount ?? 0) + (isIndex ? 1 : 0);
    this.highestIndex = Math.max(parent?.highestIndex ?? -1, isIndex ? key : -1);
  }

  /** Listed only when asked for, since most shapes are only ever the start of a longer one. */
  get keys(): readonly Key[] {
    return (this.list ??= Shape.listKeys(this));
  }

  /** Whether V8 keeps its indexes, if it has any, in a flat list. A copy of a table wastes room. */
  get isCopyable(): boolean {
    return this.highestIndex < Math.max(ALWAYS_FLAT, FLAT_SLOTS_PER_INDEX * this.indexCount);
  }

  newTemplate(): Members {
    return (this.makeTemplate ??= this.templateSource())();
  }

  /** A copy is quickest, but at a place in the code that all shapes share, it wastes room on indexes. */
  private templateSource(): () => Members {
    const makeTemplate = templateMaker(this.keys);
    if (this.indexCount > 0) return makeTemplate;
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
