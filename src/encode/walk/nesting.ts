// The containers that are open, for finding cycles and holding to `max_depth`.
import { bareList } from '../../bare.js';
import type { EncodeFault } from '../../errors.js';
import { MAX_COLLECTION_SIZE } from '../../limits.js';
import type { EncodeSettings } from '../../options/encode.js';

/** `levels` says that the error's path is to leave out so many of the innermost levels. */
export type Fault = EncodeFault & { levels?: number };

/** So many levels are searched one by one, and the rest through a Set. */
export const SHALLOW = 64;
/** Hooks that still go round in a circle at this depth, or at `max_depth`, are taken to be endless. */
const DEEPEST_HOOK_CIRCLE = 1 << 17;

export const CYCLE: Fault = {
  code: 'ERR_UJSON_CYCLE',
  msg: 'Circular reference: the value contains itself',
};

export function isAmong(ancestors: readonly unknown[], count: number, container: object): boolean {
  for (let i = 0; i < count; i++) if (ancestors[i] === container) return true;
  return false;
}

/** What only deep values and hooks need. `ancestors` are the open containers, by depth. */
export class Nesting {
  readonly deep = new Set<unknown>();
  /** By depth: a container that a hook made, and the value that it made it from. */
  private readonly origins = bareList<{ container: object; source: unknown } | undefined>();
  private nextCircleCheck = DEEPEST_HOOK_CIRCLE;

  constructor(private readonly settings: EncodeSettings) {}

  enter(depth: number, container: object, source: unknown): void {
    if (source !== container) this.origins[depth] = { container, source };
    if (depth >= SHALLOW) this.deep.add(container);
  }

  /** What is wrong with opening `container` at this depth, if anything. */
  check(ancestors: readonly unknown[], depth: number, container: object): Fault | undefined {
    const { maxDepth, isDropIn } = this.settings;
    if (isAmong(ancestors, Math.min(depth, SHALLOW), container) || this.deep.has(container))
      return CYCLE;
    let levels = 0;
    if (depth >= maxDepth || (depth === this.nextCircleCheck && !isDropIn)) {
      this.nextCircleCheck *= 2;
      // A hook that makes a new container each time hides a cycle: only its source comes round.
      const goesOn = this.firstRepeat(ancestors, depth >> 1, depth) < depth;
      if (goesOn) levels = depth - this.firstRepeat(ancestors, 0, depth);
    }
    // To the built-in, such a circle is too much recursion.
    if (levels > 0 && !isDropIn) {
      const msg = `Circular reference: what a hook makes of the value contains it again, for ${depth} levels`;
      return { code: 'ERR_UJSON_CYCLE', msg, levels };
    }
    if (depth < maxDepth && depth < MAX_COLLECTION_SIZE) return undefined;
    const limit =
      depth < maxDepth ? `can be checked for cycles (${depth})` : `max_depth (${maxDepth})`;
    return { code: 'ERR_UJSON_DEPTH', msg: `Nested deeper than ${limit}`, levels };
  }

  /** The first depth from `start` at which a hook's source is met again; or else `end`. */
  private firstRepeat(ancestors: readonly unknown[], start: number, end: number): number {
    const seen = new Set<unknown>();
    for (let depth = start; depth < end; depth++) {
      const origin = this.origins[depth];
      if (origin === undefined || origin.container !== ancestors[depth]) continue;
      if (seen.has(origin.source)) return depth;
      seen.add(origin.source);
    }
    return end;
  }
}
