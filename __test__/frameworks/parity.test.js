const { FRAMEWORKS, answersTo, casesFor } = require('./support/run');

const TABLE = require.resolve('./cases/parity');

describe.each(FRAMEWORKS)('%s answers the same with the adapter', (framework) => {
  let stock, adapted;
  beforeAll(() => {
    stock = answersTo(TABLE, framework, 'stock');
    adapted = answersTo(TABLE, framework, 'adapted');
  });

  test.each(casesFor(framework, TABLE))('$name', ({ name, status }) => {
    expect(stock[name].status).toBe(status[framework] ?? status);
    expect(adapted[name]).toEqual(stock[name]);
  });
});
