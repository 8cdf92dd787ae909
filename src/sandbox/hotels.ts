// Runs work in a hotel's context: one transaction, with the hotel's setup and current time.

import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Moment } from '../../contract/dates.js';
import { quote } from '../../contract/json.js';
import { Refusal } from '../../contract/refusal.js';
import type { HotelContext } from '../hotel/context.js';
import type { HotelFile } from '../hotel/file/schema.js';
import { loadInitialBookings } from '../hotel/opening.js';
import { rebuildSearchKeys } from '../hotel/search-keys.js';
import { type Setup, setupOf } from '../hotel/setup.js';
import { findHotel, findHotelFile, findSetup, listHotels, markSurnamesIndexed, reviseHotel } from '../store/hotels.js';
import { clear, insert, together } from '../store/query.js';
import { ALL_HOTELS, type Store, type Tx } from '../store/store.js';
import type { HotelRow } from '../store/tables.js';
import { randomBookingCode } from './booking-codes.js';
import { instantOf, runningClock, type SystemClock, wallClockIn } from './clock.js';
import { enqueueEvents } from './webhooks/outbox.js';

/** The hotel that `serve` starts with. */
export const FIRST_HOTEL = 'main';

export interface SandboxContext extends HotelContext {
  hotel: HotelRow;
  /** `now`, as epoch milliseconds. */
  instant: number;
}

interface Parsed {
  /** The row that this server read last. */
  hotel: HotelRow;
  setup: Setup;
  wallClock(instant: number): Moment;
}

export class Hotels {
  private readonly parsed = new Map<string, Parsed>();
  /** Called once webhook deliveries have been committed. */
  onQueued: () => void = () => undefined;

  constructor(
    readonly store: Store,
    readonly systemClock: SystemClock,
  ) {}

  read<T>(hotelId: string, work: (context: SandboxContext) => Promise<T>): Promise<T> {
    return this.store.read(hotelId, async (tx) => work(await this.contextIn(tx)));
  }

  /**
   * Like `read`, with one round trip less. The work starts with the hotel's last known row, and the same transaction
   * reads the current row. If the rows differ, the work runs again. So the work must have no side effects.
   */
  readOptimistically<T>(hotelId: string, work: (context: SandboxContext) => Promise<T>): Promise<T> {
    const known = this.parsed.get(hotelId);
    // A SQLite query has no round trip to save.
    if (!known || !this.store.shared) return this.read(hotelId, work);
    return this.store.read(hotelId, async (tx) => {
      const attempt = (async () => work(this.contextOf(tx, known)))();
      const [[current]] = await together([findHotel(tx, {}), attempt.catch(() => undefined)]);
      return isDeepStrictEqual(current, known.hotel) ? attempt : work(await this.contextIn(tx));
    });
  }

  /** The events of the write are queued for the webhooks in the same transaction. */
  async write<T>(hotelId: string, work: (context: SandboxContext) => Promise<T>): Promise<T> {
    const { result, queued } = await this.store.write(hotelId, async (tx) => {
      const context = await this.contextIn(tx);
      return { result: await work(context), queued: await enqueueEvents(context, this.systemClock()) };
    });
    if (queued) this.onQueued();
    return result;
  }

  /** A write that is always rolled back. */
  async writeAndRollBack<T>(hotelId: string, work: (context: SandboxContext) => Promise<T>): Promise<T> {
    const rollBack = new Error('This write is always rolled back');
    let result!: T;
    await this.store
      .write(hotelId, async (tx) => {
        result = await work(await this.contextIn(tx));
        throw rollBack;
      })
      .catch((error: unknown) => {
        if (error !== rollBack) throw error;
      });
    return result;
  }

  /** Runs the migration steps that need hotel logic. */
  async finishMigration(): Promise<void> {
    for (const { hotelId, staleSurnames } of await this.store.read(ALL_HOTELS, (tx) => listHotels(tx, {})))
      if (staleSurnames)
        await this.write(hotelId, (context) =>
          rebuildSearchKeys(context).then(() => markSurnamesIndexed(context.tx, {})),
        );
  }

  forget(hotelId: string): void {
    this.parsed.delete(hotelId);
  }

  async contextIn(tx: Tx): Promise<SandboxContext> {
    const [hotel] = await findHotel(tx, {});
    if (!hotel) throw new Refusal('notFound', `No hotel has the id ${quote(tx.hotelId)}`);
    let parsed = this.parsed.get(tx.hotelId);
    if (parsed?.hotel.revision !== hotel.revision) {
      const [file] = await findSetup(tx, {});
      const setup = setupOf(JSON.parse(file?.setup ?? ''));
      parsed = { hotel, setup, wallClock: wallClockIn(setup.timeZone) };
    }
    parsed = { ...parsed, hotel };
    this.parsed.set(tx.hotelId, parsed);
    return this.contextOf(tx, parsed);
  }

  private contextOf(tx: Tx, { hotel, setup, wallClock }: Parsed): SandboxContext {
    const instant = instantOf(hotel, this.systemClock());
    return {
      tx,
      hotel,
      instant,
      setup,
      now: wallClock(instant),
      newCode: randomBookingCode,
      events: [],
    };
  }

  /** Stores the hotel's file, and creates the hotel if it is new. Its bookings change only on `reset`. */
  async saveFile(tx: Tx, { bookings, $schema: _editorHint, ...setup }: HotelFile): Promise<void> {
    const revised = { name: setup.name, revision: randomUUID() };
    const [known] = await findHotel(tx, {});
    await (known
      ? reviseHotel(tx, revised)
      : insert(tx, 'hotels', { ...revised, ...runningClock, staleSurnames: 0, createdAt: this.systemClock() }));
    await clear(tx, ['hotelFiles']);
    await insert(tx, 'hotelFiles', { setup: JSON.stringify(setup), bookings: JSON.stringify(bookings ?? []) });
  }

  async savedFile(tx: Tx): Promise<HotelFile | undefined> {
    const [file] = await findHotelFile(tx, {});
    return file && { ...JSON.parse(file.setup), bookings: JSON.parse(file.bookings) };
  }

  /** Reloads the hotel from its file. "today" is the current day on the hotel's clock. */
  async reset(tx: Tx, justSaved?: HotelFile): Promise<void> {
    await clear(tx, ['failures', 'firstReplies']);
    await loadInitialBookings(await this.contextIn(tx), (justSaved ?? (await this.savedFile(tx)))?.bookings ?? []);
  }
}
