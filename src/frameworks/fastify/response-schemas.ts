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
  declaresFields: boolean,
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
          exact = isGenerated(generated) ? link(generated, writer, declaresFields) : plain;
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

/** The same for a `string`, in a list of types and in a tuple. */
const STRING_IN_A_LIST = /typeof ([\w$.[\]]+) === "string" \|\|/g;
const STRING_IN_A_TUPLE = /typeof ([\w$.]+(?:\[\d+\])?) === 'string'(?= \|\|)/g;
/** How it ends a list of types or a union when nothing has fitted. */
const NOTHING_FITS = /else throw new TypeError\((?=.*does not match schema definition)/g;
const BRANCH_OF_A_UNION = /\/(?:any|one)Of\/\d+$/;

/**
 * A BigInt is written as a string only if no other type or branch takes it. So the test for a string
 * leaves its digits here, for the end of the list or union. Whatever takes it first withdraws them.
 */
interface LastResort {
  digits: string | undefined;
}

const NUMBER_OR_BIGINT = Object.assign(
  (value: unknown) => (typeof value === 'bigint' ? value : Number(value)),
  {
    isInteger: (value: unknown) => Number.isInteger(value) || typeof value === 'bigint',
    isFinite: (value: unknown) => Number.isFinite(value) || typeof value === 'bigint',
  },
);
Object.setPrototypeOf(NUMBER_OR_BIGINT, Number);

function link(generated: Generated, writer: ReplyWriter, declaresFields: boolean): Serialize {
  const { code, serializer, validator } = generated;
  const lastResort: LastResort = { digits: undefined };
  const asBigInt = (value: bigint) => {
    lastResort.digits = undefined;
    return writer.writeBigInt(value);
  };
  const helpers: Helpers = Object.assign(Object.create(serializer), {
    asInteger: (value: unknown) =>
      typeof value === 'bigint' ? asBigInt(value) : serializer.asInteger(value),
    asNumber: (value: unknown) =>
      typeof value === 'bigint' ? asBigInt(value) : serializer.asNumber(value),
  });
  const json = {
    stringify: (value: unknown) =>
      value === null || typeof value === 'string' ? JSON.stringify(value) : writer.writePart(value),
  };
  const body = code
    .replace(NUMBER_IN_A_LIST, 'typeof $1 === "bigint" || $&')
    .replace(STRING_IN_A_TUPLE, 'typeof $1 === "bigint" || $&')
    .replace(
      STRING_IN_A_LIST,
      '$& (typeof $1 === "bigint" && void (lastResort.digits = `${$1}`)) ||',
    )
    .replace(
      NOTHING_FITS,
      'else if (lastResort.digits) { json += `"${lastResort.digits}"`; lastResort.digits = undefined } $&',
    );
  const build = new Function('validator', 'serializer', 'JSON', 'Number', 'lastResort', body);
  const branches = takingBigInts(validator, declaresFields, lastResort);
  const serialize = build(branches, helpers, json, NUMBER_OR_BIGINT, lastResort) as Serialize;
  return (payload) => {
    // A reply that has failed may have left some.
    lastResort.digits = undefined;
    return writer.respell(serialize(payload) as string);
  };
}

/** ajv picks the branch of an `anyOf`, `oneOf` or `if`, and so decides what a reply shows. */
function takingBigInts(
  validator: BranchValidator,
  spellsDeclared: boolean,
  lastResort: LastResort,
): object {
  const known = new Map<string, (value: unknown) => unknown>();
  const getSchemaValidator = (reference: string) => {
    if (!known.has(reference)) {
      const exact = new ExactValidator(validator.ajv.getSchema(reference), { spellsDeclared });
      const isOfUnion = BRANCH_OF_A_UNION.test(reference);
      known.set(reference, (value) => {
        const fits = exact.test(value);
        if (typeof value !== 'bigint' || !isOfUnion) return fits;
        if (fits) lastResort.digits = undefined;
        else if (exact.test(`${value}`)) lastResort.digits = `${value}`;
        return fits;
      });
    }
    return known.get(reference)!;
  };
  return Object.assign(Object.create(validator), {
    getSchemaValidator,
    // What versions of fast-json-stringify before 7 call.
    validate: (reference: string, value: unknown) => getSchemaValidator(reference)(value),
  });
}
