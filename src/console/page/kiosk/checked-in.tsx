// The visits of a checked-in guest: extending the stay, buying something, and checking out.
import type { Reservation, ReservationComponent } from '../../../../contract/models.js';
import { Count, Field, type Fields } from '../parts.js';
import { lookUp } from './check-in.js';
import { Screen, Tiles } from './screen.js';
import { pay, type RoomIds, randomDigits, showMessage } from './steps.js';
import { type Visit, VisitError } from './visit.js';
import { confirmPrice } from './walk-in.js';

interface StayDetails {
  bookingCode: string;
  roomName: string;
  nights: number;
}

async function askForStay(visit: Visit, title: string, withNights: boolean): Promise<StayDetails> {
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

/** Takes the amount that Stay reports as due (9.4). Takes nothing if the room is not in the booking. */
async function payBalance(
  visit: Visit,
  { bookingCode, roomName }: StayDetails,
  mayPayLater: boolean,
): Promise<RoomIds | undefined> {
  const reservation = (await visit.tryCall('reservation', { bookingCode })).result;
  const room = reservation && roomNamed(reservation, roomName);
  if (!reservation || !room) return undefined;
  const ids = { reservationId: reservation.reservationId, roomId: room.roomId };
  const stay = (await visit.tryCall('stay', { roomName })).result;
  const isSameStay = stay && stay.status === room.status;
  if (isSameStay && stay.price > stay.deposit) {
    await pay(visit, ids, stay.price - stay.deposit, mayPayLater);
    await visit.tryCall('stay', { roomName });
  }
  return ids;
}

export async function extendStay(visit: Visit): Promise<void> {
  const details = await visit.retrying(async () => {
    const asked = await askForStay(visit, visit.texts.extend, true);
    const request = { reservationCode: asked.bookingCode, roomName: asked.roomName, nights: asked.nights };
    const quote = await visit.call('extendStayOption', request);
    await confirmPrice(visit, quote.totalPriceIncrement, quote.totalTouristTaxIncrement);
    await visit.call('extendStay', request);
    return asked;
  });
  const ids = await payBalance(visit, details, true);
  const { reservationComponent } = await visit.retrying(() => lookUp(visit, details));
  const departure = reservationComponent.find(({ room }) => room.roomId === ids?.roomId)?.departureDateTime;
  await showMessage(visit, visit.texts.extended, departure && `${visit.texts.departure}: ${visit.time(departure)}`);
}

/** Net amount and tax, in minor units. */
const products = { water: [200, 20], umbrella: [1000, 210] } as const;

/** The kiosk sets the prices of these products (8.4). */
export async function shop(visit: Visit): Promise<void> {
  const { texts } = visit;
  const { bookingCode, roomId } = await visit.retrying(async () => {
    const { bookingCode, roomName } = await askForStay(visit, texts.shop, false);
    const room = roomNamed(await lookUp(visit, { bookingCode }), roomName);
    if (!room) throw new VisitError(texts.notFound);
    await visit.tryCall('stay', { roomName });
    return { bookingCode, roomId: room.roomId };
  });
  const tiles = Object.entries(products).map(([value, [net, tax]]) => ({
    value,
    title: texts[value as keyof typeof products],
    detail: visit.money(net + tax),
  }));
  const { choice } = await visit.ask<Fields>((answer) => (
    <Screen title={texts.shop} submit={answer}>
      <Tiles tiles={tiles} />
    </Screen>
  ));
  const product = choice as keyof typeof products;
  const [netAmount, taxAmount] = products[product];
  const grossValue = netAmount + taxAmount;
  const line = {
    roomId,
    concept: texts[product],
    count: 1,
    netAmount,
    taxAmount,
    grossValue,
    currency: visit.currency,
  };
  const extraCharge = [{ ...line, chargeReference: `virtual-${randomDigits()}` }];
  await visit.retrying(() => visit.call('extraChargeToFolio', { bookingCode, extraCharge }));
  await visit.tryCall('stay', { roomId });
  await visit.tryCall('reservation', { bookingCode });
  await showMessage(visit, texts.charged, `${texts[product]}: ${visit.money(grossValue)}`);
}

export async function checkOut(visit: Visit): Promise<void> {
  await visit.retrying(async () => {
    const details = await askForStay(visit, visit.texts.checkOut, false);
    const ids = await payBalance(visit, details, false);
    await visit.call('checkOut', { ...details, roomId: ids?.roomId ?? '' });
    await visit.tryCall('reservation', { bookingCode: details.bookingCode });
  });
  await showMessage(visit, visit.texts.goodbye);
}
