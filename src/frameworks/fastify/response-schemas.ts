// fast-json-stringify writes a BigInt exactly only under `type: 'integer'`. Under `number` it
// rounds, and in a list of types, an `anyOf` or a part with no schema it throws. Its debug mode
// gives the code that it generates, and that code is run here with helpers that know BigInts. So
// the schema still does all the filtering, in one pass.
import type { ReplyWriter } from '../write.js';
import { type AjvValidate, ExactValidator } from './ajv/exact-validator.js';
import type { BuildSerializer, Serialize } from './internals.js';

interface Helpers {
  asInteger(value: unknown): string;
  asNumber(value: unknown): string;
}

interface BranchValidator {
  ajv: { getSchema(reference: string): AjvValidate };
}

interface Generated {
  code: string;
  serializer: Helpers;
  validator: BranchValidator;
}

export function exactSerializerBuilder(
  stock: BuildSerializer,
  writer: ReplyWriter,
): BuildSerializer {
  return (schemas, options) => {
    const compile = stock(schemas, options);
    // With `verbose`, an error of ajv tells whether it is about a BigInt.
    const debugOptions = { ...options, mode: 'debug', ajv: { ...options?.ajv, verbose: true } };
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

/** ajv picks the branch of an `anyOf`, `oneOf` or `if`, and so decides what a reply shows. */
function takingBigInts(validator: BranchValidator): object {
  const known = new Map<string, (value: unknown) => unknown>();
  const getSchemaValidator = (reference: string) => {
    if (!known.has(reference)) {
      const exact = new ExactValidator(validator.ajv.getSchema(reference), {});
      known.set(reference, (value) => exact.test(value));
    }
    return known.get(reference)!;
  };
  return Object.assign(Object.create(validator), {
    getSchemaValidator,
    // What versions of fast-json-stringify before 7 call.
    validate: (reference: string, value: unknown) => getSchemaValidator(reference)(value),
  });
}
