// fast-json-stringify writes a BigInt exactly only under `type: 'integer'`. Under `number` it
// rounds, and in a list of types, an `anyOf` or a part with no schema it throws. Its debug mode
// gives the code that it generates, and that code is run here with helpers that know BigInts. So
// the schema still does all the filtering, in one pass.
import type { ReplyWriter } from '../write.js';
import { type Ajv, Branch, type Spelling } from './ajv/branch.js';
import type { BuildSerializer, Serialize } from './internals.js';

interface Helpers {
  asInteger(value: unknown): string;
  asNumber(value: unknown): string;
}

interface BranchValidator {
  ajv: Ajv;
}

interface Generated {
  code: string;
  serializer: Helpers;
  validator: BranchValidator;
}

export function exactSerializerBuilder(
  stock: BuildSerializer,
  writer: ReplyWriter,
  spelling: Spelling,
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
          exact = isGenerated(generated) ? link(generated, writer, spelling) : plain;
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
const NO_MATCH = 'does not match schema definition';
/** How it ends a list of types or a union when nothing has fitted. */
const NOTHING_FITS = new RegExp(`else throw new TypeError\\((?=.*${NO_MATCH})`, 'g');
const BRANCH_OF_A_UNION = /\/(?:any|one)Of\/\d+$/;

/**
 * A BigInt is written as a string only if no other type or branch takes it. So the test for a string
 * leaves its digits here, for the end of the list or union. Whatever takes it first withdraws them.
 */
interface LastResort {
  digits: string | undefined;
  /** For a BigInt further inside a branch, the whole reply is written again with this set. */
  looksInside: boolean;
}

const NUMBER_OR_BIGINT = Object.assign(
  (value: unknown) => (typeof value === 'bigint' ? value : Number(value)),
  {
    isInteger: (value: unknown) => Number.isInteger(value) || typeof value === 'bigint',
    isFinite: (value: unknown) => Number.isFinite(value) || typeof value === 'bigint',
  },
);
Object.setPrototypeOf(NUMBER_OR_BIGINT, Number);

function link(generated: Generated, writer: ReplyWriter, spelling: Spelling): Serialize {
  const { code, serializer, validator } = generated;
  const lastResort: LastResort = { digits: undefined, looksInside: false };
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
  const branches = takingBigInts(validator, spelling, lastResort);
  const serialize = build(branches, helpers, json, NUMBER_OR_BIGINT, lastResort) as Serialize;
  const attempt = (payload: unknown, looksInside: boolean) => {
    // A reply that has failed may have left some.
    lastResort.digits = undefined;
    lastResort.looksInside = looksInside;
    return serialize(payload) as string;
  };
  return (payload) => {
    let text;
    try {
      text = attempt(payload, false);
    } catch (error) {
      if (!(error instanceof TypeError && error.message.includes(NO_MATCH))) throw error;
      text = attempt(payload, true);
    }
    return writer.respell(text);
  };
}

/** ajv picks the branch of an `anyOf`, `oneOf` or `if`, and so decides what a reply shows. */
function takingBigInts(
  validator: BranchValidator,
  spelling: Spelling,
  lastResort: LastResort,
): object {
  const known = new Map<string, Branch>();
  const branchAt = (reference: string) => {
    if (!known.has(reference)) known.set(reference, new Branch(validator.ajv, reference));
    return known.get(reference)!;
  };
  const fitsNoBranch = (reference: string, value: unknown) => {
    for (let index = 0; ; index++) {
      const sibling = reference.replace(/\d+$/, `${index}`);
      if (!validator.ajv.getSchema(sibling)) return true;
      if (branchAt(sibling).takes(value, spelling)) return false;
    }
  };
  const getSchemaValidator = (reference: string) => {
    const branch = branchAt(reference);
    if (!BRANCH_OF_A_UNION.test(reference))
      return (value: unknown) => branch.takes(value, spelling);
    return (value: unknown) => {
      const fits = branch.takes(value, spelling);
      if (typeof value === 'bigint') {
        if (fits) lastResort.digits = undefined;
        else if (branch.takes(`${value}`, spelling)) lastResort.digits = `${value}`;
      } else if (!fits && lastResort.looksInside && fitsNoBranch(reference, value)) {
        return branch.takes(value, 'where only strings fit');
      }
      return fits;
    };
  };
  return Object.assign(Object.create(validator), {
    getSchemaValidator,
    // What versions of fast-json-stringify before 7 call.
    validate: (reference: string, value: unknown) => getSchemaValidator(reference)(value),
  });
}
