const { answersTo } = require('./support/run');

const EXPECTED = [
  { id: '9007199254200001000001', length: 200_000 },
  { id: '9007199254100001000001', length: 100_000 },
  { id: '9007199254300001000001', length: 300_000 },
];

test.each(['express', 'express4'])('in %s, no long body overwrites another', (framework) => {
  const { plain, verified } = answersTo(
    require.resolve('./cases/long-bodies'),
    framework,
    'adapted',
  );
  expect(plain).toEqual(EXPECTED);
  expect(verified).toEqual(EXPECTED.map((answer) => ({ ...answer, isKept: true })));
});
