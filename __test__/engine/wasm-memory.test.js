// WebAssembly's memory never shrinks, so the engine moves to a fresh instance. Nobody may notice.
const { describeWithWasm, runOnWasm } = require('./support');

const LARGE = 50e6;

describeWithWasm('the memory of a huge document', () => {
  test.each(['loads', 'dumpb', 'a failed loads'])('is given back after %s', (job) => {
    const { before, after } = runOnWasm(
      async ({ dumpb, loads }, { sizes, sizesAlive }, job) => {
        const text = 'x'.repeat(60e6);
        try {
          if (job === 'dumpb') dumpb(text);
          else loads(job === 'loads' ? `"${text}"` : `"${text}`);
        } catch (error) {
          if (job !== 'a failed loads') throw error;
        }
        return { before: sizes(), after: await sizesAlive() };
      },
      { input: job },
    );
    expect(before[0]).toBeGreaterThan(LARGE);
    expect(after).toEqual([]);
  });

  test('is given back once the streams that were open have ended, and they stay right', () => {
    const result = runOnWasm(async (ujson, { sizes, sizesAlive, interleave }) => {
      let during;
      const faults = await interleave(() => {
        ujson.dumpb('x'.repeat(60e6));
        ujson.loads('0');
        during = sizes();
      });
      return { faults, during, after: await sizesAlive() };
    });
    expect(result.faults).toEqual([]);
    expect(result.during).toHaveLength(2);
    expect(result.during[0]).toBeGreaterThan(LARGE);
    expect(result.after).toEqual([result.during[1]]);
  });

  test('is kept at most twice, however many streams never end', () => {
    const alive = runOnWasm(async ({ dumpb, iterencode }, { sizesAlive }) => {
      globalThis.streams = Array.from({ length: 4 }, () => {
        const stream = iterencode(Array(1e5).fill('item'));
        stream.next();
        dumpb('x'.repeat(60e6));
        return stream;
      });
      return sizesAlive();
    });
    expect(alive).toHaveLength(2);
  });
});

describeWithWasm('ordinary work', () => {
  test('stays in one instance', () => {
    const { faults, sizes } = runOnWasm(async (_, { sizes, interleave }) => ({
      faults: await interleave(() => {}),
      sizes: sizes(),
    }));
    expect(faults).toEqual([]);
    expect(sizes).toHaveLength(1);
  });

  test.each([
    ['Latin-1', 'é'],
    ['UTF-16', '€'],
  ])('keeps at most 1 KB with a string in %s', (_, character) => {
    const bytesForEach = runOnWasm(
      ({ loads }, _, character) => {
        const strings = Array.from({ length: 1500 }, (_, id) => `${id}`.padEnd(20, character));
        const bytes = Buffer.from(JSON.stringify(strings));
        const heapAfter = (count) => {
          globalThis.kept = Array.from({ length: count }, () => loads(bytes)[700]);
          globalThis.gc();
          return process.memoryUsage().heapUsed;
        };
        const few = heapAfter(500);
        return (heapAfter(2000) - few) / 1500;
      },
      { input: character },
    );
    // The rest is for the headers of the pool and the slice, and for code that is compiled meanwhile.
    expect(bytesForEach).toBeLessThan(1024 + 256);
  });
});
