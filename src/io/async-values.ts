import * as host from '../host/index.js';
import { hasMethod } from './base/arguments.js';
import { ignore } from './base/job.js';
import type { Puller } from './streams/puller.js';
import { isAsyncSource, pullFrom } from './streams/pullers.js';

/** Enough for the envelope of an answer, and too few to cost time. */
const MAX_MEMBERS_SEARCHED = 1000;

/** Whether `value` is a stream or an iterator, which may fail or hold a connection before it is read. */
function isLive(value: object): boolean {
  const has = (name: string) => hasMethod(value, name);
  const hasHook = ['toDict', '__json__', 'toJSON'].some(has);
  return isAsyncSource(value) && ['on', 'getReader', 'return'].some(has) && !hasHook;
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  const isLiteral = prototype === null || Object.getPrototypeOf(prototype) === null;
  return (isLiteral || Array.isArray(value)) && !('toJSON' in value);
}

/** The live sources near the top of `value`. Runs none of its getters, hooks or proxy traps. */
function findLiveSources(value: unknown): object[] {
  const found: object[] = [];
  const queue = [value];
  for (const member of queue) {
    if (typeof member !== 'object' || member === null || host.kinds.isProxy(member)) continue;
    if (Symbol.asyncIterator in member || 'getReader' in member) {
      if (isLive(member)) found.push(member);
    } else if (isPlain(member)) {
      for (const key of Array.isArray(member) ? member.keys() : Object.keys(member)) {
        if (queue.length > MAX_MEMBERS_SEARCHED) break;
        queue.push(Object.getOwnPropertyDescriptor(member, key)?.value);
      }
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
  adoptWithin(value: unknown): void {
    for (const source of findLiveSources(value)) this.pullerOf(source);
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
