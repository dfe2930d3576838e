// The iterables that a walk takes items from. It pulls from the sync ones itself, and closes them.
// For an async one it stops, and its caller supplies the item.
import { Kind, type Sequence } from '../rules/forms.js';

type Step = IteratorResult<unknown>;

interface OpenSource {
  readonly value: object;
  readonly iterator: Iterator<unknown> | undefined;
  readonly outer: OpenSource | undefined;
}

const END: Step = { done: true, value: undefined };

export class Sources {
  /** The async iterable whose next item is needed. */
  awaited: object | undefined;
  private supplied: Step | undefined;
  private innermost: OpenSource | undefined;

  open({ kind, value }: Sequence): this {
    const isSync = kind === Kind.Iterable;
    const iterator = isSync ? (value as Iterable<unknown>)[Symbol.iterator]() : undefined;
    if (isSync && Object(iterator) !== iterator)
      throw new TypeError('The method Symbol.iterator must return an iterator');
    this.innermost = { value, iterator, outer: this.innermost };
    return this;
  }

  /** The next step of the innermost source, which is `END` or an item; nothing if it is awaited. */
  next(): Step | undefined {
    const source = this.innermost as OpenSource;
    const { iterator } = source;
    if (iterator === undefined && this.supplied === undefined) {
      this.awaited = source.value;
      return undefined;
    }
    // As in `for...of`, an iterator that ends or throws is not closed.
    this.innermost = source.outer;
    const step = iterator === undefined ? (this.supplied as Step) : checked(iterator.next());
    this.supplied = undefined;
    if (step.done) return END;
    const { value } = step;
    this.innermost = source;
    return { done: false, value };
  }

  supply(step: Step): void {
    this.supplied = checked(step);
    this.awaited = undefined;
  }

  close(): void {
    while (this.innermost !== undefined) {
      const { iterator, outer } = this.innermost;
      this.innermost = outer;
      try {
        iterator?.return?.();
      } catch {
        // As in `for...of`, this must not hide the error that ended the walk.
      }
    }
    this.awaited = this.supplied = undefined;
  }
}

/** Anything else would pass for an endless run of items. */
function checked(step: Step): Step {
  if (Object(step) === step) return step;
  throw new TypeError("An iterator's next() must give an object");
}
