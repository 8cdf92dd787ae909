import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lastingDatabase, postgres } from '../support/database.js';
import { booked, kioskAt, NOW, smallHotel, walkIn } from '../support/hotel.js';
import { serveProcess } from '../support/process.js';
import { scratch } from '../support/scratch.js';

const guests = Array.from({ length: 50 }, (_, index) => ({ lastName1: `Guest${index}` }));

const file = smallHotel({
  roomTypes: [{ id: 1, name: 'Dormitory', maxOccupancy: 50, price: 100 }],
  rooms: ['A', 'B', 'C'].map((name) => ({ name, type: 1 })),
  bookings: [
    booked('X', 'A', { guests }),
    booked('Y', 'B', { checkedIn: true }),
    booked('AFTER', 'B', { arrival: 'today+2' }),
  ],
});

test('50 kiosks race, on PostgreSQL over two servers that started at once: one wins, and no number is skipped', async () => {
  const path = scratch()('hotel.json');
  writeFileSync(path, JSON.stringify(file));
  const args = ['--db', await lastingDatabase(), '--hotel', path, '--now', NOW];
  const kiosks = (await Promise.all(Array.from({ length: postgres ? 2 : 1 }, () => serveProcess(args)))).map(
    ({ url }) => kioskAt(url, 'demo'),
  );
  const race = (name, request) =>
    Promise.all(guests.map((_, index) => kiosks[index % kiosks.length].call(name, request(index))));
  const tally = (replies) =>
    replies.reduce(
      (counts, { returnCode }) => Object.assign(counts, { [returnCode]: (counts[returnCode] ?? 0) + 1 }),
      {},
    );

  expect(tally(await race('walkInCheckIn', () => walkIn()))).toEqual({ 0: 1, '-222': 49 });
  expect(tally(await race('checkIn', () => ({ reservationId: 'X', roomId: 'A' })))).toEqual({ 0: 1, '-208': 49 });
  expect(tally(await race('extendStay', () => ({ reservationCode: 'Y', roomName: 'B', nights: 1 })))).toEqual({
    0: 1,
    '-1': 49,
  });
  expect(await kiosks[0].room('Y')).toMatchObject({ price: 200, departureDateTime: '20270310T1200' });

  const forms = async (guestId) =>
    new Set(
      (await race('bookingFormId', (index) => ({ reservationId: 'X', guestId: guestId(index) }))).map(
        ({ result }) => result.bookingFormId,
      ),
    );
  expect(await forms(() => 7)).toEqual(new Set(['A/2027/1']));
  expect(await forms((index) => index + 1)).toEqual(new Set(guests.map((_, index) => `A/2027/${index + 1}`)));
});
