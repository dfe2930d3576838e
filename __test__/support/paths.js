// What paths select in a finished value, by plain recursion. A path is a list of steps: a key, an
// index, or ANY.
const fc = require('fast-check');

const ANY = Symbol('any');

const isContainer = (value) => typeof value === 'object' && value !== null;
const membersOf = (value) => (Array.isArray(value) ? [...value.entries()] : Object.entries(value));
const endsHere = (paths) => paths.some((path) => path.length === 0);
const pathsInto = (paths, name) =>
  paths.filter(([step]) => step === ANY || step === name).map((path) => path.slice(1));

function referencePick(value, paths) {
  if (endsHere(paths) || !isContainer(value)) return value;
  const isPicked = ([name]) => pathsInto(paths, name).length > 0;
  const picked = ([name, member]) => referencePick(member, pathsInto(paths, name));
  if (!Array.isArray(value)) {
    const kept = membersOf(value).filter(isPicked);
    return Object.fromEntries(kept.map((member) => [member[0], picked(member)]));
  }
  const isBeforePicked = ([index]) =>
    paths.some(([step]) => Number.isInteger(step) && step > index);
  return membersOf(value)
    .filter((item) => isPicked(item) || isBeforePicked(item))
    .map((item) => (isPicked(item) ? picked(item) : null));
}

function referenceFind(value, paths, path = []) {
  if (endsHere(paths)) return [{ path, value }];
  if (paths.length === 0 || !isContainer(value)) return [];
  return membersOf(value).flatMap(([name, member]) =>
    referenceFind(member, pathsInto(paths, name), [...path, name]),
  );
}

/** As JSONPath. Each step has two spellings, and its place chooses. */
function spell(path) {
  const spellStep = (step, place) => {
    if (step === ANY) return place % 2 ? '.*' : '[*]';
    return place % 2 === 0 && /^[a-z_]+$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`;
  };
  return `$${path.map(spellStep).join('')}`;
}

/** Random numbers that `pathsFor` turns into paths. */
const pathChoices = fc.array(fc.array(fc.noBias(fc.nat()), { maxLength: 5 }), { maxLength: 4 });

/** Paths that mostly lead somewhere in `root`. */
function pathsFor(root, choices) {
  return choices.map((numbers) => {
    let value = root;
    return numbers.map((number) => {
      const members = isContainer(value) ? membersOf(value) : [];
      const [name = 'a', member] = members[(number >> 3) % members.length] ?? [];
      value = member;
      return [ANY, ANY, 'b', 2][number % 8] ?? name;
    });
  });
}

module.exports = { ANY, pathChoices, pathsFor, referenceFind, referencePick, spell };
