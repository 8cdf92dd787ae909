// The other files here hold at least one deliberately broken PMS for each rule. A row has these fields:
//   rule     the rule that must fire
//   fault    what is wrong
//   blames   the operations that a finding may name. At least one of them must be named.
//            List several only if all have the fault, or if an outside observer cannot tell which one has it.
//   rewrite  makes the fault, in a proxy in front of the reference
//   cause    optional: what the finding's problem, message or fix must say
//   options  optional: the options of the check
import { LONG, on, replies, success, values } from '../../support/proxy.js';

/** The `blames` of a fault in code that all operations share, such as a serializer or the key check. */
export const SHARED_CODE = ['*'];

/** Options for a deep run of just these operations. */
export const deeply = (...operations) => ({ deep: true, seed: 1, operations });

/** For a fault that no optional module can show, or that is the same in every reply. A long run checks everything. */
export const basicOnly = LONG ? {} : { modules: ['basic'] };

/** All 24 operations still run, on one booking and the walk-ins. A long run uses every booking. */
export const oneBooking = LONG ? {} : { multiRoomCode: undefined, disposableCode: undefined };

export const set = (object, changes) => void Object.assign(object, changes);
export const field = (name, change) =>
  values((key, value) => (key === name && value !== '' && value !== null ? change(value) : value));
export const withRequest = (names, change) => on(names, ({ forward, fields }) => forward(change(fields)));
export const withCode = (names, from, to) =>
  on(
    names,
    replies(({ json }) => void (json.returnCode === from && set(json, { returnCode: to }))),
  );
export const errors = (change) => replies((reply) => (reply.json.returnCode < 0 ? change(reply) : undefined));
export const isUnknown = (fields) => JSON.stringify(fields).includes('987650123');
export const pretends = (name, result) => on(name, ({ fields }) => (isUnknown(fields) ? undefined : success(result)));
export const parts = (change) => withRequest('addPayment', ({ paymentType }) => ({ paymentType: change(paymentType) }));
export const guestAs = (change) => withRequest('newGuest', ({ guest }) => ({ guest: { ...guest, ...change(guest) } }));
export const cash = (call, reservationId, roomId, amount) =>
  call.send('addPayment', { reservationId, roomId, paymentType: { cashPayment: { amount } } });
export const charge = (call, bookingCode, roomId) =>
  call.send('extraChargeToFolio', { bookingCode, extraCharge: [{ roomId, grossValue: 1 }] });

/** Does something more after each success of the named operations. */
export const also = (names, more) =>
  on(names, async (call) => {
    const reply = await call.forward();
    if (reply.json.returnCode === 0) await more(call, call.fields);
    return reply;
  });

export const pascalCase = (_key, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).map(([key, child]) => [key[0].toUpperCase() + key.slice(1), child]))
    : value;
