import { isPassedThrough } from '../encode/rules/rulebook.js';
import * as host from '../host/index.js';
import type { EncodeSettings } from '../options/encode.js';
import { hasMethod } from './base/arguments.js';
import { ignore } from './base/job.js';
import type { Puller } from './streams/puller.js';
import { isAsyncSource, pullFrom } from './streams/pull-from.js';

/** Enough for the envelope of an answer, and too few to cost time. */
const MOST_SEARCHED_IN_A_CONTAINER = 1000;
const MOST_SEARCHED = 10_000;

/** Whether `value` is a stream or an iterator, which may fail or hold a connection before it is read. */
function isLive(value: object): boolean {
  const has = (name: string) => hasMethod(value, name);
  return isAsyncSource(value) && ['on', 'getReader', 'return'].some(has);
}

/** What a hook makes of an object may leave out its streams, which are then the caller's. */
function mayBeReplaced(value: object, settings: EncodeSettings): boolean {
  if (isPassedThrough(value, settings)) return true;
  return 'toJSON' in value || (!isLiteral(value) && ('toDict' in value || '__json__' in value));
}

function isLiteral(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null || Array.isArray(value);
}

/** The socket inside an error or a response is not the value's data. */
function holdsWorkings(instance: object): boolean {
  return host.kinds.isNativeError(instance) || 'on' in instance;
}

function* membersOf(container: object, { fallback }: EncodeSettings): Iterable<unknown> {
  if (host.kinds.isMap(container)) return yield* Map.prototype.values.call(container);
  if (host.kinds.isSet(container)) return yield* Set.prototype.values.call(container);
  const isArray = Array.isArray(container);
  if (!isArray && Symbol.iterator in container) return;
  if (!isLiteral(container) && (fallback !== undefined || holdsWorkings(container))) return;
  for (const key of isArray ? container.keys() : Object.keys(container)) {
    yield Object.getOwnPropertyDescriptor(container, key)?.value;
  }
}

/** The live sources near the top of `value`. Runs none of its getters, hooks or proxy traps. */
function findLiveSources(value: unknown, settings: EncodeSettings): object[] {
  const found: object[] = [];
  const queue = [value];
  for (const member of queue) {
    if (typeof member !== 'object' || member === null || host.kinds.isProxy(member)) continue;
    if (mayBeReplaced(member, settings)) continue;
    if (Symbol.asyncIterator in member || 'getReader' in member) {
      if (isLive(member)) found.push(member);
    } else if (queue.length < MOST_SEARCHED) {
      const end = queue.length + MOST_SEARCHED_IN_A_CONTAINER;
      for (const inner of membersOf(member, settings)) if (queue.push(inner) === end) break;
    }
  }
  return found;
}

/** The async iterables and streams within a value that is being written. */
export class AsyncValues {
  private readonly pullers = new Map<object, Puller>();

  /**
   * Takes charge of the sources that the walk will reach only later. Otherwise an early error of one
   * would end the process, and a failure elsewhere would leave it open.
   */
  adoptWithin(value: unknown, settings: EncodeSettings): void {
    for (const source of findLiveSources(value, settings)) this.pullerOf(source);
  }

  pullerOf(source: object): Puller {
    let puller = this.pullers.get(source);
    if (puller === undefined) this.pullers.set(source, (puller = pullFrom(source)));
    return puller;
  }

  /** Lets go of a source that has ended. If it occurs again, it is opened anew. */
  async release(source: object): Promise<void> {
    const puller = this.pullers.get(source);
    this.pullers.delete(source);
    await puller?.close();
  }

  /** Closes those that have not ended, innermost first. Never fails. */
  async closeAll(): Promise<void> {
    for (const source of [...this.pullers.keys()].toReversed()) {
      await this.release(source).catch(ignore);
    }
  }
}
