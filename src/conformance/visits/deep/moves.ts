// Single things that a kiosk does to a room, for visits that put them in every order. `size` varies each one.
import type { OperationName } from '../../../../contract/operations/index.js';
import { operations } from '../../../../contract/operations/index.js';
import { nameOf, type Room } from '../../ledger/room.js';
import { UNUSUAL } from '../../ledger/tags.js';
import { unlessBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { extrasFor, lineOf, orderOf } from '../steps/extras.js';
import { guestsIn, ourGuestIn } from '../steps/guests.js';
import { nightsMore } from '../steps/leaving.js';
import { paymentOf } from '../steps/payments.js';
import { codeOf, idsOf, readBack } from '../steps/read-back.js';

const LANGUAGES = ['DE', 'FR', 'es-ES', 'TR', 'AR', 'EN'];

/** Makes any reads that the write needs, and gives the write, so that several can be sent at once. */
type Move = (kiosk: Kiosk, room: Room, size: number) => Promise<(() => Promise<unknown>) | undefined>;

export type MoveName = Extract<
  OperationName,
  | 'addPayment'
  | 'newGuest'
  | 'bookingFormId'
  | 'checkIn'
  | 'cancelCheckIn'
  | 'selectedCultureName'
  | 'upselling'
  | 'extraChargeToFolio'
  | 'extendStay'
>;

export const moves: Record<MoveName, Move> = {
  addPayment: async (kiosk, room, size) => () =>
    kiosk.addPayment(
      paymentOf(kiosk, room, { [['card', 'cash', 'generic'][size % 3] as 'card']: 1 + (size % 9) }),
      UNUSUAL,
    ),
  async newGuest(kiosk, room, size) {
    const guest = { ...(await ourGuestIn(kiosk, room)), street: `Carrer Nou ${size}` };
    return () => kiosk.newGuest({ ...idsOf(room), guest }, UNUSUAL);
  },
  async bookingFormId(kiosk, room, size) {
    const guestId = guestsIn(room)[size % guestsIn(room).length]?.guestId;
    return guestId ? () => kiosk.bookingFormId({ reservationId: room.booking.id, guestId }) : undefined;
  },
  checkIn: async (kiosk, room) => () => kiosk.checkIn(idsOf(room)),
  cancelCheckIn: async (kiosk, room) => () => kiosk.cancelCheckIn(idsOf(room), UNUSUAL),
  selectedCultureName: async (kiosk, _room, size) => () =>
    kiosk.selectedCultureName({ cultureName: LANGUAGES[size % LANGUAGES.length] ?? 'EN' }, UNUSUAL),
  async upselling(kiosk, room, size) {
    const extras = await extrasFor(kiosk, room);
    const order = orderOf(kiosk, room, extras.slice(size % extras.length).slice(0, 1), ({ minUnits }) => minUnits || 1);
    return extras.length > 0 ? () => kiosk.upselling(order, UNUSUAL) : undefined;
  },
  extraChargeToFolio: async (kiosk, room, size) => () =>
    kiosk.extraChargeToFolio(
      { bookingCode: codeOf(room), extraCharge: [lineOf(kiosk, room, 'water', 40 + size, 4)] },
      UNUSUAL,
    ),
  async extendStay(kiosk, room, size) {
    const quote = nameOf(room) ? await kiosk.extendStayOption(nightsMore(room, 1 + (size % 2)), UNUSUAL) : undefined;
    return quote?.result ? () => kiosk.extendStay(quote.request, UNUSUAL) : undefined;
  },
};

export const changesState = (name: MoveName): boolean => name === 'checkIn' || name === 'cancelCheckIn';

const LASTING: MoveName[] = ['upselling', 'extraChargeToFolio', 'extendStay'];

/** A lent room gets nothing lasting, and a walk-in no cancel, after which it could be stuck. */
export function movesFor({ ledger: { capabilities } }: Kiosk, room: Room, reusable: boolean): MoveName[] {
  const mayToggle = !room.booking.sale && !!room.whenDue && !capabilities.of('cancelCheckIn').missing;
  return (Object.keys(moves) as MoveName[]).filter(
    (name) =>
      capabilities.has(operations[name].module) &&
      !capabilities.of(name).missing &&
      !(reusable && LASTING.includes(name)) &&
      (mayToggle || !changesState(name)),
  );
}

const prepare = (kiosk: Kiosk, room: Room, name: MoveName, size: number): ReturnType<Move> =>
  unlessBlocked(() => moves[name](kiosk, room, size));

export async function make(kiosk: Kiosk, room: Room, name: MoveName, size: number): Promise<void> {
  await (await prepare(kiosk, room, name, size))?.();
  await readBack(kiosk, room);
}

/** As two kiosks in one lobby might. */
export async function makeAtOnce(kiosk: Kiosk, wanted: [room: Room, name: MoveName, size: number][]): Promise<void> {
  const writes = [];
  for (const [room, name, size] of wanted) writes.push(await prepare(kiosk, room, name, size));
  await atOnce(writes.map((write) => write?.()));
  for (const room of new Set(wanted.map(([each]) => each))) await readBack(kiosk, room);
}

/** Waits for all of them even if one halts, so that nothing is still in flight afterwards. */
export async function atOnce<T>(requests: (Promise<T> | undefined)[]): Promise<(T | undefined)[]> {
  await Promise.allSettled(requests);
  return Promise.all(requests);
}
