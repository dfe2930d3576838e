const fs = require('node:fs');
const { JSONDecodeError, dumpb, dumps, float, loads, parse, raw, stringify } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const {
  describeWithPython,
  describeWithShared,
  runPython,
  sharedPath,
} = require('../support/needs.js');
const { tryLoads } = require('../support/reading.js');

/** The name and bytes of each file of a shared folder that matches `pattern`. */
function filesIn(folder, pattern) {
  const names = fs.readdirSync(sharedPath(folder)).filter((name) => pattern.test(name));
  return names.map((name) => [name, fs.readFileSync(sharedPath(folder, name))]);
}

describeWithShared('JSONTestSuite', () => {
  const cases = (pattern) => filesIn('conformance/JSONTestSuite/test_parsing', pattern);
  const options = { allow_nan: false };

  test('all 95 valid documents read as the built-in reads them', () => {
    const valid = cases(/^y_/);
    expect(valid).toHaveLength(95);
    for (const [name, bytes] of valid) {
      const expected = JSON.parse(bytes.toString());
      for (const input of [bytes, bytes.toString()]) {
        expect(loads(input, options)).toBeSameData(expected, name);
        expect(parse(input)).toBeSameData(expected, name);
      }
    }
  });

  test('all 188 invalid documents are refused', () => {
    const invalid = cases(/^n_/);
    expect(invalid).toHaveLength(188);
    for (const [name, bytes] of invalid) {
      for (const input of [bytes, bytes.toString()]) {
        expect([name, thrownBy(() => loads(input, options)).name]).toEqual([
          name,
          'JSONDecodeError',
        ]);
        expect([name, thrownBy(() => parse(input)).name]).toEqual([name, 'SyntaxError']);
      }
    }
  });

  test('a pick that passes over a document judges it as loads does', () => {
    const all = cases(/^[yni]_/);
    expect(all).toHaveLength(318);
    for (const [name, bytes] of all) {
      const member = Buffer.concat([Buffer.from('{"skipped":'), bytes, Buffer.from(',"a":1}')]);
      for (const input of [bytes, member, member.toString()]) {
        const { value: _, ...fault } = tryLoads(input, options);
        const { value, ...same } = tryLoads(input, { ...options, pick: ['$.a'] });
        expect([name, same]).toEqual([name, fault]);
        if (input !== bytes && !fault.code) expect([name, value]).toEqual([name, { a: 1 }]);
      }
    }
  });

  test.each(cases(/^i_/))('%s is refused cleanly, or read exactly', (name, bytes) => {
    const encoding = /utf-?16(le|be)/i.exec(name)?.[1] ?? '8';
    const decoder = new TextDecoder(encoding === '8' ? 'utf-8' : `utf-16${encoding}`, {
      fatal: true,
    });
    let text;
    try {
      text = decoder.decode(bytes);
    } catch {
      expect(() => loads(bytes, options)).toThrow(JSONDecodeError);
      return;
    }
    expect(loads(bytes, { ...options, big_ints: 'number' })).toBeSameData(JSON.parse(text));
  });
});

describeWithShared("RFC 8785's test data", () => {
  test.each(filesIn('conformance/rfc8785/input', /\.json$/))('%s', (name, bytes) => {
    const expected = fs.readFileSync(sharedPath('conformance/rfc8785/output', name));
    expect(dumpb(loads(bytes), { dialect: 'canonical' }).toString('hex')).toBe(
      expected.toString('hex'),
    );
  });
});

describeWithShared('real documents', () => {
  const corpus = filesIn('corpus', /\.json$/);

  test.each(corpus)('%s is read and written as the built-in does it', (_, bytes) => {
    const text = bytes.toString();
    const value = JSON.parse(text);
    expect(loads(bytes, { big_ints: 'number' })).toBeSameData(value);
    expect(loads(text, { big_ints: 'number' })).toBeSameData(value);
    expect(stringify(value)).toBeSameText(JSON.stringify(value));
    expect(JSON.parse(dumps(value))).toBeSameData(value);
  });

  describeWithPython('written by CPython', () => {
    const rewrite = 'import json, sys; sys.stdout.write(json.dumps(json.load(sys.stdin)))';

    test.each(corpus)('%s comes back as the same bytes', (_, bytes) => {
      const written = runPython(rewrite, bytes);
      for (const parse_float of [raw, (text) => float(Number(text))]) {
        const value = loads(written, { parse_float, object_pairs_hook: (pairs) => new Map(pairs) });
        expect(dumps(value, { dialect: 'python' })).toBeSameText(written.toString());
      }
    });
  });
});
