// A test PMS with switches. Each is a house rule, or a reading of the guide, that an honest hotel may have.
// A switch is a layer in front of the reference: it gets the call, and `next` to pass it on.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { daysBetween } from '../../contract/dates.js';
import { NOW } from './hotel.js';
import { otherPms, refusal, success } from './proxy.js';

const round = (amount) => Math.round(amount * 100) / 100;
const mapValues = (value, change) => JSON.parse(JSON.stringify(value, change));
const owed = ({ price, taxPrice, extrasPrice, deposit }) => round(price + taxPrice + extrasPrice - deposit);
const parts = ({ paymentType }) => Object.values(paymentType).filter(Boolean);
const amountOf = (fields) => round(parts(fields).reduce((total, { amount }) => total + Number(amount), 0));

/** The room that a request names, as the reference has it. */
async function roomOf({ fields, send }) {
  const bookingCode = fields.reservationId ?? fields.bookingCode ?? fields.reservationCode;
  const { result } = (await send('reservation', { bookingCode })).json;
  return result?.reservationComponent.find(({ room }) =>
    fields.roomName ? room.roomName === fields.roomName : room.roomId === fields.roomId,
  );
}

/** Refuses the named operations while `forbids` holds of the request and its room. */
const refuses =
  (names, words, forbids, code = -60) =>
  async (call, next) => {
    if (!names.split(' ').includes(call.name)) return next(call.fields);
    const room = forbids.length > 1 ? await roomOf(call) : {};
    return room && forbids(call.fields, room) ? refusal(code, words) : next(call.fields);
  };

const showing = (change) => async (call, next) => {
  const reply = await next(call.fields);
  if (reply.json.returnCode === 0 && reply.json.result) change(reply.json.result, call);
  return reply;
};

const eachRoom = (change) => showing((result) => result.reservationComponent?.forEach(change));

const translating = (out, back) => async (call, next) => {
  const reply = await next(back ? mapValues(call.fields, back) : call.fields);
  return { ...reply, json: mapValues(reply.json, out) };
};

const isIn = ({ room }) => room.status === 'CheckIn';
const GIVEN = /^[A-Z]+\d+$/;

/** Outermost first, so that the house rules see the reference's own ids and words. */
export const switches = {
  idsAsNumbers: translating((key, value) => (/Id$/.test(key) && /^[1-9]\d*$/.test(value) ? Number(value) : value)),
  namesInCapitals: translating((key, value) => (/^(first|last)Name/.test(key) ? value?.toUpperCase() : value)),
  ownStatuses: translating((key, value) =>
    key === 'status' ? { Confirmed: 'Pendiente', CheckIn: 'Alojado', CheckOut: 'Salida' }[value] : value,
  ),
  codesAreNotIds: translating(
    (key, value) => (key === 'reservationId' && value?.length < 10 ? `id-${value}` : value),
    (key, value) =>
      key !== 'reservationId' ? value : GIVEN.test(value) && value.length < 10 ? 'no' : value.replace('id-', ''),
  ),
  roomIdIsALine: translating(
    (key, value) => (key === 'roomId' && value ? `7${value}` : value),
    (key, value) => (key === 'roomId' && /^7\d{4}$/.test(value) ? String(value).slice(1) : value),
  ),
  roomAssignedAtCheckIn: eachRoom(({ room }) => room.status === 'Confirmed' && Object.assign(room, { roomName: '' })),
  totalIsWhatIsLeft: showing((result) => {
    for (const { deposit } of result.reservationComponent ?? []) result.totalPrice = round(result.totalPrice - deposit);
  }),
  taxInsidePrice: eachRoom((each) => Object.assign(each, { price: round(each.price + each.taxPrice) })),
  // The hotel behind this one levies no tourist tax, so none is ever posted.
  taxPriceIsVat: showing((result, { name, fields }) => {
    for (const each of result.reservationComponent ?? []) {
      const vat = round(each.price / 11);
      Object.assign(each, { price: round(each.price - vat), taxPrice: vat });
    }
    if (name === 'extendStayOption') result.totalTouristTaxIncrement = 2 * fields.nights;
    if (name === 'touristTax')
      result.price = 2 * fields.numberOfAdults * daysBetween(fields.arrivalDate, fields.departureDate);
  }),
  secondCheckInSucceeds: async (call, next) => {
    const reply = await next(call.fields);
    return reply.json.returnCode === -208 ? success(true) : reply;
  },
  wholePartyFirst: refuses(
    'checkIn',
    'Faltan huéspedes',
    (_fields, { room, numberOfAdults }) => room.guest.filter(({ idNumber }) => idNumber).length < numberOfAdults,
  ),
  paysFirst: refuses('checkIn', 'Bitte zuerst an die Kasse', (_fields, room) => owed(room) > 0),
  noEarlyCheckOut: refuses(
    'checkOut',
    'Not before the day booked',
    (_fields, { departureDateTime }) => daysBetween(NOW, departureDateTime) > 0,
  ),
  threeNightsAtLeast: refuses(
    'totalPrice walkInCheckIn',
    'Three nights at least',
    ({ numberOfNights, arrival, departure }) => (numberOfNights ?? daysBetween(arrival, departure)) < 3,
  ),
  walkInsPayAll: refuses('walkInCheckIn', 'No credit', ({ outstanding }) => outstanding > 0),
  noCash: refuses('addPayment', 'Cards only', ({ paymentType }) => paymentType.cashPayment),
  noPartPayments: refuses('addPayment', 'All or nothing', (fields, room) => amountOf(fields) < owed(room)),
  noOverpayment: refuses('addPayment', 'More than is owed', (fields, room) => amountOf(fields) > owed(room)),
  recordsLockAtCheckIn: refuses(
    'newGuest',
    'Already sent to the police',
    ({ guest }, booked) => isIn(booked) && booked.room.guest.some(({ idNumber }) => idNumber === guest.idNumber),
  ),
  extrasInHouseOnly: refuses('upselling', 'Check in first', (_fields, room) => !isIn(room)),
  extendsByThreeNights: refuses('extendStayOption extendStay', 'Too few nights', ({ nights }) => nights < 3, -1),
};

function hotelWithNoTax() {
  const { touristTax: _none, ...hotel } = parse(readFileSync('hotels/demo.yaml', 'utf8'));
  return { ...hotel, roomTypes: hotel.roomTypes.map(({ touristTax: _own, ...type }) => type) };
}

/** `outer` may take a call before the switches do. */
export async function hotelWith(names, outer = (_call) => undefined) {
  const layers = Object.entries(switches).flatMap(([name, layer]) => (names.includes(name) ? layer : []));
  const answer = (call) =>
    layers.reduceRight(
      (next, layer) => (fields) => layer({ ...call, fields }, next),
      (fields) => call.send(call.name, fields),
    )(call.fields);
  const pms = await otherPms(
    (call) => outer(call) ?? (call.name && call.key === 'key' ? answer(call) : undefined),
    names.includes('taxPriceIsVat') ? { file: hotelWithNoTax() } : {},
  );
  return { ...pms, check: (options = {}) => pms.check({ departingCode: 'OWES06', ...options }) };
}
