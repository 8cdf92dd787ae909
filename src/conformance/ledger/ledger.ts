// Tracks each booking and room: the last read, the writes accepted since then, and the values that the next read may show.
import { addMinutes, type Moment } from '../../../contract/dates.js';
import type { Reservation, ReservationComponent } from '../../../contract/models.js';
import { formatMoney, type Money } from '../../../contract/money.js';
import type { ModuleName } from '../../../contract/operation.js';
import { isWrite, operations } from '../../../contract/operations/index.js';
import { Bookings, bookingNamedBy } from './bookings.js';
import { type Call, isValidRequest, mayHaveActed } from './call.js';
import { Capabilities } from './capabilities.js';
import { compareBooked, compareFirstStay, compareStay } from './comparison.js';
import type { Effect } from './effect.js';
import { effects } from './effects.js';
import { EVERYTHING } from './facts.js';
import { adopt, adoptState, isQuiet, type Observation, roomFor } from './observations.js';
import { nightsOf, taxQuotedFor } from './offers.js';
import { People } from './people.js';
import { Readings, totalsOf } from './readings.js';
import { keepLast } from './recent.js';
import type { Comparison } from './room.js';
import {
  addRoom,
  type Booking,
  type Change,
  isFresh,
  type Room,
  type Stay,
  sameDocument,
  showsOtherRoom,
  showsPartyOf,
} from './room.js';
import { allowSharedPayment } from './shared-payment.js';
import { compareAllowingLate, isReplacedBy, noteVisibility, shownInBooking, shownInStay } from './visibility.js';

const MAX_PENDING = 32;
/** Writes kept for each room. A real guest causes only a few, and `watch` can see hundreds of rooms over several days. */
const HISTORY = { own: 200, watched: 24 };

/** One call, and what it meant for the rooms. */
export interface Entry {
  call: Call;
  /** The booking that a reply showed. */
  booking?: Booking;
  /** False if no interpretation of the guide explains its totalPrice. */
  addsUp?: boolean;
  observations: Observation[];
  /** Rooms of that booking which the reply left out. */
  gone: Room[];
  /** What a request did to the rooms that it named. */
  changes: Change[];
  /** The room that Stay asked about, and its previous view. Set only if no write overlapped the read. */
  stay?: { room: Room; was: Stay | undefined; since: Call | undefined; changes: Change[] };
  comparisons: Comparison[];
  /** Writes that an earlier read missed, and that this one shows. */
  late: Change[];
}

export interface Setting {
  /** The modules that the PMS claims. Default: those that answer. */
  modules?: ModuleName[];
  /** The modules that the PMS must have, in addition to those that answer. */
  expected?: ModuleName[];
  /** A slower reply is a warning. */
  slowMs?: number;
  /** The hotel's local time at an instant, if its time zone is known. */
  localTime?: (instant: number) => Moment;
}

export class Ledger {
  readonly bookings = new Bookings();
  readonly readings = new Readings();
  readonly capabilities: Capabilities;
  readonly people = new People();
  /** A surname search has found a booking that is checked in. */
  findsInHouse = false;
  /** The last check-in that a read showed did not change the room's status. */
  statusIsConstant = false;
  currency = '';

  /** `othersWrite`: we only watch the traffic, so the front desk may be changing bookings too. */
  constructor(
    readonly setting: Setting = {},
    readonly othersWrite = false,
  ) {
    this.capabilities = new Capabilities(setting.modules, setting.expected);
  }

  /** The hotel's time, calculated from its last DateTime reply. */
  timeAt(instant: number): Moment | undefined {
    const { result, ended = instant } = this.capabilities.of('dateTime').done ?? {};
    return result?.pmsDateTime && addMinutes(result.pmsDateTime, Math.floor(Math.max(instant - ended, 0) / 60_000));
  }

  money(amount: Money): string {
    return formatMoney(amount, this.currency);
  }

  /** Takes writes in the order in which they began, and reads in the order in which they ended. */
  enter(call: Call): Entry {
    const entry: Entry = { call, observations: [], gone: [], changes: [], comparisons: [], late: [] };
    this.capabilities.note(call);
    if (call.outcome === 'not-delivered' || call.tag?.kind === 'no-cookie' || call.tag?.kind === 'survey') return entry;
    if (call.tag?.kind === 'unjudged') {
      if (call.name in effects && mayHaveActed(call) && !bookingNamedBy(call)) this.loseTrack();
      this.record(entry, call);
      return entry;
    }
    if (call.name === 'reservation' || call.name === 'walkInCheckIn') {
      if (call.result?.reservationId) this.recordBookingRead(entry, call, call.result);
    } else if (call.name === 'stay') this.recordStayRead(entry, call);
    else this.record(entry, call);
    this.learn(entry);
    return entry;
  }

  /** The rooms that a call was about. */
  roomsOf({ call, booking }: Entry): Room[] {
    const shown = call.name === 'stay' ? this.bookings.occupantOf(call.result ?? {}) : undefined;
    return [...(booking?.rooms ?? this.bookings.namedBy(call).rooms), ...(shown ? [shown] : [])];
  }

