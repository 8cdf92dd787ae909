// Short lists of exchanges, for tests that need no server. All are about room 1202 of the booking DUE002.
import { operations } from '../../contract/operations/index.js';
import { refusal, success } from './proxy.js';

export const [DONE, REFUSED, LOST] = [success(true), refusal(-9), undefined];

/** `span` is the time at which the request starts, and the time at which its reply ends. */
export function exchange(operation, fields, answer, span = []) {
  const { method, path } = operations[operation];
  const request =
    method === 'GET'
      ? { method, url: `http://pms${path}?${new URLSearchParams(fields)}`, headers: {} }
      : { method, url: `http://pms${path}`, headers: {}, body: JSON.stringify(fields) };
  const headers = { 'content-type': 'application/json' };
  const outcome = answer
    ? { reply: { status: answer.status, headers, body: JSON.stringify(answer.json) } }
    : { failure: 'Timeout', failureCode: 'timeout' };
  return { number: span[0], operation, key: 'right', startedAt: '', milliseconds: 1, span, request, ...outcome };
}

/** Numbers the exchanges. Each one takes 1 ms, and starts 10 ms after the one before it. */
export const inSequence = (exchanges) =>
  exchanges.map((each, index) => ({ ...each, number: index + 1, span: [10 * index + 10, 10 * index + 11] }));

/** A Reservation that shows the contract's example, with these fields changed. */
export function reservation({ room, ...fields } = {}, span = []) {
  const result = structuredClone(operations.reservation.example.result);
  const component = Object.assign(result.reservationComponent[0], fields);
  Object.assign(component.room, room);
  result.totalPrice = Number((component.price + component.taxPrice + component.extrasPrice).toFixed(2));
  return exchange('reservation', { bookingCode: 'DUE002' }, success(result), span);
}

export const stay = (fields = {}) =>
  exchange('stay', { roomId: '1202' }, success({ ...operations.stay.example.result, ...fields }));

export const read = (deposit, ...span) => reservation({ deposit }, span);

function payment(kind, amount, answer, span) {
  const paymentType = { [kind]: { amount, currency: 'EUR', dateTime: '20270308T1645' } };
  return exchange('addPayment', { reservationId: 'DUE002', roomId: '1202', paymentType }, answer, span);
}

export const pay = (amount, answer, ...span) => payment('cashPayment', amount, answer, span);
export const cash = (amount) => payment('cashPayment', amount, DONE, []);
export const card = (amount) => payment('cardPayment', amount, DONE, []);

export function charge(grossValue) {
  const line = { roomId: 1202, concept: 'Umbrella', count: 1, grossValue, currency: 'EUR' };
  return exchange('extraChargeToFolio', { bookingCode: 'DUE002', extraCharge: [line] }, success(null));
}

/** The contract's example of a request and its reply. */
export function example(operation) {
  const { request, result } = operations[operation].example;
  return exchange(operation, request, success(result));
}
