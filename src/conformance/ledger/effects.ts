// What each operation does to the room in its request. Everything that is not listed here must stay the same.
import { addDays, type Moment, timeOf } from '../../../contract/dates.js';
import { type Money, sum } from '../../../contract/money.js';
import type { OperationName, RequestOf } from '../../../contract/operations/index.js';
import type { Call } from './call.js';
import type { Capabilities } from './capabilities.js';
import type { Effect, EffectInputs, Transition } from './effect.js';
import { CHARGES, EVERYTHING, type Fact, type Topic, type Value } from './facts.js';
import { costOf, nightsOf, orderOf, quoteFor } from './offers.js';
import { changesBy, freePlacesIn, partyOf, type Room, sameDocument } from './room.js';

const risesBy =
  (amounts: Money | ((inputs: EffectInputs) => Money[])): Transition =>
  (value, inputs) =>
    (typeof amounts === 'number' ? [amounts] : amounts(inputs)).map((amount) => Number(value) + amount);

const becomes = (value: Value): Transition => Object.assign(() => [value], { overwrites: true as const });

/** If taxPrice is a sales tax that is added to the price, a quote may exclude that tax. */
const withSalesTax = (amount: Money, { tax, taxPrice, taxRise = 0 }: EffectInputs): Money[] =>
  tax === 'onTop' && taxPrice === 'other' && taxRise > 0 && taxRise < amount / 3
    ? [amount, amount + taxRise]
    : [amount];

export const paidBy = ({ paymentType }: RequestOf<'addPayment'>): Money =>
  sum(Object.values(paymentType ?? {}).map((part) => part?.amount ?? 0));

/** In the early morning, a PMS may count the current night as one more night. */
export const isEarlyMorning = (now: Moment): boolean => timeOf(now) < '0800';

interface EffectContext {
  room: Room;
  capabilities: Capabilities;
  now: Moment | undefined;
}

/** The earlier successful requests of this operation for this room. */
const earlier = <N extends OperationName>({ history }: Room, name: N): RequestOf<N>[] =>
  changesBy(history, name).flatMap(({ call }) => (call.outcome === 'done' ? [call.request as RequestOf<N>] : []));

/** A PMS that stores no card numbers cannot distinguish two cards. */
const withoutCardData = (request: object): string =>
  JSON.stringify(request, (name, value) => (/^(accountNumber|cardType|securityCode)$/.test(name) ? undefined : value));

const lookAlike = ({ name, request }: Call, room: Room): Effect['repeats'] =>
  earlier(room, name).some((other) => withoutCardData(other) === withoutCardData(request)) ? 'look-alike' : undefined;

// A PMS may record the real arrival time, and may assign the room only at check-in.
const ARRIVAL: Fact[] = ['room.status', 'room.roomName', 'arrivalDateTime', 'departureDateTime (the hour)'];
const PARTY: Fact[] = ['numberOfAdults', 'numberOfChildren', 'price', 'taxPrice'];

/** What each write is meant to change. */
export const topicsOfWrite: Partial<Record<OperationName, Topic[]>> = {
  newGuest: ['guests', 'guest-data', 'party'],
  addPayment: ['deposit'],
  checkIn: ['state'],
  cancelCheckIn: ['state'],
  walkInCheckIn: ['state', 'guests', 'room'],
  upselling: ['charges'],
  extraChargeToFolio: ['charges'],
  extendStay: ['dates', 'charges'],
  checkOut: ['state'],
};

