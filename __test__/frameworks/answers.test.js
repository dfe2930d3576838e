const { FRAMEWORKS, answersTo, casesFor } = require('./support/run');

describe.each(['integers', 'options', 'exact'])('%s', (topic) => {
  const table = require.resolve(`./cases/${topic}`);

  describe.each(FRAMEWORKS)('in %s', (framework) => {
    let answers;
    beforeAll(() => {
      answers = answersTo(table, framework, 'adapted');
    });

    test.each(casesFor(framework, table))('$name', ({ name, status, answer }) => {
      const body = typeof answer === 'string' ? answer : expect.stringMatching(answer);
      expect(answers[name]).toMatchObject({ status, body });
    });
  });
});
