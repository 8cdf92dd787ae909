// Faults whose symptoms show in other operations than the one that needs the fix.
import { setTimeout as sleep } from 'node:timers/promises';
import { components, on, success } from '../../support/proxy.js';
import { also, charge, deeply, isUnknown, oneBooking, set, withRequest } from './rewrites.js';

const round = (amount) => Math.round(amount * 100) / 100;
const amountOf = ({ paymentType }) =>
  round(Object.values(paymentType).reduce((total, part) => total + (part?.amount ?? 0), 0));

/** Every write clears the cache of `read`, except those that `forgetful` names. */
export const cached = (read, forgetful) => async (call) => {
  const { name, key, memory, url, request, forward } = call;
  memory.cache ??= new Map();
  if (request.method !== 'GET' && !forgetful.includes(name)) memory.cache.clear();
  if (name !== read || key !== 'key') return undefined;
  if (!memory.cache.has(url.search)) memory.cache.set(url.search, await forward());
  return structuredClone(memory.cache.get(url.search));
};

/** A valid write returns success at once, and is applied after a delay. */
export const queued = (name, result, milliseconds) =>
  on(name, ({ fields, body, forward }) => {
    if (isUnknown(fields) || /CHF|:-/.test(body)) return undefined;
    void sleep(milliseconds).then(() => forward().catch(() => undefined));
    return success(result);
  });

/** The PMS behind this layer keeps the payments, and the layer hides them. */
export async function cancelDeletesPayments(call) {
  const { name, fields, memory, forward, send } = call;
  const reply = await forward();
  if (reply.json.returnCode !== 0) return reply;
  if (name === 'cancelCheckIn') {
    const { result } = (await send('reservation', { bookingCode: fields.reservationId })).json;
    memory[fields.roomId] = result.reservationComponent.find(({ room }) => room.roomId === fields.roomId)?.deposit;
  }
  const { result } = reply.json;
  for (const each of name === 'stay' ? [result] : (result?.reservationComponent ?? []))
    each.deposit = round(each.deposit - (memory[each.room?.roomId ?? each.roomId] ?? 0));
  return reply;
}

export const optionExtends = also('extendStayOption', ({ send }, fields) => send('extendStay', fields));

export const dropsEqualAmounts = on('addPayment', async ({ fields, memory, forward }) => {
  const payment = `${fields.reservationId} ${fields.roomId} ${amountOf(fields)}`;
  if (memory[payment]) return success(true);
  const reply = await forward();
  memory[payment] = reply.json.returnCode === 0;
  return reply;
});

const toFirstRoom = (roomId) => (String(roomId) === '1204' ? '1203' : roomId);
const toLastRoom = (roomId) => (String(roomId) === '1203' ? '1204' : roomId);
const severalRooms = { bookingCode: 'DUE002', multiRoomCode: undefined, disposableCode: 'MULTI3' };
const patient = { lateReadMs: 20_000 };

