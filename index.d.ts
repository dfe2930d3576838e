// @ts-ignore A project for the web has no Node types, and needs none.
/// <reference types="node" />
/** What went wrong, for programs to act on. */
type ErrorCode = 'ERR_UJSON_SYNTAX' | 'ERR_UJSON_TRUNCATED' | 'ERR_UJSON_ENCODING' | 'ERR_UJSON_DEPTH' | 'ERR_UJSON_INT_DIGITS' | 'ERR_UJSON_MAX_BYTES' | 'ERR_UJSON_TOO_LARGE' | 'ERR_UJSON_DUPLICATE_KEY' | 'ERR_UJSON_PROTO_KEY' | 'ERR_UJSON_NOT_FOUND' | 'ERR_UJSON_CYCLE' | 'ERR_UJSON_NAN' | 'ERR_UJSON_UNSUPPORTED';
/** The input is not JSON, or passes a limit. */
declare class JSONDecodeError extends SyntaxError {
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
    readonly line?: string;
}
/** The value cannot be written as JSON, or passes a limit. */
declare class JSONEncodeError extends TypeError {
    /** The kind of fault. */
    readonly code: ErrorCode;
    /** A JSON Pointer to the value; `''` is the whole. */
    readonly path: string;
}

/** How JSON is read. An option set to `undefined` counts as absent. */
interface DecodeOptions {
    /** What an integer outside ±(2^53 − 1) becomes. Default: `'bigint'`. */
    big_ints?: 'bigint' | 'number' | 'string' | undefined;
    /** Whether `NaN`, `Infinity` and `-Infinity` are read. Default: `true`. */
    allow_nan?: boolean | undefined;
    /** `false` also reads raw control characters, `007`, `1.` and `-.5`. Default: `true`. */
    strict?: boolean | undefined;
    /** Makes the value of a number with a fraction or an exponent, from its text. */
    parse_float?: ((text: string) => unknown) | undefined;
    /** Makes the value of an integer, from its text. */
    parse_int?: ((text: string) => unknown) | undefined;
    /**
     * Maps paths, such as `'$.rows[*].id'`, to functions. Each makes the value of a number at its path
     * from the number's text, or of a string from the string. The first path that matches wins.
     */
    parse_at?: Readonly<Record<string, (text: string) => unknown>> | undefined;
    /** Gets each object, innermost first, and returns what takes its place. */
    object_hook?: ((object: Record<string, unknown>) => unknown) | undefined;
    /** The same with the members as pairs, in order and with repeats. Overrides `object_hook`. */
    object_pairs_hook?: ((pairs: [string, unknown][]) => unknown) | undefined;
    /** Whether the last of a repeated key wins, or it is an error. Default: `'last'`. */
    duplicate_keys?: 'last' | 'error' | undefined;
    /** What to do with `__proto__`, and a `constructor` that holds a `prototype`. Default: `'keep'`. */
    proto_keys?: 'keep' | 'error' | 'remove' | undefined;
    /** The deepest nesting allowed; may be `Infinity`. Default: 1024. */
    max_depth?: number | undefined;
    /** The most digits in an integer; may be `Infinity`. Default: 4300. */
    max_int_digits?: number | undefined;
    /** The most bytes of input, with a string counted as UTF-8; in an iterator, of one item. */
    max_bytes?: number | undefined;
    /**
     * Builds only what these paths lead to, such as `'$.rows[*].id'`, in the document's own
     * structure. The rest is still validated. In an iterator, `$` is each item.
     */
    pick?: readonly string[] | undefined;
    /**
     * Reads a document that is cut off as far as it is whole. `'trailing-strings'` also keeps an
     * unfinished string value. Default: `false`.
     */
    allow_partial?: boolean | 'trailing-strings' | undefined;
    /** Whether line and block comments, as in JavaScript, count as white space. Default: `false`. */
    allow_comments?: boolean | undefined;
    /** Whether a comma may follow the last item or member. Default: `false`. */
    allow_trailing_commas?: boolean | undefined;
    /** Reads JSON Lines: one document on each line that is not blank. Default: `false`. */
    lines?: boolean | undefined;
    /** Reads documents that follow one another, over any number of lines. Default: `false`. */
    multiple_values?: boolean | undefined;
    /** With `lines`: gets the error of each bad line, which is skipped. What it throws ends the reading. */
    on_error?: ((error: JSONDecodeError) => void) | undefined;
}
/** Options under which the input holds any number of documents. */
type SequenceOptions = DecodeOptions & ({
    lines: true;
} | {
    multiple_values: true;
});

