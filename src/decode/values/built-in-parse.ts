// `JSON.parse`, as far as it can be trusted. Some releases of Node 24 and 26 can take a key that has
// an escape for another key (nodejs/node#63785), so it is never given one.

const { parse } = JSON;
/** Programs do replace `JSON.parse`. A bound function or a proxy has no name in its text. */
const isBuiltIn = /^function parse\(\) \{\s+\[native code\]\s+\}$/.test(
  Function.prototype.toString.call(parse),
);

export const builtInParse: ((text: string) => unknown) | undefined = isBuiltIn ? parse : undefined;

/** Whether JSON cannot spell a key without an escape. */
export function needsEscape(key: string): boolean {
  for (let i = 0; i < key.length; i++) {
    const unit = key.charCodeAt(i);
    if (unit < 0x20 || unit === 0x22 || unit === 0x5c) return true;
  }
  return false;
}

/** Whether valid JSON may have an escape in a key. A few texts that have none say yes too. */
export function mayHaveEscapedKey(text: string): boolean {
  for (let escape = text.indexOf('\\'); escape >= 0;) {
    const quote = text.indexOf('"', escape + 2);
    if (quote < 0) return false;
    let next = quote + 1;
    while (text.charCodeAt(next) <= 0x20) next++;
    if (text[next] === ':') return true;
    // That quote may itself be escaped, in which case its string goes on.
    escape = text.indexOf('\\', Math.max(escape + 2, quote - 1));
  }
  return false;
}
