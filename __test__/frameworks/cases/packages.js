// Packages that fail on a BigInt, each given a body full of big integers that `exact` does not name.
const { createRequire } = require('node:module');
const { FASTIFY, all, showBody } = require('../support/cases');
const { RECIPES } = require('../support/packages');

const load = (name) => createRequire(`${RECIPES}/`)(name);

const body =
  '{"age":9007199254740993,"placed":-18446744073709551615,"list":[100000000000000000000]}';
const options = { exact: ['$.id'] };

async function startNest(framework, isAdapted) {
  const { Body, Controller, Module, Post, ValidationPipe } = load('@nestjs/common');
  const { IsDate, IsInt } = load('class-validator');
  class Order {}
  IsInt()(Order.prototype, 'age');
  IsDate()(Order.prototype, 'placed');
  load('class-transformer').Type(() => Date)(Order.prototype, 'placed');
  class Orders {
    add(order) {
      return order;
    }
  }
  Body(new ValidationPipe({ expectedType: Order }))(Orders.prototype, 'add', 0);
  Post()(Orders.prototype, 'add', Object.getOwnPropertyDescriptor(Orders.prototype, 'add'));
  Controller()(Orders);
  class App {}
  Module({ controllers: [Orders] })(App);

  const isFastify = framework === 'fastify';
  const { FastifyAdapter, ExpressAdapter } = load(`@nestjs/platform-${framework}`);
  const platform = isFastify ? new FastifyAdapter() : new ExpressAdapter();
  const app = await load('@nestjs/core').NestFactory.create(App, platform, { logger: false });
  if (isAdapted && isFastify) await app.register(require('ujson-napi/fastify'), options);
  if (isAdapted && !isFastify) app.use(require('ujson-napi/express').json(options));
  return app.listen(0, '127.0.0.1');
}

const express = all({ on: ['express'] }, [
  {
    name: 'express-validator',
    routes(app) {
      const { body: field, validationResult } = load('express-validator');
      const checks = [
        field('age').isInt({ max: 150 }),
        field('').isEmpty(),
        field('list.*').toInt(),
      ];
      app.post('/', checks, (request, response) => {
        response.json([validationResult(request).array(), request.body]);
      });
    },
  },
  {
    name: 'jsonwebtoken',
    handler: (claims) => [load('jsonwebtoken').sign(claims, 'a key', { noTimestamp: true })],
  },
  {
    name: 'express-session',
    routes(app) {
      const settings = { secret: 'a key', resave: false, saveUninitialized: false };
      app.use(load('express-session')({ ...settings, genid: () => 'the same' }));
      app.post('/', (request, response) => {
        request.session.cart = request.body;
        response.json(request.session.cart);
      });
    },
  },
  {
    name: 'an async handler that multiplies',
    on: ['express4'],
    routes: (app) => app.post('/', async ({ body }, response) => response.json([body.age * 2])),
  },
]);

const fastify = all({ on: FASTIFY }, [
  {
    name: 'Zod',
    routes(app) {
      const { z } = load('zod');
      const { validatorCompiler, serializerCompiler } = load('fastify-type-provider-zod');
      const order = z.looseObject({ age: z.number() });
      const schema = { body: order, response: { 200: order } };
      app.post('/', { schema, validatorCompiler, serializerCompiler }, ({ body }) => body);
    },
  },
  {
    name: 'TypeBox',
    routes(app) {
      const { Type, TypeBoxValidatorCompiler } = load('@fastify/type-provider-typebox');
      const schema = { body: Type.Object({ age: Type.Integer(), placed: Type.Number() }) };
      const validatorCompiler = TypeBoxValidatorCompiler;
      app.post('/', { schema, validatorCompiler }, ({ body }) => showBody(body));
    },
  },
  {
    name: '@fastify/swagger',
    options: { exact: 'declared' },
    async routes(app) {
      await app.register(load('@fastify/swagger'), { openapi: {} });
      const properties = { id: { type: 'integer', format: 'int64' }, age: { type: 'integer' } };
      const schema = { body: { type: 'object', properties } };
      app.post('/', { schema }, ({ body }) => [showBody(body), app.swagger()]);
    },
  },
]);

/** Whether a named field is still read exactly, beside the raw body. */
const rawBody = [false, 'utf8'].map((encoding) => ({
  name: `fastify-raw-body and the encoding ${encoding}`,
  on: FASTIFY,
  body: '{"id":9007199254740993}',
  async routes(app) {
    await app.register(load('fastify-raw-body'), { encoding });
    app.post('/', (request) => [request.body.id, `${request.rawBody}`.length]);
  },
  answer: encoding ? '[9007199254740993,23]' : '[9007199254740992,23]',
}));

module.exports = all({ body, options, status: 200 }, [
  ...express,
  ...fastify,
  ...rawBody,
  { name: 'NestJS validation', on: ['express', 'fastify'], start: startNest, status: 400 },
]);
