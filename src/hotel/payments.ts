import type { Call } from '../../contract/adapter.js';
import { type Money, toDecimal } from '../../contract/money.js';
import type { RequestOf } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { together } from '../store/query.js';
import { announce, keepRoom, requireBooking, type Stay, stayIn } from './bookings.js';
import type { HotelContext } from './context.js';
import { earlierAmount, post, postOnce } from './folio.js';
import { requireCurrency } from './setup.js';

type Parts = RequestOf<'addPayment'>['paymentType'];

/** The security code is never read. Of the card number, only the last four digits are kept. */
function describeCard({ cardType, accountNumber }: NonNullable<Parts['cardPayment']>): string {
  const digits = accountNumber?.replace(/\D/g, '') ?? '';
  return ['Card', cardType, digits.length >= 4 && `ending ${digits.slice(-4)}`].filter(Boolean).join(' ');
}

export function announcePayment(
  context: HotelContext,
  stay: Pick<Stay, 'code' | 'roomId'>,
  method: string,
  amount: Money,
): void {
  const { currency } = context.setup;
  announce(context, 'payment.recorded', stay, { method, amount: toDecimal(amount, currency), currency });
}

export async function addPayment(context: HotelContext, request: RequestOf<'addPayment'>, call: Call): Promise<void> {
  const stay = stayIn(await requireBooking(context, request.reservationId), request.roomId);
  await together([keepRoom(context, stay), recordParts(context, stay, request.paymentType, call)]);
}

async function recordParts(context: HotelContext, stay: Stay, paymentType: Parts, call: Call): Promise<void> {
  const { cardPayment: card, cashPayment: cash, genericPayment: generic } = paymentType;
  const parts = [
    card && { ...card, method: 'card', concept: describeCard(card), transactionId: undefined },
    cash && { ...cash, method: 'cash', concept: 'Cash', transactionId: undefined },
    generic && { ...generic, method: 'generic', concept: generic.paymentType ?? 'Payment' },
  ].filter((part) => !!part);
  if (!parts.some(({ amount }) => typeof amount === 'number')) {
    throw new Refusal(
      'invalidRequest',
      'paymentType must contain a cardPayment, cashPayment or genericPayment with an amount, but it has none',
    );
  }

  for (const { method, concept, amount, currency, dateTime, transactionId } of parts) {
    if (!amount) continue;
    requireCurrency(context.setup, currency, `paymentType.${method}Payment.currency`);
    const line = { kind: 'payment', concept, amount } as const;
    if (transactionId) {
      if (!(await postOnce(context, stay, { ...line, reference: `transactionId ${transactionId}` }))) {
        call.note('That transactionId was already recorded on this room. It was not recorded again.');
        continue;
      }
    } else {
      // Without an id, a retry looks the same as a second real payment in the same minute. Both are recorded.
      const reference = `${method} ${amount} at ${dateTime ?? context.now}`;
      if (await earlierAmount(context, stay, reference))
        call.note(`An identical ${method} payment was already recorded; both count.`);
      await post(context, stay, { ...line, reference });
    }
    announcePayment(context, stay, method, amount);
  }
}
