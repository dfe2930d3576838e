// Compiles walkers for the arrays at a hot site, so that each loop meets few kinds of array.
import { compile } from '../codegen.js';
import { Entry, Literal } from '../tape.js';
import { openArray, pauseArray } from './containers.js';
import { type ItemsWalker, MAY_NEST, type Plan, Seen, type Site, type Walker } from './plan.js';
import { writeConverted, writeObject, writeValue } from './rules.js';
import { primitiveBranches, putEntry } from './snippets.js';
import { doubles, words } from './tape.js';
import { isAmong } from './walk.js';

export function compileArrayWalkers(
  plan: Plan,
  inner: Site,
): { array: Walker; items: ItemsWalker } | undefined {
  const rest = 'walk, item, index, inner, at, depth + 1';
  const toWalker = `typeof item === 'object' && item !== null ? inner.walker(${rest}) :`;
  const mayNest = inner.seen & MAY_NEST;
  const refuseCycle = 'if (isAmong(walk.ancestors, depth, value)) return walk.failInCycle();';
  return compile(
    {
      words,
      doubles,
      inner,
      isAmong,
      writeValue,
      writeObject,
      writeConverted,
      openArray,
      pauseArray,
    },
    `function items(walk, value, index, length, site, at, depth) {
      for (let item, size; index < length && at >>> 0 < walk.room; index++) {
        item = value[index];
        ${primitiveBranches(plan, inner)} {
          ${mayNest ? '' : refuseCycle}
          const end = ${inner.seen & Seen.Object ? toWalker : ''} writeValue(${rest});
          if (end === at) { ${putEntry(Entry.Literal << 16, Literal.Null)} } else at = end;
        }
      }
      return index < length || at < 0 ? pauseArray(walk, value, index, length, site, at, depth) : at;
    }
    function array(walk, value, key, site, at, depth) {
      if (!Array.isArray(value) || depth >= walk.deepest) return writeObject(walk, value, key, site, at, depth);
      const toJSON = value.toJSON;
      if (toJSON !== undefined) return writeConverted(walk, value, toJSON, key, site, at, depth);
      const length = value.length;
      if (length === 0) {
        ${putEntry(`${Entry.Literal << 16} | site.keyId`, Literal.EmptyArray)}
        return at;
      }
      ${mayNest ? refuseCycle : ''}
      walk.ancestors[depth] = value;
      if (typeof length !== 'number' || (length | 0) !== length) return openArray(walk, value, length, site, at, depth);
      ${putEntry(`${Entry.Open << 16} | site.keyId`, 0)}
      at = items(walk, value, 0, length, site, at, depth);
      if (at < 0) return at;
      ${putEntry(Entry.Close << 16, 0)}
      return at;
    }
    return { array, items };`,
  );
}
