// The walker's thresholds and edges, taken from the source so that tests follow them.
const { writer } = require('../../index.js');
const { canGenerateCode } = require('../support/code-generation.js');
const { sourceConstant } = require('../support/source.js');

const HOT_MEMBERS = sourceConstant('src/encode/walk/plan.ts', 'HOT_MEMBERS');
const MEMBERS_PER_OBJECT = sourceConstant('src/encode/walk/plan.ts', 'MEMBERS_PER_OBJECT');
/** So many objects make any shape hot. */
const HOT_OBJECTS = Math.ceil(HOT_MEMBERS / (1 + MEMBERS_PER_OBJECT));
const HOT_ITEMS = sourceConstant('src/encode/walk/plan.ts', 'HOT_ITEMS');
/** An array of so many like objects ends with both of its loops compiled. */
const HOT_ROWS = 3 * Math.max(HOT_OBJECTS, HOT_ITEMS);
const SLOTS_IN_A_WINDOW = sourceConstant('src/encode/walk/slots.ts', 'SLOTS_IN_A_WINDOW');
const TEXT_IN_A_WINDOW = sourceConstant('src/encode/walk/slots.ts', 'TEXT_IN_A_WINDOW');

/** The direct writer leaves the walker too little to compile. */
const MAY_COMPILE = canGenerateCode() && writer === 'portable';

/** Runs `action`, and fails unless a loop was compiled in it for a shape with `key`. */
function expectingLoopFor(key, action) {
  const original = globalThis.Function;
  let isCompiled = false;
  globalThis.Function = new Proxy(original, {
    construct(target, args) {
      isCompiled ||= args.at(-1).includes(`"${key}"`);
      return new target(...args);
    },
  });
  let result;
  try {
    result = action();
  } finally {
    globalThis.Function = original;
  }
  if (MAY_COMPILE && !isCompiled) throw new Error(`No loop was compiled for the key ${key}`);
  return result;
}

let keysMade = 0;
/** A key that no shape has yet, so that its loop must be compiled anew. */
const freshKey = () => `fresh${keysMade++}`;

module.exports = {
  HOT_ITEMS,
  HOT_OBJECTS,
  HOT_ROWS,
  SLOTS_IN_A_WINDOW,
  TEXT_IN_A_WINDOW,
  expectingLoopFor,
  freshKey,
};
