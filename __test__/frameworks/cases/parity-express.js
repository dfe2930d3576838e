// The rows of the parity table that use what only Express has.
const { AsyncLocalStorage } = require('node:async_hooks');
const { once } = require('node:events');
const zlib = require('node:zlib');
const { EXPRESS, all, show, showBody, watched } = require('../support/cases');
const { open, send } = require('../support/servers');

const user = () => ({ name: '<Zoë>&\u2028$&', password: 'secret', tags: [1] });
const hidePassword = (key, value) => (key === 'password' ? undefined : value);
const route = (handle) => (app) => app.all('/', handle);
const thrower = (make) => () => {
  throw make();
};

class User {
  toJSON = user;
}

const storage = new AsyncLocalStorage();

function noteCall(key, value) {
  return typeof value === 'number' ? `${key} of ${show(this)}` : hidePassword(key, value);
}

/** Leaves in the middle of a body, and then asks which error that gave. */
function abortedRequest() {
  let onStart, onError;
  const started = new Promise((resolve) => (onStart = resolve));
  const failed = new Promise((resolve) => (onError = resolve));
  return {
    before: (app) =>
      app.post('/', (request, _response, next) => {
        next();
        request.once('data', onStart);
      }),
    routes(app) {
      app.use((error, _request, _response, _next) => onError(error));
      app.get('/', async (_request, response) => response.json({ ...(await failed) }));
    },
    async client(port) {
      const request = open(port, { body: '', headers: { 'content-length': 10 } });
      request.on('error', () => {}).write('[1,');
      await started;
      request.destroy();
      return send(port, {});
    },
  };
}

async function sendByteByByte(port) {
  const request = open(port, { body: '' });
  const answered = once(request, 'response');
  // Writes that are not awaited leave as one, with more buffers than Wine takes.
  for (const byte of Buffer.from(`["${'é0123'.repeat(500)}"]`))
    await new Promise((resolve) => request.write(Buffer.of(byte), resolve));
  request.end();
  const [response] = await answered;
  return { status: response.statusCode, body: `${Buffer.concat(await response.toArray())}` };
}

const options = all({ handler: showBody, body: '{"a":[1],"password":2}' }, [
  { name: 'strict: false', options: { strict: false }, body: ' 1' },
  { name: 'strict: false, with bad JSON', options: { strict: false }, body: 'NaN', status: 400 },
  { name: 'a limit in bytes', options: { limit: 5 }, status: 413 },
  { name: 'a limit of zero', options: { limit: 0 }, status: 413 },
  { name: 'a limit with a unit', options: { limit: '0.01 KB' }, status: 413 },
  { name: 'a limit as digits', options: { limit: '12b' }, status: 413 },
  {
    name: 'a limit on a chunked body',
    options: { limit: 5 },
    headers: { 'transfer-encoding': 'chunked' },
    status: 413,
  },
  {
    name: 'types',
    options: { type: ['html', '*/*+json'] },
    headers: { 'content-type': 'a/b+json' },
  },
  {
    name: 'a type function that agrees',
    options: { type: () => 1 },
    headers: { 'content-type': '' },
  },
  { name: 'a type function that refuses', options: { type: () => 0 } },
  {
    name: 'inflate: false',
    options: { inflate: false },
    body: zlib.gzipSync('[1]'),
    headers: { 'content-encoding': 'gzip' },
    status: 415,
  },
  {
    name: 'a default charset',
    options: { defaultCharset: 'utf-16le' },
    body: Buffer.from('[1]', 'utf16le'),
    status: { express: 200, express4: 400 },
  },
  ...[
    ['utf-8; charset=latin1', 200, 415],
    ['latin1; charset=utf-8', 415, 200],
  ].map(([charsets, express, express4]) => ({
    name: `the charsets ${charsets}`,
    headers: { 'content-type': `application/json; charset=${charsets}` },
    status: { express, express4 },
  })),
  { name: 'a reviver', options: { reviver: noteCall } },
  {
    name: 'a reviver and malformed UTF-8',
    options: { reviver: noteCall },
    body: Buffer.from('["\xff"]', 'latin1'),
  },
  {
    name: 'a reviver that throws',
    options: { reviver: thrower(() => Object.assign(new RangeError('no'), { status: 418 })) },
    status: 400,
  },
  {
    name: 'verify',
    options: { verify: (_, response, ...rest) => response.set('seen', show(rest)) },
    body: zlib.gzipSync('\ufeff[1]'),
    headers: { 'content-encoding': 'gzip' },
  },
  { name: 'verify throws', options: { verify: thrower(() => new Error('no')) }, status: 403 },
  { name: 'verify throws a string', options: { verify: thrower(() => 'no') }, status: 403 },
  {
    name: 'verify throws its own status',
    options: { verify: thrower(() => Object.assign(new Error('no'), { status: 401, type: 'a' })) },
    status: 401,
  },
  { name: 'a body that is sent byte by byte', client: sendByteByByte },
  { name: 'after the stock parser', before: (app, express) => app.use(express.json()) },
  { name: 'after a raw parser', before: (app, express) => app.use(express.raw({ type: '*/*' })) },
  {
    name: 'after setEncoding',
    before: (app) => app.use((request, _, next) => next(void request.setEncoding('utf8'))),
    status: 500,
  },
]);

