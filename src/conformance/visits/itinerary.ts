// The whole run, in the order in which a hotel's day would have it.
import { type Operation, type OperationName, operationList } from '../../../contract/operations/index.js';
import type { Room } from '../ledger/room.js';
import type { CheckOptions } from '../options.js';
import { arrival, groupArrival } from './arrival.js';
import { type Grounds, release } from './deep/grounds.js';
import { leaveBeforeArriving } from './deep/order.js';
import { Halt } from './halt.js';
import { beforeCheckIn, inHouse, leavesToday, leaving, moveIn, untried } from './in-house.js';
import type { Kiosk } from './kiosk.js';
import { afterArrivals, closing, type Lobby, opening, survey } from './lobby.js';
import { compareQuotes, compareTaxes, firstOffer, readCatalogue, typesOnSale, wishesFrom } from './steps/offers.js';
import { EVERY_TERMS, sell } from './steps/walk-in.js';
import { find, noteLateArrival, type Role, roles, roomOf, type Supply, vet } from './supplies.js';
import type { Matter, Tour } from './tour.js';

/** What only a booking that may be spoiled can show. */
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

export class Itinerary {
  readonly supplies: Supply[] = [];
  private readonly kiosk: Kiosk;
  private shop: Grounds['shop'];

  constructor(
    private readonly tour: Tour,
    private readonly options: CheckOptions,
    /** Runs the deep visits, in a run that has them. */
    private readonly goDeep?: (grounds: Grounds) => Promise<void>,
  ) {
    this.kiosk = tour.kiosk;
  }

  async travel(): Promise<void> {
    const { kiosk, tour, options, supplies } = this;
    await tour.step('Read the clock', ['dateTime'], () => kiosk.dateTime());
    const needsBookings = operationList.some(
      ({ name }) => kiosk.tests(name) && !['guestTypes', 'timeSlots', 'rates'].includes(name),
    );
    for (const role of needsBookings ? (Object.keys(roles) as Role[]) : []) {
      const code = options[role];
      if (code)
        await tour.step(`Look up ${roles[role].flag}`, [], async () => supplies.push(await find(kiosk, role, code)));
    }
    const booking = supplies.find((supply) => supply.booking)?.booking;
    const lobby: Lobby = { apiKey: options.apiKey, booking, keysTried: new Set() };
    await tour.step('Find the modules', [], () => survey(kiosk, lobby, this.surveyed()));
    await tour.step('See that the bookings are fit', [], async () => {
      for (const supply of supplies) await vet(kiosk, supply, supplies);
    });
    await tour.visit(opening, lobby);

    const room = this.roomOf(
      'bookingCode',
      arrival.flatMap((visit) => visit.operations),
    );
    if (room) await tour.visit(arrival, room);
    const group = this.roomOf('multiRoomCode', ['multi-room']);
    if (group) await tour.visit(groupArrival, group.booking, '', ['multi-room']);
    for (const supply of supplies) noteLateArrival(kiosk, supply);
    await tour.visit(afterArrivals, lobby);
    await this.stays(lobby);
    await tour.visit(closing, lobby);
    if (tour.covers(['dateTime'])) await tour.step('Read the clock again', [], () => kiosk.dateTime());
  }

  /** A room that may be spoiled has to come from somewhere, and be checked out again. */
  private surveyed(): Operation[] {
    const needsRoom = !!this.goDeep || this.tour.covers([...IRREVERSIBLE, 'walkInCheckIn']);
    return operationList.filter(
      (each) => this.kiosk.tests(each.name) || (needsRoom && (each.module === 'walk-in' || each.module === 'stay')),
    );
  }

  private async stays(lobby: Lobby): Promise<void> {
    const { kiosk, tour } = this;
    const { service } = kiosk.ledger;
    const needed =
      !!this.goDeep ||
      (tour.covers(IRREVERSIBLE) && (service.has('stay') || service.has('upselling'))) ||
      service.presenceOf('stay') === 'unsettled' ||
      BASIC_WRITES.some((name) => tour.covers([name]) && untried(kiosk, name));
    const [disposable, departing] = [this.roomOf('disposableCode', []), this.roomOf('departingCode', [])];
    const [first, second] = service.has('walk-in') ? await this.walkIns(needed) : [];
    if (!first && !disposable) this.roomOf('disposableCode', IRREVERSIBLE);
    // One that leaves today is kept for last, in case no other may leave.
    const rooms = [first, needed ? disposable : undefined].filter((room) => room !== undefined);
    for (const room of rooms.sort((one, other) => +leavesToday(kiosk, one) - +leavesToday(kiosk, other)))
      await this.stay(room, this.goDeep && room === disposable ? inHouse : [...inHouse, ...leaving]);
    for (const room of [second, this.goDeep ? undefined : departing])
      if (room && tour.covers(['checkOut', 'extendStay'])) await this.stay(room, leaving);
    if (!this.goDeep) return;
    if (first && service.has('stay') && !service.of('checkOut').recent.some(({ tag }) => !tag))
      await tour.step('Check out (walk-in)', [], () => release(kiosk, first));
    const group = this.supplies.find(({ role }) => role === 'multiRoomCode')?.rooms ?? [];
    await this.goDeep({ lent: this.roomOf('bookingCode', []), group, disposable, departing, shop: this.shop });
    // With its other rooms in the house too, a check-out that takes them along shows.
    for (const room of disposable?.booking.rooms.filter(({ state }) => state === 'due') ?? [])
      await tour.step('Check the other rooms in', [], () => moveIn(kiosk, room));
    for (const room of [...(disposable?.booking.rooms.toReversed() ?? []), departing])
      if (room?.state === 'in') await tour.visit(leaving, room, ` (${room.booking.code})`);
    await tour.visit(afterArrivals, lobby);
  }