  /** Call this after a write to an unknown room. Tracking of each booking restarts at its next read. */
  loseTrack(): void {
    this.bookings.forget();
  }

  private record(entry: Entry, call: Call): void {
    const { rooms, sure } = this.bookings.namedBy(call);
    const writes = isWrite(operations[call.name]);
    for (const room of rooms) {
      const effect = this.effectOf(call, room, sure);
      const before = isFresh(room.booked) ? room.booked.shown : undefined;
      const change = { call, room, effect, from: room.state, before, comparisons: [], visibility: {} };
      // Our own wrong ids have a tag. Another sender's wrong ids must not count as a request for this room.
      if (sure || !this.othersWrite) entry.changes.push(change);
      for (const view of [room.booked, room.stay]) {
        view.overdue = view.overdue.filter((earlier) => !isReplacedBy(earlier, change));
        if (view.pending.push(change) > MAX_PENDING) view.pending = [{ ...change, effect: { may: EVERYTHING } }];
      }
      if (writes) keepLast(room.history, change, HISTORY[this.othersWrite ? 'watched' : 'own']);
      if (!effect.state) continue;
      room.lastStateChange = change;
      room.state = call.outcome === 'done' && sure && !effect.voids ? effect.state : undefined;
      this.bookings.indexRoom(room);
    }
  }

  private effectOf(call: Call, room: Room, sure: boolean): Effect {
    const declared = effects[call.name] as ((call: Call, context: object) => Effect) | undefined;
    if (!declared || !mayHaveActed(call)) return {};
    if (sure && (!call.tag || call.tag.kind === 'unusual'))
      return declared(call, { room, capabilities: this.capabilities, now: this.timeAt(call.started) });
    // If a PMS accepts a wrong request, any effect is possible.
    const state = ({ checkIn: 'in', cancelCheckIn: 'due', checkOut: 'out' } as const)[call.name as 'checkIn'];
    return { may: EVERYTHING, state: call.outcome === 'done' ? state : undefined };
  }

  private recordBookingRead(entry: Entry, call: Call<'reservation' | 'walkInCheckIn'>, shown: Reservation): void {
    const code = call.name === 'reservation' && isValidRequest(call) ? call.request.bookingCode : undefined;
    // A walk-in that gets the id of another booking must not overwrite that booking here.
    const known = this.bookings.withId(shown.reservationId);
    const isRetry = known?.sale?.exchange.request.body === call.exchange.request.body;
    const taken = call.name === 'walkInCheckIn' && known && !isRetry;
    const unansweredWalkIn = known ? undefined : this.unansweredWalkInOf(shown);
    const booking = this.bookings.open(taken ? `${shown.reservationId} (again)` : shown.reservationId, code);
    const { reservationComponent: components } = shown;
    const listed = components.map((_component, index) => roomFor(booking, components, index));
    const quiet = booking.rooms.every(({ booked }) => isQuiet(booked, call));
    this.currency ||= shown.currency ?? components[0]?.currency ?? '';
    entry.booking = booking;
    entry.gone = booking.rooms.filter((room) => !listed.includes(room));
    if (quiet) booking.shown = shown;
    if (call.name === 'walkInCheckIn') booking.sale ??= call;
    else if (unansweredWalkIn) booking.sale = unansweredWalkIn;
    else if (call.request.lastName && isValidRequest(call)) booking.foundBySurname = true;
    if (call.name === 'reservation' && call.request.lastName && booking.rooms.every(({ state }) => state === 'in'))
      this.findsInHouse = true;
    // After check-out, the PMS may have settled or cleared the amounts in any way.
    if (
      booking.rooms.every(({ state }) => state !== 'out') &&
      totalsOf(shown, this.readings.possible[0]).every(Number.isFinite)
    )
      entry.addsUp = this.readings.narrow((reading) => totalsOf(shown, reading).includes(shown.totalPrice));

    this.compareRooms(entry, listed, components, quiet);
  }

  /** `quiet`: no write overlapped the read, so the ledger can take what it shows. */
  private compareRooms(
    entry: Entry,
    listed: (Room | undefined)[],
    components: ReservationComponent[],
    quiet: boolean,
  ): void {
    const { call, booking } = entry;
    const compared = listed.flatMap((room, index) => {
      const is = components[index];
      if (!room || !is || call.started < room.booked.settledAt) return [];
      const shows = shownInBooking(room.booked.shown ?? is, is, call);
      const compare = (changes: Change[]): Comparison[] =>
        compareBooked({ room, read: call, changes }, is, this.readings);
      return { room, index, is, shows, result: compareAllowingLate(room.booked, is, shows, compare) };
    });
    allowSharedPayment(compared, this.readings);
    for (const { room, index, is, shows, result } of compared) {
      entry.comparisons.push(...result.comparisons);
      if (!quiet) continue;
      const { shown: was, read: since, pending } = room.booked;
      const changes = [...result.late, ...pending];
      entry.observations.push({ room, was, is, path: `$.result.reservationComponent[${index}]`, since, changes });
      entry.late.push(...result.late);
      noteVisibility(room.booked, 'reservation', call, shows, result);
      adopt(room.booked, is, call, result);
      for (const { effect } of result.late) room.state = effect.state ?? room.state;
      if (booking?.sale && !room.first) {
        room.lastStateChange = {
          call: booking.sale,
          room,
          effect: { state: 'in' },
          from: undefined,
          comparisons: [],
          visibility: {},
        };
        room.state = 'in';
        room.booked.pending.push(room.lastStateChange);
      }
      adoptState(room, is);
      this.bookings.indexRoom(room);
    }
  }

