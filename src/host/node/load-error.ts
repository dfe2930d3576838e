import { version } from '../../version.js';

export interface Diagnosis {
  problem: string;
  cure: string;
  cause?: unknown;
}

export class LoadError extends Error {
  constructor(what: string, { problem, cure, cause }: Diagnosis) {
    super(
      `ujson-napi ${version} cannot load ${what}: ${problem}. To fix this, ${cure}.`,
      cause === undefined ? undefined : { cause },
    );
  }
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}
