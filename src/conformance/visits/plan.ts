// The steps of a whole run, in the order of a guest's stay.
import { type Operation, type OperationName, operationList } from '../../../contract/operations/index.js';
import type { Room } from '../ledger/room.js';
import type { CheckOptions } from '../options.js';
import { arrival, groupArrival } from './arrival.js';
import { VisitBlocked } from './blocked.js';
import { checkOutBeforeCheckIn } from './deep/order.js';
import { release, type TestRooms } from './deep/test-rooms.js';
import { runExperiments } from './experiments.js';
import { afterCheckOut, beforeCheckIn, inHouse, leavesToday, leaving, startStay, untried } from './in-house.js';
import type { Kiosk } from './kiosk.js';
import type { CoverageKey, VisitRunner } from './runner.js';
import {
  compareQuotes,
  compareTaxes,
  firstOffer,
  readCatalogue,
  stayQueriesFrom,
  typesOnSale,
} from './steps/offers.js';
import { settle } from './steps/payments.js';
import { ALL_SALE_OPTIONS, sell } from './steps/walk-in.js';
import {
  find,
  noteLateArrival,
  type Role,
  roles,
  roomOf,
  type TestBooking,
  validateTestBooking,
} from './test-bookings.js';
import { afterArrivals, closing, type GeneralContext, opening, probeModules } from './without-booking.js';

/** These operations can be tested only on a walk-in or a disposable booking. */
const IRREVERSIBLE: OperationName[] = [
  'upselling',
  'extraChargeToFolio',
  'stay',
  'extendStayOption',
  'extendStay',
  'checkOut',
];
const WALK_IN = operationList.flatMap(({ name, module }) => (module === 'walk-in' ? name : []));
const BASIC_WRITES: OperationName[] = ['newGuest', 'bookingFormId', 'addPayment', 'checkIn', 'cancelCheckIn'];

export class CheckPlan {
  readonly testBookings: TestBooking[] = [];
  private readonly kiosk: Kiosk;
  private walkInSetup: TestRooms['walkInSetup'];

  constructor(
    private readonly runner: VisitRunner,
    private readonly options: CheckOptions,
    /** Runs the deep visits, in a run that has them. */
    private readonly runDeepVisits?: (testRooms: TestRooms) => Promise<void>,
  ) {
    this.kiosk = runner.kiosk;
  }

  /** `suspects` gives the operations that the diagnosis wants to see alone. */
  async run(suspects: () => OperationName[] = () => []): Promise<void> {
    const { kiosk, runner, options, testBookings } = this;
    await runner.step('Read the clock', ['dateTime'], () => kiosk.dateTime());
    const needsBookings = operationList.some(
      ({ name }) => kiosk.tests(name) && !['guestTypes', 'timeSlots', 'rates'].includes(name),
    );
    for (const role of needsBookings ? (Object.keys(roles) as Role[]) : []) {
      const code = options[role];
      if (code)
        await runner.step(`Look up ${roles[role].flag}`, [], async () =>
          testBookings.push(await find(kiosk, role, code)),
        );
    }
    const booking = testBookings.find((testBooking) => testBooking.booking)?.booking;
    const context: GeneralContext = { apiKey: options.apiKey, booking, keysTried: new Set() };
    await runner.step('Find the modules', [], () => probeModules(kiosk, context, this.operationsToProbe()));
    await runner.step('Validate the test bookings', [], async () => {
      for (const testBooking of testBookings) await validateTestBooking(kiosk, testBooking, testBookings);
    });
    await runner.visit(opening, context);

    const room = this.roomOf(
      'bookingCode',
      arrival.flatMap((visit) => visit.operations),
    );
    if (room) await runner.visit(arrival, room);
    const group = this.roomOf('multiRoomCode', ['multi-room']);
    if (group) await runner.visit(groupArrival, group.booking, '', ['multi-room']);
    for (const testBooking of testBookings) noteLateArrival(kiosk, testBooking);
    await runner.visit(afterArrivals, context);
    await this.stays(context);
    await runner.visit(closing, context);
    if (suspects().length > 0)
      await runner.step('Send each suspected operation alone', [], () =>
        runExperiments(kiosk, this.testRooms(), suspects),
      );
    if (runner.covers(['dateTime'])) await runner.step('Read the clock again', [], () => kiosk.dateTime());
  }

