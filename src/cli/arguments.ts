// Reads the command line as Python's argparse does, so that what `json.tool` takes works here.
import { LAYOUT_FLAGS, UsageError, type Command } from './command.js';
import { adviceOnPath } from './jq-paths.js';

/**
 * A prefix is tried on one group after the other. The flags of each release are a new group at the
 * end, so that no shortened flag ever changes its meaning: `--c` is still `--compact`.
 */
const FLAG_GROUPS = [
  [...LAYOUT_FLAGS, '--help', '--sort-keys', '--no-ensure-ascii', '--json-lines'],
  ['--check', '--dialect', '--version'],
  [
    '--allow-partial',
    '--find',
    '--jsonc',
    '--keep-numbers',
    '--multiple-values',
    '--no-allow-nan',
    '--skip-bad-lines',
  ],
  ['--output', '--raw-output'],
] as const;

type Flag = (typeof FLAG_GROUPS)[number][number];

const SHORT_FLAGS: Partial<Record<string, Flag>> = {
  c: '--compact',
  h: '--help',
  o: '--output',
  r: '--raw-output',
  S: '--sort-keys',
};

/** What each flag without a value sets. */
const SWITCHES = {
  '--allow-partial': { allowPartial: true },
  '--check': { action: 'check' },
  '--compact': { layout: '--compact' },
  '--help': { action: 'help' },
  '--json-lines': { jsonLines: true },
  '--jsonc': { jsonc: true },
  '--keep-numbers': { keepNumbers: true },
  '--multiple-values': { multipleValues: true },
  '--no-allow-nan': { allowNan: false },
  '--no-ensure-ascii': { ensureAscii: false },
  '--no-indent': { layout: '--no-indent' },
  '--raw-output': { rawOutput: true },
  '--skip-bad-lines': { skipBadLines: true },
  '--sort-keys': { sortKeys: true },
  '--tab': { layout: '--tab' },
  '--version': { action: 'version' },
} satisfies Partial<Record<Flag, Partial<Command>>>;

const DIALECTS = ['python', 'ujson', 'ecmascript', 'canonical'];

function looksLikeFlag(word: string): boolean {
  return word.startsWith('-') && !/^-\d*$/.test(word);
}

/** Any prefix that fits one flag will do. */
function expandFlag(prefix: string): Flag {
  for (const flags of FLAG_GROUPS) {
    const matches = flags.filter((flag) => flag.startsWith(prefix));
    if (matches.length === 1) return matches[0] as Flag;
    if (matches.length > 1) {
      throw new UsageError(`ambiguous option: ${prefix} could match ${matches.join(', ')}`);
    }
  }
  throw new UsageError(`unrecognized arguments: ${prefix}`);
}

/** The flags in one word, each with the value that is attached to it: `--indent=2`, or `-cSoFILE`. */
function flagsIn(word: string): [Flag, string?][] {
  if (word.startsWith('--')) {
    const [prefix = '', attached] = word.split(/=(.*)/s);
    return [[expandFlag(prefix), attached]];
  }
  const flags: [Flag, string?][] = [];
  for (let at = 1; at < word.length; at++) {
    const flag = SHORT_FLAGS[word[at]];
    if (flag === undefined) throw new UsageError(`unrecognized arguments: ${word}`);
    const rest = word.slice(at + 1);
    if (rest.startsWith('=')) return [...flags, [flag, rest.slice(1)]];
    if (flag === '--output' && rest !== '') return [...flags, [flag, rest]];
    flags.push([flag]);
  }
  return flags;
}

function fileNamed(word: string): string | undefined {
  return word === '-' ? undefined : word;
}

function parseIndent(text: string): number {
  if (!/^\s*[+-]?\d+(_\d+)*\s*$/.test(text)) {
    throw new UsageError(`argument --indent: invalid int value: '${text}'`);
  }
  return Number(text.replaceAll('_', ''));
}

function parseDialect(text: string): string {
  if (DIALECTS.includes(text)) return text;
  throw new UsageError(
    `argument --dialect: invalid choice: '${text}' (choose from ${DIALECTS.join(', ')})`,
  );
}

/** The value after `=`, or else the next word. */
function takeValue(flag: Flag, attached: string | undefined, words: string[]): string {
  const value = attached ?? words.shift();
  if (value === undefined || (attached === undefined && looksLikeFlag(value))) {
    throw new UsageError(`argument ${flag}: expected one argument`);
  }
  return value;
}

/** What `flag` changes in `command`. */
function readFlag(
  command: Command,
  flag: Flag,
  attached: string | undefined,
  words: string[],
): Partial<Command> {
  switch (flag) {
    case '--indent':
      return { layout: flag, indent: parseIndent(takeValue(flag, attached, words)) };
    case '--dialect':
      return { dialect: parseDialect(takeValue(flag, attached, words)) };
    case '--find':
      return { paths: [...command.paths, takeValue(flag, attached, words)] };
    case '--output':
      return { hasOutputFlag: true, outfile: fileNamed(takeValue(flag, attached, words)) };
    default:
      if (attached !== undefined) throw new UsageError(`argument ${flag}: takes no value`);
      return SWITCHES[flag];
  }
}

function clash(flag: string, other: string): UsageError {
  return new UsageError(`argument ${flag}: not allowed with argument ${other}`);
}

function checkCombination(command: Command): void {
  if (command.jsonLines && command.multipleValues) throw clash('--multiple-values', '--json-lines');
  if (command.action === 'check' && command.hasOutputFlag) throw clash('--output', '--check');
  if (command.keepNumbers && command.dialect === 'canonical') {
    throw clash('--keep-numbers', '--dialect canonical');
  }
  if (command.skipBadLines && !command.jsonLines) {
    throw new UsageError('argument --skip-bad-lines: needs --json-lines');
  }
}

function assignFiles(command: Command, words: string[]): void {
  const files = words.map(fileNamed);
  if (command.action === 'check' || command.hasOutputFlag) {
    if (files.length > 0) command.infiles = files;
    return;
  }
  if (words.length > 2) {
    const advice = `; to read several files, add -o -${adviceOnPath(words[0])}`;
    throw new UsageError(`unrecognized arguments: ${words.slice(2).join(' ')}${advice}`);
  }
  command.infiles = [files[0]];
  command.outfile = files[1];
}

/** @throws {UsageError} */
export function parseCommand(argv: readonly string[]): Command {
  const command: Command = {
    action: 'format',
    infiles: [undefined],
    hasOutputFlag: false,
    jsonLines: false,
    multipleValues: false,
    skipBadLines: false,
    jsonc: false,
    allowPartial: false,
    allowNan: true,
    paths: [],
    sortKeys: false,
    ensureAscii: true,
    keepNumbers: false,
    rawOutput: false,
    dialect: 'python',
    indent: 4,
  };
  const words = [...argv];
  const files: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === '--') {
      files.push(...words.splice(0));
    } else if (looksLikeFlag(word)) {
      for (const [flag, attached] of flagsIn(word)) {
        const { layout } = command;
        Object.assign(command, readFlag(command, flag, attached, words));
        if (layout !== undefined && layout !== command.layout) throw clash(flag, layout);
        if (command.action === 'help' || command.action === 'version') return command;
      }
    } else {
      files.push(word);
    }
  }
  checkCombination(command);
  assignFiles(command, files);
  return command;
}
