import type { RoomStatus } from '../../contract/codes.js';
import type { Guest, ReservationHolder } from '../../contract/models.js';
import type { Money } from '../../contract/money.js';
import { insert } from '../store/query.js';
import { announce } from './bookings.js';
import type { Desk } from './desk.js';
import { post } from './folio.js';
import { lodge } from './guests.js';
import type { Period } from './nights.js';
import { announcePayment } from './payments.js';
import type { Room } from './setup.js';
import { fileSurnames } from './surnames.js';

export interface StayDraft extends Period {
  room: Room;
  status: RoomStatus;
  adults: number;
  children: number;
  boardId: string;
  rateId: string;
  notes: string;
  price: Money;
  tax: Money;
  charges: { concept: string; amount: Money }[];
  guests: Guest[];
}

export interface BookingDraft {
  code: string;
  holder: ReservationHolder;
  partialPayments: boolean;
  collectiveType: string;
  prepaid: Money;
  stays: StayDraft[];
}

/** Stores a booking. The caller has made sure, in this transaction, that its rooms are free. */
export async function book(
  desk: Desk,
  { code, holder, partialPayments, collectiveType, prepaid, stays }: BookingDraft,
): Promise<void> {
  await insert(desk.tx, 'bookings', {
    code,
    holder: JSON.stringify(holder),
    partialPayments: Number(partialPayments),
    collectiveType,
  });
  desk.events.push({ type: 'reservation.created', data: { reservationId: code } });
  let unassigned = prepaid;
  for (const [position, { room, price, tax, charges, guests, ...columns }] of stays.entries()) {
    const stay = { code, position, roomId: room.id };
    await insert(desk.tx, 'stays', { ...stay, ...columns });
    await post(desk, stay, { kind: 'room', concept: 'Room and board', amount: price });
    await post(desk, stay, { kind: 'tax', concept: 'Tourist tax', amount: tax });
    for (const charge of charges) await post(desk, stay, { kind: 'extra', ...charge });

    // A prepayment fills each room in turn, and the last takes whatever is left.
    const share = position === stays.length - 1 ? unassigned : Math.min(unassigned, price + tax);
    unassigned -= share;
    await post(desk, stay, { kind: 'payment', concept: 'Prepayment', amount: share });
    if (share > 0) announcePayment(desk, stay, 'prepayment', share);

    for (const guest of guests) await lodge(desk, stay, guest);
    if (columns.status === 'CheckIn') announce(desk, 'reservation.checked_in', stay);
  }
  await fileSurnames(desk, code);
}
