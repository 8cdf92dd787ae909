import { about, main } from './rule.js';

const clock = about('6.1', 'dateTime');
const form = about('6.2', 'bookingFormId');
const reservation = about('6.3', 'reservation');
const guest = about('6.4', 'newGuest');
const tax = about('6.5', 'touristTax');
const payment = about('6.6', 'addPayment');
const checkIn = about('6.7', 'checkIn');
const partial = about('6.3', 'checkIn');
const cancel = about('6.8', 'cancelCheckIn');
const culture = about('6.9', 'selectedCultureName');

export const basicRules = {
  clockCurrent: clock.must(
    'clock.current',
    'pmsDateTime is the present: it does not run backwards, and is not days away from both the bookings and the HTTP Date.',
    'Read the clock on each request, and check the order of month and day.',
  ),
  clockPlausible: clock.should(
    'clock.plausible',
    "pmsDateTime is a time zone's wall clock.",
    "Send the hotel's local time, with a 24-hour HH. --time-zone makes this check exact.",
  ),

  formOwnNumber: form.must(
    'form.own-number',
    'Each pair of reservation and guest has a form number of its own.',
    'Key the number on both reservationId and guestId.',
  ),
  formSameNumber: form.should(
    'form.same-number',
    'The same pair gets the same form number again.',
    'Store the number when it is first asked for.',
  ),

  found: reservation.must(
    'reservation.by-code',
    'A booking is found by its code, each time.',
    'Match bookingCode against the code that guests are given, whatever the state of the booking.',
    main,
  ),
  unknownIsEmpty: reservation.must(
    'reservation.unknown-is-empty',
    'A code that no booking has gives an empty reservation: not an error, and not another booking.',
    'Match the whole code, and fall back to no other booking.',
  ),
  emptyIsSuccess: reservation.should(
    'reservation.empty-is-success',
    'Finding nothing is no error for a surname either, nor an HTTP 4xx.',
    'Answer HTTP 200 with returnCode 0 and an empty reservation.',
  ),
  bySurname: reservation.must(
    'reservation.by-surname',
    'A booking is found by surname and departure date, with the same data as by its code.',
    'Decode the query as UTF-8, and compare only the date part of the departure.',
  ),
  byGuestSurname: reservation.should(
    'reservation.by-guest-surname',
    "A guest's surname finds the booking as the holder's does, also in the capitals of a scanned document.",
    "Search the rooms' guests too, and ignore case.",
  ),
  surnameExact: reservation.must(
    'reservation.no-stranger',
    'A booking is not found under another departure date or another surname.',
    'Filter on both lastName and departure.',
  ),
  datesInOrder: reservation.must(
    'reservation.dates',
    'Each room departs after it arrives.',
    'Check that the two fields are not swapped.',
  ),
  ownRooms: reservation.must(
    'reservation.own-rooms',
    'Each room of a booking has a roomId of its own, by which it can be checked in.',
    'Take the id from the room, not from the booking or the room type.',
  ),
  total: reservation.should(
    'reservation.total',
    "totalPrice is the sum of the rooms' price, tax and extras, before or after deposits.",
    'Work the total out from all the components on each request.',
  ),
  coherent: reservation.should(
    'reservation.coherent',
    'A reservation has one currency, parties that fit, and no checked-in room on offer.',
    'Check how the field is filled.',
  ),

  guestListed: guest.must(
    'guest.listed',
    'A new guest appears on their room, under the id that NewGuest returned.',
    'Link the guest to the room, and return the id that was stored.',
    main,
  ),
  guestStored: guest.must(
    'guest.stored',
    "A guest's fields read back as they were sent, accents included.",
    'Store each field in its own column, as UTF-8, and long enough.',
  ),
  guestAllStored: guest.should(
    'guest.all-stored',
    'Address, contact and Spanish fields are kept, where the PMS shows them.',
    'Store every field of table 5.1.',
  ),
  guestOwnId: guest.must(
    'guest.own-id',
    'A guest with another document is another guest, with another id, and replaces nobody.',
    'Match guests on document type, number and nationality.',
  ),
  guestUpdated: guest.must(
    'guest.updated',
    'The same document again updates that guest: one id, one entry, the new data.',
    'Look the document up before inserting, and overwrite what changed.',
  ),
  guestEmptyFields: guest.must(
    'guest.empty-fields',
    'A guest with empty fields is accepted.',
    'Treat "" and null as "not known", in date fields too.',
  ),
  guestValidated: guest.should(
    'guest.validated',
    'A guest with an impossible birthdate is refused.',
    'Check dates against the calendar. The kiosk does not.',
  ),

  taxScales: tax.should(
    'tax.scales',
    'The tourist tax does not fall, or stand still, as adults and nights are added.',
    'Multiply by both.',
  ),
  taxMatchesCharge: tax.should(
    'tax.matches-charge',
    'The tax that is quoted is the tax that is charged.',
    'Use one function for both.',
  ),

  paymentRecorded: payment.must(
    'payment.recorded',
    "A card, cash or generic payment raises the room's deposit by its amount, to the cent.",
    'Store each kind of payment, add it to the deposit, and do not truncate floats.',
    main,
  ),
  paymentAllParts: payment.must(
    'payment.all-parts',
    'All the parts of a payment are recorded.',
    'Read cardPayment, cashPayment and genericPayment with three ifs, not if-else.',
  ),
  paymentCredit: payment.should(
    'payment.credit',
    'A payment above the balance is refused or kept, not cut down in silence.',
    'Do not cap the deposit at the price: the kiosk has taken the money.',
  ),
  paymentNullParts: payment.should(
    'payment.null-parts',
    'A part that is null is skipped.',
    'Test each part for null, not only for presence.',
  ),
  paymentRightRoom: payment.must(
    'multi-room.payment',
    'A payment goes to the room that it names, and to no other.',
    'Keep deposits for each room.',
  ),

  availableBefore: checkIn.should(
    'check-in.offered',
    'A room that can be checked in says isAvailable: true.',
    'Let isAvailable and CheckIn ask the same question.',
  ),
  checkInUnavailable: partial.must(
    'check-in.unavailable',
    'After check-in the room says isAvailable: false.',
    'Store the check-in, and derive isAvailable from it.',
    main,
  ),
  checkInStatus: checkIn.should(
    'check-in.status',
    "Check-in changes the room's status.",
    'Send CheckIn as the status.',
  ),
  checkInRepeat: checkIn.must(
    'check-in.repeat',
    'A second check-in, accepted or refused, changes nothing.',
    'Set the state; do not toggle it, or charge again.',
  ),
  oneRoom: partial.must(
    'multi-room.check-in',
    'A check-in, or its cancel, acts on the named room of a booking and on no other.',
    'Keep the state for each room, and go on listing every room.',
  ),
  cancelReverts: cancel.must(
    'cancel.reverts',
    'A cancel puts the room back as it was, and it can be checked in again.',
    'Read the body of the DELETE, and restore both status and isAvailable.',
    main,
  ),
  cultureAccepted: culture.must(
    'culture.accepted',
    "The guest's language is accepted.",
    'Answer true, also for a language that the PMS has no texts in.',
    main,
  ),
};