  /**
   * The operations to probe. A run that needs a disposable room also probes the modules that sell it and check it out.
   */
  private operationsToProbe(): Operation[] {
    const needsRoom = !!this.runDeepVisits || this.runner.covers([...IRREVERSIBLE, 'walkInCheckIn']);
    return operationList.filter(
      (each) => this.kiosk.tests(each.name) || (needsRoom && (each.module === 'walk-in' || each.module === 'stay')),
    );
  }

  private async stays(context: GeneralContext): Promise<void> {
    const { kiosk, runner } = this;
    const { capabilities } = kiosk.ledger;
    const needed =
      !!this.runDeepVisits ||
      (runner.covers(IRREVERSIBLE) && (capabilities.has('stay') || capabilities.has('upselling'))) ||
      capabilities.presenceOf('stay') === 'unsettled' ||
      BASIC_WRITES.some((name) => runner.covers([name]) && untried(kiosk, name));
    const [disposable, departing] = [this.roomOf('disposableCode', []), this.roomOf('departingCode', [])];
    const [first, second] = capabilities.has('walk-in') ? await this.walkIns(needed) : [];
    if (!first && !disposable) this.roomOf('disposableCode', IRREVERSIBLE);
    // A room that departs today comes last, because it may be the only one that the PMS allows to check out.
    const rooms = [first, needed ? disposable : undefined].filter((room) => room !== undefined);
    for (const room of rooms.sort((one, other) => +leavesToday(kiosk, one) - +leavesToday(kiosk, other))) {
      await this.stay(room, room === disposable ? inHouse : [...inHouse, ...leaving]);
      if (room === disposable && !this.runDeepVisits) await this.leaveRoomByRoom(room);
    }
    for (const room of [second, this.runDeepVisits ? undefined : departing])
      if (room && runner.covers(['checkOut', 'extendStay'])) await this.stay(room, leaving);
    if (!this.runDeepVisits) return;
    if (first && capabilities.has('stay') && !capabilities.of('checkOut').recent.some(({ tag }) => !tag))
      await runner.step('Check out (walk-in)', [], () => release(kiosk, first));
    await this.runDeepVisits({ ...this.testRooms(), disposable, departing });
    if (disposable) await this.leaveRoomByRoom(disposable);
    if (departing?.state === 'in') await runner.visit(leaving, departing, ` (${departing.booking.code})`);
    await runner.visit(afterArrivals, context);
  }

  private testRooms(): TestRooms {
    const group = this.testBookings.find(({ role }) => role === 'multiRoomCode')?.rooms ?? [];
    return { reusable: this.roomOf('bookingCode', []), group, walkInSetup: this.walkInSetup };
  }

  /** The other rooms of the disposable booking check in first. This detects a check-out that affects every room. */
  private async leaveRoomByRoom(room: Room): Promise<void> {
    const { kiosk, runner } = this;
    if (
      room.state !== 'in' ||
      !kiosk.ledger.capabilities.has('stay') ||
      !runner.covers(['checkOut', 'stay', 'extendStay', 'cancelCheckIn'])
    )
      return;
    const others = (this.testBookings.find(({ role }) => role === 'disposableCode')?.rooms ?? []).filter(
      (other) => other !== room,
    );
    const name = ` (${room.booking.code})`;
    // No other visit pays a whole balance before check-in, which must not check the room in.
    const payAndCheckIn = async (other: Room): Promise<void> => {
      await settle(kiosk, other);
      await startStay(kiosk, other);
    };
    runner.stage = 'stay';
    for (const other of others.filter(({ state }) => state === 'due'))
      await runner.step(`Pay for another room, and check it in${name}`, [], () => payAndCheckIn(other), ['checkOut']);
    for (const each of [room, ...others]) if (each.state === 'in') await runner.visit(leaving, each, name);
    await runner.visit(afterCheckOut, room, name, []);
    runner.stage = undefined;
  }

