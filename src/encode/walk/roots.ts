// Where a walk starts: at one value, or at an iterable with a line for each item.
import { describe } from '../../options/check.js';
import { Entry } from '../../tape.js';
import { unsupported } from '../rules/forms.js';
import { isAsyncIterable } from '../rules/kinds.js';
import { formOf, sequenceOf } from '../rules/rulebook.js';
import { Sources } from './sources.js';
import { writeForm } from './values.js';
import type { Walk } from './walk.js';

export function writeDocument(walk: Walk, value: unknown): boolean {
  const form = formOf(value, '', walk);
  if (form !== undefined) return writeForm(walk, form, value, walk.plan.root);
  if (walk.settings.isDropIn) return true;
  const what = typeof value === 'object' ? 'an object whose hook gives undefined' : describe(value);
  return walk.fail(unsupported(`A document cannot be ${what}`));
}

/** Errors number the items from `firstIndex`. */
export function writeLines(walk: Walk, items: unknown, firstIndex: number): boolean {
  // A string is iterable too, but is more likely a slip than a list of letters.
  const isObject = typeof items === 'object' && items !== null;
  const sequence = isObject ? sequenceOf(items, walk) : undefined;
  if (sequence === undefined) {
    const isAsync = isObject && isAsyncIterable(items);
    const found = isAsync ? 'an async one, which takes dumpAsync' : describe(items);
    return walk.fail(
      unsupported(`With lines, the value must be an iterable of items, not ${found}`),
    );
  }
  const sources = (walk.sources ??= new Sources()).open(sequence);
  let index = firstIndex - 1;
  let isInLine = false;
  function writeRest(): boolean {
    for (;;) {
      if (isInLine) walk.put(Entry.Newline, 0, 0);
      isInLine = false;
      const step = walk.at < walk.room ? sources.next() : undefined;
      if (step === undefined) break;
      if (step.done) return true;
      index++;
      isInLine = true;
      if (!writeDocument(walk, step.value)) break;
    }
    return walk.pause(index, writeRest);
  }
  return writeRest();
}
