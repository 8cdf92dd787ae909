// Single actions on a room, for visits that run them in every order. `variant` varies the values of an action.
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

/** Sends the reads that the write needs. Returns a function that sends the write, so that writes can be concurrent. */
type Action = (kiosk: Kiosk, room: Room, variant: number) => Promise<(() => Promise<unknown>) | undefined>;

export type ActionName = Extract<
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

export const actions: Record<ActionName, Action> = {
  addPayment: async (kiosk, room, variant) => () =>
    kiosk.addPayment(
      paymentOf(kiosk, room, { [['card', 'cash', 'generic'][variant % 3] as 'card']: 1 + (variant % 9) }),
      UNUSUAL,
    ),
  async newGuest(kiosk, room, variant) {
    const guest = { ...(await ourGuestIn(kiosk, room)), street: `Carrer Nou ${variant}` };
    return () => kiosk.newGuest({ ...idsOf(room), guest }, UNUSUAL);
  },
  async bookingFormId(kiosk, room, variant) {
    const guestId = guestsIn(room)[variant % guestsIn(room).length]?.guestId;
    return guestId ? () => kiosk.bookingFormId({ reservationId: room.booking.id, guestId }) : undefined;
  },
  checkIn: async (kiosk, room) => () => kiosk.checkIn(idsOf(room)),
  cancelCheckIn: async (kiosk, room) => () => kiosk.cancelCheckIn(idsOf(room), UNUSUAL),
  selectedCultureName: async (kiosk, _room, variant) => () =>
    kiosk.selectedCultureName({ cultureName: LANGUAGES[variant % LANGUAGES.length] ?? 'EN' }, UNUSUAL),
  async upselling(kiosk, room, variant) {
    const extras = await extrasFor(kiosk, room);
    const order = orderOf(
      kiosk,
      room,
      extras.slice(variant % extras.length).slice(0, 1),
      ({ minUnits }) => minUnits || 1,
    );
    return extras.length > 0 ? () => kiosk.upselling(order, UNUSUAL) : undefined;
  },
  extraChargeToFolio: async (kiosk, room, variant) => () =>
    kiosk.extraChargeToFolio(
      { bookingCode: codeOf(room), extraCharge: [lineOf(kiosk, room, 'water', 40 + variant, 4)] },
      UNUSUAL,
    ),
  async extendStay(kiosk, room, variant) {
    const quote = nameOf(room) ? await kiosk.extendStayOption(nightsMore(room, 1 + (variant % 2)), UNUSUAL) : undefined;
    return quote?.result ? () => kiosk.extendStay(quote.request, UNUSUAL) : undefined;
  },
};

export const changesState = (name: ActionName): boolean => name === 'checkIn' || name === 'cancelCheckIn';

const LASTING: ActionName[] = ['upselling', 'extraChargeToFolio', 'extendStay'];

/**
 * A reusable room gets no permanent charge or extension. A walk-in gets no cancel, because it might not check in again.
 */
export function actionsFor({ ledger: { capabilities } }: Kiosk, room: Room, reusable: boolean): ActionName[] {
  const mayToggle = !room.booking.sale && !!room.whenDue && !capabilities.of('cancelCheckIn').missing;
  return (Object.keys(actions) as ActionName[]).filter(
    (name) =>
      capabilities.has(operations[name].module) &&
      !capabilities.of(name).missing &&
      !(reusable && LASTING.includes(name)) &&
      (mayToggle || !changesState(name)),
  );
}

const prepare = (kiosk: Kiosk, room: Room, name: ActionName, variant: number): ReturnType<Action> =>
  unlessBlocked(() => actions[name](kiosk, room, variant));

export async function runAction(kiosk: Kiosk, room: Room, name: ActionName, variant: number): Promise<void> {
  await (await prepare(kiosk, room, name, variant))?.();
  await readBack(kiosk, room);
}

/** Sends the writes concurrently, as two kiosks in one hotel might. */
export async function runActionsAtOnce(
  kiosk: Kiosk,
  wanted: [room: Room, name: ActionName, variant: number][],
): Promise<void> {
  const writes = [];
  for (const [room, name, variant] of wanted) writes.push(await prepare(kiosk, room, name, variant));
  await atOnce(writes.map((write) => write?.()));
  for (const room of new Set(wanted.map(([each]) => each))) await readBack(kiosk, room);
}

/** Waits for all requests even if one throws, so that no request is still running afterwards. */
export async function atOnce<T>(requests: (Promise<T> | undefined)[]): Promise<(T | undefined)[]> {
  await Promise.allSettled(requests);
  return Promise.all(requests);
}
