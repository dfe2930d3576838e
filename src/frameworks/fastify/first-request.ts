// Fastify shows a route's context only to its requests. An `onRoute` hook would also miss the
// routes that are declared before the plugin has run, as after a `register` that is not awaited.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Internals, RouteContext } from './internals.js';

/** Calls `setUp` for each route, when its first request reaches `stage`. */
export function onFirstRequest(
  app: FastifyInstance,
  internals: Internals,
  stage: 'preValidation' | 'preSerialization',
  setUp: (context: RouteContext, owner: FastifyInstance) => void,
): void {
  const ready = new WeakSet<RouteContext>();

  function visit(request: FastifyRequest, done: () => void): void {
    const context = internals.routeContext(request);
    if (!ready.has(context)) {
      setUp(context, request.server);
      ready.add(context);
    }
    done();
  }

  if (stage === 'preValidation') app.addHook(stage, (request, _, done) => visit(request, done));
  else app.addHook(stage, (request, _reply, _payload, done) => visit(request, done));
}
