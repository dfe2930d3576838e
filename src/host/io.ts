/** What files, streams and timers need of the host. */
export interface Io {
  /** `undefined` on the web. */
  readonly files: FileSystem | undefined;
  /** Resolves once timers and I/O have had a turn, even under a test's fake timers. */
  nextTurn(): Promise<void>;
  /** Calls back after `ms`. Returns a function that cancels it. */
  setTimer(callback: () => void, ms: number, keepsProcessAlive: boolean): () => void;
  /** Calls back once that side of a Node stream has ended or failed. Returns a function that cancels it. */
  onStreamDone(
    stream: Emitter,
    side: 'readable' | 'writable',
    callback: (error?: unknown) => void,
  ): () => void;
  /** Whether `stream` is standard output or error. */
  isStandardStream(stream: unknown): boolean;
  /**
   * The descriptor of standard output or error, if `stream` is one of them and leads to a file.
   * Node's stream then overlooks a short write, as on a full disk.
   */
  redirectedDescriptor(stream: unknown): number | undefined;
}

export interface Emitter {
  on(event: string, listener: (error?: unknown) => void): unknown;
  removeListener(event: string, listener: (error?: unknown) => void): unknown;
}

export interface SystemCall<T> {
  blocking(): T;
  inBackground(): Promise<T>;
}

/**
 * File handling that ends with a `T`: a generator of the system calls that it needs. So it is written
 * once, and the blocking and the async functions differ only in how they run those calls.
 */
export type Steps<T> = Generator<SystemCall<unknown>, T, unknown>;

export interface FileStatus {
  readonly size: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly dev: number;
  readonly ino: number;
  isFile(): boolean;
  isDirectory(): boolean;
}

/** A descriptor, or a `FileHandle`. */
export type OpenFile = number | { readonly fd: number };

/** None of these truncates. Only `create` makes a file, and it fails if there is one. */
export type OpenMode = 'read' | 'create' | 'write' | 'write-unless-link' | 'append';

export interface FileSystem {
  /** Fails unless the file may be written. */
  checkWritable(path: string): Steps<void>;
  chmod(file: string | number, mode: number): Steps<void>;
  chown(file: string | number, uid: number, gid: number): Steps<void>;
  close(fd: number): Steps<void>;
  fsync(fd: number): Steps<void>;
  open(path: string, mode: OpenMode, permissions?: number): Steps<number>;
  read(file: OpenFile, into: Uint8Array): Steps<number>;
  readlink(path: string): Steps<string>;
  realpath(path: string): Steps<string>;
  rename(from: string, to: string): Steps<void>;
  sleep(ms: number): Steps<void>;
  stat(file: string | OpenFile): Steps<FileStatus>;
  unlink(path: string): Steps<void>;
  write(file: OpenFile, bytes: Uint8Array, offset: number): Steps<number>;

  readonly processId: number;
  /** Whether Node's permission model, if it is on, lets `path` be both read and written. */
  isPermitted(path: string): boolean;
  readonly paths: {
    readonly separator: string;
    basename(path: string): string;
    dirname(path: string): string;
    fromUrl(href: string): string;
    isAbsolute(path: string): boolean;
    /** Whether this names a pipe on Windows, where even a `stat` would connect to it. */
    isPipeName(path: string): boolean;
  };
}
