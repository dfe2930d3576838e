// Checks options, and words the complaints. Each check passes `undefined`, which means absent.

export function describe(value: unknown): string {
  if (value === null || value === undefined) return `${value}`;
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

export function illTyped(name: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`The option ${name} must be ${wanted}, not ${describe(value)}`);
}

/** The names and values of some options, by turns. */
export type Entries = ArrayLike<unknown>;

/**
 * Copies `entries` into `known`, which has a property for each name that is allowed.
 * `extra` has further names, which the caller reads itself.
 */
export function gather<Known extends object>(
  entries: Entries,
  known: Known,
  extra: readonly string[] | undefined,
): Known {
  for (let i = 0; i < entries.length; i += 2) {
    const name = entries[i] as string;
    const value = entries[i + 1];
    if (Object.hasOwn(known, name)) (known as Record<string, unknown>)[name] = value;
    else if (value !== undefined && !extra?.includes(name)) {
      throw unknownOption(name, [...Object.keys(known), ...(extra ?? [])]);
    }
  }
  return known;
}

function unknownOption(name: string, names: string[]): TypeError {
  const letters = (text: string) => text.toLowerCase().replaceAll('_', '').replaceAll('-', '');
  const typed = letters(name);
  const meant =
    names.find((known) => letters(known) === typed) ??
    names.find((known) => isOneSlipApart(letters(known), typed));
  const advice = meant ? `did you mean ${meant}?` : `the options here are ${names.join(', ')}`;
  return new TypeError(`Unknown option ${name}: ${advice}`);
}

/** A letter added, dropped or changed, or two swapped. */
function isOneSlipApart(left: string, right: string): boolean {
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  const [a, b] = [left.slice(same), right.slice(same)];
  const isSwap = a[0] === b[1] && a[1] === b[0] && a.slice(2) === b.slice(2);
  return isSwap || a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1);
}

export function booleanOption(name: string, value: unknown): boolean | undefined {
  if (value === undefined || typeof value === 'boolean') return value;
  throw illTyped(name, 'true or false', value);
}

export function stringOption(name: string, value: unknown): string | undefined {
  if (value === undefined || typeof value === 'string') return value;
  throw illTyped(name, 'a string', value);
}

export type Callback = (...args: unknown[]) => unknown;

/** `null` is absent too, as `None` is in Python. */
export function functionOption(name: string, value: unknown): Callback | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'function') return value as Callback;
  throw illTyped(name, 'a function', value);
}

export function choiceOption<Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice | undefined {
  if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
  const wanted = `one of '${choices.join("', '")}'`;
  if (typeof value !== 'string') throw illTyped(name, wanted, value);
  throw new RangeError(`The option ${name} must be ${wanted}, not '${value}'`);
}

export function integerOption(
  name: string,
  value: unknown,
  least: number,
  most: number,
): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'number') throw illTyped(name, 'a number', value);
  if (value >= least && value <= most && Math.floor(value) === value) return value;
  const from = least === -Infinity ? 'up' : `from ${least}`;
  throw new RangeError(
    `The option ${name} must be a whole number ${from} to ${most}, not ${value}`,
  );
}

export function limitOption(name: string, value: unknown): number | undefined {
  return integerOption(name, value, 0, Infinity);
}
