// Converts the hotel's records to the protocol's types.
import type { Guest, Reservation, ReservationHolder, RoomType as RoomTypeView } from '../../contract/models.js';
import { sum } from '../../contract/money.js';
import { together } from '../store/query.js';
import type { StayKey } from '../store/tables.js';
import type { Booking } from './bookings.js';
import { checkInBlocker } from './check-in.js';
import type { HotelContext } from './context.js';
import { charged, folioTotals, type Totals } from './folio.js';
import { loadRoomGuests, type RoomGuest } from './guests.js';
import { boardOf, type RoomType, roomOf } from './setup.js';

export function roomTypeView({ id, name, maxOccupancy, description }: RoomType): RoomTypeView {
  return { roomTypeId: id, roomTypeName: name, maxOccupancy, description: description ?? '' };
}

/** Every field is sent. Table 5.1 allows null for two fields. Other unknown values are sent as "". */
export function guestView({ guestId, details: guest }: RoomGuest): Guest {
  return {
    guestId: String(guestId),
    loyaltyId: guest.loyaltyId ?? null,
    firstName: guest.firstName ?? '',
    lastName1: guest.lastName1 ?? '',
    lastName2: guest.lastName2 ?? null,
    nationality: guest.nationality ?? '',
    birthdate: guest.birthdate ?? '',
    gender: guest.gender ?? '',
    idTypeName: guest.idTypeName ?? '',
    idNumber: guest.idNumber ?? '',
    idIssueDate: guest.idIssueDate ?? '',
    idExpirationDate: guest.idExpirationDate ?? '',
    landline: guest.landline ?? '',
    mobile: guest.mobile ?? '',
    email: guest.email ?? '',
    street: guest.street ?? '',
    city: guest.city ?? '',
    stateOrProvince: guest.stateOrProvince ?? '',
    country: guest.country ?? '',
    zipCode: guest.zipCode ?? '',
    precheckin: guest.precheckin ?? false,
    documentSupportNumber: guest.documentSupportNumber ?? '',
    relationShip: guest.relationShip ?? '',
    c_pro_ine: guest.c_pro_ine ?? '',
    c_mun_ine: guest.c_mun_ine ?? '',
  };
}

function holderView(code: string, stored: string): ReservationHolder {
  const { reservationHolderId, name, lastName1, lastName2, isACompany }: ReservationHolder = JSON.parse(stored);
  return {
    reservationHolderId: reservationHolderId ?? `H-${code}`,
    name: name ?? '',
    lastName1: lastName1 ?? null,
    lastName2: lastName2 ?? null,
    isACompany,
  };
}

type Details = [totalsOf: (stay: StayKey) => Totals, guestsOfRoom: (stay: StayKey) => RoomGuest[]];

/** What a reservation shows besides its stays. */
export const loadDetails = (context: HotelContext, code: string): Promise<Details> =>
  together([folioTotals(context, code), loadRoomGuests(context, code)]);

export async function reservationView(
  context: HotelContext,
  booking: Booking,
  details?: Details,
): Promise<Reservation> {
  const { currency } = context.setup;
  const [{ code, holder, partialPayments, collectiveType }] = booking;
  const [totalsOf, guestsOfRoom] = details ?? (await loadDetails(context, code));
  return {
    reservationId: code,
    totalPrice: sum(booking.map((stay) => charged(totalsOf(stay)))),
    currency,
    partialPaymentsAllowed: partialPayments === 1,
    reservationHolder: holderView(code, holder),
    reservationComponent: booking.map((stay) => {
      const room = roomOf(context.setup, stay.roomId);
      const totals = totalsOf(stay);
      return {
        arrivalDateTime: stay.arrival,
        departureDateTime: stay.departure,
        numberOfAdults: stay.adults,
        numberOfChildren: stay.children,
        notes_remarks: stay.notes,
        price: totals.room,
        deposit: totals.payment,
        taxPrice: totals.tax,
        extrasPrice: totals.extra,
        currency,
        boardTypeId: stay.boardId,
        boardTypeName: boardOf(context.setup, stay.boardId).name,
        collectiveType,
        room: {
          roomId: room.id,
          roomName: room.name,
          isAvailable: !checkInBlocker(context, stay),
          status: stay.status,
          roomType: roomTypeView(room.type),
          guest: guestsOfRoom(stay).map(guestView),
        },
      };
    }),
  };
}
