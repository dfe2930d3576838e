import { float } from '../markers.js';
import { resolveDecodeOptions, type DecodeSettings } from '../options/decode.js';
import {
  resolveEncodeOptions,
  type EncodeOptions,
  type EncodeSettings,
} from '../options/encode.js';
import { UsageError, type Command } from './arguments.js';

// Any integer of this many characters is a safe one.
const SAFE_INTEGER_LENGTH = 15;

// A Number with a fraction is written as a float anyway, and costs less than a marker.
function parseFloatLiteral(text: string): unknown {
  const number = Number(text);
  return Number.isSafeInteger(number) ? float(number) : number;
}

// Adding zero turns -0 into 0: Python's integers have no sign at zero.
function parseIntegerLiteral(text: string): unknown {
  return text.length <= SAFE_INTEGER_LENGTH ? Number(text) + 0 : BigInt(text);
}

/** Settings that keep what Python keeps: floats as floats, exact integers and the order of keys. */
export function decodeSettings(command: Command): DecodeSettings {
  if (command.action === 'check') return resolveDecodeOptions({ lines: command.jsonLines });
  return resolveDecodeOptions({
    lines: command.jsonLines,
    parse_float: parseFloatLiteral,
    parse_int: parseIntegerLiteral,
    object_pairs_hook: (pairs: [string, unknown][]) => new Map(pairs),
    // RFC 8785 forbids them, and a signature must not cover less than its input seemed to say.
    duplicate_keys: command.dialect === 'canonical' ? 'error' : 'last',
  });
}

function layoutOptions({ layout, indent, dialect }: Command): EncodeOptions {
  switch (layout) {
    case '--compact':
      return { separators: [',', ':'] };
    case '--no-indent':
      return { separators: [', ', ': '] };
    case '--tab':
      return { indent: '\t' };
    case '--indent':
      return { indent };
    case undefined:
      return dialect === 'canonical' ? {} : { indent };
  }
}

/**
 * With `--json-lines`, these write each item of an array as a document and a newline.
 *
 * @throws {UsageError} if the flags are out of range, or do not suit the dialect.
 */
export function encodeSettings(command: Command): EncodeSettings {
  try {
    const settings = resolveEncodeOptions({
      dialect: command.dialect,
      sort_keys: command.sortKeys ? true : undefined,
      ensure_ascii: command.ensureAscii ? undefined : false,
      ...layoutOptions(command),
    });
    // The option `lines` refuses an indent, which `json.tool --json-lines` allows.
    return { ...settings, lines: command.jsonLines };
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
