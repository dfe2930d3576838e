// Runs file handling, which is written as `Steps`, with or without blocking.
import type { Steps } from '../../host/io.js';

/** Runs `steps` on this thread. */
export function runSync<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) {
    let result: unknown;
    try {
      result = step.value.blocking();
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}

/**
 * Runs `steps` with each system call on the thread pool. `checkWanted` may throw to drop the rest,
 * so it suits only steps that have nothing to clean up.
 */
export async function runAsync<T>(steps: Steps<T>, checkWanted?: () => void): Promise<T> {
  let step = steps.next();
  while (!step.done) {
    checkWanted?.();
    step = await step.value.inBackground().then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

/** The `code` of a system error, such as `'ENOENT'`. */
export function errorCode(error: unknown): string {
  return `${(error as { code?: string } | undefined)?.code}`;
}

/** The result of `steps`, or `undefined` if they fail with one of `codes` (by default, with any). */
export function* attempt<T>(steps: Steps<T>, codes?: readonly string[]): Steps<T | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (codes && !codes.includes(errorCode(error))) throw error;
    return undefined;
  }
}
