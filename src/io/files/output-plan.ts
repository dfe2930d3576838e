// Finds out what a path leads to, and so how it is to be written.
import type { FileStatus, Steps } from '../../host/io.js';
import { fileSystem } from '../base/file-system.js';
import { attempt, errorCode } from './steps.js';

export type OutputPlan =
  /** A regular file, which `old` describes if it exists. `path` is no link. */
  | { readonly kind: 'replace'; readonly path: string; readonly old: FileStatus | undefined }
  /** A device, a pipe or the like; or a path that cannot be written, which `open` will explain. */
  | { readonly kind: 'direct'; readonly path: string; readonly mode: 'write' | 'append' }
  /** Something that is open already. */
  | { readonly kind: 'open'; readonly fd: number; readonly isOurs: boolean };

// Names here stand for open descriptors (`/dev/stdout` leads to one) or for the kernel's settings.
// They can look like regular files, but to replace one would cut off whoever has it open.
const SPECIAL_FOLDER = /^\/(dev\/fd|proc|sys)(\/|$)/;
const MAX_LINKS = 40;

/** Unlike `path.join`, this keeps a `..`, which may follow a link. */
export function inFolder(folder: string, name: string): string {
  const { separator } = fileSystem().paths;
  return folder.endsWith(separator) ? folder + name : folder + separator + name;
}

/** What `path` points to, or `undefined` if it is no link. */
function* linkTarget(path: string): Steps<string | undefined> {
  const files = fileSystem();
  try {
    return yield* files.readlink(path);
  } catch (error) {
    if (['EINVAL', 'ENOENT'].includes(errorCode(error))) return undefined;
    // A link that cannot be read must not be taken for the file, and replaced.
    try {
      yield* files.close(yield* files.open(path, 'write-unless-link'));
    } catch (refusal) {
      if (errorCode(refusal) !== 'ENOENT') throw error;
    }
    return undefined;
  }
}

function* isSameFolder(one: string, other: string): Steps<boolean> {
  const first = yield* attempt(fileSystem().stat(one));
  const second = first && (yield* attempt(fileSystem().stat(other)));
  return second !== undefined && first?.dev === second.dev && first.ino === second.ino;
}

function planSpecialFile(folder: string, name: string): OutputPlan {
  const ownDescriptors = ['/dev/fd', '/proc/self/fd', `/proc/${fileSystem().processId}/fd`];
  // Opened anew, the file would not share its position with the rest of this process's output.
  return ownDescriptors.includes(folder) && /^\d+$/.test(name)
    ? { kind: 'open', fd: Number(name), isOurs: false }
    : { kind: 'direct', path: inFolder(folder, name), mode: 'append' };
}

/** Follows links to the regular file, which need not exist. */
function* planRegularFile(path: string, old: FileStatus | undefined): Steps<OutputPlan> {
  const files = fileSystem();
  const { basename, dirname, isAbsolute, separator } = files.paths;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const namesFolder = path === '' || path.endsWith('/') || path.endsWith(separator);
    if (namesFolder) return { kind: 'direct', path, mode: 'append' };
    const given = dirname(path);
    const real = (yield* attempt(files.realpath(given))) ?? given;
    if (SPECIAL_FOLDER.test(real)) return planSpecialFile(real, basename(path));
    // The real path outlasts a change of working folder. But it may pass through a folder that
    // cannot be searched, or lead elsewhere, as from another container's `/proc/1/root`.
    const folder = real === given || (yield* isSameFolder(real, given)) ? real : given;
    const file = inFolder(folder, basename(path));
    const target = yield* linkTarget(file);
    if (target === undefined) return { kind: 'replace', path: file, old };
    path = isAbsolute(target) ? target : inFolder(folder, target);
  }
  throw Object.assign(new Error(`ELOOP: too many symbolic links, '${path}'`), { code: 'ELOOP' });
}

/** For a path that `stat` cannot describe, such as a device on Windows: opens it, and looks then. */
function* planByOpening(path: string): Steps<OutputPlan> {
  const files = fileSystem();
  const fd = yield* attempt(files.open(path, 'write'), ['ENOENT']);
  if (fd === undefined) return yield* planRegularFile(path, undefined);
  let old: FileStatus;
  try {
    old = yield* files.stat(fd);
  } catch (error) {
    yield* attempt(files.close(fd));
    throw error;
  }
  if (!old.isFile()) return { kind: 'open', fd, isOurs: true };
  yield* files.close(fd);
  return yield* planRegularFile(path, old);
}

export function* planOutput(path: string): Steps<OutputPlan> {
  const files = fileSystem();
  if (files.paths.isPipeName(path)) return { kind: 'direct', path, mode: 'write' };
  let old: FileStatus | undefined;
  try {
    old = yield* attempt(files.stat(path), ['ENOENT']);
  } catch {
    return yield* planByOpening(path);
  }
  if (old && !old.isFile()) return { kind: 'direct', path, mode: 'write' };
  const plan = yield* planRegularFile(path, old);
  // A rename asks only for the folder's permission, and would replace a read-only file.
  if (old && plan.kind === 'replace') yield* files.checkWritable(path);
  return plan;
}
