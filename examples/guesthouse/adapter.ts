// Implements all four modules for the guesthouse. Only `basic` is required.
import { addDays, daysBetween, type PmsAdapter, Refusal, type RequestOf, type Reservation } from 'roommatik-pms';
import { type Booking, type Guesthouse, PENCE_A_NIGHT } from './guesthouse.js';

const currency = 'GBP';
const roomType = { roomTypeId: 'TWIN', roomTypeName: 'Twin', maxOccupancy: 2, description: 'Over the estuary' };
const board = { boardTypeId: 'BB', boardTypeName: 'Bed and breakfast' };
const hamper = {
  upsellingId: 'hamper',
  name: 'Picnic hamper',
  description: 'For the coast path',
  price: 1450,
  minUnits: 1,
  maxUnits: 3,
};

const roomIdOf = ({ room }: Booking): string => `room:${room.toLowerCase()}`;

function refuse(...why: ConstructorParameters<typeof Refusal>): never {
  throw new Refusal(...why);
}

function reservationOf(booking: Booking): Reservation {
  const { holder, status } = booking;
  return {
    reservationId: booking.id,
    totalPrice: booking.price + booking.extras,
    currency,
    partialPaymentsAllowed: true,
    reservationHolder: {
      reservationHolderId: booking.id,
      name: holder.firstName,
      lastName1: holder.lastName1,
      isACompany: false,
    },
    reservationComponent: [
      {
        arrivalDateTime: booking.arrival,
        departureDateTime: booking.departure,
        numberOfAdults: booking.adults,
        numberOfChildren: booking.children,
        notes_remarks: booking.notes,
        price: booking.price,
        deposit: booking.paid,
        taxPrice: 0,
        extrasPrice: booking.extras,
        currency,
        ...board,
        room: {
          roomId: roomIdOf(booking),
          roomName: booking.room,
          isAvailable: status === 'Confirmed',
          status,
          roomType,
          guest: booking.guests,
        },
      },
    ],
  };
}

