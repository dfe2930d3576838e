import { asBytes } from '../bytes.js';
import * as host from '../host/index.js';
import { describe } from '../options/check.js';
import {
  DEFAULT_DECODE_SETTINGS,
  type DecodeOptions,
  type DecodeSettings,
  type SequenceOptions,
  resolveDecodeOptions,
} from '../options/decode.js';
import { ScanLimit, ScanOption, ScanRequest } from '../tape.js';
import { Assembler } from './assembler.js';
import { buildValue } from './builder.js';
import { checkInputSize, errorFor, takeFaults } from './faults.js';
import { mayGoToBuiltIn, readByQuickerWay } from './irregular.js';
import { scanFirstWindow } from './scan.js';
import { CHECK, WHOLE } from './selection.js';
import { readInWindows } from './session.js';
import { words } from './window/slots.js';

/** JSON as a string or as bytes: an `ArrayBuffer`, or any view of one, such as a `Buffer`. */
export type JSONInput = string | ArrayBufferLike | ArrayBufferView;

/**
 * Reads JSON Lines, or documents that follow one another, and returns an array of them.
 *
 * @throws {JSONDecodeError} if the input is not JSON, or passes a limit.
 */
export function loads<T = unknown>(input: JSONInput, options: SequenceOptions): T[];
/**
 * Reads one JSON document. Integers beyond 2^53 come back as BigInts, and bytes may be UTF-8,
 * UTF-16 or UTF-32.
 *
 * @throws {JSONDecodeError} if the input is not JSON, or passes a limit.
 */
export function loads<T = unknown>(input: JSONInput, options?: DecodeOptions): T;
export function loads(input: JSONInput, options?: DecodeOptions): unknown {
  const settings = resolveDecodeOptions(options);
  return readDocument(asInput(input), settings);
}

export function asInput(input: unknown): Uint8Array | string {
  const source = typeof input === 'string' ? input : asBytes(input);
  if (source !== undefined) return source;
  throw new TypeError(`The input must be a string or bytes, not ${describe(input)}`);
}

/** All documents of one window share a scanner, since each is scanned before any user code runs. */
const SHARED_SCANNER = 0;

export function readDocument(input: Uint8Array | string, settings: DecodeSettings): unknown {
  if (settings.maxBytes !== Infinity) {
    checkInputSize(
      settings,
      typeof input === 'string' ? host.bytes.utf8Length(input) : input.length,
    );
  }
  if (input.length > ScanLimit.Window || settings.isSequence) {
    if (mayGoToBuiltIn(input, settings)) return readByQuickerWay(input, settings);
    return readInWindows(input, settings, WHOLE);
  }

  const { paths } = settings;
  const window = scanFirstWindow(
    SHARED_SCANNER,
    settings,
    0,
    Infinity,
    paths,
    ScanRequest.Last,
    input,
  );
  if (window.hasFaults) {
    // Hooks get what came before a fault, however long the input is.
    if (settings.hooks) return readInWindows(input, settings, WHOLE);
    throw errorFor(takeFaults(SHARED_SCANNER)[0], settings);
  }
  const { firstStep, end } = window;
  if (end === firstStep + 1) return buildValue(window, words[2 * firstStep]);
  const assembler = new Assembler();
  assembler.follow(window, firstStep, end);
  return assembler.takeValues()[0];
}

const ANY_STANDARD_VALUE: DecodeSettings = {
  ...DEFAULT_DECODE_SETTINGS,
  options: ScanOption.PlainUtf8 | ScanOption.BigIntsAsStrings,
  maxDepth: Infinity,
  maxIntDigits: Infinity,
  // No option changes what `raw` takes.
  vocabulary: {},
};

/** Throws unless the text could stand as a value in a document. */
export function checkValue(text: string): void {
  readInWindows(text, ANY_STANDARD_VALUE, CHECK);
}
