// All that the plugin knows of Fastify's private state. The public API cannot do the job: a reply
// serializer switches response schemas off, a validator compiler cannot reach the one it replaces,
// and a JSON parser other than the default forbids plugins to add their own.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

export type Serialize = (payload: unknown) => string | undefined;
export type BuildSerializer = (
  schemas: unknown,
  options?: { ajv?: object; mode?: string },
) => (route: unknown) => unknown;

export interface Compilers {
  buildSerializer: BuildSerializer;
  buildValidator: (schemas: unknown, options?: { customOptions?: object }) => unknown;
}

interface SchemaController {
  isCustomSerializerCompiler: boolean;
  isCustomValidatorCompiler: boolean;
  compilersFactory: Compilers;
  /** What the controllers of later children start from. */
  opts: { compilersFactory: Compilers };
}

interface Parsers {
  customParsers: Map<string, { fn: unknown }>;
}

/** What Fastify keeps for each route. */
export interface RouteContext {
  schema?: Record<string, unknown>;
  preSerialization: unknown[] | null;
}

const REQUEST_PARTS = ['params', 'body', 'querystring', 'headers'];

function symbolsNamed(owner: object, names: string[]): symbol[] {
  return Object.getOwnPropertySymbols(owner).filter((key) => names.includes(`${key.description}`));
}

/** Finds a symbol by its name, since Fastify may be installed, or bundled, anywhere. */
function findSymbol(owner: object, name: string): symbol {
  for (let at: object | null = owner; at !== null; at = Object.getPrototypeOf(at)) {
    const [found] = symbolsNamed(at, [name]);
    if (found) return found;
  }
  throw new Error(`ujson-napi/fastify does not work with this Fastify, which has no ${name}`);
}

function get<Value>(owner: object, key: symbol): Value {
  return (owner as Record<symbol, Value>)[key];
}

export class Internals {
  readonly stockSerialize: FastifyReply['serialize'];
  /** The methods of a request, as they are before the plugin decorates it. */
  readonly stockRequest: FastifyRequest;

  private readonly childrenKey: symbol;
  private readonly controllerKey: symbol;
  private readonly parsersKey: symbol;
  private readonly defaultParserKey: symbol;
  private readonly contextKey: symbol;
  private readonly replySerializerKey: symbol;
  private readonly routeSerializerKey: symbol;

  constructor(app: FastifyInstance) {
    this.childrenKey = findSymbol(app, 'fastify.children');
    this.controllerKey = findSymbol(app, 'fastify.schemaController');
    this.parsersKey = findSymbol(app, 'fastify.contentTypeParser');
    this.defaultParserKey = findSymbol(this.parsers(app), 'fastify.defaultJSONParse');
    this.routeSerializerKey = findSymbol(app, 'fastify.replySerializerDefault');
    const blankReply = new (get<new () => FastifyReply>(app, findSymbol(app, 'fastify.Reply')))();
    this.contextKey = findSymbol(blankReply, 'fastify.context');
    this.replySerializerKey = findSymbol(blankReply, 'fastify.reply.serializer');
    this.stockSerialize = blankReply.serialize;
    const { prototype } = get<{ prototype: FastifyRequest }>(
      app,
      findSymbol(app, 'fastify.Request'),
    );
    const { getValidationFunction, compileValidationSchema, validateInput } = prototype;
    const methods = { getValidationFunction, compileValidationSchema, validateInput };
    this.stockRequest = methods as FastifyRequest;
  }

  children(app: FastifyInstance): FastifyInstance[] {
    return get(app, this.childrenKey);
  }

  /** `replace` gets those that are Fastify's own, and returns what takes their place. */
  replaceCompilers(
    app: FastifyInstance,
    replace: (own: Partial<Compilers>) => Partial<Compilers>,
  ): void {
    const controller = get<SchemaController>(app, this.controllerKey);
    const { compilersFactory, opts } = controller;
    const own: Partial<Compilers> = { ...compilersFactory };
    if (controller.isCustomSerializerCompiler) delete own.buildSerializer;
    if (controller.isCustomValidatorCompiler) delete own.buildValidator;
    const replaced = replace(own);
    // Copies, since instances outside the plugin's reach share these objects.
    controller.compilersFactory = { ...compilersFactory, ...replaced };
    controller.opts = { ...opts, compilersFactory: { ...opts.compilersFactory, ...replaced } };
  }

  hasDefaultJsonParser(app: FastifyInstance): boolean {
    const parsers = this.parsers(app);
    const current = parsers.customParsers.get('application/json');
    return current?.fn === get(parsers, this.defaultParserKey);
  }

  /** Fastify lets a plugin replace the default JSON parser, and no other. */
  markAsDefaultJsonParser(app: FastifyInstance, parser: unknown): void {
    Reflect.set(this.parsers(app), this.defaultParserKey, parser);
  }

  routeContext(request: FastifyRequest): RouteContext {
    return get(request, this.contextKey);
  }

  replaceValidators(
    context: RouteContext,
    replace: (compiled: unknown, part: string) => unknown,
  ): void {
    for (const part of REQUEST_PARTS) {
      for (const key of symbolsNamed(context, [`${part}-schema`])) {
        Reflect.set(context, key, replace(get(context, key), part));
      }
    }
  }

  /** Puts a hook after those of the app and of the route, which `addHook` cannot do. */
  addLastPreSerializationHook(context: RouteContext, hook: unknown): void {
    context.preSerialization?.push(hook);
  }

  /** Asks in two ways, since a wrong no would send what a schema hides. */
  hasResponseSchemas(context: RouteContext): boolean {
    const compiled = symbolsNamed(context, ['response-schema']);
    return context.schema?.response !== undefined || compiled.some((key) => get(context, key));
  }

  /** Whether `reply.serializer` or `app.setReplySerializer` has been used. */
  hasCustomSerializer(reply: FastifyReply): boolean {
    const context = this.routeContext(reply.request);
    return get(reply, this.replySerializerKey) !== null || !!get(context, this.routeSerializerKey);
  }

  /** As if `app.setReplySerializer` had been used for this route, unless it has. */
  setRouteSerializer(context: RouteContext, serialize: Serialize): void {
    if (!get(context, this.routeSerializerKey))
      Reflect.set(context, this.routeSerializerKey, serialize);
  }

  setReplySerializer(reply: FastifyReply, serialize: Serialize | null): void {
    (reply as unknown as Record<symbol, unknown>)[this.replySerializerKey] = serialize;
  }

  private parsers(app: FastifyInstance): Parsers {
    return get(app, this.parsersKey);
  }
}