  /** A walk-in that got no reply is identified by its first guest. */
  private unansweredWalkInOf({ reservationComponent: [first] }: Reservation): Call<'walkInCheckIn'> | undefined {
    return this.capabilities
      .of('walkInCheckIn')
      .recent.findLast(
        ({ outcome, request: { guests } }) =>
          outcome === 'unknown' && first?.room.guest.some((guest) => sameDocument(guest, guests?.[0] ?? {})),
      );
  }

  private recordStayRead(entry: Entry, call: Call<'stay'>): void {
    const { result } = call;
    let room = this.bookings.occupantOf(call.request);
    const occupied = result?.roomId && result.isAvailable === false && result.guests.length > 0;
    if (this.othersWrite && occupied && (!room || showsPartyOf(room, result) === false)) {
      const booking = this.bookings.open(`stay in ${result.roomId}`);
      booking.rooms = [];
      room = Object.assign(addRoom(booking, result.roomId), { state: 'in' as const });
    }
    if (!room || call.outcome === 'unknown' || call.started < room.stay.settledAt) return;
    if (occupied && !room.lastStateChange && showsPartyOf(room, result)) room.state ??= 'in';
    this.compareWithStay(entry, call, room);
  }

  private compareWithStay(entry: Entry, call: Call<'stay'>, room: Room): void {
    const { stay: view } = room;
    const isOtherRoom = !!call.result && showsOtherRoom(room, call.result);
    const checkedInStay = room.state === 'in' && !isOtherRoom ? call.result : undefined;
    const shows = isOtherRoom ? (): undefined => undefined : shownInStay(room, view.shown, call);
    const result = compareAllowingLate(view, checkedInStay, shows, (changes) => {
      if (!checkedInStay) return [];
      if (this.othersWrite && !view.shown) return compareFirstStay(room, checkedInStay, call, this.readings);
      return compareStay({ room, read: call, changes }, checkedInStay, this.readings);
    });
    entry.comparisons = result.comparisons;
    if (!isQuiet(view, call)) return;
    entry.stay = { room, was: view.shown, since: view.read, changes: view.pending };
    entry.late = result.late;
    noteVisibility(view, 'stay', call, shows, result);
    adopt(view, checkedInStay, call, result);
    this.bookings.indexRoom(room);
  }

  private learn({ call, changes, observations }: Entry): void {
    if (call.name === 'totalPrice') this.currency ||= call.result?.currency ?? '';
    if (call.name === 'stay') this.currency ||= call.result?.currency ?? '';
    const guests =
      call.name === 'newGuest' ? [call.request.guest] : call.name === 'walkInCheckIn' ? call.request.guests : [];
    for (const guest of guests ?? []) this.people.register(guest ?? {}, call.ended);
    if (call.name === 'addPayment') this.people.note('card', call.request.paymentType?.cardPayment?.accountNumber);
    for (const { is, room } of observations.filter((each) => !each.was)) {
      for (const guest of [...is.room.guest, room.booking.shown?.reservationHolder ?? {}]) this.people.noteGuest(guest);
      this.people.note('code', room.booking.code ?? room.booking.id);
    }
    for (const { was, is, changes } of observations)
      if (was?.room.isAvailable && is.room.isAvailable === false && changes.some(({ effect }) => effect.state === 'in'))
        this.statusIsConstant = was.room.status === is.room.status;
    if (
      call.name === 'reservation' &&
      isValidRequest(call) &&
      (call.outcome === 'done' || call.outcome === 'refused')
    ) {
      const asked = this.bookings.withId(call.request.bookingCode ?? undefined);
      if (asked?.sale && !asked.code) asked.missedById ??= call;
    }
    // taxPrice is the tourist tax if it equals the PMS's tourist tax quote, for the stay or for each night.
    const booked = changes[0]?.room.booked.shown;
    const byTheNight =
      call.name === 'extendStayOption' &&
      !!booked?.taxPrice &&
      booked.taxPrice * call.request.nights === (call.result?.totalTouristTaxIncrement ?? 0) * nightsOf(booked);
    if (
      byTheNight ||
      observations.some(({ is }) => is.taxPrice > 0 && is.taxPrice === taxQuotedFor(this.capabilities, is))
    )
      this.readings.narrow(({ taxPrice }) => taxPrice === 'tourist');
  }
}
