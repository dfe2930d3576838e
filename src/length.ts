/** ECMA-262's ToLength. Only a proxy can have a length that needs it. */
export function toLength(length: unknown): number {
  return Math.min(Math.max(Math.trunc(+(length as number)) || 0, 0), Number.MAX_SAFE_INTEGER);
}
