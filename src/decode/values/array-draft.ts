// An array that grows a part at a time, and stops short of V8's ceiling.
import { type BareList, bareList } from '../../bare.js';
import { MAX_ARRAY_LENGTH } from '../../limits.js';
import { tooManyItems } from './ceilings.js';

/** So many parts are joined at once; they are the arguments of one call. */
const MOST_PARTS = 4096;

/** Up to this length, parts are joined as they come. Deep nesting has many short arrays. */
const SHORT = 64;

/** Joins its parts at the end: `push` would abort the process well below the longest array. */
export class ArrayDraft {
  private length = 0;
  private head: unknown[] | undefined;
  /** Lists of the further parts. A full list is joined to one part of the next. */
  private levels: BareList<BareList<unknown[]>> | undefined;

  add(part: unknown[]): void {
    this.length += part.length;
    if (this.length > MAX_ARRAY_LENGTH) throw tooManyItems(MAX_ARRAY_LENGTH);
    if (this.head === undefined || this.length <= SHORT) {
      this.head = this.head?.concat(part) ?? part;
      return;
    }
    this.levels ??= bareList();
    for (let level = 0; ; level++) {
      const parts = (this.levels[level] ??= bareList());
      parts[parts.length] = part;
      if (parts.length < MOST_PARTS) return;
      part = join(parts);
      parts.length = 0;
    }
  }

  finish(): unknown[] {
    const { head = [], levels } = this;
    if (levels === undefined) return head;
    const all = bareList<unknown[]>();
    all[0] = head;
    for (let level = levels.length - 1; level >= 0; level--) {
      const parts = levels[level];
      for (let i = 0; i < parts.length; i++) all[all.length] = parts[i];
    }
    return join(all);
  }
}

function join(parts: BareList<unknown[]>): unknown[] {
  return Reflect.apply(Array.prototype.concat, [], parts);
}
