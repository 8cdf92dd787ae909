// The visits of a guest who has a room: staying longer, and leaving.
import { Count, Field, type Fields } from '../parts.js';
import { lookUp } from './check-in.js';
import { Screen } from './screen.js';
import { pay, type RoomIds, tell } from './steps.js';
import type { Visit } from './visit.js';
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

/** Asks Stay what is owed (9.4). If the room is not in the booking, nothing is taken and the PMS is left to say so. */
async function payBalance(
  visit: Visit,
  { bookingCode, roomName }: Lodger,
  mayPayLater: boolean,
): Promise<RoomIds | undefined> {
  const reservation = (await visit.maybe('reservation', { bookingCode })).result;
  const room = reservation?.reservationComponent.find(
    (component) => component.room.roomName?.toLowerCase() === roomName.toLowerCase(),
  )?.room;
  if (!reservation || !room) return undefined;
  const ids = { reservationId: reservation.reservationId, roomId: room.roomId };
  const stay = (await visit.maybe('stay', { roomName })).result;
  const isTheirs = stay && stay.status === room.status;
  if (isTheirs) await pay(visit, ids, stay.price - stay.deposit, mayPayLater);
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

export async function checkOut(visit: Visit): Promise<void> {
  await visit.retrying(async () => {
    const lodger = await askWho(visit, visit.texts.checkOut, false);
    const ids = await payBalance(visit, lodger, false);
    await visit.call('checkOut', { ...lodger, roomId: ids?.roomId ?? '' });
  });
  await tell(visit, visit.texts.goodbye);
}
