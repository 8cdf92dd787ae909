// Dates are hotel-local text, instants are epoch milliseconds, money is in minor units and
// booleans are 0 or 1, so that SQLite and PostgreSQL read them alike.
import type { RoomStatus } from '../../contract/codes.js';
import type { Day, Moment } from '../../contract/dates.js';
import type { Money } from '../../contract/money.js';

export interface HotelRow {
  hotelId: string;
  name: string;
  createdAt: number;
  /** Changes whenever the hotel's file does, so that a parsed copy can be trusted until then. */
  revision: string;
  heldAt: number | null;
  clockOffset: number;
  heldByFlag: number;
  /** The surname and document keys were built by an earlier release. */
  staleSurnames: number;
}

export interface HotelFileRow {
  hotelId: string;
  setup: string;
  bookings: string;
}

export interface KeyRow {
  hotelId: string;
  keyId: string;
  hash: string;
  language: string;
  dryRun: number;
  /** Calls in a window; 0 for no limit. */
  rateLimit: number;
  windowSeconds: number;
  windowEnd: number;
  used: number;
}

export interface RoomRow {
  hotelId: string;
  roomId: string;
  typeId: string;
  rank: number;
  ready: number;
}

export interface BookingRow {
  hotelId: string;
  code: string;
  holder: string;
  partialPayments: number;
  collectiveType: string;
}

/** Identifies one room of one booking. */
export interface StayKey {
  code: string;
  position: number;
}

export interface StayRow extends StayKey {
  hotelId: string;
  roomId: string;
  status: RoomStatus;
  arrival: Moment;
  departure: Moment;
  adults: number;
  children: number;
  boardId: string;
  rateId: string;
  notes: string;
  /** Booked by type, and not written to by a kiosk. */
  movable: number;
}

export interface GuestRow {
  hotelId: string;
  guestId: number;
  document: string | null;
  details: string;
}

export interface StayGuestRow extends StayKey {
  hotelId: string;
  guestId: number;
  rank: number;
}

export type LineKind = 'room' | 'tax' | 'extra' | 'payment';

export interface FolioRow extends StayKey {
  hotelId: string;
  line: number;
  kind: LineKind;
  concept: string;
  amount: Money;
  /** Used to detect a duplicate of this line. */
  reference: string | null;
  postedAt: Moment;
  /** The line charges for a move to a better room type. */
  isUpgrade: number;
}

export interface SurnameRow {
  hotelId: string;
  surname: string;
  departure: Day;
  code: string;
}

export interface FormRow {
  hotelId: string;
  code: string;
  guestId: number;
  formId: string;
}

export interface CounterRow {
  hotelId: string;
  name: string;
  value: number;
}

export interface FailureRow {
  hotelId: string;
  failureId: number;
  scenario: string;
  /** Null for any. */
  operation: string | null;
  remaining: number;
  delayMs: number | null;
}

export interface FirstReplyRow {
  hotelId: string;
  keyId: string;
  idempotencyKey: string;
  fingerprint: string;
  reply: string;
  expiresAt: number;
}

export interface WebhookRow {
  hotelId: string;
  webhookId: string;
  url: string;
  secret: string;
  signing: 'sha512' | 'sha256';
  events: string;
  /** Custom headers for the receiver, as a JSON object. */
  headers: string;
}

export interface DeliveryRow {
  hotelId: string;
  deliveryId: number;
  webhookId: string;
  eventId: string;
  type: string;
  body: string;
  status: 'pending' | 'delivered' | 'dead';
  attempts: number;
  dueAt: number;
  lastResult: string;
}

export interface Tables {
  roommatikFormat: { version: number };
  hotels: HotelRow;
  hotelFiles: HotelFileRow;
  apiKeys: KeyRow;
  rooms: RoomRow;
  bookings: BookingRow;
  stays: StayRow;
  guests: GuestRow;
  stayGuests: StayGuestRow;
  folio: FolioRow;
  surnames: SurnameRow;
  forms: FormRow;
  counters: CounterRow;
  failures: FailureRow;
  firstReplies: FirstReplyRow;
  webhooks: WebhookRow;
  deliveries: DeliveryRow;
}

export type HotelTable = Exclude<keyof Tables, 'roommatikFormat'>;

/** The tables that normal hotel operations write to, and that a reset clears. */
export const stateTables = [
  'rooms',
  'bookings',
  'stays',
  'guests',
  'stayGuests',
  'folio',
  'surnames',
  'forms',
  'counters',
] as const satisfies HotelTable[];

export const hotelTables: HotelTable[] = [
  ...stateTables,
  'hotels',
  'hotelFiles',
  'apiKeys',
  'failures',
  'firstReplies',
  'webhooks',
  'deliveries',
];
