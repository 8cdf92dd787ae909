// For each booking and room: what the PMS last showed, what it has acknowledged since, and so what it may show next.
import { addMinutes, type Moment } from '../../../contract/dates.js';
import type { Reservation } from '../../../contract/models.js';
import { formatMoney, type Money } from '../../../contract/money.js';
import type { ModuleName } from '../../../contract/operation.js';
import { isWrite, operations } from '../../../contract/operations/index.js';
import { Bookings, bookingNamedBy } from './bookings.js';
import { type Call, isValidRequest, mayHaveActed } from './call.js';
import { Capabilities } from './capabilities.js';
import { type Comparison, checkBooked, checkFirstStay, checkStay } from './comparison.js';
import { type Effect, effects } from './effects.js';
import { EVERYTHING } from './facts.js';
import { adopt, adoptState, isQuiet, type Observation, roomFor, showsPartyOf } from './observations.js';
import { nightsOf, taxQuotedFor } from './offers.js';
import { People } from './people.js';
import { Readings, totalsOf } from './readings.js';
import { keepLast } from './recent.js';
import { addRoom, type Booking, type Change, isFresh, type Room, type Stay, sameDocument } from './room.js';

const MOST_PENDING = 32;
/** Writes kept for each room. A real guest makes a few, and a watch of days has hundreds of rooms. */
const HISTORY = { own: 200, watched: 24 };

/** One call, and what it meant for the rooms. */
export interface Entry {
  call: Call;
  /** The booking that a reply showed. */
  booking?: Booking;
  /** False if no reading of the guide explains its totalPrice. */
  addsUp?: boolean;
  observations: Observation[];
  /** Rooms of that booking which the reply left out. */
  gone: Room[];
  /** What a request did to the rooms that it named. */
  changes: Change[];
  /** The room that a quiet Stay asked about, with its former view. */
  stay?: { room: Room; was: Stay | undefined; since: Call | undefined; changes: Change[] };
  comparisons: Comparison[];
}

export interface Setting {
  /** The modules that the PMS claims. Default: those that answer. */
  modules?: ModuleName[];
  /** Those that it is asked to have, beside any that answer. */
  expected?: ModuleName[];
  /** A slower reply is a warning. */
  slowMs?: number;
  /** The hotel's wall clock at an instant, where its time zone is known. */
  localTime?: (instant: number) => Moment;
  /** The traffic is not all there is: the front desk may be writing too. */
  othersWrite?: boolean;
}

export class Ledger {
  readonly bookings = new Bookings();
  readonly readings = new Readings();
  readonly capabilities: Capabilities;
  readonly people = new People();
  /** A surname has been seen to find a booking that is in the house. */
  findsInHouse = false;
  currency = '';

  constructor(readonly setting: Setting = {}) {
    this.capabilities = new Capabilities(setting.modules, setting.expected);
  }

  /** The hotel's time, going by its last DateTime. */
  timeAt(instant: number): Moment | undefined {
    const { result, ended = instant } = this.capabilities.of('dateTime').done ?? {};
    return result?.pmsDateTime && addMinutes(result.pmsDateTime, Math.floor(Math.max(instant - ended, 0) / 60_000));
  }

  money(amount: Money): string {
    return formatMoney(amount, this.currency);
  }

  /** Takes writes in the order in which they began, and reads in the order in which they ended. */
  enter(call: Call): Entry {
    const entry: Entry = { call, observations: [], gone: [], changes: [], comparisons: [] };
    this.capabilities.note(call);
    if (call.outcome === 'not-delivered' || call.tag?.kind === 'no-cookie' || call.tag?.kind === 'survey') return entry;
    if (call.tag?.kind === 'unjudged') {
      if (call.name in effects && mayHaveActed(call) && !bookingNamedBy(call)) this.loseTrack();
      this.file(entry, call);
      return entry;
    }
    if (call.name === 'reservation' || call.name === 'walkInCheckIn') {
      if (call.result?.reservationId) this.seeBooking(entry, call, call.result);
    } else if (call.name === 'stay') this.seeStay(entry, call);
    else this.file(entry, call);
    this.learn(entry);
    return entry;
  }

  /** After a write to a room that cannot be told. Each booking starts afresh at its next read. */
  loseTrack(): void {
    this.bookings.forget();
  }

  private file(entry: Entry, call: Call): void {
    const { rooms, sure } = this.bookings.namedBy(call);
    const writes = isWrite(operations[call.name]);
    for (const room of rooms) {
      const effect = this.effectOf(call, room, sure);
      const before = isFresh(room.booked) ? room.booked.shown : undefined;
      const change = { call, room, effect, from: room.state, before, comparisons: [] };
      // Our own wrong ids are tagged. Somebody else's must not pass for a request about this room.
      if (sure || !this.setting.othersWrite) entry.changes.push(change);
      for (const view of [room.booked, room.stay])
        if (view.pending.push(change) > MOST_PENDING) view.pending = [{ ...change, effect: { may: EVERYTHING } }];
      if (writes) keepLast(room.history, change, HISTORY[this.setting.othersWrite ? 'watched' : 'own']);
      if (!effect.state) continue;
      room.move = change;
      room.state = call.outcome === 'done' && sure && !effect.voids ? effect.state : undefined;
      this.bookings.label(room);
    }
  }

