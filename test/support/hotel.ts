import { onTestFinished } from 'vitest';
import { operations } from '../../contract/operations/index.js';
import { startSandbox } from '../../src/sandbox/start.js';
import { runOnce } from '../../src/store/query.js';
import { stateTables } from '../../src/store/tables.js';
import { passingDatabase } from './database.js';

export const NOW = '20270308T1645';
export const DUE = { reservationId: 'DUE002', roomId: '1202' };

export const cents = (amount) => Math.round(amount * 100);

/** Sends requests in their wire form, as a kiosk with this key would. */
export function kioskAt(url, apiKey = 'key') {
  async function call(name, fields = {}, headers = {}) {
    const { method, path } = operations[name];
    const get = method === 'GET';
    const response = await fetch(url + path + (get ? `?${new URLSearchParams(fields)}` : ''), {
      method,
      headers: { 'API-Key': apiKey, 'Content-Type': 'application/json', ...headers },
      body: get ? undefined : JSON.stringify(fields),
    });
    return { ...(await response.json()), status: response.status, headers: response.headers };
  }
  async function ok(name, fields?) {
    const reply = await call(name, fields);
    if (reply.returnCode !== 0) throw new Error(`${name}: ${reply.returnCode} ${reply.description}`);
    return reply.result;
  }
  const booking = (bookingCode) => ok('reservation', { bookingCode });
  return {
    call,
    ok,
    booking,
    code: async (name, fields?) => (await call(name, fields)).returnCode,
    room: async (code, position = 0) => (await booking(code)).reservationComponent[position],
    cash: (room, amount) =>
      call('addPayment', { ...room, paymentType: { cashPayment: { amount, currency: 'EUR', dateTime: NOW } } }),
  };
}

/** Calls the control API: `admin('POST /reset')`. The reply's HTTP status is its `http`. */
export function adminAt(url, adminKey = 'admin') {
  return async (line, body?) => {
    const [method, path] = line.split(' ');
    const response = await fetch(`${url}/sandbox${path}`, {
      method,
      headers: { 'Admin-Key': adminKey },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    return Object.defineProperty(await response.json(), 'http', { value: response.status });
  };
}

/** The reference PMS on a free port, with a held clock. `file` is a hotel as an object; default: the demo. */
export async function openHotel({ file, ...options }: Record<string, unknown> = {}) {
  const hotel = file ? { name: 'test.json', text: JSON.stringify(file, null, 1) } : undefined;
  const sandbox = await startSandbox({
    port: 0,
    db: options.db ?? (await passingDatabase()),
    apiKey: 'key',
    adminKey: 'admin',
    now: NOW,
    hotel,
    ...options,
  });
  let closing: Promise<void>;
  const close = () => {
    closing ??= sandbox.close();
    return closing;
  };
  onTestFinished(close);
  const rows = (table, hotelId = 'main') =>
    sandbox.hotels.store.read(hotelId, (tx) =>
      runOnce(tx, tx.builder.selectFrom(table).selectAll().where('hotelId', '=', hotelId)),
    );
  return {
    ...sandbox,
    ...kioskAt(sandbox.url),
    admin: adminAt(sandbox.url),
    close,
    rows,
    /** Everything that the hotel has stored, in a form that compares. */
    state: async (hotelId = 'main') =>
      (await Promise.all(stateTables.map((table) => rows(table, hotelId)))).map((all) =>
        all.map((row) => JSON.stringify(row)).sort(),
      ),
  };
}

export function smallHotel(more = {}) {
  return {
    name: 'Small',
    timeZone: 'Europe/Madrid',
    currency: 'EUR',
    roomTypes: [{ id: 1, name: 'Double', maxOccupancy: 2, price: 100 }],
    rooms: [
      { name: 'A', type: 1 },
      { name: 'B', type: 1 },
    ],
    ...more,
  };
}

export const booked = (code, room, stay = {}, more = {}) => ({
  code,
  holder: { name: 'Alba', lastName1: `Holder${code}` },
  rooms: [{ room, arrival: 'today', ...stay }],
  ...more,
});

export const walkIn = (more = {}) => ({
  roomTypeId: 1,
  arrival: NOW,
  departure: '20270309T1200',
  numberOfAdults: 1,
  numberOfChildren: 0,
  price: 100,
  outstanding: 0,
  currency: 'EUR',
  boardTypeId: 0,
  guests: [],
  ...more,
});

export const person = (more = {}) => ({
  guestId: null,
  firstName: 'Teodora',
  lastName1: 'Brânză',
  nationality: 'ROU',
  birthdate: '19900517',
  gender: 'F',
  idTypeName: 'P',
  idNumber: 'T7700123',
  ...more,
});
