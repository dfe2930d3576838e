// Programs pass the same options again and again, and comparing is quicker than checking. Options
// are read once and in one way, so their getters cannot tell whether they were seen before.
import { type BareList, bareList } from '../bare.js';
import { type Entries, describe } from './check.js';

type Resolve<Settings> = (entries: Entries, extra: readonly string[] | undefined) => Settings;

/**
 * An option that holds the caller's functions, and so is never kept. It is left out of the entries,
 * so that the other options can be, and is added to their settings on each call.
 */
export interface Unkept<Settings> {
  readonly name: string;
  add(settings: Settings, value: unknown): Settings;
}

const NO_ENTRIES: Entries = [];
const LONGEST_KEPT_LIST = 64;

export class RecentOptions<Settings> {
  /** Only of primitives and lists of strings, which hold little memory. Replaced, never changed. */
  private last: { readonly entries: Entries; readonly settings: Settings } | undefined;

  constructor(
    private readonly resolveAnew: Resolve<Settings>,
    private readonly unkept?: Unkept<Settings>,
  ) {}

  /** `extra` names further options, which the caller reads itself. */
  resolve(options: unknown, extra: readonly string[] | undefined): Settings {
    // A getter may call the library with other options.
    const { last, unkept } = this;
    const aside = { name: unkept?.name, value: undefined };
    const entries = readEntries(options, last?.entries ?? NO_ENTRIES, aside);
    const settings =
      entries === last?.entries ? last.settings : this.resolveAndKeep(entries, extra);
    return unkept && aside.value !== undefined ? unkept.add(settings, aside.value) : settings;
  }

  private resolveAndKeep(entries: Entries, extra: readonly string[] | undefined): Settings {
    const settings = this.resolveAnew(entries, extra);
    if (mayKeep(entries, extra)) this.last = { entries, settings };
    return settings;
  }
}

/** Returns `expected` itself if the options have just those entries. One can be set `aside`. */
export function readEntries(
  options: unknown,
  expected = NO_ENTRIES,
  aside?: { readonly name: string | undefined; value: unknown },
): Entries {
  if (options === undefined || options === null) return NO_ENTRIES;
  if (typeof options !== 'object' || Array.isArray(options)) {
    throw new TypeError(`Options must be an object, not ${describe(options)}`);
  }
  let same = 0;
  let entries: BareList<unknown> | undefined;
  for (const name in options) {
    if (!Object.prototype.hasOwnProperty.call(options, name) && name in Object.prototype) continue;
    const given = (options as Record<string, unknown>)[name];
    if (name === aside?.name) {
      aside.value = given;
      continue;
    }
    const value = Array.isArray(given) ? copyIfShort(given) : given;
    const isExpected = same < expected.length && name === expected[same];
    if (entries === undefined && isExpected && isSame(value, expected[same + 1])) {
      same += 2;
    } else {
      entries ??= firstOf(expected, same);
      entries[entries.length] = name;
      entries[entries.length] = value;
    }
  }
  return entries ?? (same === expected.length ? expected : firstOf(expected, same));
}

/** What is checked and kept must not change afterwards. */
function copyIfShort(list: unknown[]): unknown[] {
  return list.length > LONGEST_KEPT_LIST ? list : [...list];
}

function isSame(value: unknown, kept: unknown): boolean {
  if (!Array.isArray(kept) || !Array.isArray(value)) return Object.is(value, kept);
  return value.length === kept.length && kept.every((item, index) => item === value[index]);
}

function firstOf(entries: Entries, count: number): BareList<unknown> {
  const copy = bareList<unknown>();
  for (let i = 0; i < count; i++) copy[i] = entries[i];
  return copy;
}

/** Another function may not take this one's extra options. */
function mayKeep(entries: Entries, extra: readonly string[] | undefined): boolean {
  for (let i = 0; i < entries.length; i += 2) {
    const value = entries[i + 1];
    const isKeepable = Array.isArray(value)
      ? value.length <= LONGEST_KEPT_LIST && value.every((item) => typeof item === 'string')
      : Object(value) !== value;
    if (!isKeepable || extra?.includes(entries[i] as string)) return false;
  }
  return true;
}
