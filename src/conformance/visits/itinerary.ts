// The whole run, in the order in which a hotel's day would have it.
import { type OperationName, operationList, operations } from '../../../contract/operations/index.js';
import type { Room } from '../ledger/room.js';
import type { CheckOptions } from '../options.js';
import { arrival, groupArrival } from './arrival.js';
import { Halt } from './halt.js';
import { beforeCheckIn, inHouse, leavesToday, leaving, moveIn, untried } from './in-house.js';
import type { Kiosk } from './kiosk.js';
import { afterArrivals, closing, type Lobby, opening, survey } from './lobby.js';
import { compareQuotes, compareTaxes, firstOffer, readCatalogue, typesOnSale, wishesFrom } from './steps/offers.js';
import { EVERY_TERMS, sell } from './steps/walk-in.js';
import { find, type Role, roles, type Supply, vet } from './supplies.js';
import type { Visit } from './visit.js';

/** An operation, or what needs a booking of several rooms. */
export type Matter = OperationName | 'multi-room';

const operationsOf = (visits: Visit<never>[]): OperationName[] => visits.flatMap((visit) => visit.operations);
const IRREVERSIBLE: OperationName[] = [
  'upselling',
  'extraChargeToFolio',
  'stay',
  'extendStayOption',
  'extendStay',
  'checkOut',
];
const WALK_IN = operationList.flatMap(({ name, module }) => (module === 'walk-in' ? name : []));

export class Itinerary {
  readonly supplies: Supply[] = [];
  /** What last stood in the way of each matter. */
  readonly obstacles = new Map<Matter, string>();

  constructor(
    private readonly kiosk: Kiosk,
    private readonly options: CheckOptions,
    private readonly onEnd: (title: string, halted: boolean) => void,
  ) {}

  async travel(): Promise<void> {
    const { kiosk, options, supplies } = this;
    await this.step('Read the clock', ['dateTime'], () => kiosk.dateTime());
    for (const role of Object.keys(roles) as Role[]) {
      const code = options[role];
      if (code)
        await this.step(`Look up ${roles[role].flag}`, [], async () => supplies.push(await find(kiosk, role, code)));
    }
    const lobby: Lobby = {
      apiKey: options.apiKey,
      scope: [...operationList],
      booking: supplies.find(({ booking }) => booking)?.booking,
    };
    await this.step('Find the modules', [], () => survey(kiosk, lobby));
    await this.step('See that the bookings are fit', [], async () => {
      for (const supply of supplies) await vet(kiosk, supply, supplies);
    });
    await this.visit(opening, lobby);

    const room = this.roomOf('bookingCode', [...operationsOf(arrival), 'reservation']);
    if (room) await this.visit(arrival, room);
    const group = this.roomOf('multiRoomCode', ['multi-room']);
    if (group) await this.visit(groupArrival, group.booking, '', ['multi-room']);
    await this.visit(afterArrivals, lobby);
    await this.stays();
    await this.visit(closing, lobby);
    await this.step('Read the clock again', [], () => kiosk.dateTime());
  }

  private async stays(): Promise<void> {
    const { kiosk } = this;
    const { service } = kiosk.ledger;
    const disposable = this.roomOf('disposableCode', IRREVERSIBLE);
    const departing = this.roomOf('departingCode', []);
    const needed =
      service.has('stay') ||
      service.has('upselling') ||
      (['newGuest', 'bookingFormId', 'addPayment', 'checkIn'] as const).some((name) => untried(kiosk, name));
    // It shows whether a walk-in could leave early. But one that leaves today is kept for last, in case none can.
    const goesFirst = disposable && needed && !leavesToday(kiosk, disposable) && !service.has('upselling');
    if (goesFirst) await this.stay(disposable);
    const [first, second] = service.has('walk-in') ? await this.walkIns() : [];
    if (first) await this.stay(first);
    if (disposable && needed && !goesFirst) await this.stay(disposable);
    for (const room of [second, departing]) if (room) await this.stay(room, []);
  }

