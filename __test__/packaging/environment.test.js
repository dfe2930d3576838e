const FLAG = '--disallow-code-generation-from-strings';

test(`the test sandbox generates code unless Node has ${FLAG}`, () => {
  const generate = () => new Function('return 7')();
  if ([...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(FLAG)) {
    expect(generate).toThrow(EvalError);
  } else {
    expect(generate()).toBe(7);
  }
});
