// Bounds what the plans may learn, since keys come from strangers.
import { engine } from '../../engine/index.js';

/** Nodes of the tries and sites, together. */
const MOST_PARTS = 1 << 16;
const MOST_LOOPS = 1024;
/** A loop is asked for only once in many uses, so its refusal counts for more. */
const WEIGHT_OF_LOOP = 128;

export class Budget {
  readonly keyIds = new Map<string, number>();
  /** Many of these say that the plans are full of what the program no longer writes. */
  refusals = 0;
  private parts = 0;
  private loops = 0;

  allowParts(count: number): boolean {
    if (this.parts + count > MOST_PARTS) return this.refuse(1);
    this.parts += count;
    return true;
  }

  allowLoop(): boolean {
    if (this.loops === MOST_LOOPS) return this.refuse(WEIGHT_OF_LOOP);
    this.loops++;
    return true;
  }

  allowKey(key: string): boolean {
    if (this.keyIds.has(key)) return true;
    const id = engine.defineKey(key);
    if (id === 0) return this.refuse(1);
    this.keyIds.set(key, id);
    return true;
  }

  private refuse(weight: number): false {
    this.refusals += weight;
    return false;
  }
}