  private async walkIns(): Promise<(Room | undefined)[]> {
    const { kiosk } = this;
    const { service } = kiosk.ledger;
    const catalogue = await this.step('Read what is on sale', WALK_IN, () => readCatalogue(kiosk));
    const offer = catalogue && (await this.step('Get a quote', WALK_IN, () => firstOffer(kiosk, catalogue)));
    if (!catalogue || !offer) return [];
    await this.step('Compare quotes', ['totalPrice'], () => compareQuotes(kiosk, catalogue, offer));
    if (untried(kiosk, 'touristTax'))
      await this.step('Quote the tourist tax', ['touristTax'], () => compareTaxes(kiosk, offer.roomType));
    const first = await this.step('Walk in', ['walkInCheckIn'], () =>
      sell(kiosk, catalogue, wishesFrom(catalogue), EVERY_TERMS),
    );
    // A walk-in that cannot leave holds its room for good, so then one is enough.
    if (!first?.room.booking.code || !service.has('stay') || service.of('checkOut').refused) return [first?.room];
    // The same room type again, where there is one left: it must be another room.
    const second = await this.step('Walk in again', [], async () => {
      const types = await typesOnSale(kiosk);
      const roomType = types.find(({ roomTypeId }) => roomTypeId === first.offer.roomType.roomTypeId) ?? types[0];
      const nights = first.offer.nights > 2 ? first.offer.nights : 1;
      return (
        roomType &&
        sell(
          kiosk,
          catalogue,
          [{ roomType, nights, size: Math.min(first.offer.size, roomType.maxOccupancy || 1) }],
          [first.terms],
        )
      );
    });
    return [first.room, second?.room];
  }

  private async stay(room: Room, visits = inHouse): Promise<void> {
    const { code, sale } = room.booking;
    const name = ` (${sale ? 'walk-in' : code})`;
    if (room.state === 'due') await this.visit(beforeCheckIn, room, name);
    const matters: Matter[] = room.state === 'due' ? [...IRREVERSIBLE, 'checkIn', 'cancelCheckIn'] : IRREVERSIBLE;
    const lodged = await this.step(`Move in${name}`, matters, async () => {
      if (!code)
        throw new Halt(
          "The walk-in's reservationId is not its booking code, so later calls cannot name it. Supply --disposable-code.",
        );
      await moveIn(this.kiosk, room);
      return true;
    });
    if (lodged) await this.visit([...visits, ...leaving], room, name);
  }

  /** The last room that is ready, since a PMS that ignores roomId takes the first. */
  private roomOf(role: Role, matters: Matter[]): Room | undefined {
    const { rooms = [], unfit = `Supply ${roles[role].flag}: ${roles[role].wanted}.` } =
      this.supplies.find((supply) => supply.role === role) ?? {};
    if (rooms.length === 0)
      for (const matter of matters)
        if (!this.obstacles.has(matter) || role === 'disposableCode') this.obstacles.set(matter, unfit);
    return (
      rooms.findLast(({ state }) => state === 'in') ??
      rooms.findLast(({ booked }) => booked.shown?.room.isAvailable) ??
      rooms.at(-1)
    );
  }

  private async visit<On>(visits: Visit<On>[], on: On, suffix = '', matters?: Matter[]): Promise<void> {
    for (const {
      title,
      operations: [main = 'dateTime', ...others],
      run,
    } of visits) {
      if (!this.kiosk.ledger.service.has(operations[main].module)) continue;
      await this.step(title + suffix, matters ?? [main, ...others.filter((name) => !this.obstacles.has(name))], () =>
        run(this.kiosk, on),
      );
    }
  }

  /** If it cannot go on, its matters are told why, and the run continues. */
  private async step<T>(title: string, matters: Matter[], work: () => Promise<T>): Promise<T | undefined> {
    try {
      const result = await work();
      this.onEnd(title, false);
      return result;
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      for (const matter of matters) this.obstacles.set(matter, error.message);
      this.onEnd(title, true);
      return undefined;
    }
  }
}
