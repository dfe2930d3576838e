// The parts of a decoding error's message. The framework adapters need these without the classes.

interface Placed {
  readonly msg: string;
  readonly pos: number;
  readonly lineno: number;
  readonly colno: number;
}

export function withPosition({ msg, pos, lineno, colno }: Placed): string {
  return `${msg} (line ${lineno}, column ${colno}, position ${pos})`;
}

/** Registered, since each framework adapter is bundled with its own copy of this file. */
const CAUSE = Symbol.for('ujson-napi.cause');

/** Notes the start of a decoding error's `msg` that says what is wrong. The rest is advice. */
export function noteCause(error: Error, cause: string): void {
  const descriptor = { __proto__: null, value: cause };
  Object.defineProperty(error, CAUSE, descriptor);
}

/** An error's message for someone who cannot set our options, such as a service's client. */
export function withoutAdvice(error: Error): string {
  const cause = (error as { [CAUSE]?: string })[CAUSE];
  if (cause === undefined) return error.message;
  const { pos, lineno, colno } = error as Error & Placed;
  return withPosition({ msg: cause, pos, lineno, colno });
}
