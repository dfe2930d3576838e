import { constants, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { attempt, sys, type Steps } from './syscalls.js';

/** How a path is to be written. */
export interface OutputPlan {
  readonly path: string;
  /** Whether a temporary file is renamed to `path`. If not, `path` is a device, a pipe or the like. */
  readonly atomic: boolean;
  /** The file that is there now. */
  readonly old?: Stats | undefined;
}

// Names here stand for open descriptors (`/dev/stdout` leads to one) or for the kernel's settings.
// They can look like regular files, but to replace one would cut off whoever has it open.
const SPECIAL_FOLDER = /^\/(dev\/fd|proc|sys)(\/|$)/;
const MAX_LINKS = 40;
// What a file system without modes or `fsync` answers.
const UNSUPPORTED = ['ENOTSUP', 'ENOSYS', 'EINVAL', 'EPERM'];

/** The file that `path` leads to, which need not exist; `undefined` if it must not be replaced. */
function* followLinks(path: string): Steps<string | undefined> {
  for (let links = 0; links <= MAX_LINKS; links++) {
    if (path === '' || path.endsWith('/') || path.endsWith(sep)) return undefined;
    const folder = yield* attempt(sys.realpath(dirname(path)));
    if (folder === undefined || SPECIAL_FOLDER.test(folder)) return undefined;
    const file = join(folder, basename(path));
    const target = yield* attempt(sys.readlink(file));
    if (target === undefined) return file;
    path = isAbsolute(target) ? target : folder + sep + target;
  }
  return undefined;
}

/** Decides how to write `path`. A path that cannot be written is left for `open` to explain. */
export function* planOutput(path: string): Steps<OutputPlan> {
  const old = yield* attempt(sys.stat(path), ['ENOENT']);
  const file = old && !old.isFile() ? undefined : yield* followLinks(path);
  if (file === undefined) return { path, atomic: false };
  // A rename asks only for the folder's permission, and would replace a read-only file.
  if (old) yield* sys.access(path, constants.W_OK);
  return { path: file, atomic: true, old };
}

function temporaryBeside(path: string): string {
  return join(dirname(path), `.ujson-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** A file being written. It ends with `commit`, or with `discard` if anything fails. */
export class OutputFile {
  private isOpen = true;

  private constructor(
    readonly fd: number,
    private readonly plan: OutputPlan,
    private readonly temporary?: string,
  ) {}

  static *open(plan: OutputPlan): Steps<OutputFile> {
    if (!plan.atomic) return new OutputFile(yield* sys.open(plan.path, 'w'), plan);
    const temporary = temporaryBeside(plan.path);
    // The old file may be private, so its successor is too, until it is given the same mode.
    const fd = yield* sys.open(temporary, 'wx', plan.old ? 0o600 : 0o666);
    return new OutputFile(fd, plan, temporary);
  }

  /** Puts what was written in the place of the old file. */
  *commit(): Steps<void> {
    if (this.plan.old) yield* this.prepareToReplace(this.plan.old);
    yield* this.close();
    if (this.temporary) yield* sys.rename(this.temporary, this.plan.path);
  }

  /** Leaves the old file as it was. Never fails, so that the first error is the one reported. */
  *discard(): Steps<void> {
    yield* attempt(this.close());
    if (this.temporary) yield* attempt(sys.unlink(this.temporary));
  }

  private *prepareToReplace(old: Stats): Steps<void> {
    // Only root may give a file away, but a member may keep its group.
    yield* attempt(sys.fchown(this.fd, -1, old.gid));
    yield* attempt(sys.fchown(this.fd, old.uid, -1));
    yield* attempt(sys.fchmod(this.fd, old.mode & 0o7777), UNSUPPORTED);
    // Some disks report a failed write only now, and a power cut must not cost both versions.
    yield* attempt(sys.fsync(this.fd), UNSUPPORTED);
  }

  private *close(): Steps<void> {
    if (!this.isOpen) return;
    this.isOpen = false;
    yield* sys.close(this.fd);
  }
}
