// Requests and handlers to which an app must answer the same with and without the adapter.
// `status` is the stock framework's, so that a case is known to reach what it is about.
const zlib = require('node:zlib');
const { all, show, showBody, watched } = require('../support/cases');

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0)).buffer);
const typed = (type) => ({ 'content-type': type });
const charset = (name) => typed(`application/json; charset=${name}`);
const encoded = (name) => ({ 'content-encoding': name });
const by = (fastify, express, express4 = express) => ({ fastify, express, express4 });

const TEXT = '{"by":"Zoë 😀"}';

function depthOf(value) {
  let depth = 0;
  for (; Array.isArray(value); value = value[0]) depth++;
  return { depth };
}

function circle() {
  const order = new (class Order {})();
  order['a/b'] = [1, { order }];
  return { order };
}

const bodies = all({ handler: showBody, status: 200 }, [
  { name: 'an ordinary body', body: '{"a":[1,-0,2.5e300,null,true],"5":"\\u00e9/😀","a\\n":{}}' },
  { name: 'the largest safe integers', body: '[9007199254740991,-9007199254740991]' },
  { name: 'floats beyond the safe range', body: '[1e21,9007199254740993.0,1e400]' },
  { name: 'a repeated key', body: '{"a":1,"a":2}' },
  { name: 'a lone surrogate', body: '["\\ud800"]' },
  { name: 'white space around the body', body: ' \r\n\t[1]\n' },
  { name: 'no body', method: 'POST' },
  { name: 'a GET' },
  { name: 'an empty body', body: '', status: by(400, 200) },
  { name: 'only white space', body: ' ', status: 400 },
  { name: 'a scalar', body: '"a"', status: by(200, 400) },
  { name: 'null', body: 'null', status: by(200, 400) },
  ...['{"a":', '[1,]', '[NaN]', '[-Infinity]', '[007]', '["\t"]', '[1]//', '{}{}'].map((body) => ({
    name: `the bad JSON ${body}`,
    body,
    status: 400,
  })),
  { name: 'a byte-order mark', body: '\ufeff[1]' },
  { name: 'only a byte-order mark', body: '\ufeff', status: by(400, 200) },
  { name: 'two byte-order marks', body: '\ufeff\ufeff[1]', status: 400 },
  { name: 'malformed UTF-8', body: latin1('["a\xff\xc3","\xed\xa0\x80"]') },
  { name: 'malformed UTF-8 in bad JSON', body: latin1('["\xff",]'), status: 400 },
  { name: 'UTF-16 that is not declared', body: utf16('[1]'), status: 400 },
  { name: 'UTF-16 with only a mark', body: utf16('\ufeff[1]'), status: 400 },
  { name: 'UTF-32 that is not declared', body: utf32('[1]').swap32(), status: 400 },
  { name: 'deep nesting', body: '['.repeat(40_000) + ']'.repeat(40_000), handler: depthOf },
  {
    name: 'a __proto__ key',
    body: '{"a":[{"__pr\\u006fto__":{"admin":1}}]}',
    status: by(400, 200),
  },
  { name: 'a __proto__ that is overwritten', body: '{"a":{"__proto__":1},"a":2}' },
  { name: 'constructor.prototype', body: '{"constructor":{"prototype":1}}', status: by(400, 200) },
  { name: 'a harmless constructor', body: '{"constructor":{"name":"prototype"}}' },
  { name: 'a chunked body', body: TEXT, headers: { 'transfer-encoding': 'chunked' } },
  { name: 'a body of 100 KB', body: '[1]'.padEnd(102_400) },
  { name: 'a byte more than 100 KB', body: '[1]'.padEnd(102_401), status: by(200, 413) },
  { name: 'a type in capitals', body: TEXT, headers: typed('Application/JSON;Charset="UTF-8"') },
  { name: 'text', body: TEXT, headers: typed('text/plain') },
  { name: 'a +json type', body: TEXT, headers: typed('a/b+json'), status: by(415, 200) },
  { name: 'a broken type', body: TEXT, headers: typed('json'), status: by(415, 200) },
  { name: 'Latin-1', body: latin1('["\xe9"]'), headers: charset('latin1'), status: by(200, 415) },
  { name: 'an unknown UTF', body: TEXT, headers: charset('utf-9'), status: by(200, 415) },
  { name: 'a quoted charset', body: TEXT, headers: typed('application/json;a=";charset=x"') },
  ...all({ status: by(400, 200) }, [
    { name: 'UTF-16LE', body: utf16(TEXT), headers: charset('utf-16le') },
    { name: 'UTF-16BE', body: utf16(TEXT).swap16(), headers: charset('UTF-16BE') },
    { name: 'UTF-16, detected', body: utf16(TEXT).swap16(), headers: charset('utf-16') },
    { name: 'UTF-16, marked', body: utf16(`\ufeff${TEXT}`), headers: charset('utf-16') },
    { name: 'UTF-7', body: '+AHs-"Zo+AOs":"1+-1"}', headers: charset('utf-7') },
    { name: 'gzip', body: zlib.gzipSync(TEXT), headers: encoded('GZIP') },
    { name: 'deflate', body: zlib.deflateSync(TEXT), headers: encoded('deflate') },
  ]),
  ...all({ status: by(400, 200, 415) }, [
    { name: 'UTF-32LE', body: utf32(TEXT), headers: charset('utf-32le') },
    { name: 'UTF-32, detected', body: utf32(TEXT).swap32(), headers: charset('utf-32') },
    { name: 'Brotli', body: zlib.brotliCompressSync(TEXT), headers: encoded('br') },
  ]),
  {
    name: 'Zstandard',
    body: zlib.zstdCompressSync?.(TEXT) ?? '?',
    headers: encoded('zstd'),
    status: by(400, zlib.zstdCompressSync ? 200 : 415, 415),
  },
  { name: 'broken gzip', body: '?not gzip', headers: encoded('gzip'), status: 400 },
  { name: 'an unknown encoding', body: TEXT, headers: encoded('zip'), status: by(200, 415) },
  {
    name: 'a small gzip of a large body',
    body: zlib.gzipSync('[1]'.padEnd(5e6)),
    headers: encoded('gzip'),
    status: by(400, 413),
  },
]);

