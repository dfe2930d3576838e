// Compiled against an installed package, as CommonJS and as an ES module, and never run.
import { createReadStream, createWriteStream } from 'node:fs';
import * as ujson from 'ujson-napi';

interface Order {
  id: bigint;
}

const order: Order = ujson.loads<Order>('{"id": 9007199254740993}', { big_ints: 'bigint' });
export const engine: 'native' | 'wasm' = ujson.engine;
export const text: string = ujson.dumps(order, { indent: 2, dialect: 'python' });
export const bytes: Buffer = ujson.dumpb([ujson.float(4), ujson.raw('1.10')]);
export const response = new Response(ujson.dumpb(order));
export const chunks: Buffer[] = [...ujson.iterencode([order], { lines: true })];

export async function copy(from: string, to: string, signal: AbortSignal): Promise<void> {
  const rows = ujson.iterload(createReadStream(from), { at: '/rows', signal });
  await ujson.dumpAsync(rows, createWriteStream(to), { lines: true });
}

export function locate(error: unknown): number | string | undefined {
  if (error instanceof ujson.JSONDecodeError) return error.lineno;
  return error instanceof ujson.JSONEncodeError ? error.path : undefined;
}

// @ts-expect-error: what is read is `unknown`, not `any`
export const unchecked = ujson.loads('[]').length;
// @ts-expect-error: options are snake_case
ujson.dumps(order, { sortKeys: true });
// @ts-expect-error: there is no such dialect
ujson.dumps(order, { dialect: 'yaml' });