  private async walkIns(needsRoom: boolean): Promise<(Room | undefined)[]> {
    const { kiosk, tour } = this;
    const sells = needsRoom || tour.covers(['walkInCheckIn']);
    const quotes = sells || tour.covers(['boardTypes', 'totalPrice']);
    if (!quotes && !tour.covers(WALK_IN)) return [];
    const catalogue = await tour.step('Read what is on sale', WALK_IN, () => readCatalogue(kiosk));
    const offer = catalogue && quotes && (await tour.step('Get a quote', WALK_IN, () => firstOffer(kiosk, catalogue)));
    if (!catalogue || !offer) return [];
    if (tour.covers(['boardTypes', 'totalPrice']))
      await tour.step('Compare quotes', ['totalPrice'], () => compareQuotes(kiosk, catalogue, offer));
    if (tour.covers(['touristTax']) && untried(kiosk, 'touristTax'))
      await tour.step('Quote the tourist tax', ['touristTax'], () => compareTaxes(kiosk, offer.roomType));
    if (!sells) return [];
    const first = await tour.step('Walk in', ['walkInCheckIn'], () =>
      sell(kiosk, catalogue, wishesFrom(catalogue), EVERY_TERMS),
    );
    this.shop = first && { catalogue, first };
    // A walk-in that cannot leave holds its room for good, so then one is enough.
    if (!first?.room.booking.code || !kiosk.ledger.service.has('stay') || !tour.covers(['walkInCheckIn']))
      return [first?.room];
    // The same room type again, where there is one left: it must be another room.
    const second = await tour.step('Walk in again', ['walkInCheckIn'], async () => {
      const types = await typesOnSale(kiosk);
      const roomType = types.find(({ roomTypeId }) => roomTypeId === first.offer.roomType.roomTypeId) ?? types[0];
      const size = Math.min(first.offer.size, roomType?.maxOccupancy || 1);
      const nights = first.offer.nights > 2 ? first.offer.nights : 1;
      return roomType && sell(kiosk, catalogue, [{ roomType, nights, size }], [first.terms]);
    });
    return [first.room, second?.room];
  }

  private async stay(room: Room, visits: typeof inHouse): Promise<void> {
    const { kiosk, tour } = this;
    const { code, sale } = room.booking;
    const name = ` (${sale ? 'walk-in' : code})`;
    tour.stage = kiosk.ledger.service.has('stay') ? 'stay' : 'upselling';
    if (room.state === 'due' && this.goDeep && kiosk.ledger.service.has('stay') && kiosk.tests('checkOut')) {
      tour.deep = true;
      await tour.step(`Check out before checking in${name}`, ['checkOut'], () => leaveBeforeArriving(kiosk, room));
      tour.deep = false;
    }
    if (room.state === 'due') await tour.visit(beforeCheckIn, room, name);
    const matters: Matter[] = room.state === 'due' ? ['checkIn', 'cancelCheckIn', ...IRREVERSIBLE] : IRREVERSIBLE;
    const lodged = await tour.step(`Move in${name}`, matters, async () => {
      if (!code)
        throw new Halt(
          "The walk-in's reservationId is not its booking code, so later calls cannot name it. Supply --disposable-code.",
        );
      await moveIn(kiosk, room);
      return true;
    });
    if (lodged) await tour.visit(visits, room, name);
    tour.stage = undefined;
  }

  /** If there is none, `matters` are told what to supply. */
  private roomOf(role: Role, matters: Matter[]): Room | undefined {
    const supply = this.supplies.find((each) => each.role === role);
    const ask = supply?.unfit ?? `Supply ${roles[role].flag}: ${roles[role].wanted}.`;
    if (!supply?.rooms.length) for (const matter of matters) this.tour.obstacles.set(matter, ask);
    return supply && roomOf(supply);
  }
}
