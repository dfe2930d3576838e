// Asks Python for expected results. Values travel in a tagged form, by the built-in JSON.
const { runPython } = require('./needs.js');

const PRELUDE = `
import json, struct, sys
def build(node):
    if not isinstance(node, list): return node
    tag, body = node
    if tag == 'int': return int(body)
    if tag == 'float': return struct.unpack('>d', bytes.fromhex(body))[0]
    if tag == 'list': return [build(item) for item in body]
    return {build(key): build(value) for key, value in body}
`;

function tagged(value) {
  if (typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0))) {
    return ['int', String(value)];
  }
  if (typeof value === 'number') {
    const bits = Buffer.alloc(8);
    bits.writeDoubleBE(value);
    return ['float', bits.toString('hex')];
  }
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return ['list', value.map(tagged)];
  const pairs = value instanceof Map ? [...value] : Object.entries(value);
  return ['dict', pairs.map((pair) => pair.map(tagged))];
}

/** Calls the function `answer`, which `source` defines, with each list of arguments in `calls`. */
function askPython(source, calls) {
  const loop = 'print(json.dumps([answer(*build(call)) for call in json.load(sys.stdin)]))';
  return JSON.parse(runPython(`${PRELUDE}\n${source}\n${loop}`, JSON.stringify(calls.map(tagged))));
}

/** What `dumps` of a Python module gives for each `[value, options]`; null where it refuses. */
function pythonDumps(moduleName, calls) {
  const source = `
import ${moduleName}
def answer(value, options):
    if 'separators' in options: options['separators'] = tuple(options['separators'])
    try: return ${moduleName}.dumps(value, **options)
    except (ValueError, OverflowError): return None`;
  return askPython(source, calls);
}

module.exports = { askPython, pythonDumps };
