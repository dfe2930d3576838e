// Takes a scanner's faults, and makes errors of them.
import { engine } from '../engine/index.js';
import { type DecodeFault, JSONDecodeError, builtInDecodeError } from '../errors.js';
import { noteCause } from '../messages.js';
import type { DecodeSettings } from '../options/decode.js';
import type { CeilingReached } from './values/ceilings.js';
import { copyOf } from './values/strings.js';
import { adviceFor } from './fault-advice.js';
import { type FaultDetails, type Position, causeOf, codeOf } from './fault-wording.js';

export interface ScanFault extends FaultDetails {
  /** For a bad line: its text. */
  readonly line: string | undefined;
  /** For a bad line: how many of the window's steps come before the fault. */
  readonly stepsBefore: number;
  /** For a bad line: whether those steps end with its value. */
  readonly hasValue: boolean;
}

/** `Scanning::take_fault` in crates/core/src/call/scan.rs describes the rows. */
function readRow(row: string): ScanFault {
  const tab = row.indexOf('\t');
  const numbers = (tab < 0 ? row : row.slice(0, tab)).split(' ').map(Number);
  const [pos, lineno, colno, stepsBefore, hasValue, kind, ...details] = numbers;
  const line = tab < 0 ? undefined : copyOf(row.slice(tab + 1));
  const position = { pos, lineno, colno };
  return { position, kind, details, line, stepsBefore, hasValue: hasValue === 1 };
}

/** The last window's bad lines if there is an `on_error`, and otherwise its one error. */
export function takeFaults(scanner: number): ScanFault[] {
  return engine.scanFault(scanner).split('\n').slice(1).map(readRow);
}

function decodeError(settings: DecodeSettings, fault: DecodeFault): Error {
  return settings.isDropIn ? builtInDecodeError(fault) : new JSONDecodeError(fault);
}

export function errorFor(fault: ScanFault, settings: DecodeSettings, pointer = ''): Error {
  const cause = causeOf(fault, pointer);
  const msg = cause + adviceFor(fault, settings, pointer);
  const error = decodeError(settings, { code: codeOf(fault.kind), msg, ...fault.position });
  noteCause(error, cause);
  return fault.line === undefined ? error : Object.assign(error, { line: fault.line });
}

/** Where a scanner has got to. */
export function positionOf(scanner: number): Position {
  return readRow(engine.scanFault(scanner).split('\n')[0]).position;
}

/** For a value that JavaScript cannot hold. */
export function ceilingError(
  position: Position,
  settings: DecodeSettings,
  ceiling: CeilingReached,
): Error {
  const msg = ceiling.message + ceiling.advice;
  const error = decodeError(settings, { code: 'ERR_UJSON_TOO_LARGE', msg, ...position });
  noteCause(error, ceiling.message);
  return error;
}

export function checkInputSize(settings: DecodeSettings, bytes: number): void {
  if (bytes <= settings.maxBytes) return;
  const msg = `The input is larger than max_bytes (${settings.maxBytes})`;
  throw decodeError(settings, { code: 'ERR_UJSON_MAX_BYTES', msg, pos: 0, lineno: 1, colno: 1 });
}
