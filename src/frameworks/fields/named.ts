// The option `exact` as a list of paths.
import { toBigInt } from './integers.js';
import { type Root, findPlaces, pointerTo, setValueAt, slotIn, unrounded } from './places.js';
import { Position } from './position.js';
import { type Rule, ruleOfPath } from './rules.js';

export class NamedFields {
  readonly rules: readonly Rule[];
  private readonly position: Position;

  constructor(private readonly paths: readonly string[]) {
    this.rules = paths.map(ruleOfPath);
    this.position = Position.ofRoot(this.rules);
  }

  /** The codec's `parse_at`, which gets the numbers and the strings at the paths. */
  converters(mostDigits: number | undefined): Record<string, (text: string) => bigint> {
    const converterFor = (path: string) => (text: string) =>
      toBigInt(text, mostDigits) ?? refuse(path);
    return Object.fromEntries(this.paths.map((path) => [path, converterFor(path)]));
  }

  /** Refuses what the converters are not shown: a boolean, an array, an object or `NaN`. */
  check(data: unknown): void {
    for (const place of findPlaces({ data }, this.position)) {
      if (typeof place.value !== 'bigint' && place.value !== null) refuse(pointerTo(place) || '$');
    }
  }

  /** Converts the fields of a body that was read without them. `read` reads it again, with them. */
  convert(data: object, read: () => unknown): void {
    let exact: Root | undefined;
    const readOnce = () => (exact ??= { data: read() });
    for (const place of findPlaces({ data }, this.position)) {
      if (place.value === null) continue;
      setValueAt(place, toBigInt(unrounded(place, readOnce)) ?? refuse(pointerTo(place) || '$'));
    }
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

function refuse(field: string): never {
  throw new SyntaxError(`The field ${field} must be an integer`);
}
