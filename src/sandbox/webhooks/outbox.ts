import { randomUUID } from 'node:crypto';
import type { HotelContext } from '../../hotel/context.js';
import { insert } from '../../store/query.js';
import type { WebhookRow } from '../../store/tables.js';
import { lastDelivery, listWebhooks } from '../../store/webhooks.js';

/** Queues one event for each given subscription, in the context's transaction. Returns the event's id. */
export async function enqueue(
  { tx, now }: HotelContext,
  event: { type: string; data: object },
  webhooks: WebhookRow[],
  dueAt: number,
): Promise<string> {
  const eventId = `evt_${randomUUID()}`;
  const body = JSON.stringify({
    id: eventId,
    type: event.type,
    hotelId: tx.hotelId,
    occurredAt: now,
    data: event.data,
  });
  for (const { webhookId } of webhooks) {
    const [last] = await lastDelivery(tx, {});
    await insert(tx, 'deliveries', {
      deliveryId: (last?.deliveryId ?? 0) + 1,
      webhookId,
      eventId,
      type: event.type,
      body,
      status: 'pending',
      attempts: 0,
      dueAt,
      lastResult: '',
    });
  }
  return eventId;
}

/** Queues the context's events. Returns true if any delivery was queued. */
export async function enqueueEvents(context: HotelContext, dueAt: number): Promise<boolean> {
  const webhooks = context.events.length > 0 ? await listWebhooks(context.tx, {}) : [];
  if (webhooks.length === 0) return false;
  for (const event of context.events) {
    await enqueue(
      context,
      event,
      webhooks.filter(({ events }) => JSON.parse(events).includes(event.type)),
      dueAt,
    );
  }
  return true;
}
