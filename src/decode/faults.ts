// Takes a scanner's faults, and makes errors of them.
import { engine } from '../engine/index.js';
import { type DecodeFault, JSONDecodeError, builtInDecodeError } from '../errors.js';
import type { DecodeSettings } from '../options/decode.js';
import type { FaultKind } from '../tape.js';
import { codeOf, wordFault } from './fault-wording.js';

type Position = Pick<DecodeFault, 'pos' | 'lineno' | 'colno'>;

export interface ScanFault {
  readonly position: Position;
  readonly kind: FaultKind;
  readonly details: readonly number[];
  /** For a bad line: how many of the window's steps come before the fault. */
  readonly stepsBefore: number;
  /** For a bad line: whether those steps end with its value. */
  readonly hasValue: boolean;
}

/** `Scanning::take_fault` in crates/core/src/call/scan.rs describes the lines. */
function readLine(line: string): ScanFault {
  const [pos, lineno, colno, stepsBefore, hasValue, kind, ...details] = line.split(' ').map(Number);
  return { position: { pos, lineno, colno }, kind, details, stepsBefore, hasValue: hasValue === 1 };
}

/** The last window's bad lines if there is an `on_error`, and otherwise its one error. */
export function takeFaults(scanner: number): ScanFault[] {
  return engine.scanFault(scanner).split('\n').slice(1).map(readLine);
}

function decodeError(settings: DecodeSettings, fault: DecodeFault): Error {
  return settings.isDropIn ? builtInDecodeError(fault) : new JSONDecodeError(fault);
}

export function errorFor(fault: ScanFault, settings: DecodeSettings, pointer = ''): Error {
  const msg = wordFault(fault.kind, fault.details, settings, pointer);
  return decodeError(settings, { code: codeOf(fault.kind), msg, ...fault.position });
}

/** For a value that JavaScript cannot hold, placed where the scanner has got to. */
export function ceilingError(scanner: number, settings: DecodeSettings, msg: string): Error {
  const { position } = readLine(engine.scanFault(scanner).split('\n')[0]);
  return decodeError(settings, { code: 'ERR_UJSON_TOO_LARGE', msg, ...position });
}

export function checkInputSize(settings: DecodeSettings, bytes: number): void {
  if (bytes <= settings.maxBytes) return;
  const msg = `The input is larger than max_bytes (${settings.maxBytes})`;
  throw decodeError(settings, { code: 'ERR_UJSON_MAX_BYTES', msg, pos: 0, lineno: 1, colno: 1 });
}
