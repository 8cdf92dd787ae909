// Reads a booking before and after a request, and says what changed that should not have.
import { dayOf } from '../../contract/dates.js';
import type { Reservation, ReservationComponent } from '../../contract/models.js';
import type { ResultOf } from '../../contract/operations/index.js';
import type { Exchange } from '../transcript/exchange.js';
import { type Booking, type Lodging, pathTo, reread, roomIn, roomOf } from './bookings.js';
import { rules } from './rules/index.js';
import type { Rule } from './rules/rule.js';
import type { Grounds, Run } from './run.js';

type Stay = ResultOf<'stay'>;

export interface Change<T> {
  reply: T;
  lodging: Lodging;
  before: Reservation;
  after: Reservation;
  /** Set for a room that is in the house, where the PMS has the Stay module. */
  stay?: { before: Stay; after: Stay; readBack: Exchange };
  write: Exchange;
  readBack: Exchange;
}

const facts = {
  deposit: ({ deposit }, run) => run.money(deposit),
  price: ({ price }, run) => run.money(price),
  taxPrice: ({ taxPrice }, run) => run.money(taxPrice),
  extrasPrice: ({ extrasPrice }, run) => run.money(extrasPrice),
  arrivalDateTime: ({ arrivalDateTime }) => arrivalDateTime && dayOf(arrivalDateTime),
  departureDateTime: ({ departureDateTime }) => departureDateTime,
  numberOfAdults: ({ numberOfAdults }) => String(numberOfAdults),
  numberOfChildren: ({ numberOfChildren }) => String(numberOfChildren),
  boardTypeId: ({ boardTypeId }) => boardTypeId ?? '0',
  'room.roomName': ({ room }) => room.roomName,
  'room.status': ({ room }) => room.status,
  'room.isAvailable': ({ room }) => String(room.isAvailable),
  'room.roomType.roomTypeId': ({ room }) => room.roomType.roomTypeId,
  'room.guest': ({ room }) => `guests [${room.guest.map(({ guestId }) => guestId).sort()}]`,
} satisfies Record<string, (component: ReservationComponent, run: Run) => string>;

export type Fact = keyof typeof facts;
export const CHARGES: Fact[] = ['price', 'taxPrice', 'extrasPrice'];
export const STATE: Fact[] = ['room.status', 'room.isAvailable'];

export interface Difference extends Required<Pick<Grounds, 'expected' | 'actual' | 'path'>> {
  roomId: string;
  fact?: Fact;
}

export function differences(run: Run, before: Reservation, after: Reservation): Difference[] {
  const rooms = ({ reservationComponent }: Reservation): string =>
    `rooms [${reservationComponent.map(({ room }) => room.roomId).sort()}]`;
  if (rooms(before) !== rooms(after))
    return [
      {
        roomId: '',
        expected: `${rooms(before)}, as before`,
        actual: rooms(after),
        path: '$.result.reservationComponent',
      },
    ];
  return before.reservationComponent.flatMap((was) => {
    const { roomId } = was.room;
    const is = roomIn(after, roomId) ?? was;
    return (Object.keys(facts) as Fact[])
      .map((fact) => ({ fact, was: facts[fact](was, run), is: facts[fact](is, run) }))
      .filter((values) => values.was !== values.is && roomIn(before, roomId) === was)
      .map((values) => ({
        roomId,
        fact: values.fact,
        expected: `${values.was}, as before`,
        actual: String(values.is),
        path: pathTo(after, roomId, values.fact),
      }));
  });
}

export async function freshen(run: Run, booking: Booking): Promise<void> {
  if (!booking.stale) return;
  await reread(run, booking);
  for (const roomId of booking.stays.keys()) await rereadStay(run, booking, roomId);
}

async function rereadStay(run: Run, booking: Booking, roomId: string): Promise<Stay | undefined> {
  const { result } = await run.attempt.stay({ roomId });
  if (result) booking.stays.set(roomId, result);
  else booking.stays.delete(roomId);
  return result;
}

export async function watch<T>(run: Run, lodging: Lodging, act: () => Promise<T>): Promise<Change<T>> {
  const { booking, roomId } = lodging;
  await freshen(run, booking);
  const before = booking.seen;
  const stayBefore = booking.stays.get(roomId);
  booking.stale = true;
  const reply = await act();
  const write = run.latest;
  const after = await reread(run, booking);
  const readBack = run.latest;
  const stayAfter = stayBefore && (await rereadStay(run, booking, roomId));
  const stay = stayBefore && stayAfter && { before: stayBefore, after: stayAfter, readBack: run.latest };
  return { reply, lodging, before, after, stay, write, readBack };
}

/** The watched room, before and after. */
export function sides({ lodging, before }: Change<unknown>): [was: ReservationComponent, is: ReservationComponent] {
  const is = roomOf(lodging);
  return [roomIn(before, lodging.roomId) ?? is, is];
}

/** Where a finding about a field of the watched room points. */
export function shownBy(
  { write, readBack, after, lodging }: Change<unknown>,
  field: string,
): Pick<Grounds, 'exchange' | 'readBack' | 'path'> {
  return { exchange: write, readBack, path: pathTo(after, lodging.roomId, field) };
}

interface Allowance {
  /** What the operation is there to change, in its own room. */
  own?: Fact[];
  /** What a fair PMS might change as well, though we would not. */
  arguable?: Fact[];
  rule?: Rule;
  /** For a change in another room of the booking. */
  otherRooms?: Rule;
}

export function judgeNothingElse(
  run: Run,
  change: Change<unknown>,
  { own = [], arguable = [], rule = rules.onlyOwnEffect, otherRooms = rule }: Allowance = {},
): boolean {
  const all = differences(run, change.before, change.after);
  const here = all.filter(({ roomId, fact }) => roomId === change.lodging.roomId && fact && !own.includes(fact));
  const judge = (against: Rule, difference: Difference | undefined): boolean =>
    judgeUnchanged(run, against, difference, {
      exchange: change.write,
      readBack: change.readBack,
      fault: against === otherRooms && against !== rule ? undefined : change.write.operation,
    });
  const isArguable = ({ fact }: Difference): boolean => !!fact && arguable.includes(fact);
  if (arguable.length > 0) judge(rules.keepsDetails, here.find(isArguable));
  const ownRoomKept = judge(
    rule,
    here.find((difference) => !isArguable(difference)),
  );
  return (
    judge(
      otherRooms,
      all.find(({ roomId }) => roomId !== change.lodging.roomId),
    ) && ownRoomKept
  );
}

/** Breaks the rule if there is a difference, which is then the evidence. */
export function judgeUnchanged(
  run: Run,
  rule: Rule,
  difference: Difference | undefined,
  grounds: Omit<Grounds, 'expected' | 'actual' | 'path'>,
): boolean {
  return run.judge(rule, !difference, { expected: '', actual: '', ...difference, ...grounds });
}
