import type { Moment } from '../../contract/dates.js';
import type { Tx } from '../store/store.js';
import type { Setup } from './setup.js';

export const eventTypes = [
  'reservation.created',
  'reservation.updated',
  'reservation.cancelled',
  'reservation.checked_in',
  'reservation.checked_out',
  'guest.created',
  'guest.updated',
  'payment.recorded',
] as const;

/** Something that happened. Its data holds ids, dates and amounts, and never a card or a document. */
export interface HotelEvent {
  type: (typeof eventTypes)[number];
  data: Record<string, string | number>;
}

/** Everything that a rule may use while it serves one request. No rule reads a clock or opens a transaction. */
export interface HotelContext {
  tx: Tx;
  setup: Setup;
  now: Moment;
  /** A new booking code that nobody can guess. */
  newCode(): string;
  /** Rules add to this; whoever opened the desk decides who is told. */
  events: HotelEvent[];
}
