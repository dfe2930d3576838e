// The chain of open containers, which finds cycles, spells an error's path, and is where a paused
// walk goes on.
import type { Key } from '../rules/forms.js';

export interface Frame {
  readonly outer: Frame | undefined;
  /** A walk makes one frame for each level, since one for each container would crowd the cache. */
  inner: Frame | undefined;
  /** A long string, and the lines of JSON Lines, have a frame without one. */
  container: object | undefined;
  /** The value that hooks made the container from, or else the container itself. */
  source: unknown;
  /** The member that was being written when the walk paused. */
  key: Key | undefined;
  /** Writes what was left then. */
  resume: (() => boolean) | undefined;
}

export function frameInside(
  outer: Frame | undefined,
  container: object | undefined,
  source: unknown,
): Frame {
  const spare = outer?.inner;
  if (spare !== undefined) {
    spare.container = container;
    spare.source = source;
    return spare;
  }
  const frame = { outer, inner: undefined, container, source, key: undefined, resume: undefined };
  if (outer !== undefined) outer.inner = frame;
  return frame;
}

export function isOpenAround(frame: Frame | undefined, container: object): boolean {
  for (; frame !== undefined; frame = frame.outer) if (frame.container === container) return true;
  return false;
}

export function* outwardsFrom(frame: Frame | undefined): Generator<Frame> {
  for (; frame !== undefined; frame = frame.outer) yield frame;
}

/** A JSON Pointer to the member that `innermost` has paused at. */
export function pathTo(innermost: Frame | undefined): string {
  let path = '';
  for (const { key } of outwardsFrom(innermost)) {
    if (key !== undefined) path = `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}${path}`;
  }
  return path;
}

/**
 * A hook that makes a new container each time hides a cycle, and only its source comes round again.
 * If that is still going on in the inner half of the chain, returns the frame where it first did.
 */
export function findHookCircle(innermost: Frame | undefined): Frame | undefined {
  const frames = Array.from(outwardsFrom(innermost)).toReversed();
  return firstRepeat(frames.slice(frames.length >> 1)) && firstRepeat(frames);
}

function firstRepeat(frames: Frame[]): Frame | undefined {
  const seen = new Set<unknown>();
  return frames.find(
    ({ container, source }) => container !== source && seen.size === seen.add(source).size,
  );
}
