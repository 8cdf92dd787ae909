// The values of a room that the ledger tracks. Undefined or NaN means that the reply did not give the value.
import { dayOf, timeOf } from '../../../contract/dates.js';
import type { Guest, ReservationComponent } from '../../../contract/models.js';
import { UNREADABLE } from './call.js';
import { stateSaidBy } from './status.js';

export type Value = string | number | boolean | undefined;

export const guestIdsOf = (guests: readonly Guest[]): string | undefined =>
  guests === UNREADABLE ? undefined : `guests [${guests.map(({ guestId }) => guestId).sort()}]`;

/** Each fact is named by its path in a reservationComponent. */
export const facts = {
  deposit: ({ deposit }) => deposit,
  price: ({ price }) => price,
  taxPrice: ({ taxPrice }) => taxPrice,
  extrasPrice: ({ extrasPrice }) => extrasPrice,
  arrivalDateTime: ({ arrivalDateTime: moment }) => moment && dayOf(moment),
  departureDateTime: ({ departureDateTime: moment }) => moment && dayOf(moment),
  'departureDateTime (the hour)': ({ departureDateTime: moment }) => moment && timeOf(moment),
  numberOfAdults: ({ numberOfAdults }) => numberOfAdults,
  numberOfChildren: ({ numberOfChildren }) => numberOfChildren,
  boardTypeId: ({ boardTypeId }) => boardTypeId ?? '0',
  'room.roomName': ({ room }) => room.roomName || undefined,
  'room.isAvailable': ({ room }) => room.isAvailable,
  'room.status': ({ room }) => stateSaidBy(room.status),
  'room.roomType.roomTypeId': ({ room }) => room.roomType.roomTypeId,
  'room.guest': ({ room }) => guestIdsOf(room.guest),
} satisfies Record<string, (component: ReservationComponent) => Value>;

export type Fact = keyof typeof facts;

export const EVERYTHING = Object.keys(facts) as Fact[];
/** A PMS may add a charge to any of these. */
export const CHARGES: Fact[] = ['price', 'taxPrice', 'extrasPrice'];

export const isKnown = (value: Value): boolean => value !== undefined && !Number.isNaN(value);

/** What a violation is about: a part of a room's state, or something that the PMS offers. */
export type Topic =
  | 'deposit'
  | 'charges'
  | 'dates'
  | 'state'
  | 'guests'
  | 'guest-data'
  | 'party'
  | 'room'
  | 'stay-price'
  | 'board-price'
  | 'extension-price'
  | 'tourist-tax'
  | 'availability'
  | 'look-up'
  | 'refusal';

export const topicOfFact: Record<Fact | 'charges', Topic> = {
  deposit: 'deposit',
  charges: 'charges',
  price: 'charges',
  taxPrice: 'charges',
  extrasPrice: 'charges',
  arrivalDateTime: 'dates',
  departureDateTime: 'dates',
  'departureDateTime (the hour)': 'dates',
  numberOfAdults: 'party',
  numberOfChildren: 'party',
  boardTypeId: 'room',
  'room.roomName': 'room',
  'room.roomType.roomTypeId': 'room',
  'room.isAvailable': 'state',
  'room.status': 'state',
  'room.guest': 'guests',
};
