// Random requests, good and bad, to an app that has `exact: []` if it has the adapter.
const zlib = require('node:zlib');
const fc = require('fast-check');
const { stringify } = require('ujson-napi');
const random = require('../../support/random');
const { object, showBody } = require('../support/cases');
const { send } = require('../support/servers');

const { anyText, bigInteger, damagedText, documents, finiteNumber, sample } = random;

const ODD_VALUES = ['1e400', '-0', '9'.repeat(5000), '"9007199254740993"', '1.0', 'NaN', ''];
const member = fc.oneof(
  bigInteger.map(String),
  finiteNumber.map(String),
  fc.constantFrom(...ODD_VALUES),
);
const text = fc.oneof(
  documents(anyText, finiteNumber, bigInteger).map((value) => stringify(value)),
  fc.tuple(member, member).map(([id, size]) => `{"id":${id},"size":${size},"password":1}`),
  damagedText,
);

const PARAMETERS = ['charset=utf-8', 'Charset="UTF-8"', 'charset=latin1', 'charset=utf-16le'];
const ODD_PARAMETERS = ['charset', 'charset=', 'charset="a', 'charset = a', 'a=";charset=b"', ''];
const contentType = fc
  .tuple(
    fc.array(fc.constantFrom(...PARAMETERS, ...ODD_PARAMETERS), { maxLength: 3 }),
    fc.constantFrom(';', '; ', ' ;\t'),
  )
  .map(([parameters, separator]) => ['application/json', ...parameters].join(separator));

const request = fc
  .record({
    path: fc.constantFrom('/', '/shown', '/checked', '/checked?n=9007199254740993'),
    text,
    type: fc.oneof({ arbitrary: fc.constant('application/json'), weight: 2 }, contentType),
    form: fc.constantFrom('plain', 'plain', 'plain', 'plain', 'marked', 'latin1', 'gzip'),
  })
  .map(({ path, text, type, form }) => {
    const bytes = Buffer.from(
      form === 'marked' ? `\ufeff${text}` : text,
      form === 'latin1' ? form : 'utf8',
    );
    if (form !== 'gzip') return { path, body: bytes, headers: { 'content-type': type } };
    const headers = { 'content-type': type, 'content-encoding': form };
    return { path, body: zlib.gzipSync(bytes), headers };
  });

const INTEGER = { type: 'integer' };
const ROW = object({ id: { ...INTEGER, format: 'int64' }, size: { type: 'number', minimum: 0 } });
const schema = {
  body: ROW,
  querystring: object({ n: INTEGER }),
  response: { 200: object({ ...ROW.properties, n: { anyOf: [INTEGER, { type: 'null' }] } }) },
};

function routes(app) {
  const check = ({ body, query }) => ({ ...body, n: query.n });
  if (app.inject) {
    app.post('/shown', ({ body }) => showBody(body));
    app.post('/checked', { schema }, check);
  } else {
    app.post('/shown', ({ body }, response) => response.json(showBody(body)));
    app.post('/checked', (request, response) => response.send(check(request)));
  }
}

async function client(port) {
  const answers = [];
  for (const each of sample(request, 200)) {
    const asked = { ...each, body: each.body.toString('latin1') };
    answers.push({ asked, ...(await send(port, each)) });
  }
  return answers;
}

module.exports = [
  { name: 'answers', options: { exact: [] }, handler: (body) => body, routes, client },
];
