// Compiled with the DOM library, and without Node's types.
import { dumpAsync, dumpb, engine, iterencode, iterload, loadAsync, loads } from 'ujson-napi';

const name: 'native' | 'wasm' = engine;
const bytes: Uint8Array<ArrayBuffer> = dumpb({ name });
// @ts-expect-error It is no Buffer here, and no `any` either.
dumpb(1).readUInt8(0);
loads(bytes);
await loadAsync(new Response(dumpb([1])), { signal: AbortSignal.timeout(1000) });
await dumpAsync([1], new WritableStream<Uint8Array>());
for await (const item of iterload(new Blob([...iterencode([1])]).stream())) console.log(item);
