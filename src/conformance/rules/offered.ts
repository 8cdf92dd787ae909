// Which requests the PMS has just offered to accept. A hotel may refuse any other request by a house rule.
import { dayOf } from '../../../contract/dates.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import { paidBy } from '../ledger/effects.js';
import type { Topic } from '../ledger/facts.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { orderOf, quoteFor } from '../ledger/offers.js';
import { type Change, changesBy, documentOf, partyOf } from '../ledger/room.js';
import { partsOf } from './payment-mistakes.js';

export interface Offer {
  /** Why the request had to succeed. It follows the word "although". */
  reason: string;
  /** What the offer depends on. */
  topics: Topic[];
}

/** The room meets every condition that a hotel could set and a kiosk can meet. */
function isReadyForCheckIn({ before, call }: Change, ledger: Ledger): boolean {
  const now = ledger.timeAt(call.started);
  if (!before?.room.isAvailable || !now) return false;
  const hasArrived = before.arrivalDateTime?.startsWith(dayOf(now)) && before.arrivalDateTime <= now;
  const isRegistered = before.room.guest.filter(documentOf).length >= partyOf(before);
  return hasArrived && isRegistered && ledger.readings.isPaid(before);
}

/** A hotel may keep a guest until the booked day, and may want every room of the booking paid. */
function isReadyForCheckOut({ before, call, room }: Change, ledger: Ledger): boolean {
  const now = ledger.timeAt(call.started);
  const isPaid = room.booking.rooms.every(
    ({ booked: { shown }, stay }) =>
      shown && ledger.readings.isPaid(shown) && !(stay.shown && stay.shown.price > stay.shown.deposit),
  );
  return !!now && isPaid && !!before?.departureDateTime?.startsWith(dayOf(now));
}

/** We cannot know when a service is free, and a hotel may sell a product only once. */
function isPlainOrder(call: Call<'upselling'>, { room }: Change, ledger: Ledger): boolean {
  const bought = changesBy(room.history, 'upselling').flatMap((other) =>
    other.call !== call && other.call.outcome === 'done' ? other.call.request.upsellingProduct : [],
  );
  return !!orderOf(ledger.capabilities, call)?.every(
    ({ extra, count }) =>
      !extra.isAService &&
      count >= extra.minUnits &&
      count <= extra.maxUnits &&
      !bought.some(({ upsellingId }) => upsellingId === extra.upsellingId),
  );
}

/** The quote for this extension. A later walk-in or check-out ends it. */
export function openQuoteFor(call: Call<'extendStay'>, { room }: Change, { capabilities }: Ledger): Call | undefined {
  const quote = quoteFor(capabilities, room, call);
  const later = [capabilities.of('walkInCheckIn').done, capabilities.of('checkOut').done];
  return quote && later.every((other) => !other || other.ended <= quote.started) ? quote : undefined;
}

/** The kiosk itself made the check-in that this request cancels. */
export const cancelsOwnCheckIn = ({ call, from, room }: Change): boolean =>
  call.name === 'cancelCheckIn' && from === 'in' && room.lastStateChange?.call.name === 'checkIn';

export function offerFor({ call, changes: [change] }: Entry, ledger: Ledger): Offer | undefined {
  if (!change || !isValidRequest(call)) return undefined;
  const { from, before } = change;
  const offerIf = (holds: unknown, reason: string, ...topics: Topic[]): Offer | undefined =>
    holds ? { reason, topics } : undefined;
  switch (call.name) {
    case 'checkIn':
      return offerIf(
        from === 'due' && (call.outcome === 'done' || isReadyForCheckIn(change, ledger)),
        'the room is available, its guests are registered, and it is paid',
        'state',
      );
    case 'cancelCheckIn':
      return offerIf(call.tag && cancelsOwnCheckIn(change), 'the kiosk has checked the room in', 'state');
    case 'addPayment': {
      const isBalance = !!before && paidBy(call.request) === ledger.readings.owedOn(before);
      const isByCard = partsOf(call).every(({ kind }) => kind === 'cardPayment');
      return offerIf(!call.tag && isBalance && isByCard, 'it pays exactly the balance, by card', 'deposit', 'charges');
    }
    case 'upselling':
      return offerIf(
        !call.tag && from === 'in' && isPlainOrder(call, change, ledger),
        'UpsellingOptions lists the product',
      );
    case 'extendStay':
      return offerIf(
        from === 'in' && openQuoteFor(call, change, ledger),
        'ExtendStayOption has just quoted it',
        'dates',
      );
    case 'checkOut':
      return offerIf(
        !call.tag && from === 'in' && isReadyForCheckOut(change, ledger),
        'the room leaves today and is paid',
        'state',
        'deposit',
        'charges',
      );
    default:
      return undefined;
  }
}
