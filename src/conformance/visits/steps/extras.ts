// The guest buys extras, and has something charged to the room.
import { addDays, addMinutes, at, dayOf } from '../../../../contract/dates.js';
import type { Money } from '../../../../contract/money.js';
import type { RequestOf } from '../../../../contract/operations/index.js';
import type { Extra } from '../../ledger/offers.js';
import type { Room } from '../../ledger/room.js';
import { madeUp, nonsense, UNUSUAL } from '../../ledger/tags.js';
import { blockedBy, resultOf, VisitBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { UNKNOWN } from '../unknown-ids.js';
import { guestsIn } from './guests.js';
import { newReference } from './payments.js';
import { codeOf, shownOf, withReadBack } from './read-back.js';

export type FolioLine = RequestOf<'extraChargeToFolio'>['extraCharge'][number];

const whose = (room: Room): { roomId: string; guestId: string | null } => ({
  roomId: room.roomId,
  guestId: guestsIn(room)[0]?.guestId ?? null,
});

/** Returns the extras that have a price, and that say whether it is per day and per guest. */
export async function extrasFor(kiosk: Kiosk, room: Room): Promise<Extra[]> {
  const { room: booked, arrivalDateTime = '', departureDateTime = '' } = shownOf(room);
  const ids = { bookingCode: codeOf(room), roomId: room.roomId };
  const stay = {
    RoomTypeId: booked.roomType.roomTypeId,
    Arrival: dayOf(arrivalDateTime),
    Departure: dayOf(departureDateTime),
  };
  // The guide does not say whether Arrival has a time, so a refusal of the dates is no fault.
  const filtered = await kiosk.upsellingOptions({ ...ids, ...stay }, UNUSUAL);
  return (filtered.result ?? resultOf(await kiosk.upsellingOptions(ids))).filter(
    ({ upsellingId, price, appliesPerDay, appliesPerGuest }) =>
      upsellingId && price > 0 && appliesPerDay !== undefined && appliesPerGuest !== undefined,
  );
}

const unitsOf = ({ minUnits, maxUnits }: Extra): number =>
  Math.max(Math.min(2, maxUnits > 0 ? maxUnits : 1), minUnits || 1);

export function orderOf(kiosk: Kiosk, room: Room, extras: Extra[], units = unitsOf): RequestOf<'upselling'> {
  const now = kiosk.now();
  const lastEvening = at(addDays(dayOf(shownOf(room).departureDateTime ?? now), -1), '1700');
  const upsellingProduct = extras.map((extra) => {
    const start = extra.startDateTime ?? (lastEvening > now ? lastEvening : addMinutes(now, 60));
    const end = extra.endDateTime?.startsWith(dayOf(start)) ? extra.endDateTime : addMinutes(start, 60);
    const [startDateTime = null, endDateTime = null] = extra.isAService ? [start, end] : [];
    return { upsellingId: extra.upsellingId, count: units(extra), startDateTime, endDateTime };
  });
  return { bookingCode: codeOf(room), ...whose(room), upsellingProduct };
}

/** One order for each kind of pricing. If there are enough extras, one order has two of them. */
function ordersFrom(extras: Extra[]): Extra[][] {
  const kindOf = (extra: Extra): string =>
    [extra.appliesPerGuest, extra.appliesPerDay, extra.isAService, unitsOf(extra) > 1].join();
  const kinds = [...new Map(extras.map((extra) => [kindOf(extra), extra])).values()].slice(0, 5);
  const goods = [...extras.filter((extra) => !kinds.includes(extra)), ...kinds].filter(({ isAService }) => !isAService);
  const pair = goods.length >= 2 ? goods.slice(0, 2) : [];
  return [...kinds.filter((extra) => !pair.includes(extra)).map((extra) => [extra]), pair].filter(
    ({ length }) => length,
  );
}

export async function buyExtras(kiosk: Kiosk, room: Room): Promise<void> {
  const extras = await extrasFor(kiosk, room);
  const [first] = extras;
  if (!first) throw new VisitBlocked('UpsellingOptions lists nothing with a price. Put an extra on sale.');
  const calls = [];
  for (const order of ordersFrom(extras))
    calls.push(await withReadBack(kiosk, room, kiosk.upselling(orderOf(kiosk, room, order))));
  if (calls[0] && calls.every(({ outcome }) => outcome !== 'done'))
    throw blockedBy(calls[0], 'Put a plain extra on sale, or supply a --disposable-code that is not checked in.');
  const unknown = orderOf(kiosk, room, [{ ...first, upsellingId: UNKNOWN }]);
  await withReadBack(kiosk, room, kiosk.upselling(unknown, madeUp('upsellingId')));
  const plain = extras.find(({ isAService, maxUnits }) => !isAService && maxUnits > 0);
  const tooMany = plain && orderOf(kiosk, room, [plain], ({ maxUnits }) => maxUnits + 1);
  if (tooMany) await withReadBack(kiosk, room, kiosk.upselling(tooMany, nonsense('count-too-high')));
}

export const lineOf = (kiosk: Kiosk, room: Room, what: string, netAmount: Money, taxAmount: Money): FolioLine => ({
  ...whose(room),
  concept: `Conformance check: ${what}`,
  count: 1,
  netAmount,
  taxAmount,
  grossValue: netAmount + taxAmount,
  currency: kiosk.ledger.currency,
  startDateTime: kiosk.now(),
  endDateTime: addMinutes(kiosk.now(), 60),
  chargeReference: newReference(),
});

export async function chargeToFolio(kiosk: Kiosk, room: Room): Promise<void> {
  const extraCharge = [lineOf(kiosk, room, 'café', 95, 20), lineOf(kiosk, room, 'postcard', 166, 35)];
  const call = await withReadBack(kiosk, room, kiosk.extraChargeToFolio({ bookingCode: codeOf(room), extraCharge }));
  if (call.outcome !== 'done') throw blockedBy(call, 'Supply a --disposable-code that takes charges.');
}
