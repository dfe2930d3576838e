const { answersTo } = require('./support/run');

const ROW_COUNT = 1_000_000;

describe.each(['fastify', 'express'])('a cursor in an answer of %s', (framework) => {
  let slow, leaving;
  beforeAll(() => {
    ({ slow, leaving } = answersTo(require.resolve('./cases/streaming'), framework, 'adapted'));
  });

  test('reaches a slow client whole, in flat memory', () => {
    expect(slow).toMatchObject({ isExact: true, taken: ROW_COUNT, outcome: 'resolved' });
    expect(slow.takenAtFirstStop).toBeLessThan(ROW_COUNT / 2);
    expect(slow.mostHeld).toBeLessThan(slow.bytes / 10);
  });

  test('is closed when the client leaves', () => {
    expect(leaving).toMatchObject({ outcome: 'rejected', isClosed: true });
    expect(leaving.taken).toBeLessThan(ROW_COUNT / 2);
  });
});
