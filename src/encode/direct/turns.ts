// The walker and the direct writer take turns. Rust writes for as long as no user code is needed, and
// says where it has stopped. The walker then opens the containers on the way there, which Rust has left
// open, writes one member, and offers Rust the rest.
import type { Members } from '../../bare.js';
import { StopField, WriteLimit } from '../../tape.js';
import type { Items, Key, Keys } from '../rules/forms.js';
import { inOrder } from '../rules/key-order.js';
import { writeItems, writeNamed, writeNamedMember, writeValue } from '../walk/values.js';
import { Bracket, type Direct, type Frame, type Walk } from '../walk/walk.js';
import { type Rest, type Writer, stopFields } from '../writer.js';

/** An offer that writes fewer bytes has taken longer than the walker would have. */
const WORTH_AN_OFFER = 320;
/** So much of what offers have written beyond that can make up for later ones. */
const MOST_CREDIT = 16 * WORTH_AN_OFFER;
/** An array of so many items is offered once in any case, since that costs little beside them. */
const LONG_ARRAY = 16;

const NOTHING: Rest = { container: {}, keys: undefined, next: 0, end: 0 };

export class Turns implements Direct {
  /** In bytes. Below zero, the walker goes on alone until the next window or long array. */
  private credit = 0;

  constructor(
    readonly walk: Walk,
    readonly writer: Writer,
  ) {}

  get isOffering(): boolean {
    return this.credit >= 0 && this.walk.depth <= WriteLimit.DirectLevels;
  }

  isOfferingItems(count: number): boolean {
    if (count >= LONG_ARRAY) this.forgiveDebt();
    return this.isOffering;
  }

  forgiveDebt(): void {
    this.credit = Math.max(this.credit, 0);
  }

  /** Returns whether Rust has written all that is left of both. */
  offer(inner: Rest, outer: Rest): boolean {
    const { writer } = this;
    const before = writer.pendingBytes;
    const isDone = writer.offerMembers(this.walk, inner, outer);
    this.credit = Math.min(
      this.credit + writer.pendingBytes - before - WORTH_AN_OFFER,
      MOST_CREDIT,
    );
    return isDone;
  }

  writeMembers(
    container: object,
    keys: Keys | undefined,
    start: number,
    end: number,
    mayGoOn: boolean,
  ) {
    const open = new OpenContainer(this, container, keys, end);
    open.next = start;
    return mayGoOn ? open.resume() : this.walk.suspend(open, open);
  }

  /** Goes on where Rust has stopped in a document. Returns false if it has not written any of it. */
  takeOver(document: unknown): boolean {
    const levels = stopFields[StopField.Levels];
    this.writer.hasStopped = false;
    this.credit = Math.min(this.writer.pendingBytes, MOST_CREDIT);
    if (this.writer.isWindowFull) this.walk.room = 0;
    if (levels > 0) this.follow(document as object, levels, undefined);
    return levels > 0;
  }

  /**
   * Opens `container`, and those within it that the innermost `levels` of the way lead to. Rust has
   * found them plain, so no user code runs before all have their keys.
   */
  follow(container: object, levels: number, outermost: OpenContainer | undefined): false {
    const { walk } = this;
    let innermost = outermost;
    while (walk.mayOpen(container)) {
      walk.enter(container, container);
      const open = this.reopen(container);
      open.outer = innermost;
      innermost = open;
      outermost ??= open;
      open.next = stopFields[StopField.Way + --levels];
      if (levels === 0) {
        open.isWalkersTurn = !this.writer.isWindowFull;
        break;
      }
      container = open.take() as object;
    }
    return innermost !== undefined && walk.suspend(innermost, outermost as OpenContainer);
  }

  private reopen(container: object): OpenContainer {
    if (Array.isArray(container))
      return new OpenContainer(this, container, undefined, container.length);
    const keys = inOrder(Object.keys(container), this.walk.settings.keyOrder);
    return new OpenContainer(this, container, keys, keys.length);
  }
}

/** An object with its keys, or an array, whose bracket has been written. */
class OpenContainer implements Frame, Rest {
  outer: Frame | undefined = undefined;
  next = 0;
  /** Whether Rust has declined the next member. */
  isWalkersTurn = false;

  constructor(
    private readonly turns: Turns,
    readonly container: object,
    readonly keys: Keys | undefined,
    readonly end: number,
  ) {}

  /** That of the member which was taken last. */
  get key(): Key | undefined {
    const { keys, next } = this;
    if (next === 0) return undefined;
    return keys === undefined ? next - 1 : keys[next - 1];
  }

  take(): unknown {
    const { container, keys } = this;
    const index = this.next++;
    // Unlike an index, `Reflect.get` never makes V8 box the doubles of an array.
    if (keys === undefined) return Reflect.get(container as Items, index);
    return (container as Members)[keys[index]];
  }

  resume(): boolean {
    const { walk } = this.turns;
    while (this.next < this.end) {
      if (walk.at >= walk.room) return walk.suspend(this, this);
      if (!this.turns.isOffering) return this.leaveToWalker(walk);
      if (!this.isWalkersTurn) {
        if (!this.offer()) return false;
      } else if (!this.writeMember(walk)) {
        return walk.suspend(this, this);
      }
    }
    return walk.close(this.keys === undefined ? Bracket.Square : Bracket.Curly);
  }

  private leaveToWalker(walk: Walk): boolean {
    const { container, keys, next } = this;
    const site = walk.plan.root.inner(walk.depth);
    if (keys !== undefined) return writeNamed(walk, container, keys, next, site);
    return writeItems(walk, container as Items, next, this.end, site);
  }

  private writeMember(walk: Walk): boolean {
    this.isWalkersTurn = false;
    const value = this.take();
    const key = this.key as Key;
    const { root } = walk.plan;
    if (typeof key === 'number') return writeValue(walk, value, key, root);
    return writeNamedMember(walk, value, key, root);
  }

  /** Returns false if this is no longer the innermost container: it has been suspended, or closed. */
  private offer(): boolean {
    const { turns, outer } = this;
    // Only a frame that has been resumed has an outer one, which is then the next to be resumed.
    const goesOn = outer instanceof OpenContainer && !outer.isWalkersTurn && outer.next < outer.end;
    const isDone = turns.offer(this, goesOn ? outer : NOTHING);
    if (!goesOn || (!isDone && stopFields[StopField.IsInOuter] === 0))
      return (
        this.advance(isDone) ||
        turns.follow(this.take() as object, stopFields[StopField.Levels] - 1, this)
      );
    turns.walk.leave();
    if (!outer.advance(isDone))
      turns.follow(outer.take() as object, stopFields[StopField.Levels] - 1, undefined);
    return false;
  }

  /** Moves on to the member at which Rust has stopped. Returns false if it has stopped within that. */
  private advance(isDone: boolean): boolean {
    const levels = isDone ? 0 : stopFields[StopField.Levels];
    if (isDone) this.next = this.end;
    else if (levels > 0) this.next = stopFields[StopField.Way + levels - 1];
    this.isWalkersTurn = !isDone && levels <= 1 && !this.turns.writer.isWindowFull;
    return levels <= 1;
  }
}
