import { brotliCompressSync, gzipSync } from 'node:zlib';
import express from 'express';
import Koa from 'koa';
import bodyParser from 'koa-bodyparser';
import { pmsMiddleware } from 'roommatik-pms';
import { expect, test } from 'vitest';
import { exampleAdapter } from '../support/guesthouse.js';
import { kioskAt } from '../support/hotel.js';
import { serve } from '../support/proxy.js';

const pms = (basePath = '/kiosk') => pmsMiddleware(exampleAdapter(), { apiKeys: ['key'], basePath });
const home = (_request, response) => response.end('ours');
const anyType = { type: () => true };

const inKoa = (...middleware) =>
  middleware
    .reduce((app, each) => app.use(each), new Koa())
    .use((ctx) => {
      ctx.body = 'ours';
    })
    .callback();
const disableParser = (ctx, next) => {
  ctx.disableBodyParser = true;
  return next();
};

test.each([
  ['Koa, after koa-bodyparser', () => inKoa(bodyParser(), pms())],
  ['Koa, after a parser that skips JSON', () => inKoa(bodyParser({ enableTypes: ['form'] }), pms())],
  ['Koa, after a disabled parser', () => inKoa(disableParser, bodyParser(), pms())],
  ['Express, before a parser', () => express().use(pms(), express.json(), home)],
  ['Express, after express.json()', () => express().use(express.json(), pms(), home)],
  ['Express, after express.text()', () => express().use(express.text(anyType), pms(), home)],
  ['Express, after express.raw()', () => express().use(express.raw(anyType), pms(), home)],
  ['Express, after a parser of forms', () => express().use(express.urlencoded(), pms(), home)],
  ['Express, under a path', () => express().use('/kiosk', pms('')).use(home)],
  [
    "Express, as a Koa application's callback",
    () =>
      express()
        .use(express.json())
        .use('/kiosk', new Koa().use(pms('')).callback())
        .use(home),
  ],
  [
    'node:http',
    (mounted = pms()) =>
      (request, response) =>
        mounted(request, response, () => home(request, response)),
  ],
])('the adapter mounts in %s', async (_where, make) => {
  const { url } = await serve(make());
  const { call, code } = kioskAt(`${url}/kiosk`);
  expect([
    await code('selectedCultureName', { cultureName: 'ES' }),
    (await call('selectedCultureName', {})).status,
    (await call('rates', {}, { 'API-Key': 'other' })).status,
    await (await fetch(`${url}/home`)).text(),
  ]).toEqual([0, 400, 401, 'ours']);
});

test("a call leaves the Koa application's ctx.state and request headers unchanged", async () => {
  let after: unknown;
  const host = async (ctx, next) => {
    ctx.state.operation = 'audit';
    await next();
    after = [ctx.state, ctx.get('Content-Encoding'), ctx.get('Content-Type'), ctx.get('Transfer-Encoding')];
  };
  const { url } = await serve(inKoa(host, pms('')));
  const headers = { 'API-Key': 'key', 'Content-Encoding': 'gzip' };
  const body = gzipSync('{"cultureName":"ES"}');
  expect((await fetch(`${url}/v2/basic/SelectedCultureName`, { method: 'PUT', headers, body })).status).toBe(200);
  expect(after).toEqual([{ operation: 'audit' }, 'gzip', '', '']);
});

test('as the whole of a node:http server it answers every path, and reads a body however its compression is spelled', async () => {
  const { url } = await serve(pms(''));
  expect((await (await fetch(`${url}/home`)).json()).returnCode).toBe(-103);
  const json = '{"cultureName":"ES"}';
  const outcomes = [];
  for (const [coding, body] of [
    ['GZIP', gzipSync(json)],
    ['x-gzip', gzipSync(json)],
    ['br', brotliCompressSync(json)],
    ['Identity', json],
    ['gzip', json],
    ['gzip', gzipSync(Buffer.alloc(10_000_000, ' '))],
  ]) {
    const headers = { 'API-Key': 'key', 'Content-Encoding': coding };
    outcomes.push(
      (await (await fetch(`${url}/v2/basic/SelectedCultureName`, { method: 'PUT', headers, body })).json()).description,
    );
  }
  expect(outcomes).toEqual([
    ...Array(4).fill('Success'),
    'The body claims to be gzip, and is not',
    expect.stringContaining('larger than'),
  ]);
});