const replies = all({ status: 200 }, [
  { name: 'text that could be escaped', handler: () => ['é/<>&😀\u2028\ud800\0'] },
  { name: 'numbers', handler: () => [NaN, -Infinity, -0, 1e21, 2 ** 60, 1e-7, 0.00002] },
  { name: 'nothing', handler: () => undefined },
  { name: 'a null reply', handler: () => null },
  { name: 'a string reply', handler: () => 'a' },
  { name: 'a number reply', handler: () => 404 },
  { name: 'a function reply', handler: () => () => {} },
  { name: 'members with no JSON', handler: () => ({ a: undefined, b: [() => {}, Symbol()] }) },
  { name: 'an Error in a reply', handler: () => [Object.assign(new Error('a'), { code: 1 })] },
  { name: 'an Error as the reply', handler: () => new Error('a'), status: by(500, 200) },
  { name: 'built-in objects', handler: () => [new Map([[1, 2]]), new Set([1]), /a/, new Date(0)] },
  { name: 'bytes in a reply', handler: () => [Buffer.from('ab'), Float32Array.of(1)] },
  { name: 'a hook of dumps', handler: () => [Object.create({ toDict: () => 'secret' })] },
  { name: 'getters and hooks', handler: () => watched(2) },
  { name: 'a toJSON that gives a toJSON', handler: () => ({ toJSON: () => new Date(0) }) },
  {
    name: 'a toJSON that gives its object',
    handler: () => ({
      calls: 0,
      toJSON() {
        this.calls++;
        return this;
      },
    }),
  },
  { name: 'a toJSON that throws', handler: () => [{ toJSON: () => show.a.b }], status: 500 },
  { name: 'a circle', handler: circle, status: 500 },
  { name: 'a HEAD', method: 'HEAD', handler: () => [TEXT] },
  { name: 'a long reply', handler: () => Array(5000).fill(TEXT) },
  { name: "a handler's own bad JSON", body: '[1]', handler: () => JSON.parse('{'), status: 500 },
  {
    name: "a handler's own bad JSON, read by loads",
    body: '[1]',
    handler: () => require('ujson-napi').loads('{'),
    status: 500,
  },
]);

module.exports = [
  ...bodies,
  ...replies,
  ...require('./parity-express'),
  ...require('./parity-fastify'),
];
