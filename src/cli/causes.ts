// The library's messages name its functions and options, which the command's user cannot reach.
const REWORDINGS = [
  [/use the loads option lines: true.*$/, 'add --json-lines'],
  [/, or use the loads option strict: false$/, ''],
  [/refused by duplicate_keys$/, 'refused by the canonical dialect'],
] as const;

/** The `msg` of a decoding error, with advice that can be followed on the command line. */
export function causeForCommand(msg: string): string {
  return REWORDINGS.reduce((text, [advice, reworded]) => text.replace(advice, reworded), msg);
}
