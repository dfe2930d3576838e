// Finds the binary for this platform. This runs at every start, so whatever is slow, such as
// asking which C library is in use, waits until loading has failed.
import { version } from '../version.js';

const PACKAGE = 'ujson-napi';

/** The suffixes of the prebuilt binaries for each `process.platform`, in the order they are tried. */
const ABI_SUFFIXES: Partial<Record<NodeJS.Platform, string[]>> = {
  // The dynamic linker refuses a binary for the other C library, which is cheaper than asking.
  linux: ['-gnu', '-musl'],
  darwin: [''],
  win32: ['-msvc'],
};
const PREBUILT_CPUS = ['x64', 'arm64'];

const BUILD_FROM_SOURCE = 'install it from its git repository, which builds it and needs Rust';

/** What a binary says about itself. Another version's may lack either function. */
interface Identity {
  version?(): string;
  tapeFormat?(): number;
}

/** A binary that was found and could not be used. */
interface Failure {
  problem: string;
  cure: string;
  cause?: unknown;
}

/** Loads the binary that lies beside this file, or else the one in this platform's package. */
export function loadBinary<T>(tapeFormat: number): T {
  const failures = new Map<string, Failure>();
  for (const platform of candidatePlatforms()) {
    for (const id of [`./${binaryFile(platform)}`, platformPackage(platform)]) {
      try {
        // Bundlers leave a computed name alone, so a bundle looks for the binary when it runs.
        const binary: T & Identity = require(id);
        const mismatch = findMismatch(id, binary, tapeFormat);
        if (mismatch === undefined) return binary;
        if (!failures.has(platform)) failures.set(platform, mismatch);
      } catch (error) {
        if (codeOf(error) === 'MODULE_NOT_FOUND' || failures.has(platform)) continue;
        failures.set(platform, explainRefusal(id, error));
      }
    }
  }
  const platform = exactPlatform();
  const { problem, cure, cause } = failures.get(platform) ?? explainAbsence(platform);
  throw new Error(
    `${PACKAGE} ${version} cannot load its binary for ${platform}: ${problem}. To fix this, ${cure}.`,
    cause === undefined ? undefined : { cause },
  );
}

function binaryFile(platform: string): string {
  return `${PACKAGE}.${platform}.node`;
}

function platformPackage(platform: string): string {
  return `${PACKAGE}-${platform}`;
}

function candidatePlatforms(): string[] {
  const suffixes = ABI_SUFFIXES[process.platform] ?? [''];
  return suffixes.map((suffix) => `${process.platform}-${process.arch}${suffix}`);
}

function exactPlatform(): string {
  const [usual, musl] = candidatePlatforms();
  return musl !== undefined && lacksGlibc() ? musl : usual;
}

function lacksGlibc(): boolean {
  try {
    const report = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
    return report.header.glibcVersionRuntime === undefined;
  } catch {
    // A sandbox may withhold the report, and glibc is the likelier of the two.
    return false;
  }
}

function codeOf(error: unknown): unknown {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

function findMismatch(id: string, binary: Identity, tapeFormat: number): Failure | undefined {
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

function explainRefusal(id: string, cause: unknown): Failure {
  const reason = String((cause as Error | undefined)?.message ?? cause).trim();
  const failure = (cure: string) => ({ problem: `${id} was refused (${reason})`, cure, cause });
  if (codeOf(cause) === 'ERR_DLOPEN_DISABLED') {
    return failure('start Node with --allow-addons, and without --no-addons');
  }
  if (codeOf(cause) === 'ERR_ACCESS_DENIED') {
    return failure('let --allow-fs-read cover node_modules');
  }
  if (reason.includes('--allow-')) return failure('grant the permission that is named');
  if (reason.includes('GLIBC_')) {
    return failure(`use a binary built for a glibc as old as this one, or ${BUILD_FROM_SOURCE}`);
  }
  return failure(`reinstall ${PACKAGE} on this machine: the file is damaged or meant for another`);
}

function explainAbsence(platform: string): Failure {
  if (!(process.platform in ABI_SUFFIXES && PREBUILT_CPUS.includes(process.arch))) {
    return { problem: 'there is no prebuilt one for this platform', cure: BUILD_FROM_SOURCE };
  }
  const name = platformPackage(platform);
  return {
    problem: `the package ${name} is not installed, and there is no ${binaryFile(platform)} beside the code`,
    cure:
      `run "npm install ${name}@${version}". npm leaves it out under --omit=optional, and may ` +
      'when node_modules or the lock file comes from another platform. In a bundle, mark ' +
      `${PACKAGE} as external; in a checkout, run "npm run build"`,
  };
}
