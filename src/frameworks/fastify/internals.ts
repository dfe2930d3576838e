// All that the plugin knows of Fastify's private state. The public API cannot do the job: a reply
// serializer switches response schemas off, a validator compiler cannot reach the one it replaces,
// and a JSON parser other than the default forbids plugins to add their own.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

export type Serialize = (payload: unknown) => string | undefined;
export type BuildSerializer = (schemas: unknown, options?: object) => (route: unknown) => unknown;

interface CompilersFactory {
  buildSerializer: BuildSerializer;
}

export interface SchemaController {
  isCustomSerializerCompiler: boolean;
  compilersFactory: CompilersFactory;
  /** What the controllers of later children start from. */
  opts: { compilersFactory: CompilersFactory };
}

interface Parsers {
  customParsers: Map<string, { fn: unknown }>;
}

/** What Fastify keeps for each route. */
export interface RouteContext {
  schema?: { response?: unknown };
  preValidation: Hook[] | null;
  preSerialization: Hook[] | null;
}

type Hook = (...args: never[]) => unknown;

const VALIDATORS = ['params-schema', 'body-schema', 'querystring-schema', 'headers-schema'];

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
  }

  children(app: FastifyInstance): FastifyInstance[] {
    return get(app, this.childrenKey);
  }

  schemaController(app: FastifyInstance): SchemaController {
    return get(app, this.controllerKey);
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

  /** The keys of a route's compiled validators. A body's may be a table by content type. */
  validatorKeys(context: RouteContext): symbol[] {
    return symbolsNamed(context, VALIDATORS);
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