const settings = all({ handler: user }, [
  { name: 'a json replacer', settings: { 'json replacer': hidePassword } },
  { name: "a json replacer's arguments", settings: { 'json replacer': noteCall } },
  { name: 'a json replacer list', settings: { 'json replacer': ['name'] } },
  { name: 'a json replacer that drops all', settings: { 'json replacer': () => {} } },
  {
    name: 'a json replacer among getters',
    settings: { 'json replacer': hidePassword },
    handler: () => watched(2),
  },
  {
    name: 'a json replacer that looks at the value before its toJSON',
    settings: {
      'json replacer'(key, value) {
        return this[key] instanceof User ? { name: value.name } : value;
      },
    },
    handler: () => new User(),
  },
  ...[undefined, hidePassword].map((replacer) => ({
    name: `json spaces for a deep value${replacer ? ', with a replacer' : ''}`,
    settings: { 'json spaces': 2, 'json replacer': replacer },
    body: '['.repeat(10_000) + ']'.repeat(10_000),
    handler: (body) => body,
    status: 500,
  })),
  { name: 'json spaces', settings: { 'json spaces': 2 } },
  { name: 'json spaces as text', settings: { 'json spaces': '\t' } },
  { name: 'json escape', settings: { 'json escape': true } },
  { name: 'no ETag', settings: { etag: false } },
  { name: 'a fresh ETag', headers: { 'if-none-match': '*' }, status: 304 },
]);

/** Middleware that takes the password out before it calls the `res.json` that it found. */
const wrapJson = (schedule) => (app) =>
  app.use((_request, response, next) => {
    const json = response.json.bind(response);
    response.json = (value) => schedule(() => json({ ...value, password: undefined }));
    next();
  });

