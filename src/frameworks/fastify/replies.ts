// Writes the replies for which Fastify would call `JSON.stringify`, and leaves it all others.
import type { FastifyInstance, FastifyReply, preSerializationHookHandler } from 'fastify';
import type { ReplyWriter } from '../write.js';
import { onFirstRequest } from './first-request.js';
import type { Internals } from './internals.js';

const MEDIA_TYPE = /^([\w.+-]+\/[\w.+-]+)(?:;|$)/;

export function adaptReplies(
  app: FastifyInstance,
  internals: Internals,
  writerOf: (app: FastifyInstance) => ReplyWriter,
): void {
  function hasSerializer(reply: FastifyReply): boolean {
    return internals.hasCustomSerializer(reply) || hasResponseSchema(reply);
  }

  // It removes itself: if it fails, the error's reply must find the serializers as they were.
  function writeOnce(this: FastifyReply, payload: unknown) {
    internals.setReplySerializer(this, null);
    return writerOf(this.server).write(payload);
  }

  const lendSerializer: preSerializationHookHandler = (_request, reply, _payload, done) => {
    if (!hasSerializer(reply)) internals.setReplySerializer(reply, writeOnce);
    done();
  };

  onFirstRequest(app, internals, 'preSerialization', (context, owner) => {
    if (!internals.hasResponseSchemas(context)) {
      const writer = writerOf(owner);
      internals.setRouteSerializer(context, (payload) => writer.write(payload));
    } else {
      // Any hook may change the status or the serializer, so this one goes after them all.
      internals.addLastPreSerializationHook(context, lendSerializer);
    }
  });

  const { stockSerialize } = internals;
  app.decorateReply('serialize', function (this: FastifyReply, payload: unknown) {
    if (hasSerializer(this)) return stockSerialize.call(this, payload);
    return writerOf(this.server).write(payload) as string;
  });
}

/**
 * A route's schemas go by status, then by its class, then `default`, and each may go by media type.
 * In doubt the answer is yes, which leaves the reply to Fastify, so no filter is ever skipped.
 */
function hasResponseSchema(reply: FastifyReply): boolean {
  const status = `${reply.statusCode}`;
  const found: object | undefined =
    reply.getSerializationFunction(status) ??
    reply.getSerializationFunction(`${status[0]}xx`) ??
    reply.getSerializationFunction('default');
  if (typeof found !== 'object') return found !== undefined;
  const mediaType = MEDIA_TYPE.exec(`${reply.getHeader('content-type')}`)?.[1].toLowerCase();
  if (mediaType === undefined) return true;
  return Object.keys(found).some((key) => key === '*/*' || key.toLowerCase() === mediaType);
}
