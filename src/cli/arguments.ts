// Reads the command line as Python's argparse does, so that what `json.tool` takes works here.

/** A command line that cannot be followed. */
export class UsageError extends Error {}

/** What the command line asks for. A file that is `undefined` is standard input or output. */
export interface Command {
  action: 'format' | 'check' | 'help' | 'version';
  infile?: string | undefined;
  outfile?: string | undefined;
  jsonLines: boolean;
  sortKeys: boolean;
  ensureAscii: boolean;
  dialect: string;
  /** The one flag that sets the layout, if any was given. */
  layout?: (typeof LAYOUT_FLAGS)[number];
  indent: number;
}

export const USAGE = `usage: ujson [-h] [--version] [--check] [--json-lines] [--sort-keys]
             [--no-ensure-ascii] [--dialect DIALECT]
             [--indent N | --tab | --no-indent | --compact] [infile] [outfile]
`;

export const HELP = `${USAGE}
Validates and pretty-prints JSON, as python3 -m json.tool does.

  infile             the file to read (default: standard input)
  outfile            the file to write, which may be infile (default: standard output)

  --sort-keys        sort the keys of objects
  --no-ensure-ascii  write non-ASCII characters as they are
  --json-lines       read one document from each line; add --compact or
                     --no-indent to write JSON Lines too
  --indent N         indent by N spaces (default: 4)
  --tab              indent with tabs
  --no-indent        write one line, with spaces after separators
  --compact          write one line, without spaces
  --dialect DIALECT  whose spelling to use: python (default), ujson, ecmascript
                     or canonical
  --check            only validate: write nothing, and exit with 0 or 1
  --version          print the version
  -h, --help         print this help
`;

const LAYOUT_FLAGS = ['--indent', '--tab', '--no-indent', '--compact'] as const;
const JSON_TOOL_FLAGS = [
  ...LAYOUT_FLAGS,
  '--help',
  '--sort-keys',
  '--no-ensure-ascii',
  '--json-lines',
] as const;
const OWN_FLAGS = ['--check', '--dialect', '--version'] as const;
const DIALECTS = ['python', 'ujson', 'ecmascript', 'canonical'];

type Flag = (typeof JSON_TOOL_FLAGS | typeof OWN_FLAGS)[number];

function looksLikeFlag(word: string): boolean {
  return word.startsWith('-') && !/^-\d*$/.test(word);
}

/** Any prefix that fits one flag will do. Those of `json.tool` go first, so `--c` keeps its meaning. */
function expandFlag(prefix: string): Flag {
  if (prefix === '-h') return '--help';
  for (const flags of [JSON_TOOL_FLAGS, OWN_FLAGS]) {
    const matches = flags.filter((flag) => flag.startsWith(prefix));
    if (matches.length === 1) return matches[0] as Flag;
    if (matches.length > 1) {
      throw new UsageError(`ambiguous option: ${prefix} could match ${matches.join(', ')}`);
    }
  }
  throw new UsageError(`unrecognized arguments: ${prefix}`);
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

/** The value after `=`, or else the next word, for a flag that takes one. */
function takeValue(flag: Flag, attached: string | undefined, words: string[]): string {
  if (flag !== '--indent' && flag !== '--dialect') {
    if (attached !== undefined) throw new UsageError(`argument ${flag}: takes no value`);
    return '';
  }
  const value = attached ?? words.shift();
  if (value === undefined || (attached === undefined && looksLikeFlag(value))) {
    throw new UsageError(`argument ${flag}: expected one argument`);
  }
  return value;
}

function applyFlag(command: Command, flag: Flag, value: string): void {
  if (flag === '--help') command.action = 'help';
  else if (flag === '--version') command.action = 'version';
  else if (flag === '--check') command.action = 'check';
  else if (flag === '--json-lines') command.jsonLines = true;
  else if (flag === '--sort-keys') command.sortKeys = true;
  else if (flag === '--no-ensure-ascii') command.ensureAscii = false;
  else if (flag === '--dialect') command.dialect = parseDialect(value);
  else {
    if (command.layout !== undefined && command.layout !== flag) {
      throw new UsageError(`argument ${flag}: not allowed with argument ${command.layout}`);
    }
    command.layout = flag;
    if (flag === '--indent') command.indent = parseIndent(value);
  }
}

/** @throws {UsageError} */
export function parseCommand(argv: readonly string[]): Command {
  const command: Command = {
    action: 'format',
    jsonLines: false,
    sortKeys: false,
    ensureAscii: true,
    dialect: 'python',
    indent: 4,
  };
  const words = [...argv];
  const files: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === '--') {
      files.push(...words.splice(0));
    } else if (looksLikeFlag(word)) {
      const [prefix = '', attached] = word.split(/=(.*)/s);
      const flag = expandFlag(prefix);
      applyFlag(command, flag, takeValue(flag, attached, words));
      if (command.action === 'help' || command.action === 'version') return command;
    } else {
      files.push(word);
    }
  }
  if (files.length > 2) throw new UsageError(`unrecognized arguments: ${files.slice(2).join(' ')}`);
  if (files.length === 2 && command.action === 'check') {
    throw new UsageError('--check takes one file, and writes none');
  }
  [command.infile, command.outfile] = files.map((file) => (file === '-' ? undefined : file));
  return command;
}