export const effects: { [N in OperationName]?: (call: Call<N>, context: EffectContext) => Effect } = {
  newGuest({ request: { guest } }, { room: { booked } }) {
    const hasPlace = !!booked.shown && freePlacesIn(booked.shown) > changesBy(booked.pending, 'newGuest').length;
    const wasBooked = hasPlace || booked.shown?.room.guest.some((known) => sameDocument(known, guest ?? {}));
    return wasBooked ? { may: ['room.guest'], arguably: PARTY } : { may: ['room.guest', ...PARTY] };
  },

  addPayment(call, { room }) {
    const { amount, transactionId } = call.request.paymentType?.genericPayment ?? {};
    const retried = earlier(room, 'addPayment').some(
      ({ paymentType }) => transactionId && paymentType?.genericPayment?.transactionId === transactionId,
    );
    return {
      must: { deposit: risesBy(paidBy(call.request) - (retried ? (amount ?? 0) : 0)) },
      repeats: retried ? 'reference' : lookAlike(call, room),
    };
  },

  checkIn(_call, { room: { state, booked } }) {
    if (state === 'in') return { repeats: 'reference' };
    // Some hotels post the tourist tax at check-in.
    const tax: Fact[] = booked.shown?.taxPrice === 0 ? ['taxPrice'] : [];
    return { must: { 'room.isAvailable': becomes(false) }, may: [...ARRIVAL, ...tax], arguably: CHARGES, state: 'in' };
  },

  cancelCheckIn(_call, { room: { state, whenDue, booking, lastStateChange } }) {
    if (state === 'out') return { arguably: EVERYTHING };
    if (state === 'due') return { repeats: 'reference' };
    // The guide does not say what remains of a walk-in whose check-in is cancelled.
    if (!whenDue?.room.isAvailable || (booking.sale && lastStateChange?.call === booking.sale))
      return { may: EVERYTHING, state: 'due', voids: true };
    const tax: Fact[] = whenDue.taxPrice === 0 ? ['taxPrice'] : [];
    return {
      must: { 'room.isAvailable': becomes(true) },
      may: [...ARRIVAL, ...tax],
      arguably: ['room.guest', ...CHARGES],
      state: 'due',
    };
  },

  upselling(call, { room, capabilities, now }) {
    // An extra may be a board, a better room or a late check-out.
    const may: Fact[] = ['boardTypeId', 'room.roomType.roomTypeId', 'room.roomName', 'departureDateTime (the hour)'];
    const order = orderOf(capabilities, call);
    const { shown, pending } = room.booked;
    const moved = pending.some(({ effect }) => effect.must?.departureDateTime || effect.may?.includes('room.guest'));
    const flat = order?.every(({ extra }) => !extra.appliesPerDay && !extra.appliesPerGuest);
    if (!order || (!flat && (!shown || !now || moved))) return { may: [...may, ...CHARGES] };
    const costs = (inputs: EffectInputs): Money[] => {
      if (!shown || !now || flat) return [costOf(order, 1, 1)];
      const guests = (inputs.guests === 'registered' && shown.room.guest.length) || partyOf(shown);
      const nights = Math.min(
        nightsOf(shown),
        inputs.nights === 'left' ? nightsOf(shown, now) : Number.POSITIVE_INFINITY,
      );
      return (isEarlyMorning(now) ? [nights, nights + 1] : [nights]).map((count) => costOf(order, guests, count));
    };
    return {
      must: { charges: risesBy((inputs) => costs(inputs).flatMap((cost) => withSalesTax(cost, inputs))) },
      may,
      repeats: lookAlike(call, room),
    };
  },

  extraChargeToFolio(call, { room }) {
    const posted = earlier(room, 'extraChargeToFolio').flatMap(({ extraCharge }) => extraCharge);
    const lines = call.request.extraCharge.filter(({ roomId }) => roomId === room.roomId);
    const fresh = lines.filter(({ chargeReference: id }) => !id || !posted.some((line) => line.chargeReference === id));
    const total = ({ grossValue: is }: EffectInputs): Money[] => [
      sum(fresh.map(({ grossValue, count }) => grossValue * (is === 'unit' ? (count ?? 1) : 1))),
    ];
    return {
      must: { charges: risesBy(total) },
      repeats: fresh.length < lines.length ? 'reference' : lookAlike(call, room),
    };
  },

  extendStay(call, { room, capabilities }) {
    const quote = quoteFor(capabilities, room, call)?.result;
    const departureDateTime: Transition = (day) => [addDays(String(day), call.request.nights)];
    const rest: Effect = { arguably: ['departureDateTime (the hour)'], repeats: lookAlike(call, room) };
    if (!quote) return { must: { departureDateTime }, may: CHARGES, ...rest };
    const { totalPriceIncrement: price, totalTouristTaxIncrement: tax } = quote;
    const amounts = (inputs: EffectInputs): Money[] => {
      if (inputs.taxRise === undefined) return [price + tax, price, price - tax];
      if (inputs.extensionTax === 'added') return withSalesTax(price + tax, inputs);
      // The quoted price may include the tax, or the hotel may collect the tax outside the folio.
      return inputs.taxPrice === 'other' || inputs.taxRise >= tax ? withSalesTax(price, inputs) : [];
    };
    return { must: { departureDateTime, charges: risesBy(amounts) }, ...rest };
  },

  checkOut: (_call, { room }) =>
    room.state === 'out' ? { arguably: EVERYTHING, repeats: 'reference' } : { may: EVERYTHING, state: 'out' },
};