export function guesthouseAdapter(house: Guesthouse): PmsAdapter {
  const withId = (id: string): Booking =>
    house.bookings.find((booking) => booking.id === id) ?? refuse('unknownBooking');
  const withCode = (code: string): Booking | undefined => house.bookings.find((booking) => booking.code === code);
  const inRoom = (booking: Booking | undefined, roomId: string): Booking => {
    if (!booking) refuse('unknownBooking');
    if (roomIdOf(booking) !== roomId) refuse('roomNotInBooking');
    return booking.status === 'CheckOut' ? refuse('alreadyCheckedOut') : booking;
  };
  const named = ({ reservationId, roomId }: RequestOf<'checkIn'>): Booking => inRoom(withId(reservationId), roomId);

  function extension({ reservationCode, roomName, nights }: RequestOf<'extendStay'>): {
    booking: Booking;
    departure: string;
    price: number;
  } {
    const booking = withCode(reservationCode);
    if (booking?.room !== roomName || booking.status === 'CheckOut') refuse('cannotExtend');
    const departure = addDays(booking.departure, nights) + booking.departure.slice(8);
    if (!house.freeRooms(booking.departure, departure).includes(roomName)) refuse('cannotExtend');
    return { booking, departure, price: nights * PENCE_A_NIGHT };
  }

  return {
    currency,
    basic: {
      dateTime: () => ({ pmsDateTime: house.now() }),
      reservation({ bookingCode, lastName, departure }) {
        const hasSurname = ({ holder, guests }: Booking): boolean =>
          [holder, ...guests].some(({ lastName1 }) => lastName1?.toLowerCase() === lastName?.toLowerCase());
        const [found, another] = house.bookings.filter((booking) =>
          bookingCode
            ? booking.code === bookingCode
            : hasSurname(booking) && booking.departure.slice(0, 8) === departure,
        );
        if (another) refuse('severalBookings');
        return found ? reservationOf(found) : null;
      },
      newGuest: (request) => ({ guestId: house.register(named(request), request.guest) }),
      bookingFormId({ reservationId, guestId }) {
        if (!withId(reservationId).guests.some((guest) => guest.guestId === guestId)) refuse('unknownGuest');
        return { bookingFormId: `F-${reservationId.slice(0, 8)}-${guestId}` };
      },
      addPayment(request) {
        const booking = named(request);
        const parts = Object.values(request.paymentType);
        if (parts.some((part) => part?.amount && (part.currency ?? currency) !== currency)) refuse('wrongCurrency');
        const { cardPayment, cashPayment, genericPayment } = request.paymentType;
        booking.paid += (cardPayment?.amount ?? 0) + (cashPayment?.amount ?? 0);
        if (house.isNew(booking, genericPayment?.transactionId)) booking.paid += genericPayment?.amount ?? 0;
      },
      checkIn(request) {
        const booking = named(request);
        if (booking.status === 'CheckIn')
          refuse('alreadyCheckedIn', 'Already checked in', { userMessage: 'You are checked in already.' });
        booking.status = 'CheckIn';
      },
      cancelCheckIn(request) {
        named(request).status = 'Confirmed';
      },
      selectedCultureName: (_request, call) => call.note('The guesthouse speaks only English.'),
    },

    walkIn: {
      guestTypes: () => ({ guestType: [{ guestTypeId: 'any', guestTypeName: 'Guest' }] }),
      roomTypes: () => ({
        roomType: [
          { ...roomType, isAvailable: house.freeRooms(house.now(), `${addDays(house.now(), 1)}T1100`).length > 0 },
        ],
      }),
      boardTypes: () => ({ boardType: [{ ...board, description: 'Included', isAvailable: true, price: 0 }] }),
      timeSlots: () => ({
        timeSlots: [
          { timeSlotId: 'night', timeSlotName: 'By the night', description: 'Leave by 11', isAvailable: true },
        ],
      }),
      rates: () => [{ rateId: 'door', name: 'Door rate', isAvailable: true }],
      totalPrice({ roomTypeId, arrivalDate, numberOfNights }) {
        if (roomTypeId !== roomType.roomTypeId) refuse('unknownRoomType');
        if (house.freeRooms(`${arrivalDate}T2359`, addDays(arrivalDate, numberOfNights)).length === 0)
          refuse('soldOut');
        return { stayPrice: numberOfNights * PENCE_A_NIGHT, currency };
      },
      walkInCheckIn(request) {
        const { arrival, departure, price } = request;
        const guests = request.guests ?? [];
        if (request.roomTypeId !== roomType.roomTypeId) refuse('unknownRoomType');
        if (daysBetween(arrival, departure) < 0) refuse('invalidDates');
        const room = house.freeRooms(arrival, departure)[0] ?? refuse('soldOut');
        const party = {
          adults: request.numberOfAdults,
          children: request.numberOfChildren ?? 0,
          notes: request.notes_remarks ?? '',
        };
        if (party.adults + party.children > roomType.maxOccupancy) refuse('roomFull');
        const booking = house.book({
          holder: guests[0] ?? {},
          room,
          arrival,
          departure,
          ...party,
          price,
          paid: price - request.outstanding,
          status: 'CheckIn',
        });
        for (const guest of guests) house.register(booking, guest);
        return reservationOf(booking);
      },
    },

    upselling: {
      roomUpgradeOptions(request) {
        named(request);
        return [];
      },
      upsellingOptions: () => [
        { ...hamper, currency, isAService: false, appliesPerGuest: false, appliesPerDay: false },
      ],
      upselling({ bookingCode, roomId, upsellingProduct }) {
        const booking = inRoom(withCode(bookingCode), roomId);
        if (upsellingProduct.some(({ upsellingId }) => upsellingId !== hamper.upsellingId)) refuse('unknownExtra');
        if (upsellingProduct.some(({ count }) => count > hamper.maxUnits)) refuse('unitsOutOfRange');
        for (const { count } of upsellingProduct) booking.extras += count * hamper.price;
      },
      extraChargeToFolio({ bookingCode, extraCharge }) {
        // Every line is checked before any is posted.
        if (extraCharge.some((line) => (line.currency ?? currency) !== currency)) refuse('wrongCurrency');
        const lines = extraCharge.map((line) => ({ ...line, booking: inRoom(withCode(bookingCode), line.roomId) }));
        for (const { booking, grossValue, chargeReference } of lines)
          if (house.isNew(booking, chargeReference)) booking.extras += grossValue;
      },
    },

    stay: {
      stay({ roomId, roomName }) {
        const booking =
          house.bookings.find(
            (each) => each.status === 'CheckIn' && (each.room === roomName || roomIdOf(each) === roomId),
          ) ?? refuse('notCheckedIn');
        const { adults, children, status, guests } = booking;
        const money = { price: booking.price + booking.extras, deposit: booking.paid, currency };
        return {
          roomId: roomIdOf(booking),
          roomName: booking.room,
          ...roomType,
          ...board,
          ...money,
          adults,
          children,
          status,
          guests,
          isAvailable: false,
        };
      },
      extendStayOption: (request) => ({
        totalPriceIncrement: extension(request).price,
        totalTouristTaxIncrement: 0,
        currency,
      }),
      extendStay(request) {
        const { booking, departure, price } = extension(request);
        Object.assign(booking, { departure, price: booking.price + price });
      },
      checkOut({ bookingCode, roomName }) {
        if (!house.hasRoom(roomName ?? '')) refuse('roomNameNotFound');
        const booking = withCode(bookingCode) ?? refuse('bookingCodeNotFound');
        if (booking.room !== roomName) refuse('bookingRoomMismatch');
        if (booking.status !== 'CheckIn') refuse('notCheckedIn');
        booking.status = 'CheckOut';
      },
    },
  };
}
