// Has the scanner put one window on the tape.
import {
  type DecodeFault,
  type ErrorCode,
  JSONDecodeError,
  builtInDecodeError,
} from '../errors.js';
import { MAX_STRING_LENGTH } from '../limits.js';
import { engine } from '../engine/index.js';
import type { DecodeSettings } from '../options/decode.js';
import { ScanField, ScanRequest } from '../tape.js';
import { areBuildersStale } from './specialise/heat.js';
import { learnShapes } from './trie.js';
import { claimTape, doubles, openWindow, receiveStrings, tape } from './window.js';

const { scan } = engine;

/** Set while shapes are on their way to JS. A full stack can throw in between. */
let mayHaveMissedShapes = false;

/** Sets the fields that go with `ScanRequest.First`. */
export function setScanSettings(
  settings: DecodeSettings,
  options: number,
  maxItemBytes: number,
): void {
  doubles[ScanField.Options] = settings.options | options;
  doubles[ScanField.MaxDepth] = settings.maxDepth;
  doubles[ScanField.MaxIntDigits] = settings.maxIntDigits;
  doubles[ScanField.MaxItemBytes] = maxItemBytes;
  doubles[ScanField.MaxStringLength] = MAX_STRING_LENGTH;
}

/** Scans a string of at most a window, or a window of bytes from `start`. Says if all was well. */
export function scanWindow(
  scanner: number,
  settings: DecodeSettings,
  request: number,
  input: Uint8Array | string,
  start: number,
): boolean {
  if (typeof input === 'string') request |= ScanRequest.Text;
  if (mayHaveMissedShapes || areBuildersStale()) request |= ScanRequest.ForgetShapes;
  doubles[ScanField.Scanner] = scanner;
  doubles[ScanField.Request] = request;
  doubles[ScanField.Start] = start;
  claimTape();
  mayHaveMissedShapes = true;
  openWindow(scan(tape, input, receiveStrings) ?? '', settings);
  learnShapes();
  mayHaveMissedShapes = false;
  return doubles[ScanField.Failed] === 0;
}

/** The scanner's fault. Without one, this has only its position. */
export function takeFault(scanner: number): DecodeFault {
  const [pos, lineno, colno, code, ...msg] = engine.scanFault(scanner).split('\n');
  const position = { pos: +pos, lineno: +lineno, colno: +colno };
  return { code: `ERR_UJSON_${code}` as ErrorCode, msg: msg.join('\n'), ...position };
}

export function decodeError(settings: DecodeSettings, fault: DecodeFault): Error {
  return settings.isDropIn ? builtInDecodeError(fault) : new JSONDecodeError(fault);
}

export function checkInputSize(settings: DecodeSettings, bytes: number): void {
  if (bytes <= settings.maxBytes) return;
  const msg = `The input is larger than max_bytes (${settings.maxBytes})`;
  throw decodeError(settings, { code: 'ERR_UJSON_MAX_BYTES', msg, pos: 0, lineno: 1, colno: 1 });
}
