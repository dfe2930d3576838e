// Finds what has been noted for a sequence of keys.
import { WriteLimit } from '../../tape.js';
import { isWellFormed } from '../../well-formed.js';
import type { Budget } from './budget.js';

/** Past this many children, a node takes only one new key in so many: they may never repeat. */
const TRUSTED_CHILDREN = 8;
const NEW_KEYS_PER_CHILD = 31;

export class KeyTrie<Note> {
  note: Note | undefined;
  visits = 0;
  /** The child that was last taken. */
  private likely: KeyTrie<Note> | undefined;
  private children: Map<string, KeyTrie<Note>> | undefined;
  private newKeys = 0;

  constructor(private readonly key: string) {}

  /** Adds the nodes that are missing, if the keys can have ids and there is room. */
  find(keys: readonly string[], budget: Budget): KeyTrie<Note> | undefined {
    let node = this.child(keys[0], budget);
    for (let i = 1; i < keys.length && node !== undefined; i++) node = node.child(keys[i], budget);
    return node;
  }

  private child(key: string, budget: Budget): KeyTrie<Note> | undefined {
    const { likely } = this;
    return likely !== undefined && likely.key === key ? likely : this.otherChild(key, budget);
  }

  private otherChild(key: string, budget: Budget): KeyTrie<Note> | undefined {
    const known = this.children?.get(key);
    if (known !== undefined) return (this.likely = known);
    const isCrowded = (this.children?.size ?? 0) >= TRUSTED_CHILDREN;
    if (isCrowded && (this.newKeys = (this.newKeys + 1) % NEW_KEYS_PER_CHILD) > 0) return undefined;
    const mayHaveId = key.length <= WriteLimit.KeyLength && isWellFormed(key);
    if (!mayHaveId || !budget.allowParts(1)) return undefined;
    const child = new KeyTrie<Note>(key);
    if (this.likely !== undefined)
      (this.children ??= new Map([[this.likely.key, this.likely]])).set(key, child);
    return (this.likely = child);
  }
}
