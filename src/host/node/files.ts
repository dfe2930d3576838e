import fs from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { basename, dirname, isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileSystem, OpenFile, OpenMode, Steps } from '../io.js';
import { setTimer } from './timers.js';

type Callback<T> = (error: Error | null, result?: T) => void;

function* call<T>(blocking: () => T, start: (done: Callback<T>) => void): Steps<T> {
  const inBackground = () =>
    new Promise((resolve, reject) => {
      start((error, result) => (error ? reject(error) : resolve(result)));
    });
  return (yield { blocking, inBackground }) as T;
}

/** A handle's own methods know when it has been closed; its descriptor may be another file's by then. */
function* callOnOpenFile<T>(
  file: OpenFile,
  blocking: (fd: number) => T,
  start: (fd: number, done: Callback<T>) => void,
  withHandle: (handle: FileHandle) => Promise<T>,
): Steps<T> {
  if (typeof file === 'number') {
    return yield* call(
      () => blocking(file),
      (done) => start(file, done),
    );
  }
  return (yield {
    blocking: () => blocking(file.fd),
    inBackground: () => withHandle(file as FileHandle),
  }) as T;
}

function flagsOf(mode: OpenMode): string | number {
  const { O_APPEND, O_NOFOLLOW = 0, O_WRONLY } = fs.constants;
  return {
    read: 'r',
    create: 'wx',
    write: O_WRONLY,
    'write-unless-link': O_WRONLY | O_NOFOLLOW,
    append: O_WRONLY | O_APPEND,
  }[mode];
}

const PIPE_NAME = /^[\\/]{2}[^\\/]+[\\/]pipe[\\/]/i;

export const files: FileSystem = {
  checkWritable: (path) =>
    call(
      () => fs.accessSync(path, fs.constants.W_OK),
      (done) => fs.access(path, fs.constants.W_OK, done),
    ),
  chmod: (file, mode) =>
    call(
      () => (typeof file === 'number' ? fs.fchmodSync(file, mode) : fs.chmodSync(file, mode)),
      (done) =>
        typeof file === 'number' ? fs.fchmod(file, mode, done) : fs.chmod(file, mode, done),
    ),
  chown: (file, uid, gid) =>
    call(
      () =>
        typeof file === 'number' ? fs.fchownSync(file, uid, gid) : fs.lchownSync(file, uid, gid),
      (done) =>
        typeof file === 'number'
          ? fs.fchown(file, uid, gid, done)
          : fs.lchown(file, uid, gid, done),
    ),
  close: (fd) =>
    call(
      () => fs.closeSync(fd),
      (done) => fs.close(fd, done),
    ),
  fsync: (fd) =>
    call(
      () => fs.fsyncSync(fd),
      (done) => fs.fsync(fd, done),
    ),
  open: (path, mode, permissions = 0o666) =>
    call(
      () => fs.openSync(path, flagsOf(mode), permissions),
      (done) => fs.open(path, flagsOf(mode), permissions, done),
    ),
  read: (file, into) =>
    callOnOpenFile(
      file,
      (fd) => fs.readSync(fd, into, 0, into.length, null),
      (fd, done) => fs.read(fd, into, 0, into.length, null, done),
      async (handle) => (await handle.read(into, 0, into.length, null)).bytesRead,
    ),
  readlink: (path) =>
    call(
      () => fs.readlinkSync(path),
      (done) => fs.readlink(path, done),
    ),
  // The native one, because the other drops `link/..` from a path without following the link.
  realpath: (path) =>
    call(
      () => fs.realpathSync.native(path),
      (done) => fs.realpath.native(path, done),
    ),
  rename: (from, to) =>
    call(
      () => fs.renameSync(from, to),
      (done) => fs.rename(from, to, done),
    ),
  sleep: (ms) =>
    call(
      () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms),
      (done) => setTimer(() => done(null), ms, true),
    ),
  stat: (file) =>
    typeof file === 'string'
      ? call(
          () => fs.statSync(file),
          (done) => fs.stat(file, done),
        )
      : callOnOpenFile(
          file,
          (fd) => fs.fstatSync(fd),
          (fd, done) => fs.fstat(fd, done),
          (handle) => handle.stat(),
        ),
  unlink: (path) =>
    call(
      () => fs.unlinkSync(path),
      (done) => fs.unlink(path, done),
    ),
  write: (file, bytes, offset) =>
    callOnOpenFile(
      file,
      (fd) => fs.writeSync(fd, bytes, offset, bytes.length - offset),
      (fd, done) => fs.write(fd, bytes, offset, bytes.length - offset, null, done),
      async (handle) =>
        (await handle.write(bytes, offset, bytes.length - offset, null)).bytesWritten,
    ),

  processId: process.pid,
  isPermitted: (path) =>
    ['fs.read', 'fs.write'].every((scope) => process.permission?.has(scope, path) ?? true),
  paths: {
    separator: sep,
    basename,
    dirname,
    fromUrl: fileURLToPath,
    isAbsolute,
    isPipeName: (path) => process.platform === 'win32' && PIPE_NAME.test(path),
  },
};
