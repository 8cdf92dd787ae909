import { expect } from 'vitest';

/** Books at the front desk, by type 1 unless a stay says otherwise. */
export const sell = ({ admin }, code, ...stays) =>
  admin('POST /bookings', {
    code,
    holder: { lastName1: code },
    rooms: stays.map((stay) => ({ roomType: 1, ...stay })),
  });

export function expectNoRoomSoldTwice(stays) {
  const holding = stays.filter(({ status }) => status === 'Confirmed' || status === 'CheckIn');
  const clash = (one, other) =>
    one !== other &&
    one.roomId === other.roomId &&
    ((one.departure > other.arrival && other.departure > one.arrival) ||
      (one.status === 'CheckIn' && other.status === 'CheckIn'));
  expect(holding.filter((one) => holding.some((other) => clash(one, other)))).toEqual([]);
}
