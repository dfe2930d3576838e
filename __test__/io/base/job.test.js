// Turns of the event loop, and signals, in a process that meddles with them.
const { PassThrough } = require('node:stream');
const { dumpAsync, iterload, loadAsync } = require('../../..');
const { runIsolated } = require('../../support/isolated');
const { collect, makeRows, turns } = require('../helpers');

describe('under fake timers', () => {
  afterEach(() => jest.useRealTimers());

  test("everything settles with Jest's", async () => {
    const rows = makeRows(20_000);
    jest.useFakeTimers();
    const stream = new PassThrough();
    // Makes every slice of work seem long.
    const on_progress = () => jest.advanceTimersByTime(5);
    const [read] = await Promise.all([
      loadAsync(stream, { on_progress }),
      dumpAsync(rows, stream, { on_progress }),
    ]);
    expect(read).toHaveLength(rows.length);
  });

  test.each([
    ['node:test', 'before'],
    ['node:test', 'after'],
    ['@sinonjs/fake-timers', 'before'],
    ['@sinonjs/fake-timers', 'after'],
  ])('everything settles with those of %s, from %s loading', (library, when) => {
    const scenario = async (entry, { library, when }) => {
      if (when === 'after') require(entry);
      const fakes = require('node:module').createRequire(entry)(library);
      if (fakes.mock) fakes.mock.timers.enable();
      else fakes.install({ toFake: ['setImmediate', 'setTimeout', 'clearTimeout'] });
      const { dumpAsync, loadAsync } = require(entry);
      const bytes = Buffer.from(JSON.stringify(Array.from({ length: 3e5 }, (_, id) => ({ id }))));
      let written = 0;
      const target = new WritableStream({ write: (chunk) => void (written += chunk.length) });
      await dumpAsync(await loadAsync(bytes), target);
      return written === bytes.length;
    };
    expect(runIsolated(scenario, { input: { library, when }, load: false })).toBe(true);
  });
});

describe('a signal', () => {
  const calls = [
    ['loadAsync', (signal) => loadAsync(new PassThrough(), { signal })],
    ['iterload', (signal) => collect(iterload(new PassThrough(), { signal }))],
    [
      'dumpAsync',
      (signal) => dumpAsync(new PassThrough(), new PassThrough(), { lines: true, signal }),
    ],
  ];

  test.each(calls)('reaches %s past listeners that stop the event', async (_, call) => {
    const controller = new AbortController();
    controller.signal.addEventListener('abort', (event) => event.stopImmediatePropagation());
    controller.signal.addEventListener('abort', () => {});
    const outcome = call(controller.signal).catch((reason) => reason);
    await turns(2);
    controller.abort('enough');
    expect(await Promise.race([outcome, turns()])).toBe('enough');
  });

  test.each(calls)('that is only a look-alike reaches %s', async (_, call) => {
    const signal = Object.assign(new EventTarget(), { aborted: false, reason: 'enough' });
    const outcome = call(signal);
    signal.dispatchEvent(new Event('abort'));
    await expect(outcome).rejects.toBe('enough');
  });

  test('may be shared by many calls, some of which are over', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const waiting = Array.from({ length: 20 }, () => loadAsync(new PassThrough(), { signal }));
    await loadAsync(['1'], { signal });
    controller.abort('enough');
    for (const { reason } of await Promise.allSettled(waiting)) expect(reason).toBe('enough');
  });
});
