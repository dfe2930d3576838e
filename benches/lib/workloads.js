// Generated values. They are seeded, so every run and every process sees the same ones.

const WORDS = (
  'order parcel invoice harbour window garden signal market engine winter letter bridge copper ' +
  'station river account morning service picture country the of and to in for with on from by'
).split(' ');
const PLAIN_CITIES = ['Lisbon', 'Nairobi', 'Osaka', 'Toronto', 'Auckland', 'Santiago'];
const WORLD_CITIES = ['Lisboa', 'Nairobi', '大阪', 'Montréal', 'Київ', 'São Paulo'];
const ARABIC_WORDS = ['كتاب', 'مدينة', 'البحر', 'صباح', 'طريق', 'حديقة', 'في', 'من'];

/** About what one of `longRows` takes as JSON, with its comma. */
const LONG_ROW_BYTES = 623;

/** A source of random choices, on the Park-Miller generator. */
function randomSource(seed) {
  let state = seed;
  const fraction = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const below = (limit) => Math.floor(fraction() * limit);
  const pick = (choices) => choices[below(choices.length)];
  const words = (count, choices = WORDS) => times(count, () => pick(choices)).join(' ');
  return { fraction, below, pick, words };
}

function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index));
}

function objectOf(count, makeEntry) {
  return Object.fromEntries(times(count, makeEntry));
}

function userRecord(random) {
  return {
    userId: random.below(4e6),
    age: 18 + random.below(60),
    username: random.pick(WORDS) + random.below(100),
    fullname: random.words(3),
    isAuthorized: random.fraction() < 0.5,
    liked: random.below(1e8) / 1e4,
    approval: random.below(1e6) / 1e4,
    jobs: [random.below(9), random.below(9)],
    currJob: null,
  };
}

function deepTree(random, depth) {
  let tree = null;
  for (let level = 0; level < depth; level += 2) {
    const leaves = [random.below(1e6), random.fraction(), level % 4 === 0, null];
    const texts = times(6, () => random.words(16, ARABIC_WORDS));
    tree = { [random.words(2, ARABIC_WORDS)]: texts, leaves, children: [tree] };
  }
  return tree;
}

/** Workloads of the kinds in the benchmark table of Python's ujson, by name. */
function classicWorkloads() {
  const random = randomSource(1);
  const user = () => userRecord(random);
  const oneEntryObjects = () =>
    times(256, () => ({ [String(random.fraction() * 20)]: random.below(1e6) }));
  return {
    '256 doubles': times(256, () => random.fraction() * 2 ** 52),
    '256 Arabic strings': Array(256).fill(random.words(33, ARABIC_WORDS)),
    '256 ASCII strings': Array(256).fill(random.words(7)),
    'user records': times(6, () => [user(), times(8, user)]),
    '256 booleans': Array(256).fill(true),
    '256 one-entry objects': oneEntryObjects(),
    '256 arrays of those': objectOf(256, () => [String(random.fraction() * 20), oneEntryObjects()]),
    'deep tree': deepTree(random, 468),
  };
}

/** Rows as a database gives them to a service. They are all ASCII unless `international`. */
function longRows(count, { international = false } = {}) {
  const random = randomSource(2);
  const timestamp = () => new Date(1.7e12 + random.below(3e10)).toISOString();
  return times(count, (index) => ({
    id: 1_000_000 + index,
    reference: times(4, () => (2 ** 28 + random.below(2 ** 31)).toString(16)).join('-'),
    status: random.pick(['pending', 'paid', 'shipped', 'returned']),
    customer: random.words(2),
    email: `${random.pick(WORDS)}.${random.below(1e4)}@example.com`,
    url: `https://example.com/orders/${1_000_000 + index}`,
    address: {
      street: `${1 + random.below(200)} ${random.words(2)}`,
      city: random.pick(international ? WORLD_CITIES : PLAIN_CITIES),
      latitude: (random.below(18e7) - 9e7) / 1e6,
      longitude: (random.below(36e7) - 18e7) / 1e6,
    },
    quantity: 1 + random.below(20),
    total: random.below(1e6) / 100,
    score: random.fraction(),
    gift: random.fraction() < 0.2,
    coupon: random.fraction() < 0.8 ? null : random.pick(WORDS),
    tags: times(random.below(5), () => random.pick(WORDS)),
    note: random.words(10 + random.below(28)),
    created_at: timestamp(),
    updated_at: timestamp(),
  }));
}

/** Long rows that take about `bytes` as JSON. */
function longRowsOfSize(bytes) {
  return longRows(Math.round(bytes / LONG_ROW_BYTES));
}

/** A catalogue in the manner of API descriptions: dictionaries of entries with `shapeCount` shapes. */
function manyShapes(shapeCount) {
  const random = randomSource(3);
  const name = () => `${random.pick(WORDS)}_${random.pick(WORDS)}`;
  const shapes = times(shapeCount, () => times(2 + random.below(7), name));
  const makers = [
    () => random.below(1e4),
    () => random.words(1),
    () => random.words(6),
    () => true,
  ];
  const entry = () =>
    Object.fromEntries(random.pick(shapes).map((key) => [key, random.pick(makers)()]));
  const dictionary = () =>
    objectOf(2 + random.below(40), () => [name() + random.below(99), entry()]);
  return objectOf(Math.ceil(shapeCount / 4), (index) => [name() + index, dictionary()]);
}

/** A function whose every call gives a key that it has not given before. */
function uniqueKeys() {
  let serial = 0;
  // An odd multiplier permutes the 32-bit numbers, so keys are distinct and in no order.
  return () => `id_${(Math.imul(++serial, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0')}`;
}

module.exports = {
  classicWorkloads,
  longRows,
  longRowsOfSize,
  manyShapes,
  objectOf,
  times,
  uniqueKeys,
};
