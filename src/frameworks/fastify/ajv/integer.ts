// One integer of a request on its way through ajv, which may coerce it from a Number to a text or
// back, and rounds it when it does.
import { MOST_DIGITS, isUnsafe, toBigInt } from '../../fields/integers.js';
import { type Place, pointerTo, setValueAt, valueAt } from '../../fields/places.js';
import type { Position } from '../../fields/position.js';
import { type Rule, schemasOf } from '../../fields/rules.js';
import type { Shown, StandIns } from './stand-ins.js';

/** An error as ajv reports it. */
export interface Refusal {
  instancePath: string;
  schemaPath: string;
  keyword: string;
  params: object;
  message: string;
}

const FEWEST_UNSAFE_DIGITS = 16;
const INTEGER_TEXT = /^\s*(?:[+-]?\d+|0[box][\da-f]+)\s*$/i;

/** Whether ajv would round the value if it made a Number of it. */
export function isLargeIntegerText(value: unknown): value is string {
  if (typeof value !== 'string' || value.length < FEWEST_UNSAFE_DIGITS) return false;
  return INTEGER_TEXT.test(value) && isUnsafe(+value);
}

function refusal(place: Place, keyword: string, params: object, message: string): Refusal {
  return { instancePath: pointerTo(place), schemaPath: `#/${keyword}`, keyword, params, message };
}

function notAnInteger(place: Place): Refusal {
  return refusal(place, 'type', { type: 'integer' }, 'must be integer');
}

/** For an integer that ajv cannot be made to judge rightly. */
export function notAMultiple(place: Place): Refusal {
  const { multipleOf } = schemasOf(place.position.rules).find((each) => each.multipleOf) ?? {};
  const divisor = typeof multipleOf === 'number' ? multipleOf : 'its divisor';
  return refusal(place, 'multipleOf', { multipleOf }, `must be multiple of ${divisor}`);
}

function outOfRange(place: Place, exact: bigint): Refusal | undefined {
  const { ranges } = place.position;
  for (const range of ranges) if (range.has(exact)) return undefined;
  const { format } = ranges[0];
  return refusal(place, 'format', { format }, `must match format "${format}"`);
}

/** Whether a declared field shares its place with another kind of value, in a union. */
function isOfOtherBranch(value: unknown, { rules, ranges }: Position): boolean {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return false;
  if (ranges[0].format === undefined) return false;
  const type = Array.isArray(value) ? 'array' : typeof value;
  return rules.some(
    ({ types, range }) =>
      types.includes(type) && (!range || (type !== 'string' && type !== 'number')),
  );
}

/** Gives the BigInt of a field, a refusal, or `undefined` where the value is not the field's. */
export function readField(place: Place, value = place.value): bigint | Refusal | undefined {
  if (value === null || isOfOtherBranch(value, place.position)) return undefined;
  const exact = toBigInt(value);
  return exact === undefined ? notAnInteger(place) : (outOfRange(place, exact) ?? exact);
}

/** ajv makes 0 or `[0]` of `null`, even in a union that has `null` further on. */
export function restoreNull(place: Place): Refusal | undefined {
  const { holder, key, wrappers, outermost } = place;
  if (holder[key] === null || holder[key] === undefined) return undefined;
  if (wrappers === 0 && outermost.types.has('null')) return void (holder[key] = null);
  if (valueAt(place) === null) return undefined;
  setValueAt(place, null);
  let position = outermost;
  for (let value = holder[key]; Array.isArray(value); value = value[0]) position = position.item(0);
  return position.types.has('null') ? undefined : notAnInteger(place);
}

/** ajv coerces a default that it has filled in, and so rounds a large one. */
export function unroundedDefault({ value, position }: Place): unknown {
  if (typeof value !== 'number' || !isUnsafe(value)) return value;
  const given = schemasOf(position.rules).find((each) => Number(each.default) === value)?.default;
  return given === value && Number.isFinite(value) ? BigInt(value) : given;
}

export class Integer implements Shown {
  readonly position: Position;
  standIn = 0;
  /** Why the integer must be refused even if ajv has accepted it. */
  refusal: Refusal | undefined;

  private readonly givenText: string | undefined;
  private showsText: boolean;
  private hasShownText = false;
  private isTooLong = false;