/** JSON as a string or as bytes: an `ArrayBuffer`, or any view of one, such as a `Buffer`. */
type JSONInput = string | ArrayBufferLike | ArrayBufferView;
/**
 * Reads JSON Lines, or documents that follow one another, and returns an array of them.
 *
 * @throws {JSONDecodeError} if the input is not JSON, or passes a limit.
 */
declare function loads<T = unknown>(input: JSONInput, options: SequenceOptions): T[];
/**
 * Reads one JSON document. Integers beyond 2^53 come back as BigInts, and bytes may be UTF-8,
 * UTF-16 or UTF-32.
 *
 * @throws {JSONDecodeError} if the input is not JSON, or passes a limit.
 */
declare function loads<T = unknown>(input: JSONInput, options?: DecodeOptions): T;

/** As for `JSON.parse`. `context.source` is the text of a primitive that has not been changed. */
type Reviver = (this: Record<string, unknown>, key: string, value: unknown, context: {
    source?: string;
}) => unknown;

/**
 * `JSON.parse`, except that an integer beyond 2^53 is a BigInt, and UTF-8 bytes are accepted too.
 *
 * @throws {SyntaxError} with the fields of a `JSONDecodeError`.
 */
declare function parse<T = unknown>(text: JSONInput, reviver?: Reviver | null): T;

/** Options of `raw_decode`. Here `max_bytes` limits the value, not the input. */
interface RawDecodeOptions extends Omit<DecodeOptions, 'lines' | 'multiple_values' | 'on_error'> {
    /** Where to begin: an index into a string, or a byte offset. Default: 0. */
    start?: number | undefined;
}
/**
 * Reads one value, whatever follows it, and returns it with the index or byte offset of its end.
 *
 * @throws {JSONDecodeError} unless a value stands at `start`, after any white space.
 */
declare function raw_decode<T = unknown>(input: JSONInput, options?: RawDecodeOptions): [value: T, end: number];

/** `'direct'` where Rust reads the values to be written in place, and otherwise `'portable'`. */
declare const writerName: 'direct' | 'portable';

/** Whose spelling to match: `ujson.dumps`, CPython's `json.dumps`, `JSON.stringify`, or RFC 8785. */
type Dialect = 'ujson' | 'python' | 'ecmascript' | 'canonical';

