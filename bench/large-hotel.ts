// A hotel of 200 rooms, each with a two-night stay every third day around today. More bookings mean more years.
import { addDays, daysBetween } from '../contract/dates.js';
import type { Load } from './load.js';

export const TODAY = '20270308';
const ROOMS = 200;
const SAMPLE = 1000;

const surnameOf = (index: number): string => `Guest${index % 5003}`;

function arrivalOf(index: number, count: number): string {
  return addDays(TODAY, (Math.floor(index / ROOMS) - count / ROOMS / 2) * 3 - ((index % ROOMS) % 3));
}

/** With `byType`, bookings in the next 100 days name no room, and may be moved. */
export function largeHotel(count: number, byType = false): object {
  const placeOf = (index: number): object => {
    const days = daysBetween(TODAY, arrivalOf(index, count));
    return byType && days > 0 && days < 100 ? { roomType: (index % 4) + 1 } : { room: index % ROOMS };
  };
  const person = (index: number): object => ({
    firstName: 'Alex',
    lastName1: surnameOf(index),
    nationality: 'FRA',
    birthdate: '19800101',
    gender: 'F',
    idTypeName: 'P',
    idNumber: `P${index}`,
    email: 'alex@example.com',
  });
  return {
    name: 'Large',
    timeZone: 'Europe/Madrid',
    currency: 'EUR',
    touristTax: { perAdultNight: 1.65 },
    roomTypes: [1, 2, 3, 4].map((id) => ({ id, name: `Type ${id}`, maxOccupancy: 2, price: 90 })),
    rooms: Array.from({ length: ROOMS }, (_, index) => ({ name: index, type: (index % 4) + 1 })),
    bookings: Array.from({ length: count }, (_, index) => ({
      code: `B${index}`,
      holder: { name: 'Alex', lastName1: surnameOf(index) },
      paid: 50,
      rooms: [{ ...placeOf(index), arrival: arrivalOf(index, count), nights: 2, guests: [person(index)] }],
    })),
  };
}

/** The look-ups and payments are spread over the whole hotel. */
export function loadsFor(count: number): Record<'by code' | 'by surname' | 'availability' | 'payments', Load> {
  const sample = Array.from({ length: SAMPLE }, (_, step) => (step * 7919) % count);
  const departureOf = (index: number): string => addDays(arrivalOf(index, count), 2);
  const payment = (index: number): string =>
    JSON.stringify({
      reservationId: `B${index}`,
      roomId: String(index % ROOMS),
      paymentType: { cashPayment: { amount: 1.37, currency: 'EUR', dateTime: `${TODAY}T1645` } },
    });
  return {
    'by code': {
      calls: sample.map((index) => ({ path: `/v2/basic/Reservation?bookingCode=B${index}` })),
      expect: '"roomName"',
    },
    'by surname': {
      calls: sample.map((index) => ({
        path: `/v2/basic/Reservation?lastName=${surnameOf(index)}&departure=${departureOf(index)}`,
      })),
      expect: '"roomName"',
    },
    availability: { calls: [{ path: '/v2/RoomTypes' }], expect: '"isAvailable":true' },
    payments: {
      calls: sample.map((index) => ({ method: 'POST', path: '/v2/basic/AddPayment', body: payment(index) })),
      expect: '"result":true',
    },
  };
}
