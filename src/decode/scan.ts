// Has a scanner put one window on the tape.
import { MAX_STRING_LENGTH } from '../limits.js';
import { engine } from '../engine/index.js';
import type { DecodeSettings } from '../options/decode.js';
import type { Paths } from '../options/paths.js';
import { ScanField, ScanRequest } from '../tape.js';
import { areBuildersStale } from './specialise/heat.js';
import { learnShapes } from './trie.js';
import { ShapeTable } from './values/shape.js';
import { doubles, tape } from './window/slots.js';
import { type TapeUse, Window, scanOver } from './window/window.js';

const { scan } = engine;
const NO_STRINGS: readonly string[] = [];

/** All that outlasts a read, like the `Workspace` on the Rust side. The rest is in a `Window`. */
interface Workspace extends TapeUse {
  shapes: ShapeTable;
  /** Set while new shapes are on their way from the scanner. A full stack can throw in between. */
  mayHaveMissedShapes: boolean;
  /** The long strings of the scan that is under way, until its window takes them. */
  received: readonly string[];
}

const workspace: Workspace = {
  paused: undefined,
  shapes: new ShapeTable(-1),
  mayHaveMissedShapes: false,
  received: NO_STRINGS,
};

function receiveStrings(...strings: string[]): void {
  workspace.received = strings;
}

/** Starts a document, with these further options, and scans its first window as `scanWindow` does. */
export function scanFirstWindow(
  scanner: number,
  settings: DecodeSettings,
  options: number,
  maxItemBytes: number,
  paths: Paths | undefined,
  request: number,
  input: Uint8Array | string,
): Window {
  for (;;) {
    doubles[ScanField.Options] = settings.options | options;
    doubles[ScanField.MaxDepth] = settings.maxDepth;
    doubles[ScanField.MaxIntDigits] = settings.maxIntDigits;
    doubles[ScanField.MaxItemBytes] = maxItemBytes;
    doubles[ScanField.MaxStringLength] = MAX_STRING_LENGTH;
    doubles[ScanField.Paths] = paths === undefined ? 0 : paths.id;
    const window = scanWindow(scanner, settings, request | ScanRequest.First, input, 0);
    if (paths === undefined || doubles[ScanField.Paths] !== 0) return window;
    // The scanner has not met these paths, or has forgotten them.
    engine.select(scanner, paths.text);
  }
}

/** Scans a string of at most a window, or a window of bytes from `start`. */
export function scanWindow(
  scanner: number,
  settings: DecodeSettings,
  request: number,
  input: Uint8Array | string,
  start: number,
): Window {
  if (typeof input === 'string') request |= ScanRequest.Text;
  if (workspace.mayHaveMissedShapes || areBuildersStale(workspace.shapes)) {
    request |= ScanRequest.ForgetShapes;
  }
  doubles[ScanField.Scanner] = scanner;
  doubles[ScanField.Request] = request;
  doubles[ScanField.Start] = start;
  const { paused } = workspace;
  return paused === undefined ? runScan(input, settings) : scanInHook(paused, input, settings);
}

/** Apart from `scanWindow`, which would otherwise allocate for this closure on every call. */
function scanInHook(paused: Window, input: Uint8Array | string, settings: DecodeSettings): Window {
  return scanOver(paused, () => runScan(input, settings));
}

function runScan(input: Uint8Array | string, settings: DecodeSettings): Window {
  workspace.mayHaveMissedShapes = true;
  const pool = scan(tape, input, receiveStrings) ?? '';
  const strings = workspace.received;
  workspace.received = NO_STRINGS;
  workspace.shapes = learnShapes(workspace.shapes, strings);
  workspace.mayHaveMissedShapes = false;
  return new Window(pool, strings, workspace.shapes, settings, workspace);
}
