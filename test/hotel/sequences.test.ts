// Random days at a small hotel. Whatever happens, no room is sold twice, no cent is lost,
// and a refusal changes nothing.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addDays, at, dayOf, daysBetween } from '../../contract/dates.js';
import { booked, cents, openHotel, person, smallHotel, walkIn } from '../support/hotel.js';
import { expectNoRoomSoldTwice } from '../support/selling.js';

const file = smallHotel({
  touristTax: { perAdultNight: 1.15, maxNights: 3 },
  rooms: ['A', 'B', 'C'].map((name) => ({ name, type: 1 })),
  extras: [{ id: 1, name: 'Cava', price: 7.77, maxUnits: 2 }],
  bookings: [
    booked('X', 'A', { nights: 2 }),
    booked('Y', 'A', { arrival: 'today+3' }),
    booked('Z', 'B', { arrival: 'today+1' }),
  ],
});

const kinds = ['walkIn', 'checkIn', 'cancelCheckIn', 'pay', 'settle', 'extend', 'checkOut', 'guest', 'extra', 'wait'];
const steps = fc.array(
  fc.record({ kind: fc.constantFrom(...kinds), which: fc.nat(9), size: fc.nat(3), amount: fc.nat(30_000) }),
  { minLength: 25, maxLength: 40 },
);

async function live(day, outcomes) {
  let time = Date.parse('2027-03-08T15:45Z');
  const hotel = await openHotel({ file, now: undefined, systemClock: () => time });
  const books = { charged: 40_460, paid: 0 };

  /** Each gives the request, and what its success must add to the books. */
  async function plan({ kind, size, amount }, { code, roomId, ...stay }) {
    const room = { reservationId: code, bookingCode: code, reservationCode: code, roomId, roomName: roomId };
    const pay = (paid, more = {}) => [
      'addPayment',
      { ...room, paymentType: { cashPayment: { amount: paid / 100 }, ...more } },
      { paid },
    ];
    if (kind === 'pay') return pay(amount, size === 0 && { genericPayment: { amount: 1, currency: 'USD' } });
    if (kind === 'guest') return ['newGuest', { ...room, guest: person({ idNumber: `N${size}` }) }];
    if (kind === 'extra')
      return ['upselling', { ...room, upsellingProduct: [{ upsellingId: 1, count: size }] }, { charged: 777 * size }];
    if (kind === 'settle') {
      const { totalPrice, reservationComponent } = await hotel.booking(code);
      return pay(Math.max(0, cents(totalPrice - reservationComponent[0].deposit)));
    }
    if (kind === 'extend') {
      const { result } = await hotel.call('extendStayOption', { ...room, nights: size });
      return [
        'extendStay',
        { ...room, nights: size },
        { charged: cents(result?.totalPriceIncrement + result?.totalTouristTaxIncrement) },
      ];
    }
    if (kind === 'checkOut') {
      const first = stay.arrival.slice(9) < '0600' ? addDays(dayOf(stay.arrival), -1) : stay.arrival;
      const [used, all] = [(await hotel.ok('dateTime')).pmsDateTime, stay.departure].map((end) =>
        Math.min(daysBetween(first, end), 3),
      );
      return [
        kind,
        room,
        { charged: -Math.min(115 * Math.max(all - used, 0), cents((await hotel.room(code)).taxPrice)) },
      ];
    }
    if (kind !== 'walkIn') return [kind, room];
    const { pmsDateTime: arrival } = await hotel.ok('dateTime');
    const departure = at(addDays(dayOf(arrival), size), amount % 2 ? '1200' : '1800');
    return [
      'walkInCheckIn',
      walkIn({ arrival, departure, price: amount / 100, outstanding: size }),
      { charged: amount, paid: amount - size * 100 },
    ];
  }

  for (const step of day) {
    if (step.kind === 'wait') {
      time += (step.size + 1) * 5 * 3_600_000;
      continue;
    }
    const stays = (await hotel.rows('stays')).sort((one, other) =>
      `${one.arrival}${one.roomId}`.localeCompare(`${other.arrival}${other.roomId}`),
    );
    const [name, request, { charged = 0, paid = 0 } = {}] = await plan(step, stays[step.which % stays.length]);
    const before = await hotel.state();
    const { returnCode, status } = await hotel.call(name, request);
    outcomes.add(`${name} ${returnCode === 0}`);
    expect(status).toBeLessThan(500);
    if (returnCode === 0) Object.assign(books, { charged: books.charged + charged, paid: books.paid + paid });
    else expect(await hotel.state()).toEqual(before);
    expectNoRoomSoldTwice(await hotel.rows('stays'));
  }

  const shown = { charged: 0, paid: 0 };
  for (const { code } of await hotel.rows('bookings')) {
    const { totalPrice, reservationComponent } = await hotel.booking(code);
    shown.charged += cents(totalPrice);
    shown.paid += cents(reservationComponent[0].deposit);
  }
  expect(shown).toEqual(books);
  await hotel.close();
}

test('random sequences of operations keep the inventory and the books right', async () => {
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(steps, (day) => live(day, outcomes)),
    { seed: 20_270_308, numRuns: 25 },
  );
  // Each of the eight operations was seen both to succeed and to be refused.
  expect(outcomes.size).toBe(16);
});
