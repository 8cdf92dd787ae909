// The rules of the three optional modules.
import { about, main } from './rule.js';

const lists = about('7.1-7.5', 'roomTypes');
const quote = about('7.6', 'totalPrice');
const walkIn = about('7.7', 'walkInCheckIn');
const upgrade = about('8.1', 'roomUpgradeOptions');
const options = about('8.2', 'upsellingOptions');
const upselling = about('8.3', 'upselling');
const charge = about('8.4', 'extraChargeToFolio');
const stay = about('9.1', 'stay');
const option = about('9.2', 'extendStayOption');
const extend = about('9.3', 'extendStay');
const checkOut = about('9.4', 'checkOut');

export const optionalRules = {
  listsUsable: lists.should(
    'offers.lists',
    'Each list has entries, with distinct ids.',
    'List what the hotel sells, once each.',
  ),
  typesAgree: lists.should(
    'offers.room-types',
    'A room type has the same name and size in RoomTypes as in a reservation.',
    'Read both from one table.',
  ),
  availabilityHonest: lists.should(
    'offers.availability',
    'A room type that says isAvailable: true can be sold for tonight.',
    'Work availability out from the bookings.',
  ),
  quoteNights: quote.must(
    'quote.nights',
    'A stay has a price, and more nights cost more.',
    'Multiply by numberOfNights.',
  ),
  quoteChoices: quote.should(
    'quote.choices',
    "A quote follows the room type, the party, the board and the rate, a board's price follows the nights, and asking again changes nothing.",
    'Use every parameter of the request.',
  ),
  walkInSold: walkIn.must(
    'walk-in.sold',
    'A walk-in for a listed room type, at the quoted price, gets a reservation with a room.',
    'Return the whole reservation, as 6.3 does.',
    main,
  ),
  walkInAsAsked: walkIn.must(
    'walk-in.as-asked',
    'The reservation has the room type, dates, party, board and guests that were sent.',
    'Store every field of the request.',
  ),
  walkInPrice: walkIn.must(
    'walk-in.price',
    'The walk-in is charged the price that was sent, and what was outstanding does not show as paid.',
    'Take price as the agreed total of the stay.',
  ),
  walkInDeposit: walkIn.should(
    'walk-in.deposit',
    'price less outstanding shows as the deposit, and the notes are kept.',
    'Record that difference as a payment, and store notes_remarks.',
  ),
  walkInCheckedIn: walkIn.must(
    'walk-in.checked-in',
    'The room of a walk-in is checked in at once.',
    'Check in within the same operation, and say isAvailable: false.',
  ),
  walkInStored: walkIn.must(
    'walk-in.stored',
    'The walk-in can be read back, as it was returned.',
    'Store the reservation before replying.',
  ),
  walkInFoundById: walkIn.should(
    'walk-in.found-by-id',
    "A walk-in's reservationId works as its booking code.",
    'Accept it as bookingCode: the kiosk is told no other.',
  ),
  walkInOwnRoom: walkIn.must(
    'walk-in.own-room',
    'A walk-in gets a new reservation, and a room that no other booking has on those nights.',
    'Take only rooms that are free for the whole stay.',
  ),

  upgradesListed: upgrade.should(
    'upgrade.listed',
    'A booking that has yet to check in gets a list of upgrades, which may be empty.',
    'Answer [] when there is none.',
  ),
  optionsUsable: options.should(
    'extras.options',
    'Extras have distinct ids, minUnits at most maxUnits, and times in order.',
    'Check the catalogue.',
  ),
  extrasCharged: upselling.must(
    'extras.charged',
    'Each extra adds price × count to the room, times the guests and the nights where it says so (8.2).',
    'Charge every product in the list, and apply appliesPerGuest and appliesPerDay.',
    main,
  ),
  chargePosted: charge.must(
    'charge.posted',
    'Each extra charge adds its grossValue to the room.',
    'Post every line of the list, with its tax.',
    main,
  ),
  chargesInReservation: charge.should(
    'charge.in-reservation',
    'A charge that Stay shows is in the Reservation reply too.',
    'Add it to extrasPrice.',
  ),

  stayCurrent: stay.must(
    'stay.current',
    "Stay gives the room's present guests, party, type and board, as the reservation has them.",
    'Read the stay that is checked in to that room.',
    main,
  ),
  stayByName: stay.must('stay.by-name', 'Stay answers the same by roomId and by roomName.', 'Take either parameter.'),
  stayInHouse: stay.should(
    'stay.in-house',
    "A checked-in room's Stay says isAvailable: false, and has the reservation's status and deposit.",
    'Fill both replies from the same record.',
  ),
  stayFollowsMoney: stay.must(
    'stay.follows-money',
    "Stay's price and deposit move with each charge and payment, as the kiosk reads the balance there (9.4).",
    'Add up the folio on each request.',
  ),
  extensionQuoteNights: option.should(
    'extension.quote-nights',
    'Two more nights are quoted above one, and one above nothing.',
    'Multiply by nights.',
  ),
  extensionCode: extend.must(
    'extension.failure-code',
    'An extension that cannot be had is answered with returnCode -1 (9.2 too).',
    'Use -1, whatever the cause.',
  ),
  extensionAgrees: extend.must(
    'extension.as-quoted',
    'An extension that was just quoted is granted.',
    'Accept nights as the string that the guide shows, and decide both calls with one function.',
  ),
  extensionDeparture: extend.must(
    'extension.departure',
    'An extension moves the departure by its nights.',
    'Read nights as a number, and add it to the departure.',
    main,
  ),
  extensionCharge: extend.must(
    'extension.charge',
    'An extension charges the price and the tax that were quoted.',
    'Use one function for quote and charge.',
  ),
  checkOutUnknownRoom: checkOut.must(
    'check-out.unknown-room',
    'An unknown room name is answered with -1.',
    'Look the room up by itself, before comparing it with the booking.',
  ),
  checkOutUnknownBooking: checkOut.must(
    'check-out.unknown-booking',
    'An unknown booking code is answered with -2.',
    'Look the booking up by itself, before comparing it with the room.',
  ),
  checkOutMismatch: checkOut.must(
    'check-out.mismatch',
    "A room with another booking's code is answered with -3.",
    'Check that the room is in the booking.',
  ),
  checkOutEndsStay: checkOut.must(
    'check-out.ends-stay',
    'After check-out, Stay no longer shows the guests in the room.',
    'Store the check-out.',
    main,
  ),
  checkOutCloses: checkOut.should(
    'check-out.closes',
    'After check-out, the reservation neither says checked in nor offers a check-in.',
    'Give the room a status of its own, with isAvailable: false.',
  ),
};
