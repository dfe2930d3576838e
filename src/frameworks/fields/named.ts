// The option `exact` as a list of paths.
import { spelledInteger, toBigInt } from './integers.js';
import { type Root, findPlaces, pointerTo, setValueAt, slotIn } from './places.js';
import { Position } from './position.js';
import { type Rule, ruleOfPath } from './rules.js';
import type { Source } from './source.js';

export class NamedFields {
  readonly rules: readonly Rule[];
  private readonly position: Position;

  constructor(private readonly paths: readonly string[]) {
    this.rules = paths.map(ruleOfPath);
    this.position = Position.ofRoot(this.rules);
  }

  /**
   * The codec's `parse_at`, which gets the numbers and the strings at the paths. It cannot tell `1e3`
   * from `"1e3"`, so it takes both, and calls `onDoubt` to ask for `checkStrings`.
   */
  converters(
    mostDigits: number | undefined,
    onDoubt: () => void,
  ): Record<string, (text: string) => bigint> {
    const converterFor = (path: string) => (text: string) => {
      const plain = toBigInt(text, mostDigits);
      if (plain !== undefined) return plain;
      onDoubt();
      return spelledInteger(text, mostDigits) ?? refuse(path);
    };
    return Object.fromEntries(this.paths.map((path) => [path, converterFor(path)]));
  }

  /** Refuses what the converters are not shown: a boolean, an array, an object or `NaN`. */
  check(data: unknown): void {
    for (const place of findPlaces({ data }, this.position)) {
      if (!isSettled(place.value)) refuse(pointerTo(place) || '$');
    }
  }

  /** Takes a reading without the converters, and refuses a string that is more than digits. */
  checkStrings(data: unknown): void {
    for (const place of findPlaces({ data }, this.position)) {
      const { value } = place;
      if (typeof value !== 'string') continue;
      if (toBigInt(value, Infinity) === undefined) refuse(pointerTo(place) || '$');
    }
  }

  /**
   * Converts the fields of a body that was read without them. Without its source, a Number that may
   * have been rounded is refused.
   */
  convert(root: Root, source: Source | undefined): void {
    const places = findPlaces(root, this.position).filter(({ value }) => !isSettled(value));
    // The source may have to compare the body with its text, so nothing is changed before the end.
    const fields = places.map((place) => {
      const value = source ? source.unrounded(place) : place.value;
      return toBigInt(value) ?? refuse(pointerTo(place) || '$');
    });
    places.forEach((place, index) => setValueAt(place, fields[index]));
  }

  /** Copies the fields to another reading of the same document, and returns that. */
  copy(from: unknown, to: unknown): unknown {
    const root = { data: to };
    for (const place of findPlaces({ data: from }, this.position)) {
      const [holder, key] = slotIn(root, place);
      holder![key] = place.value;
    }
    return root.data;
  }
}

function isSettled(value: unknown): boolean {
  return typeof value === 'bigint' || value === null;
}

function refuse(field: string): never {
  throw new SyntaxError(`The field ${field} must be an integer`);
}
