import { isSmartTerminal, isTerminal, STDERR } from './terminal.js';

// Work that is over sooner, or that is small and only waits for its input, shows nothing.
const QUIET_MS = 500;
const QUIET_BYTES = 1e6;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(0)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

/** One line on a terminal's standard error that says how far long work has come. */
export class ProgressLine {
  private nextDraw = performance.now() + QUIET_MS;
  private isShown = false;

  show(verb: string, done: number, total?: number): void {
    if (done < QUIET_BYTES || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    if (!isSmartTerminal(STDERR)) return;
    const share = total ? ` of ${formatBytes(total)} (${Math.floor((100 * done) / total)}%)` : '';
    process.stderr.write(`${ERASE_LINE}${verb} ${formatBytes(done)}${share}`);
    this.isShown = true;
  }

  /** Stops for good if the output that is about to go to `fd` will appear on a terminal. */
  yieldTo(fd: number): void {
    if (!isTerminal(fd)) return;
    this.erase();
    this.nextDraw = Infinity;
  }

  erase(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}
