// Bodies of several chunks, of which each is still wanted when a later one has been read.
const { send } = require('../support/servers');

const LENGTHS = [200_000, 100_000, 300_000];

function overlapping(name, verify) {
  const waiting = [];
  const waitForAll = (_request, _response, next) => {
    if (waiting.push(next) === LENGTHS.length) for (const each of waiting) each();
  };
  return {
    name,
    options: { limit: '1mb', exact: [], verify },
    routes: (app, _express, json) =>
      app.post('/', waitForAll, json({ exact: ['$.id'] }), ({ body, bytes }, response) => {
        const isKept = bytes && bytes.toString() === bodyOf(body.pad.length);
        response.json({ id: `${body.id}`, length: body.pad.length, isKept });
      }),
    client: (port) =>
      Promise.all(
        LENGTHS.map(async (length) =>
          JSON.parse((await send(port, { body: bodyOf(length) })).body),
        ),
      ),
  };
}

function bodyOf(length) {
  return `{"id":9007199254${length + 1}000001,"pad":"${'x'.repeat(length)}"}`;
}

module.exports = [
  overlapping('plain'),
  overlapping('verified', (request, _response, bytes) => (request.bytes = bytes)),
];
