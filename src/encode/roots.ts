// The outermost frames: one value, or the items of an iterable with a line for each.
import { describe } from '../options/check.js';
import { Entry } from '../tape.js';
import { writeMember, writeValue } from './rules.js';
import { Cursor, put } from './tape.js';
import type { Frame, Walk } from './walk.js';

function refuseAtTop(walk: Walk, value: unknown): number {
  const what = typeof value === 'object' ? 'an object whose hook gives undefined' : describe(value);
  return walk.fail('ERR_UJSON_UNSUPPORTED', `A document cannot be ${what}`);
}

export class DocumentFrame implements Frame {
  parent: Frame | undefined;
  readonly key = undefined;

  constructor(private readonly value: unknown) {}

  resume(walk: Walk, at: number): number {
    const { value } = this;
    const { settings, plan } = walk;
    const end = settings.replacer
      ? writeMember(walk, { '': value }, value, '', plan.root, at, 0)
      : writeValue(walk, value, '', plan.root, at, 0);
    return end === at && !settings.isDropIn ? refuseAtTop(walk, value) : end;
  }
}

export class LinesFrame implements Frame {
  parent: Frame | undefined;
  key: number | undefined;
  /** Set while the iterator is owed a `return`. */
  private iterator: Iterator<unknown> | undefined;
  private isInLine = false;

  constructor(
    private readonly items: unknown,
    private nextIndex: number,
  ) {}

  resume(walk: Walk, at: number): number {
    const iterator = this.iterator ?? iterate(this.items);
    if (iterator === undefined) {
      const isAsync = typeof this.items === 'object' && Symbol.asyncIterator in Object(this.items);
      const found = isAsync ? 'an async one, which takes dumpAsync' : describe(this.items);
      return walk.fail(
        'ERR_UJSON_UNSUPPORTED',
        `With lines, the value must be an iterable of items, not ${found}`,
      );
    }
    this.iterator = iterator;
    while (at !== Cursor.Paused) {
      if (this.isInLine) at = put(at, Entry.Newline, 0, 0);
      this.isInLine = false;
      if (at >= walk.room) break;
      this.iterator = undefined;
      const step = iterator.next();
      if (step.done) return at;
      const { value } = step;
      this.iterator = iterator;
      this.key = this.nextIndex++;
      this.isInLine = true;
      const end = writeValue(walk, value, '', walk.plan.root, at, 0);
      at = end === at ? refuseAtTop(walk, value) : end;
    }
    return walk.pause(this, at);
  }

  close(): void {
    const { iterator } = this;
    this.iterator = undefined;
    try {
      iterator?.return?.();
    } catch {
      // As in `for...of`, this must not hide the error that ended the walk.
    }
  }
}

/** A string is iterable too, but is more likely a slip than a list of letters. */
function iterate(items: unknown): Iterator<unknown> | undefined {
  if (typeof items !== 'object' || items === null) return undefined;
  return (items as Partial<Iterable<unknown>>)[Symbol.iterator]?.();
}
