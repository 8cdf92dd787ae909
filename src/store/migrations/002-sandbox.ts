import { hotelTable, type Migration } from './table.js';

const keyColumns = {
  dryRun: 'integer',
  rateLimit: 'integer',
  windowSeconds: 'integer',
  windowEnd: 'bigint',
  used: 'integer',
} as const;

export const sandbox: Migration = (db) => [
  ...Object.entries(keyColumns).map(([name, type]) =>
    db.schema.alterTable('apiKeys').addColumn(name, type, (column) => column.notNull().defaultTo(0)),
  ),
  hotelTable(db, 'failures', ['failureId'], {
    failureId: 'integer',
    scenario: 'text',
    operation: 'text?',
    remaining: 'integer',
    delayMs: 'integer?',
  }),
  hotelTable(db, 'firstReplies', ['keyId', 'idempotencyKey'], {
    keyId: 'text',
    idempotencyKey: 'text',
    fingerprint: 'text',
    reply: 'text',
    expiresAt: 'bigint',
  }),
  db.schema.createIndex('firstRepliesByAge').on('firstReplies').columns(['hotelId', 'expiresAt']),
  hotelTable(db, 'webhooks', ['webhookId'], {
    webhookId: 'text',
    url: 'text',
    secret: 'text',
    signing: 'text',
    events: 'text',
  }),
  hotelTable(db, 'deliveries', ['deliveryId'], {
    deliveryId: 'integer',
    webhookId: 'text',
    eventId: 'text',
    type: 'text',
    body: 'text',
    status: 'text',
    attempts: 'integer',
    dueAt: 'bigint',
    lastResult: 'text',
  }),
  db.schema
    .createIndex('deliveriesDue')
    .on('deliveries')
    .columns(['hotelId', 'status', 'webhookId', 'dueAt', 'deliveryId']),
];