const methods = [
  { name: 'res.json()', routes: route((_, response) => response.json()) },
  { name: 'res.send of an object', routes: route((_, response) => response.send(user())) },
  { name: 'a 204', routes: route((_, response) => response.status(204).json([])), status: 204 },
  { name: 'an own type', routes: route((_, response) => response.type('a/b+json').json([])) },
  {
    name: 'a status as an argument',
    routes: route((_, response) => response.json([1], 201)),
    status: { express: 200, express4: 201 },
  },
  ...['/', '/?callback=a.b<', '/?callback=a&callback=b'].map((path) => ({
    name: `jsonp for ${path}`,
    path,
    settings: { 'json replacer': hidePassword },
    routes: route((_, response) => response.jsonp(user())),
  })),
  {
    name: 'jsonp of nothing',
    path: '/?callback=a',
    routes: route((_, response) => response.jsonp()),
  },
  {
    name: 'what res.json returns and leaves',
    routes: route((request, response) => {
      const { end } = response;
      response.end = () => {};
      const isChained = response.json([]) === response;
      response.removeHeader('content-length');
      end.call(response, show([isChained, response.app === request.app]));
    }),
  },
  { name: 'a wrapper of res.json', before: wrapJson((call) => call()), handler: user },
  { name: 'an async wrapper of res.json', before: wrapJson(setImmediate), handler: user },
  ...[(call) => call(), setImmediate].map((schedule) => ({
    name: `what ${schedule === setImmediate ? 'an async' : 'a'} wrapper of res.json sees`,
    handler: user,
    before: (app) =>
      app.use((request, response, next) => {
        const { json, send } = response;
        response.json = (value) =>
          schedule(() => {
            const isOwnApp = response.app === request.app;
            response.send = (body) => send.call(response, show([isOwnApp, body.toUpperCase()]));
            json.call(response, value);
          });
        next();
      }),
  })),
  {
    name: 'a res.json that uses the replacer itself',
    settings: { 'json replacer': hidePassword },
    handler: user,
    before(app) {
      app.response.json = function (value) {
        this.end(JSON.stringify(value, this.app.get('json replacer')));
      };
    },
  },
  ...Object.entries({
    bytes: (response, text) => response.send(Buffer.from(text)),
    end: (response, text) => response.set('content-length', text.length).end(text),
    write: (response, text) => (response.write(text), response.end()),
    base64: (response, text) => setImmediate(() => response.send(btoa(text))),
  }).flatMap(([name, output]) => {
    function json(value) {
      const { app } = this;
      app.get('json escape');
      output(this, JSON.stringify(value, app.get('json replacer')));
    }
    const hidden = function (value) {
      json.call(this, value);
    };
    const installs = {
      'the app': (app) => (app.response.json = json),
      'a middleware': (app) => app.use((_, response, next) => ((response.json = json), next())),
      ...(name !== 'base64' && { 'a helper': (app) => (app.response.json = hidden) }),
    };
    return Object.entries(installs).map(([where, before]) => ({
      name: `a copy of res.json in ${where}, with ${name}`,
      settings: { 'json replacer': hidePassword },
      handler: () => ({ name: 'a', password: 'b', of: [{ '': 1 }] }),
      before,
    }));
  }),
  {
    name: 'a handler that asks for the settings as res.json does',
    settings: { 'json replacer': hidePassword },
    routes: route((_, response) => {
      const { app } = response;
      app.get('json escape');
      const replacer = app.get('json replacer');
      response.end(btoa(JSON.stringify({ name: 'a', password: 'b' }, replacer)));
    }),
  },
  {
    name: 'a wrapper of res.json that calls res.jsonp',
    path: '/?callback=a',
    settings: { 'json replacer': hidePassword, 'json escape': true, 'json spaces': 1 },
    handler: user,
    before(app) {
      app.response.json = function (value) {
        this.jsonp(value);
      };
    },
  },
  {
    name: 'a wrapper of res.send',
    handler: user,
    before: (app) =>
      app.use((_request, response, next) => {
        const { send } = response;
        response.send = (body) => send.call(response, `${typeof body} ${body}`);
        next();
      }),
  },
  {
    name: 'a sub-app with its own settings and res.json',
    path: '/sub',
    routes(app, express) {
      const sub = express().set('json replacer', hidePassword);
      sub.response.json = function (data) {
        return express.response.json.call(this, { data });
      };
      app.use(
        '/sub',
        sub.get('/', (_, response) => response.json(user())),
      );
    },
  },
  {
    name: 'a reply that fails in a sub-app',
    path: '/sub',
    settings: { 'json replacer': hidePassword },
    routes(app, express) {
      const sub = express().set('json replacer', null);
      sub.get('/', (_, response) => response.json([{ toJSON: thrower(Error) }]));
      app.use('/sub', sub, (_error, _request, response, _next) => response.json(user()));
    },
  },
  {
    name: 'before a second parser',
    body: '[1]',
    routes: (app, express) =>
      app.post('/', express.json(), (request, response) => response.json(request.body)),
  },
  {
    name: 'AsyncLocalStorage',
    body: '[1]',
    before: (app) => app.use((_request, _response, next) => storage.run('kept', next)),
    handler: () => [storage.getStore().length],
  },
  { name: 'a client that leaves', ...abortedRequest() },
];

module.exports = all({ on: EXPRESS, status: 200 }, [...options, ...settings, ...methods]);
