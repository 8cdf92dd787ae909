import type { OperationName } from '../../contract/operations/index.js';
import { testGuest } from '../conformance/visits/people.js';

/** One request of the collection. Its scripts are JavaScript for Postman's sandbox; `prelude` says what they can use. */
export interface Step {
  operation: OperationName;
  /** Default: the operation's title. */
  name?: string;
  /** `'{{x}}'` is a variable as a string; `'<<x>>'` is one that holds JSON, for a number or an id of either type. */
  fields?: Record<string, unknown>;
  /** It is sent even if its module has turned out to be absent. */
  evenIfAbsent?: true;
  /** The request is skipped unless this condition is true. */
  when?: string;
  /** Runs after a success, with `result` set. */
  after?: string;
  /** If this condition is true, a refusal is not a failure. Default: every refusal is a failure. */
  mayRefuse?: string;
  /** If the PMS has no such operation, this variable is set to false and nothing fails. */
  detects?: string;
  /** The result may have any shape. */
  shapeless?: true;
}

/** What the user sets. */
export const settings = {
  baseUrl: 'http://127.0.0.1:8080',
  apiKey: 'demo',
  bookingCode: 'DUE002',
  multiRoomCode: 'MULTI3',
};

/** The prefix of the run's own variables. Without it, an environment variable such as roomId would override them. */
export const OWN = 'roommatikRun_';

// Bruno's pm.variables sees neither the environment nor the collection.
export const getter = `const get = (name) => ${JSON.stringify(Object.keys(settings))}.includes(name)
  ? [pm.variables.get(name), pm.environment.get(name), pm.collectionVariables.get(name)].find((value) => value !== undefined && value !== null)
  : pm.collectionVariables.get('${OWN}' + name);`;

export const prelude = `${getter}
const set = (values) => Object.entries(values).forEach(([name, value]) => pm.collectionVariables.set('${OWN}' + name, value));
const same = (one, other) => String(one) === String(other);
const roomIn = (reservation, roomId) => reservation.reservationComponent.find(({ room }) => same(room.roomId, roomId));
const charges = (component) => component.price + component.taxPrice + component.extrasPrice;
const toTime = (day) => Date.UTC(day.slice(0, 4), day.slice(4, 6) - 1, day.slice(6, 8));
const addDays = (day, days) => new Date(toTime(day) + days * 864e5).toISOString().slice(0, 10).replace(/-/g, '');`;

export const test = (name: string, body: string): string => `pm.test(${JSON.stringify(name)}, () => { ${body}; });`;

export const lines = (...parts: string[]): string => parts.join('\n');

/** An invented guest. It has every field of the checker's guest, so a PMS cannot accept one and refuse the other. */
export const guestWith = (idNumber: string): Record<string, unknown> => ({
  ...testGuest('postman', '20250101T1200'),
  firstName: 'Inês',
  lastName1: 'Carvalhão',
  idNumber,
  idExpirationDate: '{{documentExpiry}}',
  loyaltyId: `L${idNumber}`,
  email: `${idNumber}@example.com`,
});

export const readBack = (name: string, code: string, after: string, when?: string): Step => ({
  operation: 'reservation',
  name: `Read back: ${name}`,
  fields: { bookingCode: `{{${code}}}` },
  after,
  when,
});

export const room = { reservationId: '{{reservationId}}', roomId: '{{roomId}}' };
export const paid = (amount: number | string): object => ({ amount, currency: '{{currency}}', dateTime: '{{now}}' });
export const available = (roomId: string, value: boolean): string =>
  test(`isAvailable is ${value}`, `pm.expect(roomIn(result, get('${roomId}')).room.isAvailable).to.equal(${value})`);

/** Upselling and Stay act on these: the booking at first, and the walk-in once there is one. */
export const rememberStay = (code: string): string =>
  `set({ stayCode: ${code}, stayReservationId: result.reservationId, stayRoomId: component.room.roomId, stayRoomIdJson: JSON.stringify(component.room.roomId), stayRoomName: component.room.roomName, stayGuestIdJson: JSON.stringify((component.room.guest[0] || {}).guestId || null) });`;