export const blame = [
  {
    rule: 'read.current',
    fault: 'AddPayment does not clear the cache of Reservation',
    blames: ['Reservation'],
    rewrite: cached('reservation', ['addPayment']),
    cause: /Reservation is stale after AddPayment/,
  },
  {
    rule: 'read.current',
    fault: 'the same cache, in a deep run',
    blames: ['Reservation'],
    rewrite: cached('reservation', ['addPayment']),
    cause: /Reservation is stale after AddPayment/,
    options: deeply('AddPayment'),
  },
  {
    rule: 'read.current',
    fault: 'NewGuest does not clear the cache of Reservation',
    blames: ['Reservation'],
    rewrite: cached('reservation', ['newGuest']),
    cause: /Reservation is stale after NewGuest/,
  },
  {
    rule: 'read.current',
    fault: 'CheckIn does not clear the cache of Reservation',
    blames: ['Reservation'],
    rewrite: cached('reservation', ['checkIn']),
    cause: /Reservation is stale after CheckIn/,
    options: oneBooking,
  },
  {
    rule: 'read.current',
    fault: 'charges do not clear the cache of Stay',
    blames: ['Stay'],
    rewrite: cached('stay', ['extraChargeToFolio', 'upselling']),
    cause: /Stay is stale after/,
    options: oneBooking,
  },
  {
    rule: 'read.current',
    fault: 'a payment shows 300 ms late',
    blames: ['AddPayment'],
    rewrite: queued('addPayment', true, 300),
    cause: /AddPayment returned success too early: .* \d+ ms later/,
    options: { ...oneBooking, ...patient },
  },
  {
    rule: 'read.current',
    fault: 'a charge shows late',
    blames: ['ExtraChargeToFolio'],
    rewrite: queued('extraChargeToFolio', null, 300),
    options: { ...oneBooking, ...patient },
  },
  {
    rule: 'effect.only-own',
    fault: 'ExtendStayOption extends the stay',
    blames: ['ExtendStayOption'],
    rewrite: optionExtends,
    cause: /ExtendStayOption must only read/,
  },
  {
    rule: 'effect.only-own',
    fault: 'ExtendStayOption extends the stay, in a deep run',
    blames: ['ExtendStayOption'],
    rewrite: optionExtends,
    options: deeply('ExtendStay', 'ExtendStayOption'),
  },
  {
    rule: 'effect.only-own',
    fault: 'UpsellingOptions charges the room, which only an experiment can prove',
    blames: ['UpsellingOptions'],
    rewrite: also('upsellingOptions', (call, { bookingCode, roomId }) => roomId && charge(call, bookingCode, roomId)),
    options: { operations: ['Upselling'] },
  },
  {
    rule: 'effect.only-own',
    fault: 'Cancel CheckIn deletes the payments',
    blames: ['Cancel CheckIn'],
    rewrite: cancelDeletesPayments,
    cause: /Cancel CheckIn also changed deposit/,
  },
  {
    rule: 'effect.only-own',
    fault: 'Cancel CheckIn deletes the payments, in a deep run',
    blames: ['Cancel CheckIn'],
    rewrite: cancelDeletesPayments,
    options: deeply('Cancel CheckIn', 'AddPayment'),
  },
  {
    rule: 'payment.recorded',
    fault: 'a payment with the amount of an earlier one is dropped',
    blames: ['AddPayment'],
    rewrite: dropsEqualAmounts,
    cause: /earlier payment had an equal amount/,
    options: oneBooking,
  },
  {
    rule: 'payment.recorded',
    fault: 'Reservation counts no payment, and Stay does',
    blames: ['Reservation'],
    rewrite: components((each, result, { memory }) => {
      memory[result.reservationId + each.room.roomId] ??= each.deposit;
      each.deposit = memory[result.reservationId + each.room.roomId];
    }),
    cause: /although Stay does/,
  },
  {
    rule: 'effect.only-own',
    fault: 'an extra goes to the first room',
    blames: ['Upselling'],
    rewrite: withRequest('upselling', ({ roomId }) => ({ roomId: toFirstRoom(roomId), guestId: null })),
    cause: /named one room of a booking/,
    options: severalRooms,
  },
  {
    rule: 'effect.only-own',
    fault: 'a charge goes to the last room',
    blames: ['ExtraChargeToFolio'],
    rewrite: withRequest('extraChargeToFolio', ({ extraCharge }) => ({
      extraCharge: extraCharge.map((line) => ({ ...line, roomId: toLastRoom(line.roomId), guestId: null })),
    })),
    options: deeply('ExtraChargeToFolio'),
  },
  {
    rule: 'effect.only-own',
    fault: 'a guest goes to the first room',
    blames: ['NewGuest'],
    rewrite: withRequest('newGuest', ({ roomId }) => ({ roomId: toFirstRoom(roomId) })),
    options: { modules: ['basic'] },
  },
  {
    rule: 'effect.only-own',
    fault: 'CheckOut takes every room of the booking',
    blames: ['CheckOut'],
    rewrite: also('checkOut', async ({ send }, { bookingCode }) => {
      for (const roomName of bookingCode === 'MULTI3' ? ['203', '204'] : [])
        await send('checkOut', { bookingCode, roomName });
    }),
    cause: /CheckOut named one room of a booking/,
    options: severalRooms,
  },
  {
    rule: 'effect.keeps-details',
    fault: 'Cancel CheckIn reopens a room that is checked out',
    blames: ['Cancel CheckIn'],
    rewrite: async (call) => {
      const { name, fields, memory, key } = call;
      if (name === 'checkOut') memory.left = fields.roomId;
      if (name === 'cancelCheckIn' && key === 'key' && fields.roomId === memory.left)
        return set(memory, { reopened: fields.roomId }) ?? success(null);
      return components(
        ({ room }) => room.roomId === memory.reopened && set(room, { status: 'Confirmed', isAvailable: true }),
      )(call);
    },
    cause: /already checked out/,
  },
];

/** Each charge of these operations is paid at once from a company's account. */
export const prepaid = (names) =>
  on(names, async ({ fields, forward, send }) => {
    const bookingCode = fields.reservationCode ?? fields.bookingCode;
    const read = async () => (await send('reservation', { bookingCode })).json.result;
    const [before, reply, after] = [await read(), await forward(), await read()];
    const amount = round(after.totalPrice - before.totalPrice);
    const roomId = after.reservationComponent[0]?.room.roomId;
    if (amount > 0)
      await send('addPayment', { reservationId: bookingCode, roomId, paymentType: { cashPayment: { amount } } });
    return reply;
  });
