// Has the scanner put one window on the tape.
import { MAX_STRING_LENGTH } from '../limits.js';
import { engine } from '../engine/index.js';
import type { DecodeSettings } from '../options/decode.js';
import type { Paths } from '../options/paths.js';
import { ScanField, ScanRequest } from '../tape.js';
import { areBuildersStale } from './specialise/heat.js';
import { learnShapes } from './trie.js';
import { claimTape, openWindow, receiveStrings } from './window/current.js';
import { doubles, tape } from './window/slots.js';

const { scan } = engine;

/** Set while shapes are on their way to JS. A full stack can throw in between. */
let mayHaveMissedShapes = false;

/** Starts a document, with these further options, and scans its first window as `scanWindow` does. */
export function scanFirstWindow(
  scanner: number,
  settings: DecodeSettings,
  options: number,
  maxItemBytes: number,
  paths: Paths | undefined,
  request: number,
  input: Uint8Array | string,
): boolean {
  for (;;) {
    doubles[ScanField.Options] = settings.options | options;
    doubles[ScanField.MaxDepth] = settings.maxDepth;
    doubles[ScanField.MaxIntDigits] = settings.maxIntDigits;
    doubles[ScanField.MaxItemBytes] = maxItemBytes;
    doubles[ScanField.MaxStringLength] = MAX_STRING_LENGTH;
    doubles[ScanField.Paths] = paths === undefined ? 0 : paths.id;
    if (scanWindow(scanner, settings, request | ScanRequest.First, input, 0)) return true;
    if (paths === undefined || doubles[ScanField.Paths] !== 0) return false;
    // The scanner has not met these paths, or has forgotten them.
    engine.select(scanner, paths.text);
  }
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
