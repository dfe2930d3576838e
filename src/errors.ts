import { withPosition } from './messages.js';

/** What went wrong, for programs to act on. */
export type ErrorCode =
  | 'ERR_UJSON_SYNTAX'
  | 'ERR_UJSON_TRUNCATED'
  | 'ERR_UJSON_ENCODING'
  | 'ERR_UJSON_DEPTH'
  | 'ERR_UJSON_INT_DIGITS'
  | 'ERR_UJSON_MAX_BYTES'
  | 'ERR_UJSON_TOO_LARGE'
  | 'ERR_UJSON_DUPLICATE_KEY'
  | 'ERR_UJSON_PROTO_KEY'
  | 'ERR_UJSON_NOT_FOUND'
  | 'ERR_UJSON_CYCLE'
  | 'ERR_UJSON_NAN'
  | 'ERR_UJSON_UNSUPPORTED';

export interface DecodeFault {
  code: ErrorCode;
  msg: string;
  pos: number;
  lineno: number;
  colno: number;
}

export interface EncodeFault {
  code: ErrorCode;
  msg: string;
}

const AT_THE_START = { code: 'ERR_UJSON_SYNTAX', pos: 0, lineno: 1, colno: 1 } as const;

/** The input is not JSON, or passes a limit. */
export class JSONDecodeError extends SyntaxError {
  /** The kind of fault. */
  readonly code: ErrorCode;
  /** The cause, and for the usual slips the cure, without the position. */
  readonly msg: string;
  /** The index into the string, or the byte offset. */
  readonly pos: number;
  /** The line, from 1. */
  readonly lineno: number;
  /** The column, from 1, in characters. */
  readonly colno: number;
  /** For `on_error`: the text of the bad line, cut to 64 KB. */
  declare readonly line?: string;

  /** @internal */
  constructor(cause: DecodeFault | string = '') {
    // A string is what a user's mock will pass.
    const fault = typeof cause === 'string' ? { ...AT_THE_START, msg: cause } : cause;
    super(typeof cause === 'string' ? cause : withPosition(cause));
    this.code = fault.code;
    this.msg = fault.msg;
    this.pos = fault.pos;
    this.lineno = fault.lineno;
    this.colno = fault.colno;
  }
}

/** The value cannot be written as JSON, or passes a limit. */
export class JSONEncodeError extends TypeError {
  /** The kind of fault. */
  readonly code: ErrorCode;
  /** A JSON Pointer to the value; `''` is the whole. */
  readonly path: string;

  /** @internal */
  constructor(cause: EncodeFault | string = '', path = '') {
    const fault: EncodeFault =
      typeof cause === 'string' ? { code: 'ERR_UJSON_UNSUPPORTED', msg: cause } : cause;
    super(withPath(fault, path));
    this.code = fault.code;
    this.path = path;
  }
}

function nameClass({ prototype }: { prototype: Error }, name: string): void {
  const descriptor = { __proto__: null, value: name, writable: true, configurable: true };
  Object.defineProperty(prototype, 'name', descriptor);
}
nameClass(JSONDecodeError, 'JSONDecodeError');
nameClass(JSONEncodeError, 'JSONEncodeError');

const SHOWN_PATH = 200;

function withPath({ msg }: EncodeFault, path: string): string {
  if (path === '') return msg;
  return `${msg} (at ${path.length > SHOWN_PATH ? `${path.slice(0, SHOWN_PATH)}...` : path})`;
}

/** The error of `parse`: a built-in class with our fields. */
export function builtInDecodeError(fault: DecodeFault): Error {
  const isLimit = fault.code === 'ERR_UJSON_INT_DIGITS' || fault.code === 'ERR_UJSON_TOO_LARGE';
  return Object.assign(new (isLimit ? RangeError : SyntaxError)(withPosition(fault)), fault);
}

/** The error of `stringify`. */
export function builtInEncodeError(fault: EncodeFault, path: string): Error {
  const isLimit = fault.code === 'ERR_UJSON_DEPTH' || fault.code === 'ERR_UJSON_TOO_LARGE';
  const error = new (isLimit ? RangeError : TypeError)(withPath(fault, path));
  return Object.assign(error, { code: fault.code, path });
}

/** Whether the binding refused to make something for its size. */
export function isNativeTooLarge(error: unknown): error is Error {
  return (error as { code?: unknown } | undefined)?.code === 'ERR_UJSON_TOO_LARGE';
}
