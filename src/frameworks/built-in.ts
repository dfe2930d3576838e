// From V8 13.8 (Node 25), `JSON.stringify` writes a typical message twice as fast as we do, which
// is a third more replies a second. It asks a BigInt for `toJSON` in its own realm, so the built-in
// of a private realm can be taught to write BigInts, in one pass and with no global changed.
import { runInNewContext } from 'node:vm';
import { raw } from '../../index.js';

/** Stands for a result that only our own writer can give. */
export const DECLINED = Symbol('declined');

interface Realm {
  stringify(value: unknown): string | undefined;
  Error: ErrorConstructor;
}

const [major, minor] = process.versions.v8.split('.').map(Number);
const IS_FAST = !process.versions.bun && (major > 13 || (major === 13 && minor >= 8));

const REALM_SOURCE = `
  BigInt.prototype.toJSON = function () { return JSON.rawJSON(String(this)); };
  ({ stringify: JSON.stringify, Error })`;
let realm: Realm | undefined;

/** The built-in would lose the text of a `raw` marker, and nothing tells that it has met one. */
function mayMeetMarkers(): boolean {
  return Reflect.get(raw, Symbol.for('ujson-napi.hasMadeMarkers')) !== false;
}

/**
 * Gives the same text as our `stringify`, or declines. It declines after it has run getters and
 * hooks only if the stock frameworks could not send the value either: a `toJSON` has returned a
 * BigInt or made the process's first marker, or the value is circular or too deep.
 */
export function stringifyByBuiltIn(value: unknown): string | undefined | typeof DECLINED {
  if (!IS_FAST || 'toJSON' in BigInt.prototype || mayMeetMarkers()) return DECLINED;
  realm ??= runInNewContext(REALM_SOURCE) as Realm;
  try {
    const text = realm.stringify(value);
    return mayMeetMarkers() ? DECLINED : text;
  } catch (error) {
    if (error instanceof realm.Error) return DECLINED;
    throw error;
  }
}
