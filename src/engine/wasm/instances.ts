// A module's memory never shrinks, and a trap leaks some. The only cure is a fresh instance. So an
// instance is retired: new documents start in another, and it is collected once its own have ended.
import * as host from '../../host/index.js';
import { Instance } from './instance.js';

export class Instances {
  /** The one that holds the scanners and writers that are between documents. */
  current: Instance | undefined;
  private module: WebAssembly.Module | undefined;
  /** One that was retired while documents are still open in it. */
  private lingering: Instance | undefined;

  /** The one in which a document should start. */
  newest(): Instance {
    const { current } = this;
    if (current?.hasFailed === false && !(current.isWeaklyKeyed && hasRandomness())) return current;
    this.current = undefined;
    this.module ??= host.runtime.loadWasm();
    return (this.current = new Instance(this.module));
  }

  open(): Instance {
    const instance = this.newest();
    instance.openCount++;
    return instance;
  }

  close(instance: Instance): void {
    instance.openCount--;
    if (this.lingering?.openCount === 0) this.lingering = undefined;
    const { current } = this;
    if (current === undefined || !(current.hasFailed || current.isWasteful)) return;
    if (current.openCount > 0) {
      // Only one may linger, or long streams could keep any number of large memories alive.
      if (this.lingering !== undefined) return;
      this.lingering = current;
    }
    this.current = undefined;
  }
}

function hasRandomness(): boolean {
  try {
    host.runtime.fillRandom(new Uint8Array(1));
    return true;
  } catch {
    return false;
  }
}
