// What a command line can ask for.

/** A command line that cannot be followed. */
export class UsageError extends Error {}

export const LAYOUT_FLAGS = ['--indent', '--tab', '--no-indent', '--compact'] as const;

/** A file that is `undefined` is standard input or output. */
export interface Command {
  action: 'format' | 'check' | 'help' | 'version';
  /** Only `--check` and `--output` allow more than one. */
  infiles: (string | undefined)[];
  outfile?: string | undefined;
  /** Whether `--output` named it, so that every other name is an input. */
  hasOutputFlag: boolean;

  jsonLines: boolean;
  multipleValues: boolean;
  skipBadLines: boolean;
  jsonc: boolean;
  allowPartial: boolean;
  allowNan: boolean;
  /** The paths of `--find`. */
  paths: string[];

  sortKeys: boolean;
  ensureAscii: boolean;
  keepNumbers: boolean;
  rawOutput: boolean;
  dialect: string;
  /** The one flag that sets the layout, if any was given. */
  layout?: (typeof LAYOUT_FLAGS)[number];
  indent: number;
}
