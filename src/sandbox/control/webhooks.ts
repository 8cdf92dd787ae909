import { randomBytes } from 'node:crypto';
import { type Static, Type } from '@sinclair/typebox';
import { closed, count, id, list, object, optional, text } from '../../../contract/fields.js';
import { isObject, type JsonObject, quote } from '../../../contract/json.js';
import { InvalidField } from '../../../contract/parse.js';
import { Refusal } from '../../../contract/refusal.js';
import { eventTypes } from '../../hotel/context.js';
import { generateKey } from '../../server/keys.js';
import { insert } from '../../store/query.js';
import type { DeliveryRow, WebhookRow } from '../../store/tables.js';
import {
  countDeliveries,
  deleteDeliveries,
  deleteWebhook,
  findDelivery,
  listDeliveries,
  listWebhooks,
  updateDelivery,
} from '../../store/webhooks.js';
import { enqueue } from '../webhooks/outbox.js';
import { problemWithHeaders, problemWithTarget } from '../webhooks/targets.js';
import { Done, route } from './route.js';

const MAX_WEBHOOKS = 20;
const MAX_NUMBER = 2 ** 31 - 1;

const url = text('Where events are posted.', { maxLength: 2000 });
const events = list(text('An event type.', { enum: [...eventTypes] }), { minItems: 1, description: 'Default: all.' });
const signing = text('sha512 signs timestamp.body, and sha256 the body alone. Default: sha512.', {
  enum: ['sha512', 'sha256'],
});
const webhookFields = { webhookId: id('Names the subscription.'), url, events, signing };
const status = text('pending, delivered or dead.', { enum: ['pending', 'delivered', 'dead'] });
const tally = (what: string): ReturnType<typeof count> => count(what, 0, MAX_NUMBER);

const Delivery = object(
  {
    deliveryId: tally('A number that increases within the hotel.'),
    webhookId: webhookFields.webhookId,
    eventId: id('The same on every attempt.'),
    type: text('The event type.'),
    status,
    attempts: tally('So far.'),
    lastResult: text('An HTTP status or a network error.'),
    nextAttemptAt: optional(text('ISO 8601, while it is pending.')),
    payload: Type.Unsafe<JsonObject>({ type: 'object', description: 'The body that is posted.' }),
  },
  { title: 'Delivery' },
);

export const Deliveries = object({
  counts: object({
    pending: tally('Waiting.'),
    delivered: tally('Counts only the deliveries that are still stored.'),
    dead: tally('Given up on.'),
  }),
  deliveries: list(Delivery),
});

const deliveryView = (row: DeliveryRow): Static<typeof Delivery> => ({
  ...row,
  payload: JSON.parse(row.body),
  nextAttemptAt: row.status === 'pending' ? new Date(row.dueAt).toISOString() : null,
});
const noWebhook = (webhookId: string): Refusal =>
  new Refusal('notFound', `This hotel has no webhook with the id ${quote(webhookId)}`);

