// Sends queued events in the background. Each subscription has its own loop, so a slow receiver does not delay others.
import type { Log } from '../../server/logging.js';
import { ALL_HOTELS, type Store } from '../../store/store.js';
import type { DeliveryRow, WebhookRow } from '../../store/tables.js';
import { holdDeliveries, nextDue, pruneDelivered, updateDelivery, webhooksWithWork } from '../../store/webhooks.js';
import type { SystemClock } from '../clock.js';
import { ATTEMPT_MS, type Attempt, post } from './post.js';

const RETRY_MINUTES = [1, 5, 30, 120];
const KEPT_DELIVERED = 500;
const POLL_MS = 1000;

function afterAttempt(delivery: DeliveryRow, { delivered, result, pauseMs }: Attempt, now: number): DeliveryRow {
  const wait = RETRY_MINUTES[delivery.attempts];
  const status = delivered ? 'delivered' : wait === undefined ? 'dead' : 'pending';
  return {
    ...delivery,
    status,
    attempts: delivery.attempts + 1,
    dueAt: now + (status === 'pending' ? (pauseMs ?? (wait ?? 0) * 60_000) : 0),
    lastResult: result,
  };
}

export class WebhookSender {
  private readonly rounds = new Map<string, Promise<void>>();
  private readonly poll = setInterval(() => this.wake(), POLL_MS).unref();

  constructor(
    private readonly store: Store,
    private readonly systemClock: SystemClock,
    private readonly closing: AbortSignal,
    private readonly log: Log | undefined,
  ) {}

  /** Looks for work now. The poll finds retries, and what another server queued. */
  wake(): void {
    this.start('', async () => {
      for (const webhook of await this.store.read(ALL_HOTELS, (tx) =>
        webhooksWithWork(tx, { now: this.systemClock() }),
      )) {
        this.start(webhook.webhookId, () => this.deliverAll(webhook));
      }
    });
  }

  /** Call after `closing` has aborted. What was being sent stays queued. */
  async stop(): Promise<void> {
    clearInterval(this.poll);
    await Promise.all(this.rounds.values());
  }

  private start(name: string, round: () => Promise<void>): void {
    if (this.rounds.has(name) || this.closing.aborted) return;
    const running = round().catch((error: unknown) => this.log?.error({ err: error }, 'webhook delivery failed'));
    this.rounds.set(
      name,
      running.finally(() => this.rounds.delete(name)),
    );
  }

  /**
   * With several servers, a delivery is postponed while it is sent. So no other server sends it, and a crash only
   * delays it.
   */
  private take({ hotelId, webhookId }: WebhookRow): Promise<DeliveryRow | undefined> {
    const { store } = this;
    return store[store.shared ? 'write' : 'read'](hotelId, async (tx) => {
      const now = this.systemClock();
      const [delivery] = await nextDue(tx, { webhookId, now });
      if (delivery && store.shared) await updateDelivery(tx, { ...delivery, dueAt: now + ATTEMPT_MS + 2000 });
      return delivery;
    });
  }

  private async deliverAll(webhook: WebhookRow): Promise<void> {
    while (!this.closing.aborted) {
      const delivery = await this.take(webhook);
      if (!delivery) return;
      const attempt = await post(webhook, delivery, this.systemClock(), this.closing);
      const cutShort = this.closing.aborted && !attempt.delivered;
      await this.store.write(webhook.hotelId, async (tx) => {
        await updateDelivery(tx, cutShort ? delivery : afterAttempt(delivery, attempt, this.systemClock()));
        if (attempt.pauseMs)
          await holdDeliveries(tx, { webhookId: webhook.webhookId, until: this.systemClock() + attempt.pauseMs });
        await pruneDelivered(tx, { webhookId: webhook.webhookId, before: delivery.deliveryId - KEPT_DELIVERED });
      });
    }
  }
}
