// The guide's statements, section by section in our own words, and the rules that check them.
// If no rule can check a statement, the reason is given instead.
import { ruleList } from '../src/conformance/rules/index.js';

export type Statement = [section: string, says: string, covered: string[] | string];

const shape = ['wire.fields', 'wire.types', 'wire.key-case'];

const written: Statement[] = [
  ['1', 'The kiosk sends requests and the PMS replies, over HTTP.', ['wire.answers', 'wire.no-redirect', 'wire.speed']],
  [
    '1',
    'JSON is recommended. SOAP, XML-RPC and files are possible by agreement.',
    'The guide defines only the JSON form.',
  ],
  [
    '2',
    'Every request is authenticated by its API-Key header.',
    ['auth.missing-key', 'auth.wrong-key', 'auth.health-check'],
  ],
  [
    '3',
    'Every endpoint answers in JSON, in one envelope.',
    ['wire.envelope', 'wire.content-type', 'wire.encoding', 'wire.garbled-text', 'wire.status'],
  ],
  [
    '3',
    'returnCode is an integer: zero is success, below zero an error.',
    ['wire.envelope', 'wire.code-sign', 'refusal.no-effect'],
  ],
  ['3', 'description is text, and result is always there.', ['wire.envelope', 'wire.messages']],
  ['3', 'pmsMessage and userMessage are optional texts.', ['wire.messages', 'wire.envelope']],
  ['3', 'description can be read by a person, and userMessage by a guest.', 'No program can judge wording.'],
  ['4', 'There is one format for dates with a time, and another for dates without a time.', ['wire.dates']],
  ['5.1', 'A guest has these fields and types.', [...shape, 'guest.stored', 'guest.all-stored']],
  ['5.1', 'nationality and country are alpha-3 codes.', ['wire.countries', 'wire.doubtful-codes']],
  ['5.1', 'gender has two values, and idTypeName six.', ['wire.codes']],
  [
    '5.1',
    'The Spanish fields hold a support number, a kinship and two INE codes.',
    ['wire.codes', 'wire.doubtful-codes', 'guest.all-stored'],
  ],
  [
    '5.1',
    'The municipality code is unique within its province.',
    "That is a fact about INE's register, not about the PMS.",
  ],
  [
    '5.1',
    'precheckin says whether the guest registered online.',
    'No operation registers a guest online, so only its type is checked.',
  ],
  [
    '5.2',
    'A room type has an id, a name, a size and a description.',
    [...shape, 'wire.usual-fields', 'offers.room-types'],
  ],
  ['5.3', 'A room has an id, a name, a status, a type and its guests.', [...shape, 'check-in.status', 'guest.listed']],
  [
    '5.3',
    'isAvailable says whether the room can be checked in.',
    ['check-in.offered', 'check-in.unavailable', 'reservation.coherent'],
  ],
  [
    '5.4',
    'A component has dates, guest counts, amounts, a currency, a board and a room.',
    [...shape, 'wire.amounts', 'wire.codes', 'reservation.dates', 'reservation.coherent'],
  ],
  ['5.4', 'The key card expires at departureDateTime.', ['wire.dates', 'extension.departure']],
  ['5.4', 'deposit is what has been paid.', ['payment.recorded', 'multi-room.payment']],
  ['5.4', 'collectiveType is a code.', 'The guide lists no values, so only its type is checked.'],
  ['5.5', 'A payment is by card, in cash or generic.', ['payment.recorded']],
  ['5.5', 'A payment carries its time, card details or transaction id.', 'No operation reads them back.'],
  ['6', 'The Basic module is required; 7, 8 and 9 are optional.', ['operation.served']],
  ['6-9', 'Each operation has a method, a path, parameters and a body.', ['operation.served', 'operation.succeeds']],
  [
    '6-9',
    'An operation does what its section says.',
    ['effect.only-own', 'read.current', 'effect.keeps-details', 'refusal.unknown-id', 'refusal.nonsense'],
  ],
  ['6.1', "DateTime gives the PMS's current time.", ['clock.current', 'clock.plausible']],
  ['6.2', 'A form number belongs to one reservation and one guest.', ['form.own-number', 'form.same-number']],
  ['6.2', 'The kiosk prints the number.', 'The kiosk does this, not the PMS.'],
  ['6.3', 'A booking is found by its code, with all its data.', ['reservation.by-code', ...shape, 'reservation.total']],
  [
    '6.3',
    'A booking is found by surname and departure.',
    ['reservation.by-surname', 'reservation.by-guest-surname', 'reservation.no-stranger'],
  ],
  [
    '6.3',
    'A code with no valid booking gives an empty reservation.',
    ['reservation.unknown-is-empty', 'reservation.empty-is-success'],
  ],
  [
    '6.3',
    'A cancelled booking is not a valid one.',
    'No operation cancels a booking, so the checker cannot get a cancelled booking.',
  ],
  [
    '6.3',
    'The rooms of a booking are checked in one at a time. A checked-in room is not available.',
    ['multi-room.check-in', 'reservation.own-rooms', 'check-in.unavailable'],
  ],
  [
    '6.3',
    'The kiosk asks for no money once the deposit covers the total.',
    'The kiosk does this, not the PMS. The deposit and the total have their own rules.',
  ],
  [
    '6.4',
    'NewGuest registers a guest, and returns the id that the PMS gave them.',
    ['guest.listed', 'guest.stored', 'guest.own-id'],
  ],
  ['6.4', 'The PMS validates the data.', ['guest.validated']],
  ['6.4', 'Fields may be empty.', ['guest.empty-fields']],
  ['6.4', 'A known guest is updated.', ['guest.updated']],
  [
    '6.5',
    'TouristTax quotes the tax for dates, a number of guests and a room type.',
    [...shape, 'tax.scales', 'tax.matches-charge'],
  ],
  [
    '6.5',
    'TouristTax may be left out if prices include the tax.',
    'The checker cannot see whether prices include the tax, so it always accepts a PMS without TouristTax.',
  ],
  [
    '6.6',
    'AddPayment records a payment, and answers true.',
    ['payment.recorded', 'multi-room.payment', 'payment.credit', 'wire.result'],
  ],
  ['6.6', 'One request may hold several kinds of payment.', ['payment.all-parts', 'payment.null-parts']],
  [
    '6.7',
    'CheckIn checks one room in, and answers true.',
    ['check-in.unavailable', 'check-in.status', 'check-in.repeat', 'wire.result'],
  ],
  [
    '6.8',
    'Cancel CheckIn reverts the check-in, and answers null.',
    ['cancel.reverts', 'multi-room.check-in', 'wire.result'],
  ],
  ['6.9', "The PMS is told the guest's language, and answers true.", ['culture.accepted', 'wire.result']],
  ['6.9', 'The PMS can then adapt its replies.', 'This is optional, and no reply has to contain text for the guest.'],
  ['7.1', 'GuestTypes lists the kinds of guest.', [...shape, 'offers.lists']],
  [
    '7.2',
    'RoomTypes lists the room types, and whether each is available.',
    [...shape, 'offers.lists', 'offers.room-types', 'offers.availability'],
  ],
  ['7.3', 'BoardTypes lists the meal plans, with prices.', [...shape, 'offers.lists', 'quote.choices']],
  ['7.3', "A board's price is for the room type, guests and nights of the request.", ['catalogue.board-price']],
  ['7.3', 'BoardTypes says whether each board is available.', ['catalogue.quotable', 'catalogue.unavailable']],
  ['7.4', 'TimeSlots lists the units of stay.', [...shape, 'offers.lists']],
  ['7.5', 'Rates lists the rate plans, as a bare array.', [...shape, 'offers.lists']],
  ['7.5', 'Rates and TimeSlots say whether each entry is available.', ['catalogue.unavailable']],
  ['7.6', 'TotalPrice calculates the price of a stay from its parameters.', ['quote.nights', 'quote.choices']],
  ['7.6', "The price matches the hotel's tariff.", 'The tariff is not known outside the PMS.'],
  [
    '7.7',
    'A walk-in makes a reservation from the request.',
    ['walk-in.as-asked', 'walk-in.price', 'walk-in.deposit', 'walk-in.stored'],
  ],
  ['7.7', 'The reservation has the board that the guest chose from BoardTypes.', ['catalogue.board-name']],
  ['7.7', 'A walk-in also checks the guest in.', ['walk-in.checked-in']],
  [
    '7.7',
    'A walk-in returns the whole reservation, with its id and its room.',
    ['walk-in.sold', 'walk-in.own-room', 'walk-in.found-by-id'],
  ],
  ['8.1', 'RoomUpgradeOptions lists the upgrades of a booked room.', [...shape, 'upgrade.listed']],
  ['8.1', 'The cost of an upgrade is its price and tax increments.', 'No operation applies an upgrade.'],
  [
    '8.2',
    'UpsellingOptions lists the extras, and needs no parameter.',
    [...shape, 'operation.succeeds', 'extras.options'],
  ],
  [
    '8.2',
    'A price may be multiplied by the guests, by the nights, or by both.',
    ['extras.charged', 'catalogue.extras'],
  ],
  ['8.2', 'A service is booked for a time.', 'No operation lists free times or reads a booked one back.'],
  ['8.3', 'Upselling confirms the products, and answers null.', ['extras.charged', 'wire.result']],
  [
    '8.4',
    'ExtraChargeToFolio adds charges, and answers null.',
    ['charge.posted', 'charge.in-reservation', 'wire.result'],
  ],
  ['9.1', "Stay gives a room's current stay.", [...shape, 'stay.current', 'stay.in-house']],
  ['9.1', 'The room is named by id or by name.', ['stay.by-name']],
  [
    '9.2',
    'ExtendStayOption says whether more nights are available, and their price.',
    ['extension.quote-nights', 'extension.as-quoted', 'extension.charge'],
  ],
  ['9.2', 'If the nights are not available, the code is -1.', ['extension.failure-code']],
  [
    '9.2',
    'The nights are not available if another booking has the room.',
    "The checker cannot see other people's bookings, or make a future one.",
  ],
  [
    '9.3',
    'ExtendStay confirms the extension; its code is 0 or -1.',
    ['extension.departure', 'extension.charge', 'extension.failure-code'],
  ],
  ['9.4', 'CheckOut checks a room out.', ['check-out.ends-stay', 'check-out.closes']],
  ['9.4', 'Before CheckOut, the kiosk looks in Stay for unpaid charges.', ['stay.follows-money']],
  [
    '9.4',
    'The three failure codes of CheckOut are -1, -2 and -3.',
    ['check-out.unknown-room', 'check-out.unknown-booking', 'check-out.mismatch'],
  ],
  ['10', 'The vendor provides a test URL, a key and test bookings.', 'They are the input of the check.'],
  ['10', 'The vendor provides Swagger or Postman documentation.', 'It is not served by the PMS.'],
];

/** A rule that no statement above cites gets its own row, at the end of its section. */
export const statements = ruleList
  .filter(({ id }) => !written.some(([, , covered]) => Array.isArray(covered) && covered.includes(id)))
  .reduce(
    (rows, { id, section, text }) =>
      rows.toSpliced(rows.findLastIndex(([cited]) => section.startsWith(cited)) + 1, 0, [section, text, [id]]),
    written,
  );
