// A call that WebAssembly cannot finish is an error to catch, and spoils nothing else.
const { describeWithWasm, runOnWasm } = require('./support');

const PAGES_IN_32_MB = 512;

describeWithWasm('when memory runs out', () => {
  test.each(['writing', 'reading a string', 'reading a number', 'remembering keys', 'nesting'])(
    'for %s, the error says so and other documents go on',
    (job) => {
      const { error, faults } = runOnWasm(
        async ({ dumpb, loads }, { interleave }, job) => {
          const keys = () =>
            Array.from({ length: 400_000 }, (_, id) => `"${'k'.repeat(90)}${id}":0`);
          const jobs = {
            writing: () => dumpb('x'.repeat(40e6)),
            'reading a string': () => loads(`"${'x'.repeat(40e6)}"`),
            'reading a number': () => loads(`0.${'1'.repeat(40e6)}`),
            'remembering keys': () => loads(`{${keys()}}`, { duplicate_keys: 'error' }),
            nesting: () => loads('['.repeat(5e6), { max_depth: Infinity }),
          };
          let error;
          const faults = await interleave(() => {
            try {
              jobs[job]();
            } catch ({ code }) {
              error = code;
            }
          });
          return { error, faults };
        },
        { input: job, flags: [`--wasm-max-mem-pages=${PAGES_IN_32_MB}`] },
      );
      expect(error).toBe('ERR_UJSON_TOO_LARGE');
      expect(faults).toEqual([]);
    },
  );
});

describeWithWasm('when a call is cut off', () => {
  test.each([
    ['readBytes', 'loads'],
    ['giveStrings', 'loads'],
    ['readUtf16', 'dumps'],
    ['giveText', 'dumps'],
  ])('by a trap in %s during %s, other documents go on', (where, job) => {
    const { error, faults, instances } = runOnWasm(
      async ({ dumps, loads }, { beforeImport, interleave, sizes }, [where, job]) => {
        let error;
        const faults = await interleave(() => {
          beforeImport[where] = () => {
            throw new WebAssembly.RuntimeError('unreachable');
          };
          try {
            if (job === 'loads') loads(Buffer.from('{"new key":"a string of some length"}'));
            else dumps(['a string, and one that is not Latin-1: €']);
          } catch ({ code }) {
            error = code;
          }
          delete beforeImport[where];
        });
        return { error, faults, instances: sizes().length };
      },
      { input: [where, job] },
    );
    expect(error).toBe('ERR_INTERNAL_ASSERTION');
    expect(faults).toEqual([]);
    expect(instances).toBe(2);
  });

  test('by a full stack, at any point, other documents go on', () => {
    const { faults, errors, instances } = runOnWasm(
      async ({ dumps, loads }, { interleave, sizes }) => {
        const text = '{"a":["a string of some length",1.5,{"b":null}]}';
        const errors = new Set();
        let successes = 0;
        function descend() {
          try {
            descend();
          } catch {
            // The calls below are made with ever more room, until they succeed.
          }
          if (successes > 10) return;
          try {
            if (dumps(loads(text)) !== text) errors.add('a wrong result');
            successes++;
          } catch (error) {
            errors.add(error.name);
          }
        }
        const faults = await interleave(() => {
          for (let warm = 0; warm < 3; warm++) dumps(loads(text));
          descend();
        });
        return { faults, errors: [...errors], instances: sizes().length };
      },
    );
    expect(errors).toEqual(['RangeError']);
    expect(faults).toEqual([]);
    expect(instances).toBeGreaterThan(1);
  });
});