/** Whatever may stand to the right of `instanceof`. Its constructor may be private. */
type Class = Function;
/** How JSON is written. An option set to `undefined` counts as absent. */
interface EncodeOptions {
    /** Whose spelling to match. It sets the defaults of the other options. Default: `'ujson'`. */
    dialect?: Dialect | undefined;
    /** Writes non-ASCII as `\uXXXX`. Default: `true` in `ujson` and `python`. */
    ensure_ascii?: boolean | undefined;
    /** Writes `/` as `\/`. Default: `true` in `ujson`. */
    escape_forward_slashes?: boolean | undefined;
    /** Escapes `<`, `>`, `&`, U+2028 and U+2029, for use in a script element. Default: `false`. */
    encode_html_chars?: boolean | undefined;
    /** Sorts keys: by code point in `ujson` and `python`, otherwise as UTF-16. Default: `false`. */
    sort_keys?: boolean | undefined;
    /** Spaces, or a string, for each level; at most 1000. `0` and `''` give newlines alone. */
    indent?: number | string | null | undefined;
    /** What follows an item, and a key. With an indent, the default is `[',', ': ']`. */
    separators?: readonly [item: string, key: string] | null | undefined;
    /** Writes `1e-7` as `1e-07`. Default: `true` in `python`. */
    zero_pad_exponent?: boolean | undefined;
    /** Another name for `zero_pad_exponent`. */
    zero_pad_negative_9_to_5_exponent?: boolean | undefined;
    /** Rounds floats to 1 to 17 significant digits. Default: the fewest that read back the same. */
    double_precision?: number | null | undefined;
    /** Rounds floats to 0 to 20 decimal places, as Python's `round` does. Excludes `double_precision`. */
    decimal_places?: number | null | undefined;
    /** Writes `NaN` and `Infinity`; `false` refuses them. Unless set, `ecmascript` writes `null`. */
    allow_nan?: boolean | undefined;
    /** `false` writes a `Buffer` or `Uint8Array` as the UTF-8 text that it holds. Default: `true`. */
    reject_bytes?: boolean | undefined;
    /** Replaces an object that has no rule of its own. Return the argument to write it as usual. */
    default?: ((value: object) => unknown) | undefined;
    /** Classes whose instances go to `default` first, ahead of their own hooks and rules. */
    passthrough?: readonly Class[] | null | undefined;
    /**
     * Writes a generator, a cursor or any other iterable without a rule or hook as an array, lazily.
     * `dumpAsync` also takes async iterables and streams of objects. Default: `false`.
     */
    iterable_as_array?: boolean | undefined;
    /** Writes every BigInt as a string of its digits. Default: `false`. */
    bigint_as_string?: boolean | undefined;
    /** The deepest nesting allowed; may be `Infinity`. Default: 1024. */
    max_depth?: number | undefined;
    /** Writes JSON Lines: the value is an iterable, and each item gets a line. Default: `false`. */
    lines?: boolean | undefined;
}

/** A `Buffer` where Node's types are present, and otherwise a `Uint8Array`. */
type OutputBytes = typeof globalThis extends {
    Buffer: {
        alloc(size: number): infer Made;
    };
} ? Made : ReturnType<Uint8Array['slice']>;

/**
 * Writes a value as a JSON string.
 *
 * @throws {JSONEncodeError} if the value has no JSON form, or passes a limit.
 */
declare function dumps(value: unknown, options?: EncodeOptions): string;
/**
 * Writes a value as JSON in UTF-8, with no string in between.
 *
 * @throws {JSONEncodeError} if the value has no JSON form, or passes a limit.
 */
declare function dumpb(value: unknown, options?: EncodeOptions): OutputBytes;

/** As for `JSON.stringify`: a function that replaces each value, or a list of the keys to write. */
type Replacer = ((this: Record<string, unknown>, key: string, value: unknown) => unknown) | readonly (string | number)[];
/**
 * `JSON.stringify`, except that a BigInt is written as its digits. Like the built-in, it returns
 * `undefined` for a value that has no JSON form, although its type does not say so.
 *
 * @throws {TypeError} for a cycle, with the fields of a `JSONEncodeError`.
 */
declare function stringify(value: unknown, replacer?: Replacer | null, space?: string | number | null): string;

/** What runs the Rust core: the native addon, or where none loads, WebAssembly. */
declare const engineName: 'native' | 'wasm';

/** A value on which a path of `iterfind` ends. */
interface Match<T = unknown> {
    /** The keys and indexes that lead to it from the top of its document. */
    path: (string | number)[];
    value: T;
}

