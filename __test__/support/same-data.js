const { inspect } = require('node:util');

const brief = (value) => inspect(value, { depth: 1, maxStringLength: 120, maxArrayLength: 10 });

function isOrdinary(descriptor) {
  return descriptor.writable && descriptor.enumerable && descriptor.configurable;
}

function differenceAt(actual, expected) {
  const bothObjects = [actual, expected].every((item) => typeof item === 'object' && item !== null);
  if (!bothObjects) {
    return Object.is(actual, expected) ? null : `: ${brief(actual)}, not ${brief(expected)}`;
  }
  if (Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)) {
    return `: ${brief(actual)} has the wrong prototype`;
  }
  if (Array.isArray(expected)) {
    if (actual.length !== expected.length)
      return `: ${actual.length} items, not ${expected.length}`;
    for (let index = 0; index < expected.length; index++) {
      if (Object.hasOwn(actual, index) !== Object.hasOwn(expected, index)) return `/${index}: hole`;
      const found = Object.is(actual[index], expected[index])
        ? null
        : differenceAt(actual[index], expected[index]);
      if (found) return `/${index}${found}`;
    }
    return null;
  }
  const [keys, wanted] = [Reflect.ownKeys(actual), Reflect.ownKeys(expected)];
  if (keys.length !== wanted.length || keys.some((key, index) => key !== wanted[index])) {
    return `: keys ${brief(keys)}, not ${brief(wanted)}`;
  }
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(actual, key);
    if (!isOrdinary(descriptor)) return `/${key}: not an ordinary property`;
    const found = differenceAt(descriptor.value, expected[key]);
    if (found) return `/${key}${found}`;
  }
  return null;
}

/**
 * How two decoded values differ, or null. Unlike Jest's matchers it sees key order, `__proto__`
 * and property attributes, and is quick on a large document.
 */
function difference(actual, expected) {
  const found = differenceAt(actual, expected);
  return found && `at #${found}`;
}

module.exports = { difference };
