// Compiles code for hot shapes. Keys come from strangers, and enter it only through `quote`.

let isForbidden = false;
let serial = 0;

export function canCompile(): boolean {
  return !isForbidden;
}

/** A string literal, of JavaScript and of JSON, with all but letters, digits and `_` escaped. */
export function quote(text: string): string {
  let literal = '"';
  let plainFrom = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    const letter = unit | 0x20;
    const isDigit = unit >= 0x30 && unit <= 0x39;
    if (isDigit || (letter >= 0x61 && letter <= 0x7a) || unit === 0x5f) continue;
    literal += `${text.slice(plainFrom, i)}\\u${unit.toString(16).padStart(4, '0')}`;
    plainFrom = i + 1;
  }
  return `${literal}${text.slice(plainFrom)}"`;
}

/** Runs `body` with the names of `scope` bound. Gives nothing where the runtime will not compile. */
export function compile<T>(scope: Record<string, unknown>, body: string): T | undefined {
  if (isForbidden) return undefined;
  try {
    // The serial number keeps V8 from sharing type feedback between equal sources.
    const source = `'use strict'; /* ${serial++} */ ${body}`;
    return new Function(...Object.keys(scope), source)(...Object.values(scope));
  } catch (error) {
    const name = (error as Error | undefined)?.name;
    if (name === 'SyntaxError') throw error;
    // A full stack is the only refusal that passes.
    isForbidden = name !== 'RangeError';
    return undefined;
  }
}
