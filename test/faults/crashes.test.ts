import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lastingDatabase, postgres } from '../support/database.js';
import { adminAt, cents, DUE, kioskAt, NOW, openHotel } from '../support/hotel.js';
import { CLI, serveProcess, start } from '../support/process.js';
import { eventually, receiver } from '../support/receiver.js';

/** Three parts whose amounts tell which payment they belong to. */
const payment = (number) => ({
  ...DUE,
  paymentType: Object.fromEntries(
    ['cardPayment', 'cashPayment', 'genericPayment'].map((part, index) => [
      part,
      { amount: (number * 100 + index + 1) / 100 },
    ]),
  ),
});

const paymentsIn = ({ lines }) =>
  lines
    .filter(({ kind, concept }) => kind === 'payment' && concept !== 'Prepayment')
    .map(({ amount }) => cents(amount));

function expectWholePayments(amounts, acknowledged) {
  const numbers = new Set(amounts.map((amount) => Math.floor(amount / 100)));
  const byValue = (one, other) => one - other;
  expect(amounts.toSorted(byValue)).toEqual(
    [...numbers].sort(byValue).flatMap((number) => [1, 2, 3].map((part) => number * 100 + part)),
  );
  expect(acknowledged.filter((number) => !numbers.has(number))).toEqual([]);
  return numbers;
}

test('after kill -9 in the middle of writes, 12 times, no payment or webhook is lost or half written', async () => {
  const args = ['--db', await lastingDatabase(), '--now', NOW, '--admin-key', 'admin', '--log-level', 'silent'];
  const hook = await receiver();
  const acknowledged = [];
  let sent = 0;
  for (const [round, killAfter] of fc.sample(fc.integer({ min: 1, max: 25 }), { seed: 9, numRuns: 12 }).entries()) {
    const { url, child, ended } = await serveProcess(args);
    if (round === 0) await adminAt(url)('POST /webhooks', { url: hook.url });
    const enough = acknowledged.length + killAfter;
    async function keepPaying() {
      for (let count = 0; count < 50; count++) {
        const number = ++sent;
        await kioskAt(url, 'demo').ok('addPayment', payment(number));
        if (acknowledged.push(number) >= enough) child.kill('SIGKILL');
      }
    }
    await Promise.allSettled(Array.from({ length: 8 }, keepPaying));
    await ended;
  }

  const admin = adminAt((await serveProcess(args)).url);
  const amounts = paymentsIn(await admin('GET /bookings/DUE002/folio'));
  expectWholePayments(amounts, acknowledged);
  expect(sent).toBeGreaterThan(acknowledged.length);
  await eventually(async () => (await admin('GET /deliveries')).counts.pending).toBe(0);
  const events = new Map(hook.posts.map(({ event }) => [event.id, cents(event.data.amount)]));
  expect([...events.values()].sort()).toEqual(amounts.sort());
});

test.runIf(!postgres)('on a full disk a payment gets an error, and what was acknowledged is kept', async () => {
  const db = await lastingDatabase();
  await (await openHotel({ db })).close();
  // A limit on the size of files fills the disk for this process alone.
  const full = start('sh', [
    '-c',
    'ulimit -f 800 && exec "$@"',
    'sh',
    process.execPath,
    CLI,
    'serve',
    '--port',
    '0',
    '--db',
    db,
    '--now',
    NOW,
  ]);
  const kiosk = kioskAt((await full.printed(/URL +(\S+)\n/))[1], 'demo');
  const statuses = [];
  for (let number = 1; number <= 80; number += 4) {
    statuses.push(
      ...(await Promise.all(
        [0, 1, 2, 3].map(async (index) => (await kiosk.call('addPayment', payment(number + index))).status),
      )),
    );
  }
  for (let number = 81; number <= 160; number++)
    statuses.push((await kiosk.call('addPayment', payment(number))).status);
  expect([new Set(statuses), await kiosk.code('rates')]).toEqual([new Set([200, 503]), 0]);
  full.child.kill('SIGKILL');
  await full.ended;

  const acknowledged = statuses.flatMap((status, index) => (status === 200 ? [index + 1] : []));
  const stored = expectWholePayments(
    paymentsIn(await (await openHotel({ db })).admin('GET /bookings/DUE002/folio')),
    acknowledged,
  );
  expect(stored.size).toBe(acknowledged.length);
});

test.runIf(!postgres)('a database that has become read-only refuses writes and serves reads', async () => {
  const { hotels, cash, room } = await openHotel();
  await hotels.store.read('main', (tx) => tx.run('pragma query_only = 1', []));
  expect([await cash(DUE, 5), await room('DUE002')]).toMatchObject([
    { status: 503, returnCode: -109, result: null },
    { deposit: 80 },
  ]);
});
