// Fastify shows a route's context only to its requests. An `onRoute` hook would also miss the
// routes that are declared before the plugin has run, as after a `register` that is not awaited.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Internals, RouteContext } from './internals.js';

const HOOK_NAME = 'ujson-napi set-up';

/** Calls `setUp` for each route, when its first request reaches `stage`. */
export function onFirstRequest(
  app: FastifyInstance,
  internals: Internals,
  stage: 'preValidation' | 'preSerialization',
  setUp: (context: RouteContext, owner: FastifyInstance) => void,
): void {
  const ready = new WeakSet<RouteContext>();

  function hook(request: FastifyRequest, ...rest: unknown[]): void {
    const context = internals.routeContext(request);
    if (!ready.has(context)) {
      ready.add(context);
      setUp(context, request.server);
      // Later requests are spared this hook. Fastify has bound it, so only its name tells it apart.
      const others = (context[stage] ?? []).filter(({ name }) => name !== `bound ${HOOK_NAME}`);
      context[stage] = others.length > 0 ? others : null;
    }
    const done = rest.at(-1) as () => void;
    done();
  }

  Object.defineProperty(hook, 'name', { value: HOOK_NAME });
  app.addHook(stage, hook);
}
