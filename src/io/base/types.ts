// The public types of sources and targets. They describe objects by their shape, so that they
// compile with Node's typings, with the DOM's, and with neither.

/** A `URL` of the scheme `file:`. */
export type FileURL = typeof globalThis extends { URL: { prototype: infer Known } }
  ? Known
  : { readonly href: string; readonly protocol: string };

/** An `AbortSignal`. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Known } }
  ? Known
  : {
      readonly aborted: boolean;
      readonly reason: unknown;
      addEventListener(type: 'abort', listener: () => void): void;
      removeEventListener(type: 'abort', listener: () => void): void;
    };

/** An async iterator, which `await using` closes where the language has that. */
export type ClosableIterator<T> = AsyncIterableIterator<T> &
  (SymbolConstructor extends { readonly asyncDispose: infer Key extends symbol }
    ? Record<Key, () => Promise<void>>
    : unknown);

/** A descriptor, or a `FileHandle`. */
type OpenFile = number | { readonly fd: number; stat(): unknown };

/** A piece of JSON text, cut anywhere. */
export type JSONChunk = string | ArrayBufferLike | ArrayBufferView;

/**
 * What the async functions read: a path or a file URL, a descriptor or a
 * `FileHandle`, bytes, a `Blob`, a `Request` or a `Response`, a stream, or an iterable of chunks.
 */
export type JSONSource =
  | string
  | FileURL
  | OpenFile
  | ArrayBufferLike
  | ArrayBufferView
  | { readonly size: number; stream(): unknown }
  | { readonly body: unknown; readonly bodyUsed: boolean }
  | Iterable<JSONChunk>
  | AsyncIterable<JSONChunk>
  | { getReader(): unknown };

/**
 * What `dumpAsync` writes to: a path or a file URL, a descriptor or a `FileHandle`, a Node
 * `Writable` or a web `WritableStream`.
 */
export type JSONTarget =
  | string
  | FileURL
  | OpenFile
  | {
      write(chunk: Uint8Array): unknown;
      end(): unknown;
      on(event: string, listener: () => void): unknown;
    }
  | { getWriter(): unknown };
