import fs from 'node:fs';

/** As binaries are named, such as `linux-x64-gnu`. */
export function currentPlatform(): string {
  const { platform, arch } = process;
  if (platform === 'linux') return `linux-${arch}-${usesMusl() ? 'musl' : 'gnu'}`;
  return platform === 'win32' ? `win32-${arch}-msvc` : `${platform}-${arch}`;
}

/**
 * musl's loader accepts a binary for glibc, which may crash later, so trying is no test. Nor is the
 * file system, which may hold both libraries: the process itself is asked.
 */
function usesMusl(): boolean {
  // Deno would prompt for a permission.
  const { Deno } = globalThis as { Deno?: { build: { target: string } } };
  if (Deno) return Deno.build.target.endsWith('musl');
  const mapped = mappedFiles();
  if (mapped.includes('/ld-musl-') || mapped.includes('-musl/libc.so')) return true;
  const hasGlibc = mapped.includes('/libc.so.6') || /\/libc-2\.\d+\.so/.test(mapped);
  return !hasGlibc && reportLacksGlibc();
}

function mappedFiles(): string {
  try {
    return fs.readFileSync('/proc/self/maps', 'utf8');
  } catch {
    return '';
  }
}

/** The last resort, since a report takes many milliseconds. */
function reportLacksGlibc(): boolean {
  try {
    const report = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
    return report.header.glibcVersionRuntime === undefined;
  } catch {
    // A sandbox may withhold the report, and glibc is the likelier of the two.
    return false;
  }
}
