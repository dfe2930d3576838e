import * as host from '../../host/index.js';
import type { FileSystem } from '../../host/io.js';

/** @throws {TypeError} on the web. */
export function fileSystem(): FileSystem {
  if (host.io.files) return host.io.files;
  throw new TypeError(
    "A path or a descriptor needs Node's file system, which this runtime lacks: pass bytes, a Blob, a stream, or JSON text as [text]",
  );
}
