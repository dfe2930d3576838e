// fast-json-stringify writes a BigInt exactly only under `type: 'integer'`. Under `number` it
// rounds, and in a list of types, an `anyOf` or a part with no schema it throws. Its debug mode
// gives the code that it generates, and that code is run here with helpers that know BigInts. So
// the schema still does all the filtering, in one pass.
import type { ReplyWriter } from '../write.js';
import type { BuildSerializer, SchemaController, Serialize } from './internals.js';

interface Helpers {
  asInteger(value: unknown): string;
  asNumber(value: unknown): string;
}

interface BranchValidator {
  ajv: { getSchema(reference: string): ValidateBranch };
}

type ValidateBranch = ((value: unknown) => boolean) & { errors?: { data?: unknown }[] | null };

interface Generated {
  code: string;
  serializer: Helpers;
  validator: BranchValidator;
}

/** For a child that registers the plugin again, with other options. */
const stockBuilders = new WeakMap<BuildSerializer, BuildSerializer>();

export function adaptResponseSchemas(controller: SchemaController, writer: ReplyWriter): void {
  if (controller.isCustomSerializerCompiler) return;
  const current = controller.compilersFactory.buildSerializer;
  const stock = stockBuilders.get(current) ?? current;
  const buildSerializer = exactBuilder(stock, writer);
  stockBuilders.set(buildSerializer, stock);
  // Copies, since instances outside the plugin's reach share these objects.
  const { compilersFactory, opts } = controller;
  controller.compilersFactory = { ...compilersFactory, buildSerializer };
  controller.opts = { ...opts, compilersFactory: { ...opts.compilersFactory, buildSerializer } };
}

function exactBuilder(stock: BuildSerializer, writer: ReplyWriter): BuildSerializer {
  return (schemas, options: { ajv?: object } = {}) => {
    const compile = stock(schemas, options);
    // With `verbose`, an error of ajv has the value that it is about.
    const debugOptions = { ...options, mode: 'debug', ajv: { ...options.ajv, verbose: true } };
    return (route) => {
      // This reports a bad schema at start-up. Debug mode is much slower, so it waits for a reply.
      const plain = compile(route) as Serialize;
      let exact: Serialize | undefined;
      return (payload: unknown) => {
        if (exact === undefined) {
          const generated = stock(schemas, debugOptions)(route);
          exact = isGenerated(generated) ? link(generated, writer) : plain;
        }
        return exact(payload);
      };
    };
  };
}

/** False for a compiler of the user's own, from `setSchemaController`. */
function isGenerated(result: unknown): result is Generated {
  return typeof (result as Partial<Generated>).code === 'string';
}

/** How the generated code asks whether a value fits the `number` in a list of types. */
const NUMBER_IN_A_LIST = /typeof ([\w$.[\]]+) === (?:"number" \|\||'number' \?)/g;

const NUMBER_OR_BIGINT = Object.assign(
  (value: unknown) => (typeof value === 'bigint' ? value : Number(value)),
  {
    isInteger: (value: unknown) => Number.isInteger(value) || typeof value === 'bigint',
    isFinite: (value: unknown) => Number.isFinite(value) || typeof value === 'bigint',
  },
);
Object.setPrototypeOf(NUMBER_OR_BIGINT, Number);

function link({ code, serializer, validator }: Generated, writer: ReplyWriter): Serialize {
  const helpers: Helpers = Object.assign(Object.create(serializer), {
    asInteger: (value: unknown) =>
      typeof value === 'bigint' ? writer.writeBigInt(value) : serializer.asInteger(value),
    asNumber: (value: unknown) =>
      typeof value === 'bigint' ? writer.writeBigInt(value) : serializer.asNumber(value),
  });
  const json = {
    stringify: (value: unknown) =>
      value === null || typeof value === 'string' ? JSON.stringify(value) : writer.writePart(value),
  };
  const body = code.replace(NUMBER_IN_A_LIST, 'typeof $1 === "bigint" || $&');
  const build = new Function('validator', 'serializer', 'JSON', 'Number', body);
  const serialize = build(takingBigInts(validator), helpers, json, NUMBER_OR_BIGINT) as Serialize;
  return (payload) => writer.respell(serialize(payload) as string);
}

/** ajv picks the branch of an `anyOf`, `oneOf` or `if`, and takes a BigInt for no number. */
function takingBigInts(validator: BranchValidator): object {
  const getSchemaValidator = (reference: string) => {
    const validate = validator.ajv.getSchema(reference);
    return (value: unknown) => {
      if (typeof value === 'bigint') return validate(Number(value));
      if (validate(value)) return true;
      const metBigInt = validate.errors?.some(({ data }) => typeof data === 'bigint');
      return metBigInt === true && validate(withNumbers(value));
    };
  };
  return Object.assign(Object.create(validator), {
    getSchemaValidator,
    // What versions of fast-json-stringify before 7 call.
    validate: (reference: string, value: unknown) => getSchemaValidator(reference)(value),
  });
}

/** A view in which BigInts are Numbers. A copy would visit all that the schema leaves out. */
function withNumbers(value: unknown): unknown {
  if (typeof value === 'bigint') return Number(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(withNumbers);
  // A proxy of the object itself would have to report frozen members as they are.
  return new Proxy(Object.create(Object.getPrototypeOf(value)), {
    get: (_, key) => withNumbers(Reflect.get(value, key)),
    ownKeys: () => Reflect.ownKeys(value),
    getOwnPropertyDescriptor: (_, key) => {
      const property = Reflect.getOwnPropertyDescriptor(value, key);
      return property && { ...property, configurable: true };
    },
  });
}
