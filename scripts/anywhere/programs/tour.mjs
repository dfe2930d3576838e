// A user's program that needs nothing of Node. The built-in JSON vouches for its results.
import * as ujson from 'ujson-napi';

const { JSONDecodeError, dumpAsync, dumpb, dumps, iterload, loadAsync, loads, parse } = ujson;

function check(title, found, expected) {
  if (found === expected) return;
  throw new Error(
    `${title}: ${String(found).slice(0, 200)}, not ${String(expected).slice(0, 200)}`,
  );
}

async function errorOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
}

// workerd allows less here than in a request.
const EXACT = '{"id":18446744073709551615,"tiny":5e-324,"text":"\\u00e9\\/\\ud800"}';
check('while the program loads', dumps(loads(EXACT)), EXACT);

// Enough rows for a shape to get hot, with each character that a decoder might change.
const ODD = ['"', '\n', 'é', '\x80', '\x9f', '€', '\ufeff', '\ufffd', '😀', '\udc00'];
const ROWS = Array.from({ length: 3000 }, (_, id) => ({
  id,
  ratio: id / 7,
  text: 'a'.repeat(id % 67) + ODD[id % ODD.length] + 'z'.repeat(id % 41),
  tags: [null, id % 2 === 0, {}],
}));
const TEXT = JSON.stringify(ROWS);

async function values() {
  const bytes = new TextEncoder().encode(TEXT);
  check('a big integer', loads(EXACT).id, 2n ** 64n - 1n);
  check('loads of text', JSON.stringify(loads(TEXT)), TEXT);
  check('loads of bytes', JSON.stringify(loads(bytes.buffer)), TEXT);
  const revived = parse(TEXT, (_, value) => value);
  check('parse', JSON.stringify(revived), TEXT);
  check('raw_decode', JSON.stringify(ujson.raw_decode('a [1] b', { start: 1 })), '[[1],5]');
  check('stringify', ujson.stringify(ROWS), TEXT);
  check('dumpb', await new Response(dumpb(ROWS, { dialect: 'ecmascript' })).text(), TEXT);
  const builtIns = [new Map([['a', new Set([1])]]), new Date(0), Object(2)];
  check('built-in objects', dumps(builtIns), '[{"a":[1]},"1970-01-01T00:00:00.000Z",2]');

  const error = await errorOf(() => loads('[1,\n ?]'));
  check('an error', error instanceof JSONDecodeError && `${error.lineno}:${error.colno}`, '2:2');
}

async function streams() {
  check('loadAsync', JSON.stringify(await loadAsync(new Response(TEXT))), TEXT);
  const items = [];
  for await (const item of iterload(new Blob([TEXT]).stream())) items.push(item);
  check('iterload', JSON.stringify(items), TEXT);
  const stages = [];
  for await (const stage of ujson.iterpartial(['{"a":"x', 'y","b":[1', ']}'])) {
    stages.push(JSON.stringify(stage));
  }
  check('iterpartial', stages.join(' '), '{"a":"x"} {"a":"xy","b":[]} {"a":"xy","b":[1]}');
  const { readable, writable } = new TransformStream();
  const written = dumpAsync(ROWS, writable, { dialect: 'ecmascript' });
  check('dumpAsync', await new Response(readable).text(), TEXT);
  await written;
}

async function files() {
  const error = await errorOf(() => ujson.load('no-such-file.json'));
  if (error.code === 'ENOENT') return 'files';
  check('a path', error instanceof TypeError && /file system/.test(error.message), true);
  return 'no files';
}

/** Throws, or says which engine ran and whether there are files. */
export async function tour() {
  await values();
  await streams();
  return `${ujson.engine}, ${await files()}`;
}
