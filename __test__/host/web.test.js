// The build for the web, run on Node, against the build for Node. scripts/anywhere has the browsers.
const { describeWithWasm } = require('../engine/support');
const { runIsolated } = require('../support/isolated');

/** Runs `scenario(ujson)` with each build. The web's has no `Buffer` to fall back on. */
function onBoth(scenario) {
  const both = `async (entry) => {
    const web = require('node:url').pathToFileURL(require('node:path').join(entry, '..', 'web.mjs'));
    const node = await (${scenario})(require(entry));
    delete globalThis.Buffer;
    return { node, web: await (${scenario})(await import(web)) };
  }`;
  return runIsolated(both, { load: false });
}

describeWithWasm('the build for the web', () => {
  test("has Node's exports", () => {
    const { node, web } = onBoth((ujson) => Object.keys(ujson).sort());
    expect(web).toEqual(node);
    expect(web).toContain('loads');
  });

  test('tells built-in objects from lookalikes as Node does, in any realm', () => {
    const { node, web } = onBoth(({ dumps, loads, stringify }) => {
      const sources = `new Map([[1, 2]]); new Set([1]); new Date(0); /x/; new TypeError('x');
        Object(1); Object('a'); Object(false); Object(1n); Object(Symbol()); new Uint8Array(1);
        new Float32Array(1); new DataView(new ArrayBuffer(1)); new ArrayBuffer(1);
        new SharedArrayBuffer(1); new (class extends Map {})([[1, 2]]); new (class extends Number {})(1);
        Object.create(Map.prototype); Object.create(Number.prototype); Object.create(null);
        ({ [Symbol.toStringTag]: 'Set', a: 1 }); ({ [Symbol.toStringTag]: 'Number', a: 1 });
        new (class Map { a = 1 })()`.split(';');
      const vm = require('node:vm');
      const outcome = (call, value) => {
        try {
          return call(value) ?? 'nothing';
        } catch (error) {
          return `${error.name}: ${error.message}`;
        }
      };
      return sources.flatMap((source) =>
        [vm.runInThisContext(source), vm.runInNewContext(source)].map((value) => [
          source.trim(),
          ...[dumps, stringify, loads].map((call) => outcome(call, value)),
        ]),
      );
    });
    expect(web).toEqual(node);
    expect(web[1].slice(1, 3)).toEqual(['{"1":2}', '{}']);
  });

  test('passes every code unit through unchanged, in short strings and long', () => {
    const { web } = onBoth(({ loads, stringify }) => {
      const edges = [0x100, 0x20ac, 0xd800, 0xdfff, 0xfeff, 0xfffd, 0xffff];
      const units = [...Array(256).keys(), ...edges].map((unit) => String.fromCharCode(unit));
      const strings = [0, 20, 600, 20_000].flatMap((length) =>
        units.map((unit) => unit + 'a'.repeat(length)),
      );
      return strings.filter((string) => {
        const text = JSON.stringify(string);
        const fromBytes = loads(new TextEncoder().encode(text));
        return stringify(string) !== text || loads(text) !== string || fromBytes !== string;
      });
    });
    expect(web).toEqual([]);
  });

  test('counts, checks and decodes UTF-8 as Node does', () => {
    const { node, web } = onBoth(({ dumps, loads, parse }) => {
      const codeOf = (call) => {
        try {
          return call();
        } catch (error) {
          return error.code;
        }
      };
      const encode = (text) => new TextEncoder().encode(text);
      const text = '"aé€😀\ud800"';
      const shared = new Uint8Array(new SharedArrayBuffer(4));
      shared.set(encode('"é"'));
      const across = encode(`${'a'.repeat(2 ** 20 - 1)}€`);
      const asText = { reject_bytes: false };
      return [
        ...[14, 15].map((max_bytes) => codeOf(() => loads(text, { max_bytes }))),
        codeOf(() => dumps(Uint8Array.of(0x61, 0xe2, 0x82), asText)),
        dumps(encode('\ufeffa'), asText),
        dumps(across, asText).slice(-9),
        parse(shared, (_key, _value, { source }) => source),
      ];
    });
    expect(web).toEqual(node);
    expect(web.slice(0, 2)).toEqual(['ERR_UJSON_MAX_BYTES', 'aé€😀\ud800']);
  });

  test('finds lone surrogates without the methods of ES2024', () => {
    const { node, web } = onBoth(async ({ dumps, loadAsync, loads, stringify }) => {
      const outcomes = [];
      for (const text of ['\t', '😀', '\ud83d', '\ude00\ud83d']) {
        const calls = [
          () => dumps({ [text]: [1] }, { indent: text }),
          () => dumps({ [text]: text }, { dialect: 'canonical' }),
          () => stringify([{ [text]: 1 }], null, text),
          () => loads('{"😀":1}', { pick: [`$[${JSON.stringify(text)}]`] }),
          () => loadAsync([Uint8Array.of(0x22), `${text.trim()}"`]),
        ];
        for (const call of calls) outcomes.push(await (async () => call())().catch(String));
      }
      // Node's build has its turn first, so the web's is loaded without these.
      delete String.prototype.isWellFormed;
      delete String.prototype.toWellFormed;
      return outcomes;
    });
    expect(web).toEqual(node);
    expect(web[0]).toBe('{\n\t"\\t": [\n\t\t1\n\t]\n}');
  });

  test('gives a Uint8Array, and refuses a path with the reason', () => {
    const { web } = onBoth(async ({ dumpb, loadAsync }) => [
      dumpb(1).constructor.name,
      await loadAsync('no-such-file.json').catch((error) => `${error}`),
    ]);
    expect(web).toEqual(['Uint8Array', expect.stringMatching(/^TypeError: .*file system/)]);
  });

  test('keys its hashing from the host, as soon as the host allows', () => {
    const seeds = runIsolated(
      async (entry) => {
        const file = require('node:path').join(entry, '..', 'web.mjs');
        const { loads } = await import(require('node:url').pathToFileURL(file));
        const { webcrypto: crypto } = require('node:crypto');
        const getRandomValues = crypto.getRandomValues.bind(crypto);
        let isAllowed = false;
        let seeds = 0;
        crypto.getRandomValues = (target) => {
          if (!isAllowed) throw new Error('Disallowed operation called within global scope');
          if (target.length >= 32) seeds++;
          return getRandomValues(target);
        };
        return [false, true, true].map((allowed) => {
          isAllowed = allowed;
          return loads('{"a":1}').a === 1 && seeds;
        });
      },
      { load: false },
    );
    expect(seeds).toEqual([0, 1, 1]);
  });
});
