// Those who know jq give a path where the command expects a file, or spell it as jq does.
import { selectMatches } from '../decode/selection.js';

const FILE_NAME = /\.(json[cl]?|ndjson|gz)$/i;

/** What to add to a complaint about `word`: the `--find` that it seems to mean, or nothing. */
export function adviceOnPath(word: string): string {
  if (!/^[.$][^']*$/.test(word) || FILE_NAME.test(word)) return '';
  const rooted = `$${word.replace(/^\$|^\.$/, '')}`;
  // A quoted name is matched only so that it stays as it is.
  const path = rooted.replace(/"(?:\\.|[^"\\])*"|\.?\[\]?/g, (part) => {
    if (part.startsWith('"')) return part;
    return part.endsWith(']') ? '[*]' : '[';
  });
  try {
    selectMatches(path);
  } catch {
    return '';
  }
  return `; you probably mean --find '${path}'`;
}
