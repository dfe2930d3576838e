// Writes the replies for which Fastify would call `JSON.stringify`, and leaves it all others.
import type { FastifyInstance, FastifyReply, preSerializationHookHandler } from 'fastify';
import type { ReplyWriter } from '../write.js';
import type { Internals } from './internals.js';

const MEDIA_TYPE = /^([\w.+-]+\/[\w.+-]+)(?:;|$)/;

export function adaptReplies(
  app: FastifyInstance,
  internals: Internals,
  writerOf: (app: FastifyInstance) => ReplyWriter,
): void {
  function hasSerializer(reply: FastifyReply, contentType: unknown): boolean {
    return internals.hasCustomSerializer(reply) || hasResponseSchema(reply, contentType);
  }

  // It removes itself: if it fails, the error's reply must find the serializers as they were.
  function writeOnce(this: FastifyReply, payload: unknown) {
    internals.setReplySerializer(this, null);
    return writerOf(this.server).write(payload);
  }

  const lendSerializer: preSerializationHookHandler = (_request, reply, _payload, done) => {
    if (!hasSerializer(reply, reply.getHeader('content-type'))) {
      internals.setReplySerializer(reply, writeOnce);
    }
    done();
  };

  // Any hook may change the status or the serializer, so ours has to run after them all.
  app.addHook('preSerialization', (request, _reply, _payload, done) => {
    const hooks = internals.routeContext(request).preSerialization;
    if (!hooks.includes(lendSerializer)) hooks.push(lendSerializer);
    done();
  });

  const { stockSerialize } = internals;
  app.decorateReply('serialize', function (this: FastifyReply, payload: unknown) {
    if (hasSerializer(this, undefined)) return stockSerialize.call(this, payload);
    return writerOf(this.server).write(payload) as string;
  });
}

/**
 * A route's schemas go by status, then by its class, then `default`, and each may go by media type.
 * In doubt the answer is yes, which leaves the reply to Fastify, so no filter is ever skipped.
 */
function hasResponseSchema(reply: FastifyReply, contentType: unknown): boolean {
  const status = `${reply.statusCode}`;
  const found: object | undefined =
    reply.getSerializationFunction(status) ??
    reply.getSerializationFunction(`${status[0]}xx`) ??
    reply.getSerializationFunction('default');
  if (typeof found !== 'object' || typeof contentType !== 'string') return found !== undefined;
  const mediaType = MEDIA_TYPE.exec(contentType)?.[1].toLowerCase();
  if (mediaType === undefined) return true;
  return Object.keys(found).some((key) => key === '*/*' || key.toLowerCase() === mediaType);
}
