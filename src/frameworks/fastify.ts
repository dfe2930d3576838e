import type { FastifyInstance, FastifyPluginAsync } from 'fastify';
import { adaptBodyParser } from './fastify/body.js';
import { adaptCompilers } from './fastify/compilers.js';
import { Internals } from './fastify/internals.js';
import { adaptReplies } from './fastify/replies.js';
import { Validators, adaptValidation } from './fastify/validation.js';
import { type AdapterOptions as CommonOptions, namedFields } from './options.js';
import { type ReplyWriter, replyWriter } from './write.js';

/** What the plugin takes. With none of them, all but BigInts is as in stock Fastify. */
export interface AdapterOptions extends Omit<CommonOptions, 'exact'> {
  /**
   * The fields that are always BigInts: `'declared'` for those whose schema has the format `int64`
   * or `uint64`, or paths into a body such as `'$.items[*].id'`. Every other value is then what
   * stock Fastify gives. Without this option, any integer outside ±(2^53 − 1) is a BigInt.
   */
  exact?: 'declared' | readonly string[] | undefined;
}

/** Kept on an instance, whose children inherit it until they register the plugin themselves. */
const SETTINGS = Symbol('ujson-napi settings');
type Adapted = FastifyInstance & { [SETTINGS]: { writer: ReplyWriter; validators: Validators } };

const writerOf = (app: FastifyInstance) => (app as Adapted)[SETTINGS].writer;
const validatorsOf = (app: FastifyInstance) => (app as Adapted)[SETTINGS].validators;

/**
 * Makes a Fastify instance, and all that is inside it, read and write JSON with this package:
 * `await app.register(require('ujson-napi/fastify'), { exact: 'declared' })`.
 */
const ujson: FastifyPluginAsync<AdapterOptions> = async (app, { exact, read, write }) => {
  const internals = new Internals(app);
  const declaresFields = exact === 'declared';
  const accepted = "'declared' or a list of paths such as ['$.id']";
  const fields = namedFields(declaresFields ? [] : exact, accepted);
  const writer = replyWriter(write);
  const keepsDigits = (read?.big_ints ?? (fields ? 'number' : 'bigint')) !== 'number';
  const validators = new Validators({ namedFields: fields?.rules, declaresFields, keepsDigits });
  if (!(SETTINGS in app)) {
    adaptValidation(app, internals, validatorsOf);
    adaptReplies(app, internals, writerOf);
  }
  (app as Adapted)[SETTINGS] = { writer, validators };

  // Children that exist already have their own copies of the parsers and the compilers.
  const instances = [app];
  for (const instance of instances) {
    adaptBodyParser(instance, internals, { read, fields }, declaresFields);
    internals.replaceCompilers(instance, (own) => adaptCompilers(own, writer, exact));
    instances.push(
      ...internals.children(instance).filter((child) => !Object.hasOwn(child, SETTINGS)),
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