export const webhookRoutes = [
  route({
    name: 'createWebhook',
    method: 'POST',
    path: '/webhooks',
    summary: "Subscribe a URL to the hotel's events.",
    request: object(
      {
        url,
        events: optional(events),
        signing: optional(signing),
        secret: optional(text('Default: a generated one.')),
        headers: Type.Optional(
          Type.Unsafe<unknown>({
            description: 'Names and values to send with each delivery, such as Authorization. Never shown again.',
          }),
        ),
      },
      closed,
    ),
    example: { url: 'http://127.0.0.1:9000/hook', events: ['payment.recorded'] },
    status: 201,
    result: object({ ...webhookFields, secret: text('Shown only now.') }),
    handle: ({ input, write }) =>
      write(async ({ tx }) => {
        const problem =
          (await listWebhooks(tx, {})).length >= MAX_WEBHOOKS
            ? `cannot be added: a hotel may have at most ${MAX_WEBHOOKS} webhooks`
            : problemWithTarget(input.url);
        if (problem) throw new InvalidField(['url'], problem);
        const { headers = {} } = input;
        const flaw = isObject(headers) ? problemWithHeaders(headers) : 'must be an object of names and values';
        if (flaw) throw new InvalidField(['headers'], flaw);
        const chosen = input.events ?? [...eventTypes];
        const webhook = {
          webhookId: randomBytes(6).toString('hex'),
          url: input.url,
          secret: input.secret ?? generateKey(),
          signing: (input.signing ?? 'sha512') as WebhookRow['signing'],
        };
        await insert(tx, 'webhooks', { ...webhook, events: JSON.stringify(chosen), headers: JSON.stringify(headers) });
        return { ...webhook, events: chosen };
      }),
  }),
  route({
    name: 'listWebhooks',
    method: 'GET',
    path: '/webhooks',
    summary: 'List the subscriptions, without their secrets.',
    result: object({ webhooks: list(object(webhookFields)) }),
    handle: ({ read }) =>
      read(async ({ tx }) => ({
        webhooks: (await listWebhooks(tx, {})).map((row) => ({ ...row, events: JSON.parse(row.events) })),
      })),
  }),
  route({
    name: 'deleteWebhook',
    method: 'DELETE',
    path: '/webhooks/:webhookId',
    summary: 'End a subscription, and drop its deliveries.',
    result: Done,
    handle: ({ target: webhookId, write }) =>
      write(async ({ tx }) => {
        if ((await deleteWebhook(tx, { webhookId })).length === 0) throw noWebhook(webhookId);
        await deleteDeliveries(tx, { webhookId });
        return {};
      }),
  }),
  route({
    name: 'pingWebhook',
    method: 'POST',
    path: '/webhooks/:webhookId/ping',
    summary: 'Queue an event of type ping.',
    status: 202,
    result: object({ eventId: id('Of the ping.') }),
    async handle({ target, hotels, write }) {
      const eventId = await write(async (context) => {
        const webhooks = (await listWebhooks(context.tx, {})).filter(({ webhookId }) => webhookId === target);
        if (webhooks.length === 0) throw noWebhook(target);
        return enqueue(context, { type: 'ping', data: {} }, webhooks, hotels.systemClock());
      });
      hotels.onQueued();
      return { eventId };
    },
  }),
  route({
    name: 'listDeliveries',
    method: 'GET',
    path: '/deliveries',
    summary: 'List the queue counts and the deliveries, newest first. Use status=dead for the dead-letter list.',
    request: object(
      {
        status: optional(status),
        before: optional(tally('Only lower deliveryIds, for the next page.')),
        limit: optional(count('Default: 100.', 1, 500)),
      },
      closed,
    ),
    result: Deliveries,
    handle: ({ input, read }) =>
      read(async ({ tx }) => {
        const counts = { pending: 0, delivered: 0, dead: 0 };
        for (const row of await countDeliveries(tx, {})) counts[row.status] = row.count;
        return {
          counts,
          deliveries: (await listDeliveries(tx, { ...input, limit: input.limit ?? 100 })).map(deliveryView),
        };
      }),
  }),
  route({
    name: 'replayDelivery',
    method: 'POST',
    path: '/deliveries/:deliveryId/replay',
    summary: 'Send a delivery again now, with the same event id. Its retries start again.',
    status: 202,
    result: Delivery,
    async handle({ target, hotels, write }) {
      const replayed = await write(async ({ tx }) => {
        const [delivery] = /^\d{1,9}$/.test(target) ? await findDelivery(tx, { deliveryId: Number(target) }) : [];
        if (!delivery) throw new Refusal('notFound', `This hotel has no delivery with the id ${quote(target)}`);
        const pending = { ...delivery, status: 'pending' as const, attempts: 0, dueAt: hotels.systemClock() };
        await updateDelivery(tx, pending);
        return pending;
      });
      hotels.onQueued();
      return deliveryView(replayed);
    },
  }),
];
