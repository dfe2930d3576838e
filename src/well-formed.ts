type WithCheck = string & { isWellFormed(): boolean };

// In a Unicode pattern a pair is one code point, so only a lone half matches.
const LONE_SURROGATE = /[\ud800-\udfff]/u;

/** Whether `text` has no lone surrogate. The method came in ES2024, which a browser may lack. */
export const isWellFormed: (text: string) => boolean =
  'isWellFormed' in String.prototype
    ? (text) => (text as WithCheck).isWellFormed()
    : (text) => !LONE_SURROGATE.test(text);
