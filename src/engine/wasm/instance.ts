// One running copy of the module.
import * as host from '../../host/index.js';
import { TAPE_FORMAT } from '../../tape.js';
import { exchange, importsFor } from './exchange.js';
import type { Call, Exports } from './exports.js';
import { Memory } from './memory.js';

/** Memory that is unused counts as wasted past this size, if it is also more than half. */
const MOST_UNUSED_BYTES = 24 << 20;

/** For whom a call is made. */
export interface Caller {
  /** Set if one of its calls was cut off, which leaves its state in Rust half changed. */
  isLost: boolean;
}

let serials = 0;

export class Instance {
  /** Names the instance without keeping its memory alive. */
  readonly serial = ++serials;
  readonly exports: Exports;
  /** Documents that are being read or written here. */
  openCount = 0;
  /** Whether a trap or a full stack has ever cut a call off, which leaks memory. */
  hasFailed = false;
  /** The list of keys that its writers know, and how many of them. */
  keys: object | undefined;
  keyCount = 0;
  /** Whether its hashing is keyed without the host's randomness. */
  isWeaklyKeyed = false;
  private readonly state: number;
  private readonly tapeAddress: number;
  private readonly stackTop: number;
  private views: Memory;
  private needsRecovery = false;

  constructor(module: WebAssembly.Module) {
    const imports = {
      ...importsFor(() => this.memory),
      readRandom: (address: number, length: number) =>
        this.fillRandom(new Uint8Array(this.exports.memory.buffer, address >>> 0, length)),
    };
    const exports = start(module, imports);
    if (exports.tape_format() !== TAPE_FORMAT) {
      throw new Error('ujson-napi has WebAssembly from another build: run "npm run build:wasm"');
    }
    this.exports = exports;
    this.stackTop = exports.__stack_pointer.value;
    this.state = exports.create();
    this.tapeAddress = exports.tape_address(this.state) >>> 0;
    this.views = new Memory(exports.memory.buffer, this.tapeAddress);
  }

  get memory(): Memory {
    if (this.views.isDetached)
      this.views = new Memory(this.exports.memory.buffer, this.tapeAddress);
    return this.views;
  }

  get isWasteful(): boolean {
    const size = this.memory.bytes.length;
    if (size <= MOST_UNUSED_BYTES) return false;
    const unused = size - (this.exports.bytes_in_use() >>> 0);
    return unused > MOST_UNUSED_BYTES && unused > size / 2;
  }

  /** Whatever string Rust hands over is left in `exchange`. */
  call(
    caller: Caller,
    work: Call,
    argument: Uint8Array | string,
    a = 0,
    b = 0,
    c = 0,
    d = 0,
  ): number {
    if (caller.isLost || (this.needsRecovery && !this.recover())) {
      throw failure('ERR_INTERNAL_ASSERTION', 'ujson-napi: a failed call has lost this document');
    }
    exchange.argument = argument;
    exchange.text = exchange.failure = undefined;
    let result: number;
    try {
      result = work(this.state, a, b, c, d);
    } catch (error) {
      // The stack may be full, so the facts are noted before any function is called.
      caller.isLost = this.hasFailed = this.needsRecovery = true;
      this.keys = undefined;
      throw error instanceof WebAssembly.RuntimeError ? this.explainTrap(error) : error;
    } finally {
      exchange.argument = '';
    }
    if (exchange.failure !== undefined) throw parseFailure(exchange.failure);
    return result;
  }

  /** Lets the other documents go on, and says whether they can. */
  private recover(): boolean {
    this.exports.__stack_pointer.value = this.stackTop;
    try {
      this.needsRecovery = this.exports.recover(this.state) === 0;
    } catch (error) {
      // A trap here means that not even that much memory is left.
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    }
    return !this.needsRecovery;
  }

  private explainTrap(cause: Error): Error {
    return this.exports.is_out_of_memory()
      ? failure('ERR_UJSON_TOO_LARGE', 'Too large for the memory that is left', { cause })
      : failure('ERR_INTERNAL_ASSERTION', 'ujson-napi: the core panicked', { cause });
  }

  private fillRandom(target: Uint8Array): void {
    try {
      host.runtime.fillRandom(target);
    } catch {
      this.isWeaklyKeyed = true;
      for (let i = 0; i < target.length; i++) target[i] = Math.random() * 256;
    }
  }
}

function start(module: WebAssembly.Module, imports: object): Exports {
  try {
    return new WebAssembly.Instance(module, { host: imports }).exports as Exports;
  } catch (error) {
    throw host.runtime.explainFailedStart(error);
  }
}

/** As the addon throws it. */
function failure(code: string, message: string, options?: ErrorOptions): Error {
  return Object.assign(new RangeError(message, options), { code });
}

function parseFailure(text: string): Error {
  const [code, message] = text.split('\n');
  return failure(code, message);
}
