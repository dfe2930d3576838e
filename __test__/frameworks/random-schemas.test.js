const { answersTo } = require('./support/run');

const TABLE = require.resolve('./cases/random-schemas');
const { trials, fits } = require(TABLE);

const questions = trials.flatMap(({ schema, values }) =>
  values.map((value) => ({ schema, value })),
);

function verdictsOf(variant) {
  const { verdicts } = answersTo(TABLE, 'fastify', variant);
  return questions.map(({ schema, value }, at) => ({ schema, value: `${value}`, ...verdicts[at] }));
}

let adapted;
beforeAll(() => {
  adapted = verdictsOf('adapted');
});

test('random schemas accept, refuse and hide as exact arithmetic says', () => {
  const expected = questions.map(({ schema, value }) => ({
    schema,
    value: `${value}`,
    ...(fits(schema, value)
      ? { statuses: [200, 200], isValid: 'true', reply: '{"shown":true}' }
      : { statuses: [400, 400], isValid: 'false', reply: '{}' }),
  }));
  expect(new Set(expected.map(({ isValid }) => isValid)).size).toBe(2);
  expect(adapted).toEqual(expected);
});

test('and as stock Fastify does, for a safe integer', () => {
  const isSafe = ({ value }) => Number.isSafeInteger(Number(value));
  expect(adapted.filter(isSafe)).not.toEqual([]);
  expect(adapted.filter(isSafe)).toEqual(verdictsOf('stock').filter(isSafe));
});