  private effectOf(call: Call, room: Room, sure: boolean): Effect {
    const declared = effects[call.name] as ((call: Call, scene: object) => Effect) | undefined;
    if (!declared || !mayHaveActed(call)) return {};
    if (sure && (!call.tag || call.tag.kind === 'unusual'))
      return declared(call, { room, capabilities: this.capabilities, now: this.timeAt(call.started) });
    // There is no saying what a PMS makes of a wrong request that it accepts.
    const state = ({ checkIn: 'in', cancelCheckIn: 'due', checkOut: 'out' } as const)[call.name as 'checkIn'];
    return { may: EVERYTHING, state: call.outcome === 'done' ? state : undefined };
  }

  private seeBooking(entry: Entry, call: Call<'reservation' | 'walkInCheckIn'>, shown: Reservation): void {
    const code = call.name === 'reservation' && isValidRequest(call) ? call.request.bookingCode : undefined;
    // A sale under an id that is taken must not spoil the other booking's page.
    const known = this.bookings.withId(shown.reservationId);
    const isRetry = known?.sale?.exchange.request.body === call.exchange.request.body;
    const taken = call.name === 'walkInCheckIn' && known && !isRetry;
    const lostSale = known ? undefined : this.lostSaleOf(shown);
    const booking = this.bookings.open(taken ? `${shown.reservationId} (again)` : shown.reservationId, code);
    const { reservationComponent: components } = shown;
    const listed = components.map((_component, index) => roomFor(booking, components, index));
    const quiet = booking.rooms.every(({ booked }) => isQuiet(booked, call));
    this.currency ||= shown.currency ?? components[0]?.currency ?? '';
    entry.booking = booking;
    entry.gone = booking.rooms.filter((room) => !listed.includes(room));
    if (quiet) booking.shown = shown;
    if (call.name === 'walkInCheckIn') booking.sale ??= call;
    else if (lostSale) booking.sale = lostSale;
    else if (call.request.lastName && isValidRequest(call)) booking.foundBySurname = true;
    if (call.name === 'reservation' && call.request.lastName && booking.rooms.every(({ state }) => state === 'in'))
      this.findsInHouse = true;
    // A stay that is over may have been settled and cleared in any way.
    if (
      booking.rooms.every(({ state }) => state !== 'out') &&
      totalsOf(shown, this.readings.possible[0]).every(Number.isFinite)
    )
      entry.addsUp = this.readings.narrow((reading) => totalsOf(shown, reading).includes(shown.totalPrice));

    for (const [index, room] of listed.entries()) {
      const is = components[index];
      if (!room || !is || call.started < room.booked.settledAt) continue;
      const comparisons = checkBooked(room, is, call, this.readings);
      entry.comparisons.push(...comparisons);
      if (!quiet) continue;
      const { shown: was, read: since, pending: changes } = room.booked;
      entry.observations.push({ room, was, is, path: `$.result.reservationComponent[${index}]`, since, changes });
      adopt(room.booked, is, call, comparisons);
      if (booking.sale && !room.first) {
        room.move = { call: booking.sale, room, effect: { state: 'in' }, from: undefined, comparisons: [] };
        room.state = 'in';
        room.booked.pending.push(room.move);
      }
      adoptState(room, is);
      this.bookings.label(room);
    }
  }

  /** A walk-in that got no reply is known by its first guest. */
  private lostSaleOf({ reservationComponent: [first] }: Reservation): Call<'walkInCheckIn'> | undefined {
    return this.capabilities
      .of('walkInCheckIn')
      .recent.findLast(
        ({ outcome, request: { guests } }) =>
          outcome === 'unknown' && first?.room.guest.some((guest) => sameDocument(guest, guests?.[0] ?? {})),
      );
  }

  private seeStay(entry: Entry, call: Call<'stay'>): void {
    const { result } = call;
    let room = this.bookings.behind(call.request);
    const occupied = result?.roomId && result.isAvailable === false && result.guests.length > 0;
    if (this.setting.othersWrite && occupied && (!room || showsPartyOf(room, result) === false)) {
      const booking = this.bookings.open(`stay in ${result.roomId}`);
      booking.rooms = [];
      room = Object.assign(addRoom(booking, result.roomId), { state: 'in' as const });
    }
    if (!room || call.outcome === 'unknown' || call.started < room.stay.settledAt) return;
    if (occupied && !room.move && showsPartyOf(room, result)) room.state ??= 'in';
    const inHouse = room.state === 'in' ? result : undefined;
    if (inHouse) entry.comparisons = checkStay(room, inHouse, call, this.readings);
    if (inHouse && this.setting.othersWrite && !room.stay.shown)
      entry.comparisons = checkFirstStay(room, inHouse, call, this.readings);
    if (!isQuiet(room.stay, call)) return;
    entry.stay = { room, was: room.stay.shown, since: room.stay.read, changes: room.stay.pending };
    adopt(room.stay, inHouse, call, entry.comparisons);
    this.bookings.label(room);
  }

  private learn({ call, changes, observations }: Entry): void {
    if (call.name === 'totalPrice') this.currency ||= call.result?.currency ?? '';
    if (call.name === 'stay') this.currency ||= call.result?.currency ?? '';
    const guests =
      call.name === 'newGuest' ? [call.request.guest] : call.name === 'walkInCheckIn' ? call.request.guests : [];
    for (const guest of guests ?? []) this.people.register(guest ?? {}, call.ended);
    if (call.name === 'addPayment') this.people.note('card', call.request.paymentType?.cardPayment?.accountNumber);
    for (const { is, room } of observations.filter((each) => !each.was)) {
      for (const guest of [...is.room.guest, room.booking.shown?.reservationHolder ?? {}]) this.people.meet(guest);
      this.people.note('code', room.booking.code ?? room.booking.id);
    }
    // taxPrice is the tourist tax if it is what the PMS quotes as that, for the stay or by the night.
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
