// Changes how an instance builds its compilers, if they are Fastify's own.
import type { ReplyWriter } from '../write.js';
import type { Compilers } from './internals.js';
import { exactSerializerBuilder } from './response-schemas.js';

/** For a child that registers the plugin again, with other options. */
const stockBuilders = new WeakMap<object, unknown>();

function replace<Builder extends object>(current: Builder, adapt: (stock: Builder) => Builder) {
  const stock = (stockBuilders.get(current) as Builder | undefined) ?? current;
  const adapted = adapt(stock);
  stockBuilders.set(adapted, stock);
  return adapted;
}

/** ajv knows `int64`, but refuses a schema with `uint64`. Our own check has the range. */
function withUint64(ajv: { formats?: object } | undefined): object {
  return { ...ajv, formats: { uint64: true, ...ajv?.formats } };
}

export function adaptCompilers(
  { buildSerializer, buildValidator }: Partial<Compilers>,
  writer: ReplyWriter,
  exact: 'declared' | readonly string[] | undefined,
): Partial<Compilers> {
  const declaresFields = exact === 'declared';
  const adapted: Partial<Compilers> = {};
  if (buildSerializer) {
    adapted.buildSerializer = replace(buildSerializer, (stock) => {
      const build = exactSerializerBuilder(stock, writer, exact ? 'where declared' : 'nowhere');
      if (!declaresFields) return build;
      return (schemas, options) => build(schemas, { ...options, ajv: withUint64(options?.ajv) });
    });
  }
  if (buildValidator && declaresFields) {
    adapted.buildValidator = replace(buildValidator, (stock) => (schemas, options) => {
      return stock(schemas, { ...options, customOptions: withUint64(options?.customOptions) });
    });
  }
  return adapted;
}