  /** A field ends as a BigInt. Any other integer ends as the kind of value that ajv has made. */
  constructor(
    readonly place: Place,
    readonly exact: bigint,
    readonly isField: boolean,
  ) {
    const { position, value } = place;
    this.position = position;
    this.givenText = typeof value === 'string' ? value : undefined;
    this.showsText = isField ? wantsOnlyText(position) : this.givenText !== undefined;
  }

  /** A text that is too long to make a BigInt of is given one that is past all doubles too. */
  static ofText(place: Place, text: string): Integer {
    const isTooLong = text.length > MOST_DIGITS && !Number.isFinite(+text);
    const integer = new Integer(place, isTooLong ? 2n ** 1024n : BigInt(text), false);
    integer.isTooLong = isTooLong;
    return integer;
  }

  private get text(): string {
    return this.givenText ?? `${this.exact}`;
  }

  show(): void {
    this.hasShownText ||= this.showsText;
    setValueAt(this.place, this.showsText ? this.text : this.standIn);
  }

  /**
   * Puts the exact value back. Returns whether ajv must be asked again, because it has judged a
   * value of its own making: then the integer is shown as the other kind.
   */
  restore(standIns: StandIns): boolean {
    const { place, showsText, exact } = this;
    const current = valueAt(place);
    this.refusal = undefined;
    // `removeAdditional` has taken it out.
    if (current === undefined) return false;
    const number = showsText ? Number(this.text) : this.standIn;
    let isInDoubt;
    if (current === number) {
      this.restoreNumber();
      isInDoubt = showsText && isUnsafe(number) && standIns.isInDoubt(number);
    } else if (current === `${number}` || current === this.text) {
      setValueAt(place, this.isField ? exact : this.text);
      if (current === this.text && (showsText || !isUnsafe(number))) return false;
      this.refusal = textRefusal(place, current, this.text);
      isInDoubt = showsText || !this.hasShownText;
    } else {
      // ajv makes `null` or `false` of 0 where a union has those first, but not of "0".
      if (!this.isField) return false;
      setValueAt(place, exact);
      this.refusal = notAnInteger(place);
      isInDoubt = !this.hasShownText;
    }
    if (isInDoubt) this.showsText = !showsText;
    return isInDoubt;
  }

  private restoreNumber(): void {
    const { place, exact, position } = this;
    const isRounded = !this.isField && wantsAnyNumber(position);
    const value = isRounded || this.isTooLong ? Number(exact) : exact;
    setValueAt(place, value);
    if (typeof value === 'number' && !Number.isFinite(value)) {
      const type = isRounded ? 'number' : 'integer';
      this.refusal = refusal(place, 'type', { type }, `must be ${type}`);
    }
  }
}

export function wantsOnlyText({ types }: Position): boolean {
  return types.has('string') && !types.has('integer') && !types.has('number');
}

/** A `number` is a measurement, which its handler will do arithmetic with. */
function wantsAnyNumber(position: Position): boolean {
  const { types } = position;
  return types.has('number') && !types.has('integer') && !hasIntegerFormat(position.rules);
}

export function hasIntegerFormat(rules: readonly Rule[]): boolean {
  return rules.some(({ schema }) => schema?.format === 'int64' || schema?.format === 'uint64');
}

/** Whether the schema has an integer travel as a string of digits. */
export function isDeclaredText(position: Position): boolean {
  return wantsOnlyText(position) && hasIntegerFormat(position.rules);
}

const TEXT_TESTS: Record<string, (text: string, argument: never) => boolean> = {
  minLength: (text, least: number) => text.length >= least,
  maxLength: (text, most: number) => text.length <= most,
  pattern: (text, pattern: string) => new RegExp(pattern).test(text),
  const: (text, allowed: unknown) => text === allowed,
  enum: (text, allowed: unknown[]) => Array.isArray(allowed) && allowed.includes(text),
};

/**
 * A union that tries an integer before a string never shows the string's keywords the exact digits.
 * ajv's consent counts only if none of them can tell the text that it saw from those.
 */
function textRefusal(place: Place, seen: string, exact: string): Refusal | undefined {
  for (const schema of schemasOf(place.position.rules)) {
    for (const [keyword, passes] of Object.entries(TEXT_TESTS)) {
      const argument = schema[keyword] as never;
      if (argument !== undefined && passes(seen, argument) !== passes(exact, argument)) {
        return refusal(place, keyword, {}, `must pass "${keyword}" keyword validation`);
      }
    }
  }
  return undefined;
}
