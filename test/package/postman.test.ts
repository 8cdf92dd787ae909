import { expect, test } from 'vitest';
import { exampleAdapter, serveExample } from '../support/guesthouse.js';
import { runCollection as run } from '../support/newman.js';
import { on, otherPms, success, values } from '../support/proxy.js';

/** The path of every field, such as `guest.loyaltyId`. */
const pathsIn = (value, path = '') =>
  Object.entries(value && typeof value === 'object' ? value : {}).flatMap(([name, inner]) =>
    Array.isArray(value) ? pathsIn(inner, path) : [path + name, ...pathsIn(inner, `${path}${name}.`)],
  );

test('it sends every field that the checker sends, in each operation', async () => {
  const [checked, visited] = [await otherPms(), await otherPms()];
  await Promise.all([checked.check(), run(visited.url)]);
  const sentTo = ({ calls }) => new Set(calls.flatMap(({ name, fields }) => pathsIn(fields, `${name}: `)));
  const [byChecker, byPostman] = [sentTo(checked), sentTo(visited)];
  expect(byChecker).toContain('newGuest: guest.loyaltyId');
  expect([...byChecker].filter((field) => !byPostman.has(field))).toEqual([]);
});

test('it is green against the reference twice, at night too, whatever else is in the environment, and calls all 24 operations', async () => {
  const pms = await otherPms(undefined, { now: '20270308T0130' });
  for (const _run of [1, 2]) {
    const { assertions, failures } = await run(pms.url, { roomId: '7', guestId: '8', currency: 'USD', now: '' });
    expect([failures, assertions > 150]).toEqual([[], true]);
  }
  expect(new Set(pms.calls.map(({ name }) => name)).size).toBe(24);
});

test.each([[[]], [['walkIn']], [['walkIn', 'upselling', 'stay']]])(
  'it is green against the example adapter without %o',
  async (absent) => {
    const adapter = Object.fromEntries(Object.entries(exampleAdapter()).filter(([module]) => !absent.includes(module)));
    expect((await run(await serveExample(adapter), { bookingCode: 'SEA-1001', multiRoomCode: '' })).failures).toEqual(
      [],
    );
  },
);

test('it is red against a broken PMS', async () => {
  const dropped = on('addPayment cancelCheckIn extendStay', ({ name }) =>
    success(name === 'cancelCheckIn' ? null : true),
  );
  const misshapen = values((key, value) => ({ birthdate: '19840230', stayPrice: String(value) })[key] ?? value);
  const { failures } = await run((await otherPms((call) => dropped(call) ?? misshapen(call))).url);
  expect(failures).toEqual(
    expect.arrayContaining([
      'Reservation by code: dates are real, and in the format',
      'TotalPrice: the result fits the schema',
      'Read back: the deposit has increased: all three parts are in the deposit',
      'Read back: the room is free again: isAvailable is true',
      'Read back: the stay is a night longer: the departure moved',
    ]),
  );
});
