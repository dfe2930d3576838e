// Makes a window's strings from the spans that crates/wasm/src/strings.rs has laid out.
import type { BareList } from '../../bare.js';
import type { Memory } from './memory.js';

const enum Span {
  Length,
  IsWide,
  PoolAddress,
  PoolLength,
  Words,
}

export function makeStrings(
  { words, text }: Memory,
  address: number,
  count: number,
  strings: BareList<string>,
): void {
  strings.length = count;
  let narrowPool = '';
  let narrowEnd = 0;
  let widePool = '';
  let wideEnd = 0;
  for (let i = 0, span = address >>> 2; i < count; i++, span += Span.Words) {
    const length = words[span + Span.Length];
    const poolAddress = words[span + Span.PoolAddress] >>> 0;
    if (words[span + Span.IsWide] === 0) {
      if (poolAddress !== 0) {
        narrowPool = text.readLatin1(poolAddress, words[span + Span.PoolLength]);
        narrowEnd = 0;
      }
      strings[i] = narrowPool.substring(narrowEnd, (narrowEnd += length));
    } else {
      if (poolAddress !== 0) {
        widePool = text.readUtf16(poolAddress, words[span + Span.PoolLength]);
        wideEnd = 0;
      }
      strings[i] = widePool.substring(wideEnd, (wideEnd += length));
    }
  }
}
