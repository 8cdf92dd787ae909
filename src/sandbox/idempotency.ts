import type { Context } from 'koa';
import type { Envelope } from '../../contract/envelope.js';
import { Refusal } from '../../contract/refusal.js';
import { deleteExpiredReplies, findFirstReply } from '../store/first-replies.js';
import { insert } from '../store/query.js';
import type { Tx } from '../store/store.js';
import { fingerprint } from './fingerprint.js';

const KEPT_MS = 24 * 3_600_000;

interface Write {
  ctx: Context;
  keyId: string;
  request: unknown;
  now: number;
}

/**
 * The reply is stored in the same transaction as the write. So a refusal rolls back and leaves the key unused. If two
 * requests arrive at once, the second gets the reply of the first.
 */
export async function onlyOnce(
  tx: Tx,
  { ctx, keyId, request, now }: Write,
  write: () => Promise<Envelope>,
): Promise<Envelope> {
  const idempotencyKey = ctx.get('Idempotency-Key');
  if (!idempotencyKey || ctx.method === 'GET') return write();
  if (idempotencyKey.length > 255)
    throw new Refusal(
      'invalidRequest',
      `Idempotency-Key must have at most 255 characters, but it has ${idempotencyKey.length}`,
    );
  await deleteExpiredReplies(tx, { now });
  const [first] = await findFirstReply(tx, { keyId, idempotencyKey });
  const print = fingerprint(request);
  if (first && first.fingerprint !== print) throw new Refusal('idempotencyKeyReused');
  if (first) {
    ctx.set('Idempotent-Replayed', 'true');
    return JSON.parse(first.reply);
  }
  const reply = await write();
  await insert(tx, 'firstReplies', {
    keyId,
    idempotencyKey,
    fingerprint: print,
    reply: JSON.stringify(reply),
    expiresAt: now + KEPT_MS,
  });
  return reply;
}
