// Gives every ajv validator of a route, and those that a handler asks for, the exact integers.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Position } from '../fields/position.js';
import { reachableFrom } from '../fields/rules.js';
import { type AjvValidate, ExactValidator, type Exactness } from './ajv/exact-validator.js';
import { ruleOfSchema } from './ajv/schema-rules.js';
import { onFirstRequest } from './first-request.js';
import type { Internals } from './internals.js';

type Compiled = ReturnType<FastifyRequest['compileValidationSchema']>;

/** By each of our validators, what gives the exact one behind it. */
const exactValidators = new WeakMap<object, () => ExactValidator>();

/** The validators under one registration of the plugin. */
export class Validators {
  private readonly ofBodies = new WeakMap<object, unknown>();
  private readonly ofOthers = new WeakMap<object, unknown>();

  constructor(readonly exactness: Exactness) {}

  /** A body's validators may come as a table by media type. Zod and the like are left alone. */
  adapt<Validator>(compiled: Validator, part: unknown): Validator {
    if (Object(compiled) !== compiled || exactValidators.has(compiled as object)) return compiled;
    const known = part === 'body' ? this.ofBodies : this.ofOthers;
    if (!known.has(compiled as object)) {
      known.set(compiled as object, this.adaptAnew(compiled as object, part));
    }
    return known.get(compiled as object) as Validator;
  }

  private adaptAnew(compiled: object, part: unknown): unknown {
    if (typeof compiled !== 'function') {
      const byType = Object.entries(compiled);
      return Object.fromEntries(byType.map(([type, each]) => [type, this.adapt(each, part)]));
    }
    if (!('schemaEnv' in compiled)) return compiled;
    const ajv = compiled as AjvValidate;
    const namedFields = part === 'body' ? this.exactness.namedFields : undefined;
    const exactness = { ...this.exactness, namedFields, emptyMayBeNull: part !== 'body' };
    let exact: ExactValidator | undefined;
    const getExact = () => (exact ??= new ExactValidator(ajv, exactness));
    // A proxy, since callers read `errors` from the function.
    const adapted = new Proxy(ajv, {
      apply: (_target, _this, [data, parent]) => getExact().validate(data, parent),
    });
    exactValidators.set(adapted, getExact);
    return adapted;
  }
}

/** Where the schema of a request's body starts, if it declares a field that is always a BigInt. */
export function declaredBodyOf(request: FastifyRequest): Position | undefined {
  const found: unknown = request.getValidationFunction('body');
  const mediaType = () => `${request.headers['content-type']}`.split(';')[0].trim().toLowerCase();
  const validator = typeof found === 'object' ? Object(found)[mediaType()] : found;
  const position = exactValidators.get(validator)?.().position;
  return position?.leadsToField ? position : undefined;
}

export function adaptValidation(
  app: FastifyInstance,
  internals: Internals,
  validatorsOf: (app: FastifyInstance) => Validators,
): void {
  onFirstRequest(app, internals, 'preValidation', (context, owner) => {
    const validators = validatorsOf(owner);
    internals.replaceValidators(context, (compiled, part) => {
      const adapted = validators.adapt(compiled, part);
      if (validators.exactness.declaresFields) checkDeclared(adapted, context.schema?.[part]);
      return adapted;
    });
  });

  const { stockRequest } = internals;
  const methods = {
    getValidationFunction(this: FastifyRequest, partOrSchema: never) {
      const compiled = stockRequest.getValidationFunction.call(this, partOrSchema);
      return validatorsOf(this.server).adapt(compiled, partOrSchema);
    },
    compileValidationSchema(this: FastifyRequest, ...args: [never, never]) {
      const compiled = stockRequest.compileValidationSchema.apply(this, args);
      return validatorsOf(this.server).adapt(compiled, undefined);
    },
    validateInput(this: FastifyRequest, input: unknown, schema: never, givenPart: never) {
      const part = typeof schema === 'string' ? schema : givenPart;
      let validate: Compiled | undefined;
      if (typeof part === 'string') validate = this.getValidationFunction(part);
      if (!validate && typeof schema === 'object' && schema !== null && !Array.isArray(schema)) {
        validate = this.compileValidationSchema(schema, part);
      }
      // Without a validator, Fastify throws its own error.
      return validate ? validate(input) : stockRequest.validateInput.call(this, input, part);
    },
  };
  // Fastify's own are read-only, and only a getter can hide those.
  for (const [name, method] of Object.entries(methods)) {
    app.decorateRequest(name, { getter: () => method });
  }
}

/** Another validator would get the fields of a JSON schema rounded, and nobody would notice. */
function checkDeclared(validator: unknown, schema: unknown): void {
  if (typeof validator !== 'function' || exactValidators.has(validator)) return;
  if (Object(schema).constructor !== Object) return;
  if (reachableFrom([ruleOfSchema({ schema }, true)]).some(({ range }) => range)) {
    throw new Error('The validator of this route does not support the formats int64 and uint64', {
      cause: new Error("exact: 'declared' needs ajv. With another validator, give exact as paths"),
    });
  }
}
