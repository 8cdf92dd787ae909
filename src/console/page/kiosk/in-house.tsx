// The visits of a guest who has a room: staying longer, buying something, and leaving.
import type { Reservation, ReservationComponent } from '../../../../contract/models.js';
import { Count, Field, type Fields } from '../parts.js';
import { lookUp } from './check-in.js';
import { Screen, Tiles } from './screen.js';
import { pay, type RoomIds, randomDigits, tell } from './steps.js';
import { Setback, type Visit } from './visit.js';
import { confirmPrice } from './walk-in.js';

interface Lodger {
  bookingCode: string;
  roomName: string;
  nights: number;
}

async function askWho(visit: Visit, title: string, withNights: boolean): Promise<Lodger> {
  const { texts } = visit;
  const {
    bookingCode = '',
    roomName = '',
    nights,
  } = await visit.ask<Fields>((answer) => (
    <Screen title={title} next={texts.next} submit={answer}>
      <div class="fields">
        <Field label={texts.code}>
          <input name="bookingCode" autocomplete="off" required />
        </Field>
        <Field label={texts.room}>
          <input name="roomName" autocomplete="off" required />
        </Field>
        {withNights && <Count label={texts.nights} name="nights" value={1} least={1} />}
      </div>
    </Screen>
  ));
  return { bookingCode, roomName: roomName.trim(), nights: Number(nights) };
}

const roomNamed = ({ reservationComponent }: Reservation, name: string): ReservationComponent['room'] | undefined =>
  reservationComponent.find(({ room }) => room.roomName?.toLowerCase() === name.toLowerCase())?.room;

/** Asks Stay what is owed (9.4). If the room is not in the booking, nothing is taken and the PMS is left to say so. */
async function payBalance(
  visit: Visit,
  { bookingCode, roomName }: Lodger,
  mayPayLater: boolean,
): Promise<RoomIds | undefined> {
  const reservation = (await visit.maybe('reservation', { bookingCode })).result;
  const room = reservation && roomNamed(reservation, roomName);
  if (!reservation || !room) return undefined;
  const ids = { reservationId: reservation.reservationId, roomId: room.roomId };
  const stay = (await visit.maybe('stay', { roomName })).result;
  const isTheirs = stay && stay.status === room.status;
  if (isTheirs && stay.price > stay.deposit) {
    await pay(visit, ids, stay.price - stay.deposit, mayPayLater);
    await visit.maybe('stay', { roomName });
  }
  return ids;
}

export async function extendStay(visit: Visit): Promise<void> {
  const lodger = await visit.retrying(async () => {
    const asked = await askWho(visit, visit.texts.extend, true);
    const request = { reservationCode: asked.bookingCode, roomName: asked.roomName, nights: asked.nights };
    const quote = await visit.call('extendStayOption', request);
    await confirmPrice(visit, quote.totalPriceIncrement, quote.totalTouristTaxIncrement);
    await visit.call('extendStay', request);
    return asked;
  });
  const ids = await payBalance(visit, lodger, true);
  const { reservationComponent } = await visit.retrying(() => lookUp(visit, lodger));
  const departure = reservationComponent.find(({ room }) => room.roomId === ids?.roomId)?.departureDateTime;
  await tell(visit, visit.texts.extended, departure && `${visit.texts.departure}: ${visit.time(departure)}`);
}

/** Net amount and tax, in minor units. */
const wares = { water: [200, 20], umbrella: [1000, 210] } as const;

/** The kiosk prices these itself (8.4). */
export async function shop(visit: Visit): Promise<void> {
  const { texts } = visit;
  const { bookingCode, roomId } = await visit.retrying(async () => {
    const { bookingCode, roomName } = await askWho(visit, texts.shop, false);
    const room = roomNamed(await lookUp(visit, { bookingCode }), roomName);
    if (!room) throw new Setback(texts.notFound);
    await visit.maybe('stay', { roomName });
    return { bookingCode, roomId: room.roomId };
  });
  const tiles = Object.entries(wares).map(([value, [net, tax]]) => ({
    value,
    title: texts[value as keyof typeof wares],
    detail: visit.money(net + tax),
  }));
  const { choice } = await visit.ask<Fields>((answer) => (
    <Screen title={texts.shop} submit={answer}>
      <Tiles tiles={tiles} />
    </Screen>
  ));
  const ware = choice as keyof typeof wares;
  const [netAmount, taxAmount] = wares[ware];
  const grossValue = netAmount + taxAmount;
  const line = { roomId, concept: texts[ware], count: 1, netAmount, taxAmount, grossValue, currency: visit.currency };
  const extraCharge = [{ ...line, chargeReference: `virtual-${randomDigits()}` }];
  await visit.retrying(() => visit.call('extraChargeToFolio', { bookingCode, extraCharge }));
  await visit.maybe('stay', { roomId });
  await visit.maybe('reservation', { bookingCode });
  await tell(visit, texts.charged, `${texts[ware]}: ${visit.money(grossValue)}`);
}

export async function checkOut(visit: Visit): Promise<void> {
  await visit.retrying(async () => {
    const lodger = await askWho(visit, visit.texts.checkOut, false);
    const ids = await payBalance(visit, lodger, false);
    await visit.call('checkOut', { ...lodger, roomId: ids?.roomId ?? '' });
    await visit.maybe('reservation', { bookingCode: lodger.bookingCode });
  });
  await tell(visit, visit.texts.goodbye);
}
