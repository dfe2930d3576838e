const { dumpb, dumps, loads, raw, stringify } = require('../..');
const { thrownBy } = require('../support/matchers.js');
const { times } = require('../support/routes.js');

const escapeUnit = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** The built-in's text, with the further escapes that the options ask for. */
function reference(value, { ensure_ascii, escape_forward_slashes, encode_html_chars }) {
  let text = JSON.stringify(value);
  if (escape_forward_slashes) text = text.replaceAll('/', '\\/');
  if (encode_html_chars) text = text.replace(/[<>&\u2028\u2029]/g, escapeUnit);
  return ensure_ascii ? text.replace(/[\x80-\uffff]/g, escapeUnit) : text;
}

const MODES = times(8, (bits) => ({
  ensure_ascii: Boolean(bits & 1),
  escape_forward_slashes: Boolean(bits & 2),
  encode_html_chars: Boolean(bits & 4),
}));
const NARROW = ['"', '\\', '/', '<', '&', '\0', '\n', '\x1f', '\x7f', '\x80', 'ÿ'];
// The low bytes of U+0122 and U+5C5C are a quote and a backslash.
const WIDE = ['\u0122', '\u5c5c', '\u2028', '\uffff', '🚀', '\ud800', '\udfff'];

describe.each(MODES)('with %j', (options) => {
  function check(value) {
    const expected = reference(value, options);
    expect(dumps(value, options)).toBeSameText(expected);
    expect(dumpb(value, options).toString('latin1')).toBeSameText(
      Buffer.from(expected).toString('latin1'),
    );
  }

  test('every code unit', () => {
    check(times(0x100, String.fromCharCode));
    check(times(0x10000, String.fromCharCode).join(''));
  });

  test('a special character at every offset of a vector', () => {
    for (const special of [...NARROW, ...WIDE]) {
      const strings = times(70, (offset) =>
        [0, 1, 33].map((rest) => `${'a'.repeat(offset)}${special}${'z'.repeat(rest)}`),
      ).flat();
      check(strings);
      check(Object.fromEntries(strings.map((key) => [key, 0])));
    }
  });

  test('long strings, wherever they are cut into pieces', () => {
    check(['🚀'.repeat(40_000), `a${'🚀'.repeat(40_000)}`]);
    check({ [`a${'🚀'.repeat(40_000)}`]: '\0'.repeat(70_000), next: 'é'.repeat(70_000) });
  });

  test('halves of a pair in neighbouring strings stay apart', () => {
    check(times(40, (length) => [`${'a'.repeat(length)}\ud83d`, '\ude80', '', '\ude80\ud83d']));
    check({ '\ud83d': '\ude80', [`${'a'.repeat(65_535)}\ud83d`]: '\ude80' });
  });
});

test('the defaults escape slashes and non-ASCII, but not HTML or U+007F', () => {
  expect(dumps('/é🚀<>&\x7f')).toBe('"\\/\\u00e9\\ud83d\\ude80<>&\x7f"');
});

test('the python dialect escapes U+007F only under ensure_ascii', () => {
  expect(dumps({ '\x7f': '\x7f' }, { dialect: 'python' })).toBe('{"\\u007f": "\\u007f"}');
  expect(dumps('\x7f', { dialect: 'python', ensure_ascii: false })).toBe('"\x7f"');
});

test.each([true, false])('a lone surrogate is escaped with ensure_ascii %p', (ensure_ascii) => {
  expect(dumps(loads('"\\udead"'), { ensure_ascii })).toBe('"\\udead"');
});

test('encode_html_chars makes text safe inside a script element', () => {
  const text = dumps('</script>&\u2028', { encode_html_chars: true, ensure_ascii: false });
  expect(text).toBe('"\\u003c\\/script\\u003e\\u0026\\u2028"');
  expect(loads(text)).toBe('</script>&\u2028');
});

test('one wide character, early or late, in a long narrow text', () => {
  for (const filler of ['plain text', 'naïve text']) {
    const rows = times(20_000, () => filler);
    for (const value of [rows, ['€', rows], [rows, 'é'], [rows, '€', rows]]) {
      expect(stringify(value)).toBeSameText(JSON.stringify(value));
    }
  }
});

describe('bytes', () => {
  const asText = { reject_bytes: false };

  test.each([Buffer.from('abc'), Uint8Array.of(97)])('are refused by default: %p', (bytes) => {
    const error = thrownBy(() => dumps({ bytes }));
    expect(error).toMatchObject({ code: 'ERR_UJSON_UNSUPPORTED', path: '/bytes' });
    expect(error.message).toMatch('reject_bytes');
  });

  test('reach default, not toJSON', () => {
    expect(dumps([Buffer.from('abc')], { default: (b) => b.toString('hex') })).toBe('["616263"]');
  });

  test('are text with reject_bytes off, byte-order mark and all', () => {
    const view = Buffer.from('xx\ufeffé/"🚀yy').subarray(2, -2);
    expect(dumps([view, new Uint8Array(0)], asText)).toBe(
      '["\\ufeff\\u00e9\\/\\"\\ud83d\\ude80",""]',
    );
    const long = '€🚀'.repeat(30_000);
    expect(JSON.parse(dumps(Buffer.from(long), asText))).toBeSameText(long);
  });

  test.each(['61e282', '80', 'ff', 'c3c3', 'c0af', 'e080af', 'f4908080'])(
    'are never repaired: %s',
    (hex) => {
      const error = thrownBy(() => dumps([Buffer.from(hex, 'hex')], asText));
      expect(error).toMatchObject({ name: 'JSONEncodeError', code: 'ERR_UJSON_ENCODING' });
      expect(error).toMatchObject({ path: '/0', message: expect.stringMatching('UTF-8') });
    },
  );
});

test('Latin-1, which crosses to Rust by a way of its own, is written as wider text is', () => {
  const latin1 = String.fromCharCode(...Array(256).keys());
  const options = [{}, { ensure_ascii: false }, { ensure_ascii: false, encode_html_chars: true }];
  for (const value of [latin1, { [latin1]: raw(JSON.stringify(latin1)) }]) {
    for (const given of options) {
      const besideWide = dumps([value, 'Ā'], given);
      expect(dumps([value], given)).toBe(`${besideWide.slice(0, besideWide.lastIndexOf(','))}]`);
    }
  }
  expect(dumps(latin1, { dialect: 'ecmascript' })).toBe(JSON.stringify(latin1));
});