  private async walkIns(needsRoom: boolean): Promise<(Room | undefined)[]> {
    const { kiosk, runner } = this;
    const sells = needsRoom || runner.covers(['walkInCheckIn']);
    const quotes = sells || runner.covers(['boardTypes', 'totalPrice']);
    if (!quotes && !runner.covers(WALK_IN)) return [];
    const catalogue = await runner.step('Read the catalogue', WALK_IN, () => readCatalogue(kiosk));
    const offer =
      catalogue && quotes && (await runner.step('Get a quote', WALK_IN, () => firstOffer(kiosk, catalogue)));
    if (!catalogue || !offer) return [];
    if (runner.covers(['boardTypes', 'totalPrice']))
      await runner.step('Compare quotes', ['totalPrice'], () => compareQuotes(kiosk, catalogue, offer));
    if (runner.covers(['touristTax']) && untried(kiosk, 'touristTax'))
      await runner.step('Quote the tourist tax', ['touristTax'], () => compareTaxes(kiosk, offer.roomType));
    if (!sells) return [];
    const first = await runner.step('Walk in', ['walkInCheckIn'], () =>
      sell(kiosk, catalogue, stayQueriesFrom(catalogue), ALL_SALE_OPTIONS),
    );
    this.walkInSetup = first && { catalogue, first };
    // Without a check-out, a walk-in keeps its room permanently. In that case the checker creates only one.
    if (!first?.room.booking.code || !kiosk.ledger.capabilities.has('stay') || !runner.covers(['walkInCheckIn']))
      return [first?.room];
    // Sell the same room type again, if it is still available. The PMS must assign a different room.
    const second = await runner.step('Walk in again', ['walkInCheckIn'], async () => {
      const types = await typesOnSale(kiosk);
      const roomType = types.find(({ roomTypeId }) => roomTypeId === first.offer.roomType.roomTypeId) ?? types[0];
      const size = Math.min(first.offer.size, roomType?.maxOccupancy || 1);
      const nights = first.offer.nights > 2 ? first.offer.nights : 1;
      return roomType && sell(kiosk, catalogue, [{ roomType, nights, size }], [first.saleOptions]);
    });
    return [first.room, second?.room];
  }

  private async stay(room: Room, visits: typeof inHouse): Promise<void> {
    const { kiosk, runner } = this;
    const { code, sale } = room.booking;
    const name = ` (${sale ? 'walk-in' : code})`;
    runner.stage = kiosk.ledger.capabilities.has('stay') ? 'stay' : 'upselling';
    if (
      room.state === 'due' &&
      this.runDeepVisits &&
      kiosk.ledger.capabilities.has('stay') &&
      kiosk.tests('checkOut')
    ) {
      runner.deep = true;
      await runner.step(`Check out before checking in${name}`, ['checkOut'], () => checkOutBeforeCheckIn(kiosk, room));
      runner.deep = false;
    }
    if (room.state === 'due') await runner.visit(beforeCheckIn, room, name);
    const coverageKeys: CoverageKey[] =
      room.state === 'due' ? ['checkIn', 'cancelCheckIn', ...IRREVERSIBLE] : IRREVERSIBLE;
    const isCheckedIn = await runner.step(`Start the stay${name}`, coverageKeys, async () => {
      if (!code)
        throw new VisitBlocked(
          "The walk-in's reservationId is not its booking code, so later requests cannot refer to it. Supply --disposable-code.",
        );
      await startStay(kiosk, room);
      return true;
    });
    if (isCheckedIn) await runner.visit(visits, room, name);
    runner.stage = undefined;
  }

  /** If there is no usable room, this records for each of `coverageKeys` what the user must supply. */
  private roomOf(role: Role, coverageKeys: CoverageKey[]): Room | undefined {
    const testBooking = this.testBookings.find((each) => each.role === role);
    const ask = testBooking?.unusableReason ?? `Supply ${roles[role].flag}: ${roles[role].wanted}.`;
    if (!testBooking?.rooms.length) for (const coverageKey of coverageKeys) this.runner.obstacles.set(coverageKey, ask);
    return testBooking && roomOf(testBooking);
  }
}
