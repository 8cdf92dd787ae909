// Quotes and extensions across calendar boundaries, and with counts of more than one digit.
import { addDays, type Day, dayOf, daysBetween } from '../../../../contract/dates.js';
import type { Room } from '../../ledger/room.js';
import { nearMiss, nonsense, UNUSUAL } from '../../ledger/tags.js';
import { VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { nightsMore } from '../steps/leaving.js';
import { departureDay, readBack, shownOf, withReadBack } from '../steps/read-back.js';
import type { Visit } from '../visit.js';
import { inRoom, type TestRooms } from './test-rooms.js';

/**
 * The days before: two ordinary days, a new month, a new year, 29 February, and Europe's two daylight saving changes.
 */
function boundaryDaysAfter(today: Day): Day[] {
  const days = Array.from({ length: 4 * 366 }, (_day, index) => addDays(today, index + 1));
  const isSunday = (day: Day): boolean => daysBetween('20000102', day) % 7 === 0;
  const wanted = [/..15$/, /0[6-9]02$/, /0[469]30$/, /0[578]31$/, /1231$/, /0228$/, /0229$/].map((end) =>
    days.find((day) => end.test(day)),
  );
  const changes = ['03', '10'].map((month) =>
    days.find((day) => day.slice(4, 6) === month && day.slice(6) > '24' && isSunday(day)),
  );
  return [...wanted, ...changes.map((day) => day && addDays(day, -1))].filter((day) => day !== undefined);
}

/** Stays of two nights with each night also alone, and stays of different lengths. */
const splits = (today: Day): [arrival: Day, nights: number][] => [
  ...boundaryDaysAfter(today).flatMap((eve): [Day, number][] => [
    [eve, 1],
    [addDays(eve, 1), 1],
    [eve, 2],
  ]),
  ...[1, 2, 3, 7, 8, 9, 10, 14, 28, 32].map((nights): [Day, number] => [addDays(today, 1), nights]),
];

async function quoteTaxes(kiosk: Kiosk, { reusable, walkInSetup }: TestRooms): Promise<void> {
  const roomType = walkInSetup?.first.offer.roomType ?? reusable?.booked.shown?.room.roomType;
  if (!roomType) throw new VisitBlocked('No room type is known. Supply --booking-code.');
  const today = dayOf(kiosk.now());
  const ask = (
    arrivalDate: Day,
    nights: number,
    numberOfAdults = 1,
    numberOfChildren = 0,
    tag = UNUSUAL,
  ): Promise<unknown> =>
    kiosk.touristTax(
      {
        arrivalDate,
        departureDate: addDays(arrivalDate, nights),
        numberOfAdults,
        numberOfChildren,
        roomTypeId: roomType.roomTypeId,
      },
      tag,
    );
  for (const [arrival, nights] of splits(today)) await ask(arrival, nights);
  for (const [adults, children] of [
    [2, 0],
    [3, 0],
    [4, 0],
    [1, 1],
    [1, 2],
  ])
    await ask(addDays(today, 1), 3, adults, children);
  await Promise.all([1, 2, 3, 7].map((nights) => ask(addDays(today, 1), nights)));
  await ask(addDays(today, 5), -2, 1, 0, nonsense('departure-before-arrival'));
  await kiosk.touristTax(
    { arrivalDate: `${today.slice(0, 4)}2601`, departureDate: today, numberOfAdults: 1 },
    nonsense('impossible-date'),
  );
}

async function quoteStays(kiosk: Kiosk, { walkInSetup }: TestRooms): Promise<void> {
  if (!walkInSetup) throw new VisitBlocked('It needs a stay that the PMS sells.');
  const { request, boardIds, roomType } = walkInSetup.first.offer;
  const tomorrow = addDays(dayOf(kiosk.now()), 1);
  const ask = (arrivalDate: Day, numberOfNights: number, more = {}): Promise<unknown> =>
    kiosk.totalPrice({ ...request, arrivalDate, numberOfNights, ...more }, UNUSUAL);
  for (const [arrival, nights] of splits(dayOf(kiosk.now()))) await ask(arrival, nights);
  await Promise.all([1, 2, 3, 7].map((nights) => ask(tomorrow, nights)));
  const most = Math.min(roomType.maxOccupancy || 1, 4);
  for (const [adults, children, nights] of [
    [1, 0, 1],
    [1, 0, 3],
    [2, 0, 1],
    [2, 0, 3],
    [most, 0, 3],
    [1, 1, 3],
    [1, 2, 3],
  ] as const) {
    if (adults + children > most) continue;
    await kiosk.boardTypes(
      { RoomTypeId: request.roomTypeId, NumberGuests: adults + children, Nights: nights },
      UNUSUAL,
    );
    for (const boardTypeId of boardIds.slice(0, 4))
      await ask(tomorrow, nights, { boardTypeId, numberOfAdults: adults, numberOfChildren: children });
  }
}

/** First gets the other quotes for the same nights, so that the rules can compare them with the extension's quote. */
async function extendBy(kiosk: Kiosk, room: Room, nights: number, { walkInSetup }: TestRooms): Promise<void> {
  const { arrivalDateTime, numberOfAdults, numberOfChildren, boardTypeId, room: booked } = shownOf(room);
  const [arrivalDate, departure] = [dayOf(arrivalDateTime ?? kiosk.now()), departureDay(room)];
  const party = { numberOfAdults, numberOfChildren, roomTypeId: booked.roomType.roomTypeId };
  for (const departureDate of [departure, addDays(departure, nights)])
    await kiosk.touristTax({ arrivalDate, departureDate, ...party }, UNUSUAL);
  const alone = { numberOfAdults: 1, numberOfChildren: 0 };
  const cheapest = { boardTypeId: walkInSetup?.first.offer.boardIds[0] };
  for (const less of walkInSetup && room.booking.sale ? [{}, alone, cheapest, { ...alone, ...cheapest }] : [])
    await kiosk.totalPrice(
      {
        ...walkInSetup?.first.offer.request,
        ...party,
        boardTypeId,
        arrivalDate: departure,
        numberOfNights: nights,
        ...less,
      },
      UNUSUAL,
    );
  const { outcome, request } = await kiosk.extendStayOption(nightsMore(room, nights), UNUSUAL);
  const tag = outcome === 'done' ? undefined : nonsense('unavailable-nights');
  if (outcome === 'done' || outcome === 'refused') await withReadBack(kiosk, room, kiosk.extendStay(request, tag));
}

async function extendAgainAndAgain(kiosk: Kiosk, room: Room, testRooms: TestRooms): Promise<void> {
  const departure = (): Day => departureDay(room);
  const search = (day: Day, tag?: Parameters<Kiosk['reservation']>[1]): Promise<unknown> =>
    kiosk.reservation(
      {
        lastName: room.booking.sale?.request.guests?.[0]?.lastName1 ?? room.booking.shown?.reservationHolder.lastName1,
        departure: day,
      },
      tag,
    );
  const before = departure();
  await search(before);
  for (const nights of [1, 2, 9, 10]) await kiosk.extendStayOption(nightsMore(room, nights), UNUSUAL);
  await readBack(kiosk, room);
  for (const nights of [1, 1, 3, 10]) await extendBy(kiosk, room, nights, testRooms);
  // Extend into the next month, in steps that any hotel allows. Then extend much further.
  for (let last = ''; departure() !== last && departure().slice(0, 6) === before.slice(0, 6); ) {
    last = departure();
    await extendBy(kiosk, room, 5, testRooms);
  }
  await extendBy(kiosk, room, 40, testRooms);
  await search(departure());
  await search(before, nearMiss('departure'));
  await withReadBack(kiosk, room, kiosk.extendStay(nightsMore(room, -1), nonsense('negative-nights')));
}

export const hardDates: Visit<TestRooms>[] = [
  { title: 'Quote the tax across the calendar', operations: ['touristTax'], run: quoteTaxes },
  { title: 'Quote stays across the calendar', operations: ['totalPrice', 'boardTypes'], run: quoteStays },
  {
    title: 'Extend the stay several times',
    operations: ['extendStay', 'extendStayOption'],
    run: (kiosk, testRooms) =>
      inRoom(kiosk, testRooms, (room) => extendAgainAndAgain(kiosk, room, testRooms), { extendable: true }),
  },
];
