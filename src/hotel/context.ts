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

/** Everything that hotel logic may use during one request. Hotel logic never reads a clock or opens a transaction. */
export interface HotelContext {
  tx: Tx;
  setup: Setup;
  now: Moment;
  /** A new booking code that nobody can guess. */
  newCode(): string;
  /** Hotel logic adds events here. The code that created the context publishes them. */
  events: HotelEvent[];
}
