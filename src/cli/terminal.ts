// The standard descriptors, and what is at their other end.
import { fstatSync } from 'node:fs';
import { writeAll } from '../io/files/descriptor.js';
import { attempt, runSync } from '../io/files/steps.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Writes a message, whose failure there is no way to report. */
export function print(fd: number, text: string): void {
  runSync(attempt(writeAll(fd, Buffer.from(text))));
}

// Loading node:tty takes longer than formatting a small file, so the cheap test goes first.
export function isTerminal(fd: number): boolean {
  if (process.platform !== 'win32' && !fstatSync(fd).isCharacterDevice()) return false;
  return (require('node:tty') as typeof import('node:tty')).isatty(fd);
}

/** Whether `fd` leads to a terminal that understands escape sequences. */
export function isSmartTerminal(fd: number): boolean {
  return process.env.TERM !== 'dumb' && isTerminal(fd);
}

/** As no-color.org has it, an empty `NO_COLOR` counts as unset. */
export function wantsColour(fd: number): boolean {
  return !process.env.NO_COLOR && isSmartTerminal(fd);
}