/** A `URL` of the scheme `file:`. */
type FileURL = typeof globalThis extends {
    URL: {
        prototype: infer Known;
    };
} ? Known : {
    readonly href: string;
    readonly protocol: string;
};
/** An `AbortSignal`. */
type Signal = typeof globalThis extends {
    AbortSignal: {
        prototype: infer Known;
    };
} ? Known : {
    readonly aborted: boolean;
    readonly reason: unknown;
    addEventListener(type: 'abort', listener: () => void): void;
    removeEventListener(type: 'abort', listener: () => void): void;
};
/** An async iterator, which `await using` closes where the language has that. */
type ClosableIterator<T> = AsyncIterableIterator<T> & (SymbolConstructor extends {
    readonly asyncDispose: infer Key extends symbol;
} ? Record<Key, () => Promise<void>> : unknown);
/** A descriptor, or a `FileHandle`. */
type OpenFile = number | {
    readonly fd: number;
    stat(): unknown;
};
/** A piece of JSON text, cut anywhere. */
type JSONChunk = string | ArrayBufferLike | ArrayBufferView;
/**
 * What the async functions read: a path or a file URL, a descriptor or a
 * `FileHandle`, bytes, a `Blob`, a `Request` or a `Response`, a stream, or an iterable of chunks.
 */
type JSONSource = string | FileURL | OpenFile | ArrayBufferLike | ArrayBufferView | {
    readonly size: number;
    stream(): unknown;
} | {
    readonly body: unknown;
    readonly bodyUsed: boolean;
} | Iterable<JSONChunk> | AsyncIterable<JSONChunk> | {
    getReader(): unknown;
};
/**
 * What `dumpAsync` writes to: a path or a file URL, a descriptor or a `FileHandle`, a Node
 * `Writable` or a web `WritableStream`.
 */
type JSONTarget = string | FileURL | OpenFile | {
    write(chunk: Uint8Array): unknown;
    end(): unknown;
    on(event: string, listener: () => void): unknown;
} | {
    getWriter(): unknown;
};

/** What `dump` writes to: a path, a file URL, a descriptor, or an object with `write(text)`. */
type WritableFile = string | FileURL | number | {
    write(text: string): unknown;
};
/**
 * Writes `value` to a file, without holding its text in memory. A regular file named by a path is
 * replaced atomically, so a failure leaves the old one whole. A descriptor is written from its
 * current position and left open; an object's `write` may be called many times.
 *
 * @throws {JSONEncodeError} at a value that cannot be written.
 */
declare function dump(value: unknown, file: WritableFile, options?: EncodeOptions): void;

/** Options of every async function. */
interface AsyncOptions {
    /** Stops the work and releases what it holds. The function rejects with the signal's `reason`. */
    signal?: Signal | undefined;
    /** Called as bytes are read or written. The total is known when reading a regular file, a Blob or bytes. */
    on_progress?: ((bytes_done: number, bytes_total?: number) => void) | undefined;
}

/** Options of `dumpAsync`. Here `lines` and `iterable_as_array` also take async iterables. */
interface DumpAsyncOptions extends EncodeOptions, AsyncOptions {
    /** `false` leaves a stream open, even after a failure. Standard output and error are never ended. */
    end?: boolean | undefined;
}
/**
 * Writes `value` to a file or a stream, no faster than it is taken, while the event loop keeps
 * turning. A regular file is replaced atomically. A stream is ended, or destroyed after a failure,
 * unless `end` is `false`. Do not change `value` until the promise has settled.
 *
 * @throws {JSONEncodeError} at a value that cannot be written.
 */
declare function dumpAsync(value: unknown, target: JSONTarget, options?: DumpAsyncOptions): Promise<void>;

/**
 * Encodes `value` a chunk at a time, as the chunks are asked for. Each is UTF-8 in memory of its
 * own, and together they are the bytes of `dumpb`. Do not change `value` until the last has been taken.
 *
 * @throws {JSONEncodeError} from the iterator, at a value that cannot be written.
 */
declare function iterencode(value: unknown, options?: EncodeOptions): IterableIterator<OutputBytes>;

