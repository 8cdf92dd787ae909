// Describes what each write of a visit changes in the PMS.
import type { Money } from '../../../../contract/money.js';
import type { OperationName, RequestOf, ResultOf } from '../../../../contract/operations/index.js';
import { guestName } from '../format.js';
import type { Texts } from './texts.js';

export interface Change {
  label: keyof Texts;
  detail?: string | null;
  amount?: Money | null;
  /** Set for a check-in. These ids can cancel it. */
  checkedIn?: RequestOf<'checkIn'>;
  /** The PMS has sent neither a success nor a refusal, so it may have stored the change. */
  isUncertain?: boolean;
}

type Describe<N extends OperationName> = (request: RequestOf<N>, result: ResultOf<N> | undefined) => Change[];

const checkInOf = (ids: RequestOf<'checkIn'>): Change => ({
  label: 'leftCheckIn',
  detail: ids.reservationId,
  checkedIn: ids,
});

const writes: { [N in OperationName]?: Describe<N> } = {
  newGuest: ({ guest }) => [{ label: 'leftGuest', detail: guestName(guest) }],
  addPayment: ({ paymentType: { cardPayment, cashPayment, genericPayment } }) => [
    { label: 'leftPayment', amount: (cardPayment ?? cashPayment ?? genericPayment)?.amount },
  ],
  checkIn: (ids) => [checkInOf(ids)],
  upselling: ({ upsellingProduct }) => [{ label: 'leftExtras', detail: String(upsellingProduct.length) }],
  extraChargeToFolio: ({ extraCharge }) =>
    extraCharge.map(({ concept, grossValue }) => ({ label: 'leftCharge', detail: concept, amount: grossValue })),
  extendStay: ({ nights }) => [{ label: 'leftNights', detail: String(nights) }],
  checkOut: ({ bookingCode }) => [{ label: 'leftCheckOut', detail: bookingCode }],
  walkInCheckIn({ guests, price, outstanding }, booking) {
    const changes: Change[] = [{ label: 'leftWalkIn', detail: booking?.reservationId }];
    for (const guest of guests ?? []) changes.push({ label: 'leftGuest', detail: guestName(guest) });
    if (price > outstanding) changes.push({ label: 'leftPayment', amount: price - outstanding });
    const roomId = booking?.reservationComponent[0]?.room.roomId;
    changes.push(roomId ? checkInOf({ reservationId: booking.reservationId, roomId }) : { label: 'leftCheckIn' });
    return changes;
  },
};

export function changesOf<N extends OperationName>(name: N, request: RequestOf<N>, result?: ResultOf<N>): Change[] {
  return writes[name]?.(request, result) ?? [];
}

/** A visit checks in one room at most, so a cancellation applies to its only check-in. */
export const afterCancellation = (change: Change): Change =>
  change.checkedIn ? { label: 'leftCancelled', detail: change.detail } : change;
