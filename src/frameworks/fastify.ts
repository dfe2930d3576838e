import type { FastifyInstance, FastifyPluginAsync } from 'fastify';
import { adaptBodyParser } from './fastify/body.js';
import { Internals } from './fastify/internals.js';
import { adaptReplies } from './fastify/replies.js';
import { adaptResponseSchemas } from './fastify/response-schemas.js';
import { adaptValidation } from './fastify/validation.js';
import type { AdapterOptions } from './options.js';
import { type ReplyWriter, replyWriter } from './write.js';

export type { AdapterOptions };

/** Kept on an instance, whose children inherit it until they register the plugin themselves. */
const WRITER = Symbol('ujson-napi writer');
type Adapted = FastifyInstance & { [WRITER]: ReplyWriter };

const writerOf = (app: FastifyInstance) => (app as Adapted)[WRITER];

/**
 * Makes a Fastify instance, and all that is inside it, read JSON with this package and keep
 * integers exact: `await app.register(require('ujson-napi/fastify'), { read, write })`.
 */
const ujson: FastifyPluginAsync<AdapterOptions> = async (app, { read, write }) => {
  const internals = new Internals(app);
  const writer = replyWriter(write);
  if (!(WRITER in app)) {
    adaptValidation(app, internals);
    adaptReplies(app, internals, writerOf);
  }
  (app as Adapted)[WRITER] = writer;

  // Children that exist already have their own copies of the parsers and the compilers.
  const instances = [app];
  for (const instance of instances) {
    adaptBodyParser(instance, internals, read);
    adaptResponseSchemas(internals.schemaController(instance), writer);
    instances.push(
      ...internals.children(instance).filter((child) => !Object.hasOwn(child, WRITER)),
    );
  }
};

// What the package fastify-plugin would set. The first keeps Fastify from encapsulating the plugin.
Object.assign(ujson, {
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: 'ujson-napi',
  [Symbol.for('plugin-meta')]: { name: 'ujson-napi', fastify: '5.x' },
  // For code that was compiled from `import ujson from` with no interop helper.
  default: ujson,
});

export default ujson;
