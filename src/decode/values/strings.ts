/** A copy of a slice, which would keep its whole parent alive. V8 copies a joined string to slice it. */
export function copyOf(slice: string): string {
  return ` ${slice}`.slice(1);
}
