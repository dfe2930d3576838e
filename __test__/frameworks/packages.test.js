const { describeWithPackages } = require('./support/packages');
const { FRAMEWORKS, answersTo, casesFor } = require('./support/run');

const TABLE = require.resolve('./cases/packages');

describeWithPackages('with `exact`, a body full of big integers', () => {
  describe.each(FRAMEWORKS)('in %s', (framework) => {
    let stock, adapted;
    beforeAll(() => {
      stock = answersTo(TABLE, framework, 'stock');
      adapted = answersTo(TABLE, framework, 'adapted');
    });

    test.each(casesFor(framework, TABLE))('with $name', ({ name, status, answer }) => {
      expect(stock[name].status).toBe(status);
      expect(adapted[name]).toEqual({ ...stock[name], body: answer ?? stock[name].body });
    });
  });
});
