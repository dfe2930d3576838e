// Finds the binary for this platform.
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
  load(): Identity;
}

/**
 * Beside this file, then in the platform's package. Bundlers fail on a binary, so they must not see
 * a `require` of one. File tracers such as @vercel/nft must, and they follow a `require` made by
 * `createRequire` if its argument is spelled out, and a path that starts with `__dirname`.
 */
function placesFor(platform: string): Place[] {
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
  const beside = {
    id: `./ujson-napi.${platform}.node`,
    load: () => requireBinary(`${__dirname}/ujson-napi.${platform}.node`),
  };
  const load = packages[platform];
  return load ? [beside, { id: `@ujson-napi/${platform}`, load }] : [beside];
}

export function loadAddon(tapeFormat: number): unknown {
  const platform = currentPlatform();
  const what = `its binary for ${platform}`;
  if (typeof __filename !== 'string') {
    const problem = 'it has been bundled as an ES module, and cannot tell where it lies';
    throw new LoadError(what, { problem, cure: MARK_EXTERNAL });
  }
  const places = placesFor(platform);
  let diagnosis: Diagnosis | undefined;
  for (const { id, load } of places) {
    try {
      const binary = load();
      const mismatch = findMismatch(id, binary, tapeFormat);
      if (mismatch === undefined) return binary;
      diagnosis ??= mismatch;
    } catch (error) {
      if (codeOf(error) !== 'MODULE_NOT_FOUND') diagnosis ??= explainRefusal(id, error);
    }
  }
  throw new LoadError(what, diagnosis ?? explainAbsence(places));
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

function explainAbsence([beside, inPackage]: Place[]): Diagnosis {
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
