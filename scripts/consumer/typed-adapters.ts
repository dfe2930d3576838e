// Compiled against an installed package, as CommonJS and as an ES module, and never run.
import express from 'express';
import fastify from 'fastify';
import { json } from 'ujson-napi/express';
import plugin from 'ujson-napi/fastify';

fastify().register(plugin, { read: { max_depth: 64 }, write: { sort_keys: true } });
express().use(json({ limit: '1mb', read: { max_depth: 64 }, write: { sort_keys: true } }));

// @ts-expect-error: this option is for writing
fastify().register(plugin, { read: { sort_keys: true } });
// @ts-expect-error: this option is for reading
json({ write: { big_ints: 'string' } });
