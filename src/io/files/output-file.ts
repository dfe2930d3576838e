import type { FileStatus, Steps } from '../../host/io.js';
import { fileSystem } from '../base/file-system.js';
import { inFolder, type OutputPlan } from './output-plan.js';
import { attempt, errorCode } from './steps.js';

/** From Node's permission model, which forbids some calls on descriptors outright. */
const NOT_PERMITTED = 'ERR_ACCESS_DENIED';
/** What a file system without modes or `fsync` answers. */
const UNSUPPORTED = ['ENOTSUP', 'ENOSYS', 'EINVAL', 'EPERM'];
const FORBIDDEN = ['EACCES', 'EPERM', 'EROFS', NOT_PERMITTED];
/** Windows, and its network drives anywhere, refuse to rename onto a file that someone has open. */
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const RENAME_PATIENCE_MS = 3000;
const LONGEST_RENAME_PAUSE_MS = 100;

function cannotReplace(path: string, why: string, cause: unknown): Error {
  const code = errorCode(cause);
  const error = new Error(`${code}: '${path}' was left as it was, since ${why}`, { cause });
  const { errno, syscall } = cause as { errno?: number; syscall?: string };
  return Object.assign(error, { code, errno, syscall, path });
}

function temporaryBeside(path: string): string {
  const { paths, processId } = fileSystem();
  const name = `.ujson-${processId}-${Math.random().toString(36).slice(2)}.tmp`;
  return inFolder(paths.dirname(path), name);
}

/** Changes an open file through its descriptor, or where that is not permitted through its path. */
function* change(fd: number, path: string, call: (file: number | string) => Steps<void>) {
  try {
    yield* call(fd);
  } catch (error) {
    if (errorCode(error) !== NOT_PERMITTED) throw error;
    yield* call(path);
  }
}

/** A file that this call has made, and the path that it is to have when it is complete. */
interface Draft {
  readonly path: string;
  readonly finalPath: string;
  readonly old?: FileStatus | undefined;
}

/** A file being written. It ends with `complete` and `publish`, or with `discard` if anything fails. */
export class OutputFile {
  private constructor(
    readonly fd: number,
    private mustClose: boolean,
    private readonly draft?: Draft,
  ) {}

  static *open(plan: OutputPlan): Steps<OutputFile> {
    if (plan.kind === 'open') return new OutputFile(plan.fd, plan.isOurs);
    if (plan.kind === 'direct') {
      return new OutputFile(yield* fileSystem().open(plan.path, plan.mode), true);
    }
    return yield* plan.old
      ? OutputFile.openSuccessor(plan.path, plan.old)
      : OutputFile.openNew(plan.path);
  }

  private static *create(draft: Draft): Steps<OutputFile> {
    // The old file may be private, so its successor is too, until it is given the same mode.
    const fd = yield* fileSystem().open(draft.path, 'create', draft.old ? 0o600 : 0o666);
    return new OutputFile(fd, true, draft);
  }

  private static *openSuccessor(finalPath: string, old: FileStatus): Steps<OutputFile> {
    try {
      return yield* OutputFile.create({ path: temporaryBeside(finalPath), finalPath, old });
    } catch (error) {
      if (!FORBIDDEN.includes(errorCode(error))) throw error;
      const why =
        'replacing it safely takes a temporary file in its folder. ' +
        'Allow that, or open the file yourself and pass the descriptor';
      throw cannotReplace(finalPath, why, error);
    }
  }

  /** With no old file to lose, the path itself will do where a temporary one is not allowed. */
  private static *openNew(finalPath: string): Steps<OutputFile> {
    const path = temporaryBeside(finalPath);
    const file = fileSystem().isPermitted(path)
      ? yield* attempt(OutputFile.create({ path, finalPath }))
      : undefined;
    return file ?? (yield* OutputFile.create({ path: finalPath, finalPath }));
  }

  /** Makes sure of what was written, and closes the file. */
  *complete(): Steps<void> {
    const { draft } = this;
    if (draft?.old) yield* this.prepareToReplace(draft.path, draft.old);
    yield* this.close();
  }

  /** Puts the complete file in the place of the old one. */
  *publish(): Steps<void> {
    const { draft } = this;
    if (draft === undefined || draft.path === draft.finalPath) return;
    const files = fileSystem();
    for (let waited = 0; ;) {
      try {
        return yield* files.rename(draft.path, draft.finalPath);
      } catch (error) {
        if (!IN_USE.includes(errorCode(error))) throw error;
        if (waited >= RENAME_PATIENCE_MS) {
          const why = 'another program has it open, or it is locked or a mount point';
          throw cannotReplace(draft.finalPath, why, error);
        }
      }
      const pause = Math.min(waited + 1, LONGEST_RENAME_PAUSE_MS);
      yield* files.sleep(pause);
      waited += pause;
    }
  }

  /** Leaves the old file as it was. Never fails, so that the first error is the one reported. */
  *discard(): Steps<void> {
    yield* attempt(this.close());
    if (this.draft) yield* attempt(fileSystem().unlink(this.draft.path));
  }

  private *prepareToReplace(path: string, old: FileStatus): Steps<void> {
    const { fd } = this;
    const { chmod, chown, fsync } = fileSystem();
    // Only root may give a file away, but a member may keep its group.
    yield* attempt(change(fd, path, (file) => chown(file, -1, old.gid)));
    yield* attempt(change(fd, path, (file) => chown(file, old.uid, -1)));
    yield* attempt(
      change(fd, path, (file) => chmod(file, old.mode & 0o7777)),
      UNSUPPORTED,
    );
    // Some disks report a failed write only now, and a power cut must not cost both versions.
    yield* attempt(fsync(fd), [...UNSUPPORTED, NOT_PERMITTED]);
  }

  private *close(): Steps<void> {
    if (!this.mustClose) return;
    this.mustClose = false;
    yield* fileSystem().close(this.fd);
  }
}
