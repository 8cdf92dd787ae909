// A tag says why the checker sent a request. Only the sender knows, for example, that an id is made up.

/** The part of a request that has an unknown value. */
const madeUpFields = {
  key: 'an unknown API-Key',
  booking: 'an unknown booking',
  reservationId: 'an unknown reservationId',
  bookingCode: 'an unknown bookingCode',
  reservationCode: 'an unknown reservationCode',
  lastName: 'an unknown lastName',
  roomId: 'an unknown roomId',
  roomName: 'an unknown roomName',
  roomTypeId: 'an unknown roomTypeId',
  guestId: 'an unknown guestId',
  upsellingId: 'an unknown upsellingId',
  'room-of-other-booking': 'a room of another booking',
};

/** Requests that are almost right. They must find nothing. */
const nearMisses = {
  'key-shortened': 'the key without its last character',
  'key-extended': 'the key with one more character',
  'key-empty': 'an empty key',
  code: 'a booking code that is almost right',
  surname: 'a surname that is almost right',
  departure: 'another departure date',
  'surname-without-departure': 'a surname without a departure date',
  'no-search-term': 'a request with no code and no surname',
  'shared-surname': 'a surname that two bookings have',
  'refused-walk-in': 'the guest of a refused walk-in',
  room: 'a room name that is almost right',
};

/** Requests that no hotel should accept. */
const nonsenseRequests = {
  'negative-amount': 'a negative amount',
  'negative-part': 'a payment with one negative part',
  'foreign-currency': 'an amount in another currency',
  'impossible-date': 'a date that does not exist',
  'departure-before-arrival': 'a departure before the arrival',
  'negative-nights': 'a negative number of nights',
  'unavailable-nights': 'nights that ExtendStayOption refuses',
  'negative-count': 'a negative count',
  'count-too-high': 'a count above maxUnits',
  'count-too-low': 'a count below minUnits',
  'code-of-other-booking': 'the code of another booking',
  'guest-of-other-booking': 'a guest of another booking',
  'checked-out-room': 'a room that is checked out',
  'room-not-checked-in': 'a room that is not checked in',
  'too-many-guests': 'more guests than the room has places',
  'unavailable-board': 'a board type that is not available',
};

/** Why an exchange from another sender is not judged. */
const unjudgedReasons = {
  'invalid-request': 'the request does not follow the guide, or is redacted',
  'incomplete-body': 'a body is missing, incomplete, too large or cannot be unzipped',
  'not-modified': 'the reply is HTTP 304, so the kiosk used its cached copy',
  'internal-error': 'roommatik-pms had an internal error',
};

/** The unusual requests that a rule must recognise. */
export type UnusualCase =
  | 'returning-guest'
  | 'same-number-other-country'
  | 'no-document-again'
  | 'listed-document'
  | 'empty-fields'
  | 'sold-out'
  | 'empty-room';

export type MadeUpField = keyof typeof madeUpFields;
export type NearMiss = keyof typeof nearMisses;
export type Nonsense = keyof typeof nonsenseRequests;

/** The traffic of a real kiosk has no tags, except `unjudged`. */
export type Tag =
  /** Asks only whether the operation exists. With `real-data`, the request is a read that a working PMS answers. */
  | { kind: 'survey'; what?: 'real-data' }
  | { kind: 'made-up'; what: MadeUpField }
  | { kind: 'near-miss'; what: NearMiss; realCode?: string }
  | { kind: 'nonsense'; what: Nonsense }
  /** Valid, but a hotel may refuse it. `guestValues` describes a guest's unusual values, for messages only. */
  | { kind: 'unusual'; what?: UnusualCase; guestValues?: string }
  /** Sent without the cookies that the PMS has set. */
  | { kind: 'no-cookie'; what?: never; cookieNames: string }
  | { kind: 'unjudged'; what: keyof typeof unjudgedReasons };

export const PROBE: Tag = { kind: 'survey' };
export const PROBE_WITH_REAL_DATA: Tag = { kind: 'survey', what: 'real-data' };
export const UNUSUAL: Tag = { kind: 'unusual' };
export const madeUp = (what: MadeUpField): Tag => ({ kind: 'made-up', what });
export const nearMiss = (what: NearMiss, realCode?: string): Tag => ({ kind: 'near-miss', what, realCode });
export const nonsense = (what: Nonsense): Tag => ({ kind: 'nonsense', what });
export const unusual = (what: UnusualCase): Tag => ({ kind: 'unusual', what });

/** What is special about the request, in words for a message. */
export function describeTag(tag: Tag | undefined): string {
  if (tag?.kind === 'made-up') return madeUpFields[tag.what];
  if (tag?.kind === 'near-miss') return nearMisses[tag.what];
  if (tag?.kind === 'nonsense') return nonsenseRequests[tag.what];
  if (tag?.kind === 'unjudged') return unjudgedReasons[tag.what];
  return (tag?.kind === 'unusual' && tag.guestValues) || 'this request';
}
