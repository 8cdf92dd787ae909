// Payments. The amounts are small, and chosen so that floating-point code truncates them: 0.58 × 100 is 57.99…
import { randomBytes } from 'node:crypto';
import { addMinutes, dayOf } from '../../../../contract/dates.js';
import type { Money } from '../../../../contract/money.js';
import type { RequestOf } from '../../../../contract/operations/index.js';
import type { Call } from '../../ledger/call.js';
import { taxQuotedFor } from '../../ledger/offers.js';
import type { Room } from '../../ledger/room.js';
import { type Tag, UNUSUAL } from '../../ledger/tags.js';
import { blockedBy } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { idsOf, shownOf, withReadBack } from './read-back.js';

export type Amounts = Partial<Record<'card' | 'cash' | 'generic', Money>>;

export const newReference = (): string => `check-${randomBytes(6).toString('hex')}`;

export function paymentOf(kiosk: Kiosk, room: Room, { card, cash, generic }: Amounts): RequestOf<'addPayment'> {
  const { currency = kiosk.ledger.currency, deposit } = shownOf(room);
  // If the PMS's clock is stopped, a second run would send the same time as the first, and look like a retry.
  const taken = { currency, dateTime: addMinutes(kiosk.now(), -(Math.abs(deposit || 0) % 59)) };
  const paymentType = {
    ...(card && { cardPayment: { amount: card, ...taken, accountNumber: '0', securityCode: null, cardType: 'VISA' } }),
    ...(cash && { cashPayment: { amount: cash, ...taken } }),
    ...(generic && {
      genericPayment: { paymentType: 'Bizum', amount: generic, ...taken, transactionId: newReference() },
    }),
  };
  return { ...idsOf(room), paymentType };
}

export const pay = (kiosk: Kiosk, room: Room, amounts: Amounts, tag?: Tag): Promise<Call<'addPayment'>> =>
  withReadBack(kiosk, room, kiosk.addPayment(paymentOf(kiosk, room, amounts), tag));

export async function payInEveryWay(kiosk: Kiosk, room: Room): Promise<void> {
  const { deposit } = shownOf(room);
  const first = await pay(kiosk, room, { cash: 113 });
  // The two generic payments differ only in their transactionId. Both must count.
  for (const amounts of [{ card: 58 }, { generic: 29 }, { generic: 29 }]) await pay(kiosk, room, amounts);
  if (shownOf(room).deposit === deposit)
    throw blockedBy(first, 'Supply a booking with a balance that may be paid in parts, or --disposable-code.');
  await pay(kiosk, room, { card: 57, cash: 14, generic: 3 });
  const payment = paymentOf(kiosk, room, { cash: 7 });
  payment.paymentType = { cardPayment: null, genericPayment: null, ...payment.paymentType };
  await withReadBack(kiosk, room, kiosk.addPayment(payment, UNUSUAL));
}

const INSTALMENT = 90_001;

/** Pays by card, or in cash if the card is refused. Returns true if the deposit rose by the amount. */
async function payOff(kiosk: Kiosk, room: Room, amount: Money): Promise<boolean> {
  const { deposit } = shownOf(room);
  const isRefused = async (amounts: Amounts): Promise<boolean> =>
    (await pay(kiosk, room, amounts)).outcome === 'refused';
  // The PMS may limit the amount of one kiosk payment.
  if ((await isRefused({ card: amount })) && (await isRefused({ cash: amount })) && amount > INSTALMENT)
    for (
      let paid = 0;
      paid < amount && paid < 30 * INSTALMENT && shownOf(room).deposit === deposit + paid;
      paid += INSTALMENT
    )
      await pay(kiosk, room, { card: Math.min(INSTALMENT, amount - paid) }, UNUSUAL);
  return shownOf(room).deposit === deposit + amount;
}

/**
 * Pays the balance that Stay shows, as a kiosk does. Then pays any balance that Reservation still shows.
 * Returns true if it paid.
 */
export async function settle(kiosk: Kiosk, room: Room): Promise<boolean> {
  const { price = 0, deposit = 0 } = room.stay.shown ?? {};
  const byStay = price > deposit ? await payOff(kiosk, room, price - deposit) : undefined;
  const owed = kiosk.ledger.readings.owedOn(shownOf(room));
  return (byStay !== false && owed > 0 && (await payOff(kiosk, room, owed))) || !!byStay;
}

export async function quoteTax(kiosk: Kiosk, room: Room): Promise<void> {
  const { arrivalDateTime, departureDateTime, numberOfAdults, numberOfChildren, room: booked } = shownOf(room);
  const [arrivalDate, departureDate] = [dayOf(arrivalDateTime ?? ''), dayOf(departureDateTime ?? '')];
  const { roomTypeId } = booked.roomType;
  if (arrivalDate && arrivalDate < departureDate && numberOfAdults > 0 && numberOfChildren >= 0)
    await kiosk.touristTax({ arrivalDate, departureDate, numberOfAdults, numberOfChildren, roomTypeId });
}

/** Some hotels quote the tourist tax separately. They require its payment although no price includes it. */
export async function payTouristTax(kiosk: Kiosk, room: Room): Promise<boolean> {
  const { readings, capabilities } = kiosk.ledger;
  if (readings.holds('taxPrice', 'tourist')) return false;
  await quoteTax(kiosk, room);
  const tax = taxQuotedFor(capabilities, shownOf(room)) ?? 0;
  return tax > 0 && payOff(kiosk, room, tax);
}
