// Finds the binary for this platform.
import fs from 'node:fs';
import { basename, dirname, join, normalize, toNamespacedPath } from 'node:path';
import { version } from '../../version.js';
import { type Diagnosis, LoadError, codeOf } from './load-error.js';
import { currentPlatform } from './platform.js';

const BUILD_FROM_SOURCE = 'install it from its git repository, which builds it and needs Rust';
const MARK_EXTERNAL = 'mark ujson-napi as external';

/** What a binary says about itself. Another version's may lack either function. */
interface Identity {
  version?(): string;
  tapeFormat?(): number;
}

interface Place {
  id: string;
  /** If it is not there, this gives `undefined` or throws as `require` does. */
  load(): Identity | undefined;
}

/**
 * Beside this file; then in the platform's package, first where installers put it, and then wherever
 * `require` finds it. Bundlers fail on a binary, so they must not see a `require` of one. File
 * tracers such as @vercel/nft must, and they follow a `require` made by `createRequire` if its
 * argument is spelled out, and a path that starts with `__dirname`.
 */
function* placesFor(platform: string): Generator<Place> {
  yield {
    id: `./ujson-napi.${platform}.node`,
    load: () => openFile(`${__dirname}/ujson-napi.${platform}.node`),
  };
  const id = `@ujson-napi/${platform}`;
  yield { id, load: () => openNeighbour(id, `ujson-napi.${platform}.node`) };
  const { createRequire }: typeof import('node:module') = require('node:module');
  const requireBinary = createRequire(__filename);
  const packages: Partial<Record<string, Place['load']>> = {
    'darwin-arm64': () => requireBinary('@ujson-napi/darwin-arm64'),
    'darwin-x64': () => requireBinary('@ujson-napi/darwin-x64'),
    'linux-arm64-gnu': () => requireBinary('@ujson-napi/linux-arm64-gnu'),
    'linux-arm64-musl': () => requireBinary('@ujson-napi/linux-arm64-musl'),
    'linux-x64-gnu': () => requireBinary('@ujson-napi/linux-x64-gnu'),
    'linux-x64-musl': () => requireBinary('@ujson-napi/linux-x64-musl'),
    'win32-arm64-msvc': () => requireBinary('@ujson-napi/win32-arm64-msvc'),
    'win32-x64-msvc': () => requireBinary('@ujson-napi/win32-x64-msvc'),
  };
  const load = packages[platform];
  if (load) yield { id, load };
}

/** A known path needs none of the searching that makes `require` take a millisecond. */
function openFile(path: string): Identity | undefined {
  if (!fs.existsSync(path)) return undefined;
  // Build scripts look in this cache for the binary that is in use. A bundle may have none.
  const cache: Partial<Record<string, { exports: Identity }>> = require.cache ?? {};
  const filename = normalize(path);
  const cached = cache[filename];
  if (cached) return cached.exports;
  const binary = { id: filename, filename, exports: {}, loaded: true, children: [], paths: [] };
  process.dlopen(binary, toNamespacedPath(filename));
  cache[filename] = binary;
  return binary.exports;
}

/** Only `node_modules` is trusted, as by `require`: a stranger may write to another folder. */
function openNeighbour(name: string, file: string): Identity | undefined {
  const parent = dirname(__dirname);
  return basename(parent) === 'node_modules' ? openFile(join(parent, name, file)) : undefined;
}

export function loadAddon(tapeFormat: number): unknown {
  const platform = currentPlatform();
  const what = `its binary for ${platform}`;
  if (typeof __filename !== 'string') {
    const problem = 'it has been bundled as an ES module, and cannot tell where it lies';
    throw new LoadError(what, { problem, cure: MARK_EXTERNAL });
  }
  let diagnosis: Diagnosis | undefined;
  for (const { id, load } of placesFor(platform)) {
    try {
      const binary = load();
      if (binary === undefined) continue;
      const mismatch = findMismatch(id, binary, tapeFormat);
      if (mismatch === undefined) return binary;
      diagnosis ??= mismatch;
    } catch (error) {
      if (codeOf(error) !== 'MODULE_NOT_FOUND') diagnosis ??= explainRefusal(id, error);
    }
  }
  throw new LoadError(what, diagnosis ?? explainAbsence([...placesFor(platform)]));
}

function findMismatch(id: string, binary: Identity, tapeFormat: number): Diagnosis | undefined {
  const found = `version ${binary.version?.()} with tape format ${binary.tapeFormat?.()}`;
  const needed = `version ${version} with tape format ${tapeFormat}`;
  if (found === needed) return undefined;
  return {
    problem: `${id} is ${found}, but this JavaScript needs ${needed}`,
    cure: id.startsWith('.')
      ? 'replace that file with the matching one (in a checkout, run "npm run build")'
      : `run "npm install ${id}@${version}"`,
  };
}

function explainRefusal(id: string, cause: unknown): Diagnosis {
  const reason = String((cause as Error | undefined)?.message ?? cause).trim();
  return { problem: `${id} was refused (${reason})`, cure: cureFor(codeOf(cause), reason), cause };
}

function cureFor(code: unknown, reason: string): string {
  if (code === 'ERR_DLOPEN_DISABLED') {
    return 'start Node with --allow-addons, and without --no-addons';
  }
  if (code === 'ERR_ACCESS_DENIED') return 'let --allow-fs-read cover node_modules';
  if (reason.includes('--allow-')) return 'grant the permission that is named';
  if (reason.includes('GLIBC_')) {
    return `use a binary built for a glibc as old as this one, or ${BUILD_FROM_SOURCE}`;
  }
  return 'remove that cause; if the file is damaged or meant for another machine, reinstall ujson-napi';
}

function explainAbsence([beside, , inPackage]: Place[]): Diagnosis {
  if (inPackage === undefined) {
    return { problem: 'there is no prebuilt one for this platform', cure: BUILD_FROM_SOURCE };
  }
  return {
    problem: `the package ${inPackage.id} is not installed, and there is no ${beside.id} beside the code`,
    cure:
      `run "npm install ${inPackage.id}@${version}". npm leaves it out under --omit=optional, and ` +
      'may when node_modules or the lock file comes from another platform. In a bundle, ' +
      `${MARK_EXTERNAL}; in a checkout, run "npm run build"`,
  };
}
