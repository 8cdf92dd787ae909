// The records that several operations share (guide 5).
import type { Static } from '@sinclair/typebox';
import {
  cardData,
  count,
  currency,
  documentDay,
  flag,
  id,
  list,
  moment,
  money,
  object,
  optional,
  text,
} from './fields.js';
import { limits } from './limits.js';

export const adults = count('The number of adults.', 1, limits.partySize);
export const children = count('The number of children.', 0, limits.partySize);
export const notes = optional(text('Special requests from the guest.', { maxLength: limits.notesLength }));
export const occupancy = count('The maximum number of guests in the room.', 1, limits.partySize);

/** A kiosk sends whatever the scanner read, so any of these may be empty (6.4). */
export const guestDetails = {
  loyaltyId: optional(id('Membership number in a loyalty scheme.')),
  firstName: optional(text('Given names.')),
  lastName1: optional(text('First surname.')),
  lastName2: optional(text('Second surname.')),
  nationality: optional(text('ISO 3166-1 alpha-3.', { 'x-code': 'country' })),
  birthdate: optional(documentDay('Date of birth.')),
  gender: optional(text('M or F.', { 'x-code': 'gender' })),
  idTypeName: optional(
    text('P passport, D identity card, I identity number, C driving licence, N Spanish or X EU residence permit.', {
      'x-code': 'documentType',
    }),
  ),
  idNumber: optional(text('The number of the document.')),
  idIssueDate: optional(documentDay('When the document was issued.')),
  idExpirationDate: optional(documentDay('When the document expires.')),
  landline: optional(text('Fixed telephone.')),
  mobile: optional(text('Mobile telephone.')),
  email: optional(text('E-mail.', { maxLength: 320 })),
  street: optional(text('Home address: street.')),
  city: optional(text('Home address: town.')),
  stateOrProvince: optional(text('Home address: region.')),
  country: optional(text('Home address: ISO 3166-1 alpha-3.', { 'x-code': 'country' })),
  zipCode: optional(text('Home address: postcode.')),
  precheckin: optional(flag('True if the guest has registered online.')),
  documentSupportNumber: optional(text('Spain: serial number of the identity card itself.')),
  relationShip: optional(
    text('Spain: kinship between an adult and a minor, such as HJ.', { 'x-code': 'relationship' }),
  ),
  c_pro_ine: optional(text('Spain: INE code of the province, two digits.', { 'x-code': 'province' })),
  c_mun_ine: optional(text('Spain: INE code of the municipality, three digits.', { 'x-code': 'municipality' })),
};

export const Guest = object(
  { guestId: optional(id("The PMS's id for the guest. Null in a request.")), ...guestDetails },
  { title: 'Guest' },
);
export type Guest = Static<typeof Guest>;

export const roomTypeFields = {
  roomTypeId: id('Id of the room type.'),
  roomTypeName: text('Name of the room type.'),
  maxOccupancy: occupancy,
  description: optional(text('Shown to the guest.')),
};

export const RoomType = object(roomTypeFields, { title: 'RoomType' });
export type RoomType = Static<typeof RoomType>;

export const Room = object(
  {
    roomId: id("The PMS's id for the room."),
    roomName: text('The room name or number, as shown on the door.'),
    isAvailable: flag('True while the room can be checked in.'),
    status: text('Confirmed before check-in, CheckIn after it.'),
    roomType: RoomType,
    guest: list(Guest),
  },
  { title: 'Room' },
);

export const ReservationComponent = object(
  {
    arrivalDateTime: moment('Start of the stay.'),
    departureDateTime: moment('End of the stay. The key card stops working then.'),
    numberOfAdults: adults,
    numberOfChildren: children,
    notes_remarks: notes,
    price: money('The price of the room and the board (meal plan).'),
    deposit: money('Paid so far on this room.'),
    taxPrice: money('Tourist tax.'),
    extrasPrice: money('Extras and other charges.'),
    currency: currency(),
    boardTypeId: optional(id('Id of the board. 0 is room only.')),
    boardTypeName: optional(text('Name of the board.')),
    collectiveType: optional(text("The PMS's code for the guest's group.")),
    room: Room,
  },
  { title: 'ReservationComponent' },
);
export type ReservationComponent = Static<typeof ReservationComponent>;

export const ReservationHolder = object(
  {
    reservationHolderId: optional(id("The PMS's id for the holder.")),
    name: optional(text('Given names, or the name of the company.')),
    lastName1: guestDetails.lastName1,
    lastName2: guestDetails.lastName2,
    isACompany: flag('True if a company holds the booking.'),
  },
  { title: 'ReservationHolder' },
);
export type ReservationHolder = Static<typeof ReservationHolder>;

export const Reservation = object(
  {
    reservationId: id('The id to use in later requests.'),
    totalPrice: money('Price, tax and extras of all the rooms.'),
    currency: currency(),
    partialPaymentsAllowed: flag('True if the guest may pay part of the total.'),
    reservationHolder: ReservationHolder,
    reservationComponent: list(ReservationComponent, { description: 'One for each room.' }),
  },
  { title: 'Reservation' },
);
export type Reservation = Static<typeof Reservation>;

const paid = {
  amount: optional(money('The amount that the kiosk collected. A part with a zero amount is skipped.')),
  currency: optional(currency()),
  dateTime: optional(moment('When the kiosk collected the payment.')),
};

export const CardPayment = object(
  {
    ...paid,
    accountNumber: optional(cardData('Card number.')),
    securityCode: optional(cardData('Card security code.')),
    cardType: optional(text('Card brand.')),
  },
  { title: 'CardPayment' },
);

export const CashPayment = object(paid, { title: 'CashPayment' });

export const GenericPayment = object(
  {
    paymentType: optional(text('Name of the method.')),
    ...paid,
    transactionId: optional(id("The payment provider's reference.")),
  },
  { title: 'GenericPayment' },
);
