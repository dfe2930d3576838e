const { FRAMEWORKS, answersTo } = require('./support/run');

const TABLE = require.resolve('./cases/random-requests');

test.each(FRAMEWORKS)('with `exact: []`, %s gives the same status, headers and bytes', (name) => {
  const { answers } = answersTo(TABLE, name, 'stock');
  expect(answers.map(({ status }) => status)).toEqual(expect.arrayContaining([200, 400]));
  expect(answersTo(TABLE, name, 'adapted').answers).toEqual(answers);
});