/** Options of `iterfind`. Here `max_bytes` limits each match, not the input. */
interface IterfindOptions extends DecodeOptions, AsyncOptions {
}
/**
 * Yields `{ path, value }` for each value on which one of `paths` ends, such as `'$.users.*'`, in the
 * document's order and in memory that does not grow with the input. The rest is validated but not
 * built. The matches before a fault are yielded first, and leaving the loop closes the source.
 *
 * @throws {JSONDecodeError} from the iterator, if the text is not JSON.
 */
declare function iterfind<T = unknown>(source: JSONSource, paths: string | readonly string[], options?: IterfindOptions): ClosableIterator<Match<T>>;

/** Options of `iterload`. Here `max_bytes` limits each item, not the input. */
interface IterloadOptions extends DecodeOptions, AsyncOptions {
    /** A JSON Pointer to the array to read, such as `'/data/rows'`. By default, the top-level array. */
    at?: string | undefined;
}
/**
 * Yields the items of the top-level array, of the array `at` a JSON Pointer, or each document of a
 * sequence, in memory that does not grow with the input. The rest is validated but not built.
 * The items before a fault are yielded first, and leaving the loop closes the source.
 *
 * @throws {JSONDecodeError} from the iterator, if the text is not JSON or has no such array.
 */
declare function iterload<T = unknown>(source: JSONSource, options?: IterloadOptions): ClosableIterator<T>;

/** Options of `iterpartial`. It reads one document, and takes no hook that replaces an object. */
interface IterpartialOptions extends Omit<DecodeOptions, 'object_hook' | 'object_pairs_hook' | 'lines' | 'multiple_values' | 'on_error'>, AsyncOptions {
}
/**
 * Yields the value so far after each chunk that adds to it. It is the same value each time, grown in
 * place: a string grows by whole characters, a number or a word appears once it is complete, and a
 * member once its value has begun. The last value is what `loads` gives.
 *
 * @throws {JSONDecodeError} from the iterator, if the text is not JSON, or ends too soon.
 */
declare function iterpartial<T = unknown>(source: JSONSource, options?: IterpartialOptions): ClosableIterator<T>;

/** What `load` reads: a path, a file URL, a descriptor, or an object whose `read()` gives it all. */
type ReadableFile = string | FileURL | number | {
    read(): string | ArrayBufferLike | ArrayBufferView;
};
/** Reads a sequence of documents from a file, and returns an array of them. */
declare function load<T = unknown>(file: ReadableFile, options: SequenceOptions): T[];
/**
 * Reads one document from a file of any size, without holding its text in memory. A descriptor is
 * read from its current position and left open; an object's `read()` is called once.
 *
 * @throws {JSONDecodeError} if the text is not JSON, or passes a limit.
 */
declare function load<T = unknown>(file: ReadableFile, options?: DecodeOptions): T;

/** Options of `loadAsync`. */
interface LoadAsyncOptions extends DecodeOptions, AsyncOptions {
}
/** Reads a sequence of documents, and resolves to an array of them. */
declare function loadAsync<T = unknown>(source: JSONSource, options: LoadAsyncOptions & SequenceOptions): Promise<T[]>;
/**
 * Reads one document from a file, bytes, a body, a stream or an iterable of chunks, while the event
 * loop keeps turning. A stream is closed whatever the outcome, unless it may still be answered.
 *
 * @throws {JSONDecodeError} if the text is not JSON, or passes a limit.
 */
declare function loadAsync<T = unknown>(source: JSONSource, options?: LoadAsyncOptions): Promise<T>;

/** A number to be written as a float. Made by {@link float}. */
interface Float {
    valueOf(): number;
    toJSON(): number;
}
/** JSON text to be written as it is. Made by {@link raw}. */
interface Raw {
    /** The text. */
    readonly text: string;
    /** What `loads` makes of the text. */
    valueOf(): unknown;
    toJSON(): unknown;
}
/** Marks a number to be written as a float: `dumps(float(4))` is `4.0`. */
declare function float(value: number): Float;
/**
 * Marks JSON text to be written as it is: `dumps([raw('1.10')])` is `[1.10]`.
 *
 * @throws {JSONDecodeError} unless the text is one JSON value.
 */
