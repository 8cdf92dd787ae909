import { sql } from 'kysely';
import { type InHotel, query, runOnce } from './query.js';
import type { Tx } from './store.js';
import type { DeliveryRow } from './tables.js';

export const listWebhooks = query((db, p: InHotel) =>
  db.selectFrom('webhooks').selectAll().where('hotelId', '=', p.hotelId).orderBy('webhookId'),
);

export const deleteWebhook = query((db, p: InHotel<{ webhookId: string }>) =>
  db
    .deleteFrom('webhooks')
    .where('hotelId', '=', p.hotelId)
    .where('webhookId', '=', p.webhookId)
    .returning('webhookId'),
);

export const deleteDeliveries = query((db, p: InHotel<{ webhookId: string }>) =>
  db.deleteFrom('deliveries').where('hotelId', '=', p.hotelId).where('webhookId', '=', p.webhookId),
);

/** Across hotels: the subscriptions that have something to send. */
export const webhooksWithWork = query((db, p: InHotel<{ now: number }>) =>
  db
    .selectFrom('webhooks')
    .selectAll()
    .where((eb) =>
      eb.exists(
        eb
          .selectFrom('deliveries')
          .select('deliveryId')
          .whereRef('deliveries.hotelId', '=', 'webhooks.hotelId')
          .where('status', '=', 'pending')
          .whereRef('deliveries.webhookId', '=', 'webhooks.webhookId')
          .where('dueAt', '<=', p.now),
      ),
    ),
);

export const nextDue = query((db, p: InHotel<{ webhookId: string; now: number }>) =>
  db
    .selectFrom('deliveries')
    .selectAll()
    .where('hotelId', '=', p.hotelId)
    .where('status', '=', 'pending')
    .where('webhookId', '=', p.webhookId)
    .where('dueAt', '<=', p.now)
    .orderBy('dueAt')
    .orderBy('deliveryId')
    .limit(sql.lit(1)),
);

export const findDelivery = query((db, p: InHotel<{ deliveryId: number }>) =>
  db.selectFrom('deliveries').selectAll().where('hotelId', '=', p.hotelId).where('deliveryId', '=', p.deliveryId),
);

export const lastDelivery = query((db, p: InHotel) =>
  db
    .selectFrom('deliveries')
    .select('deliveryId')
    .where('hotelId', '=', p.hotelId)
    .orderBy('deliveryId', 'desc')
    .limit(sql.lit(1)),
);

/** Also matches the event id, because a delivery may be deleted and its number reused while it is being sent. */
export const updateDelivery = query((db, p: DeliveryRow) =>
  db
    .updateTable('deliveries')
    .set({ status: p.status, attempts: p.attempts, dueAt: p.dueAt, lastResult: p.lastResult })
    .where('hotelId', '=', p.hotelId)
    .where('deliveryId', '=', p.deliveryId)
    .where('eventId', '=', p.eventId),
);

export const holdDeliveries = query((db, p: InHotel<{ webhookId: string; until: number }>) =>
  db
    .updateTable('deliveries')
    .set({ dueAt: p.until })
    .where('hotelId', '=', p.hotelId)
    .where('status', '=', 'pending')
    .where('webhookId', '=', p.webhookId)
    .where('dueAt', '<', p.until),
);

export const pruneDelivered = query((db, p: InHotel<{ webhookId: string; before: number }>) =>
  db
    .deleteFrom('deliveries')
    .where('hotelId', '=', p.hotelId)
    .where('status', '=', 'delivered')
    .where('webhookId', '=', p.webhookId)
    .where('deliveryId', '<', p.before),
);

export const ageDeliveries = query((db, p: InHotel<{ milliseconds: number }>) =>
  db
    .updateTable('deliveries')
    .set((eb) => ({ dueAt: eb('dueAt', '-', p.milliseconds) }))
    .where('hotelId', '=', p.hotelId)
    .where('status', '=', 'pending'),
);

export const countDeliveries = query((db, p: InHotel) =>
  db
    .selectFrom('deliveries')
    .select(['status', (eb) => eb.fn.countAll<number>().as('count')])
    .where('hotelId', '=', p.hotelId)
    .groupBy('status'),
);

export function listDeliveries(
  tx: Tx,
  { status, before, limit }: { status?: string | null; before?: number | null; limit: number },
): Promise<DeliveryRow[]> {
  let rows = tx.builder.selectFrom('deliveries').selectAll().where('hotelId', '=', tx.hotelId);
  if (status) rows = rows.where('status', '=', status as DeliveryRow['status']);
  if (before) rows = rows.where('deliveryId', '<', before);
  return runOnce(tx, rows.orderBy('deliveryId', 'desc').limit(limit));
}
