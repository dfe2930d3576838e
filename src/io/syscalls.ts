// File handling is written once, as generators that yield the system calls they need. The blocking
// and the async functions differ only in how they run those calls.
import fs from 'node:fs';
import { setTimeout } from 'node:timers';

type Callback<T> = (error: Error | null, result?: T) => void;

interface Syscall<T> {
  blocking(): T;
  inBackground(done: Callback<T>): void;
}

/** A piece of file handling that ends with a `T`. Nothing happens until it is run. */
export type Steps<T> = Generator<Syscall<unknown>, T, unknown>;

/** Runs `steps` on this thread. */
export function runSync<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) {
    let result: unknown;
    try {
      result = step.value.blocking();
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}

/** Runs `steps` with each system call on the thread pool. */
export async function runAsync<T>(steps: Steps<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) {
    const call = step.value;
    step = await new Promise((resolve, reject) => {
      call.inBackground((error, result) => (error ? reject(error) : resolve(result)));
    }).then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

/** The `code` of a system error, such as `'ENOENT'`. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The result of `steps`, or `undefined` if they fail with one of `codes` (by default, with any). */
export function* attempt<T>(steps: Steps<T>, codes?: readonly string[]): Steps<T | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (codes && !codes.includes(errorCode(error) ?? '')) throw error;
    return undefined;
  }
}

function* syscall<T>(blocking: () => T, inBackground: (done: Callback<T>) => void): Steps<T> {
  return (yield { blocking, inBackground }) as T;
}

/** The calls of `node:fs` that we need, and a pause, as steps. */
export const sys = {
  access: (path: string, mode: number) =>
    syscall(
      () => fs.accessSync(path, mode),
      (done) => fs.access(path, mode, done),
    ),
  close: (fd: number) =>
    syscall(
      () => fs.closeSync(fd),
      (done) => fs.close(fd, done),
    ),
  fchmod: (fd: number, mode: number) =>
    syscall(
      () => fs.fchmodSync(fd, mode),
      (done) => fs.fchmod(fd, mode, done),
    ),
  fchown: (fd: number, uid: number, gid: number) =>
    syscall(
      () => fs.fchownSync(fd, uid, gid),
      (done) => fs.fchown(fd, uid, gid, done),
    ),
  fstat: (fd: number) =>
    syscall(
      () => fs.fstatSync(fd),
      (done) => fs.fstat(fd, done),
    ),
  fsync: (fd: number) =>
    syscall(
      () => fs.fsyncSync(fd),
      (done) => fs.fsync(fd, done),
    ),
  open: (path: string, flags: string, mode = 0o666) =>
    syscall(
      () => fs.openSync(path, flags, mode),
      (done) => fs.open(path, flags, mode, done),
    ),
  read: (fd: number, into: Uint8Array) =>
    syscall(
      () => fs.readSync(fd, into, 0, into.length, null),
      (done) => fs.read(fd, into, 0, into.length, null, done),
    ),
  readlink: (path: string) =>
    syscall(
      () => fs.readlinkSync(path),
      (done) => fs.readlink(path, done),
    ),
  // The native one, because the other drops `link/..` from a path without following the link.
  realpath: (path: string) =>
    syscall(
      () => fs.realpathSync.native(path),
      (done) => fs.realpath.native(path, done),
    ),
  rename: (from: string, to: string) =>
    syscall(
      () => fs.renameSync(from, to),
      (done) => fs.rename(from, to, done),
    ),
  sleep: (ms: number) =>
    syscall<unknown>(
      () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms),
      (done) => setTimeout(() => done(null), ms),
    ),
  stat: (path: string) =>
    syscall(
      () => fs.statSync(path),
      (done) => fs.stat(path, done),
    ),
  unlink: (path: string) =>
    syscall(
      () => fs.unlinkSync(path),
      (done) => fs.unlink(path, done),
    ),
  write: (fd: number, bytes: Uint8Array, offset: number) =>
    syscall(
      () => fs.writeSync(fd, bytes, offset, bytes.length - offset),
      (done) => fs.write(fd, bytes, offset, bytes.length - offset, null, done),
    ),
};