declare function raw(text: string): Raw;

/** What a function did: returned `value` or threw `error`. For a promise, how it settled. */
type ShadowOutcome = {
    value: unknown;
} | {
    error: unknown;
};
/** A call on which the two functions disagreed. If only one threw, it has no `offset` or `path`. */
interface ShadowMismatch<Args extends unknown[] = unknown[]> {
    /** The arguments of the call, not copied. */
    args: Args;
    /** What the function in use did. */
    control: ShadowOutcome;
    /** What the function on trial did. */
    candidate: ShadowOutcome;
    /** Where two texts first differ: an index if both are strings, else an offset in their bytes. */
    offset?: number;
    /** Where two values first differ, as a JSON Pointer. */
    path?: string;
}
/** Options of `shadow`. */
interface ShadowOptions<Args extends unknown[] = unknown[]> {
    /** The share of calls on which the candidate runs too, from 0 to 1. Default: 1. */
    sample?: number | undefined;
    /**
     * `'bytes'`, the default, wants the same text, or the same values with keys in the same order.
     * `'value'` wants the same data, whatever the key order and spelling.
     */
    compare?: 'bytes' | 'value' | undefined;
    /** Called for each mismatch. What it throws or rejects with is dropped. */
    on_mismatch?: ((mismatch: ShadowMismatch<Args>) => unknown) | undefined;
}
/** Running totals of a function made by `shadow`. */
interface ShadowStats {
    /** Calls, sampled or not. */
    calls: number;
    /** Calls on which both functions have finished. */
    compared: number;
    /** Compared calls on which they disagreed. */
    mismatches: number;
    /** Milliseconds that the control took on the compared calls. */
    control_ms: number;
    /** Milliseconds that the candidate took on the same calls. */
    candidate_ms: number;
}

/**
 * Runs a new encoder or decoder beside the old one, and reports where they differ.
 *
 * The function returned always returns or throws what `control` did. On the sampled share of calls
 * it also runs `candidate`, after `control` has finished or its promise has settled. Two throws
 * match. Failures of `candidate` and `on_mismatch` never reach the caller.
 *
 * Both functions get the same arguments, not copies: neither should change them, and a stream can
 * be read only once.
 *
 * @example
 * const encode = shadow(JSON.stringify, stringify, {
 *   sample: 0.01,
 *   on_mismatch: ({ offset }) => console.warn(`the texts differ at ${offset}`),
 * });
 */
declare function shadow<Control extends (...args: never[]) => unknown>(control: Control, candidate: (...args: Parameters<Control>) => unknown, options?: ShadowOptions<Parameters<Control>>): Control & {
    readonly stats: Readonly<ShadowStats>;
};

/** The version of this package, such as `'1.2.3'`. */
declare const version: string;

export { JSONDecodeError, JSONEncodeError, loads as decode, dump, dumpAsync, dumpb, dumps, dumps as encode, engineName as engine, float, iterencode, iterfind, iterload, iterpartial, load, loadAsync, loads, parse, raw, raw_decode, shadow, stringify, version, writerName as writer };
export type { AsyncOptions, DecodeOptions, Dialect, DumpAsyncOptions, EncodeOptions, ErrorCode, Float, IterfindOptions, IterloadOptions, IterpartialOptions, JSONChunk, JSONInput, JSONSource, JSONTarget, LoadAsyncOptions, Match, Raw, RawDecodeOptions, ReadableFile, Replacer, Reviver, SequenceOptions, ShadowMismatch, ShadowOptions, ShadowOutcome, ShadowStats, WritableFile };
