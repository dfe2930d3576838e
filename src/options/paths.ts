// JSONPath (a subset of RFC 9535) and JSON Pointers, checked and respelled for the scanner.
// `Paths::parse` in crates/core/src/decode/select/paths.rs describes that spelling.
import { isWellFormed } from '../well-formed.js';
import { describe, illTyped } from './check.js';

/** The paths of one reading. The scanner remembers the last few by their ids. */
export class Paths {
  private static count = 0;
  readonly id = ++Paths.count;

  constructor(
    readonly toFind: string,
    readonly toPick = '',
    readonly toParse = '',
  ) {}

  get text(): string {
    return `${this.toFind}|${this.toPick}${this.toParse && '|'}${this.toParse}`;
  }
}

const SPACE = '[ \\t\\n\\r]*';
const NAME = '[A-Za-z_\\x80-\\ud7ff\\ue000-\\u{10ffff}][\\w\\x80-\\ud7ff\\ue000-\\u{10ffff}]*';
const quotedBy = (quote: string) =>
  `${quote}(?:[^\\0-\\x1f\\\\${quote}]|\\\\[${quote}\\\\/bfnrt]|\\\\u[\\da-fA-F]{4})*${quote}`;
const SELECTOR = `\\*|(0|[1-9]\\d*)|(${quotedBy('"')}|${quotedBy("'")})`;
/** Its groups are a name, an index and a quoted name. A wildcard has none. */
const SEGMENT = `${SPACE}(?:\\.(?:\\*|(${NAME}))|\\[${SPACE}(?:${SELECTOR})${SPACE}\\])`;

function unescapeName(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(?:u(.{4})|(.))/g, (_, hex?: string, letter = '') => {
    if (hex !== undefined) return String.fromCharCode(parseInt(hex, 16));
    return 'bfnrt'.includes(letter) ? '\b\f\n\r\t'['bfnrt'.indexOf(letter)] : letter;
  });
}

function spellKey(key: string): string {
  let units = '';
  for (let i = 0; i < key.length; i++) units += `.${key.charCodeAt(i)}`;
  return units;
}

function spellSegment([, name, index, quoted]: (string | undefined)[]): string | undefined {
  if (index !== undefined) return Number.isSafeInteger(+index) ? `/#${index}` : undefined;
  const key = quoted === undefined ? name : unescapeName(quoted);
  if (key === undefined) return '/*';
  return isWellFormed(key) ? `/k${spellKey(key)}` : undefined;
}

/** Far more than any real path has. The patterns above would run out of stack on some millions. */
const LONGEST_PATH = 1_000_000;

function checkLength(path: string): void {
  if (path.length <= LONGEST_PATH) return;
  throw new RangeError(`A path may have at most ${LONGEST_PATH} characters, not ${path.length}`);
}

function unsupported(path: string, position: number): RangeError {
  return new RangeError(
    `The path ${path || "''"} is not supported (position ${position}): a path is $ and then any of ` +
      `.name, ['any name'], ["any name"], [0], .* and [*], ` +
      'without .., filters, slices, lists or negative indexes',
  );
}

function spellPath(path: unknown): string {
  if (typeof path !== 'string') {
    throw new TypeError(`A path must be a string such as '$.rows[*].id', not ${describe(path)}`);
  }
  checkLength(path);
  if (!path.startsWith('$')) throw unsupported(path, 0);
  const segments = new RegExp(SEGMENT, 'uy');
  let spelled = '$';
  for (let at = (segments.lastIndex = 1); at < path.length; at = segments.lastIndex) {
    const found = segments.exec(path);
    const segment = found && spellSegment(found);
    if (!segment) throw unsupported(path, at);
    spelled += segment;
  }
  return spelled;
}

/** The paths of `iterfind`: one, or a list. */
export function spellPaths(paths: unknown): string {
  return Array.isArray(paths) ? Array.from(paths, spellPath).join('') : spellPath(paths);
}

/** The path to each item of the array at a JSON Pointer (RFC 6901). */
export function spellPointerItems(pointer: string): string {
  checkLength(pointer);
  if ((pointer !== '' && !pointer.startsWith('/')) || /~(?![01])/.test(pointer)) {
    throw new RangeError(
      `The option at must be a JSON Pointer such as '/data/rows', with '~0' for '~' and '~1' for '/', not '${pointer}'`,
    );
  }
  const spell = (segment: string) =>
    `/p${spellKey(segment.replaceAll('~1', '/').replaceAll('~0', '~'))}`;
  return `$${pointer.split('/').slice(1).map(spell).join('')}/*`;
}

/** A service has a list for each of a few handlers, and compiling one costs as much as a call. */
const MOST_RECENT = 16;
/** Characters of a spelling, so that what is kept between calls stays small. */
const LONGEST_RECENT = 1 << 16;

interface Compiled {
  /** A copy, since the caller may change its list between calls. */
  readonly list: readonly unknown[];
  readonly base: Paths | undefined;
  readonly paths: Paths;
}

/** Compiles lists of paths, each perhaps to go with the paths `base`, and remembers the last few. */
class RecentPaths {
  private recent: readonly Compiled[] = [];

  constructor(private readonly make: (spelled: string, base: Paths | undefined) => Paths) {}

  compile(given: readonly unknown[], base?: Paths): Paths {
    for (const known of this.recent) {
      if (known.base === base && isSameList(known.list, given)) return known.paths;
    }
    const list = Array.from(given);
    const paths = this.make(spellPaths(list), base);
    if (paths.text.length <= LONGEST_RECENT) {
      this.recent = [{ list, base, paths }, ...this.recent.slice(0, MOST_RECENT - 1)];
    }
    return paths;
  }
}

function isSameList(known: readonly unknown[], given: readonly unknown[]): boolean {
  if (known.length !== given.length) return false;
  for (let i = 0; i < known.length; i++) if (known[i] !== given[i]) return false;
  return true;
}

const recentPicks = new RecentPaths((spelled) => new Paths('', spelled));
const recentParses = new RecentPaths((spelled, picked) => new Paths('', picked?.toPick, spelled));

export function pickOption(value: unknown): Paths | undefined {
  if (value === undefined) return undefined;
  if (!Array.isArray(value)) throw illTyped('pick', "a list of paths such as ['$.id']", value);
  return recentPicks.compile(value);
}

/** The paths of `pick`, if there are any, together with those of `parse_at`. */
export function withPathsToParse(picked: Paths | undefined, paths: readonly string[]): Paths {
  return recentParses.compile(paths, picked);
}
