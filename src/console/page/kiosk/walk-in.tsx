import { addDays, addMinutes, at, dayOf, type Moment, timeOf } from '../../../../contract/dates.js';
import type { Money } from '../../../../contract/money.js';
import { Choice, Count, type Fields } from '../parts.js';
import { Bill, Screen, Tiles } from './screen.js';
import { askHowToPay, documentReader, issueKeyCard } from './steps.js';
import { type Visit, VisitError } from './visit.js';

export async function confirmPrice(visit: Visit, price: Money, tax: Money): Promise<void> {
  const { texts } = visit;
  const lines: [string, string][] = [
    [texts.room, visit.money(price)],
    [texts.tax, visit.money(tax)],
    [texts.total, visit.money(price + tax)],
  ];
  await visit.ask<Fields>((answer) => (
    <Screen title={texts.price} next={texts.next} submit={answer}>
      <Bill lines={lines} />
    </Screen>
  ));
}

/** The protocol gives the length of a slot only in its name. Before 06:00, the current night is the first night. */
function departureFor(now: Moment, slotName: string, nights: number): Moment {
  const hours = /(\d+)\s*h/i.exec(slotName)?.[1];
  return hours
    ? addMinutes(now, Number(hours) * 60)
    : at(addDays(dayOf(now), timeOf(now) < '0600' ? nights - 1 : nights), '1200');
}

async function pickRoomType(visit: Visit): Promise<string> {
  const { texts } = visit;
  await visit.tryCall('guestTypes', {});
  const tiles = (await visit.call('roomTypes', {})).roomType.map(
    ({ roomTypeId, roomTypeName, description, maxOccupancy, isAvailable }) => ({
      value: roomTypeId,
      title: roomTypeName,
      detail: isAvailable ? [description, `max. ${maxOccupancy}`].filter(Boolean).join(' · ') : texts.unavailable,
      disabled: !isAvailable,
    }),
  );
  return (
    (
      await visit.ask<Fields>((answer) => (
        <Screen title={texts.roomType} submit={answer}>
          <Tiles tiles={tiles} />
        </Screen>
      ))
    ).choice ?? ''
  );
}

async function chooseStay(visit: Visit): Promise<{
  roomTypeId: string;
  arrival: Moment;
  departure: Moment;
  numberOfAdults: number;
  numberOfChildren: number;
  boardTypeId: string | undefined;
  price: Money;
}> {
  const { texts } = visit;
  const roomTypeId = await pickRoomType(visit);
  const onSale = <T extends { isAvailable: boolean }>(items: T[]): T[] =>
    items.filter(({ isAvailable }) => isAvailable);
  const boards = onSale(
    (await visit.call('boardTypes', { RoomTypeId: roomTypeId, NumberGuests: 1, Nights: 1 })).boardType,
  ).filter(({ boardTypeId }) => boardTypeId !== '0');
  const slots = onSale((await visit.call('timeSlots', {})).timeSlots);
  const rates = onSale(await visit.call('rates', {}));
  const { nights, adults, children, boardTypeId, timeSlotId, rateId } = await visit.ask<Fields>((answer) => (
    <Screen title={texts.walkIn} next={texts.next} submit={answer}>
      <div class="fields">
        <Count label={texts.adults} name="adults" value={1} least={1} />
        <Count label={texts.children} name="children" value={0} least={0} />
        <Count label={texts.nights} name="nights" value={1} least={1} />
        <Choice
          label={texts.slot}
          name="timeSlotId"
          options={slots.map((slot) => [slot.timeSlotId, slot.timeSlotName])}
        />
        <Choice
          label={texts.board}
          name="boardTypeId"
          options={[
            ['0', texts.roomOnly],
            ...boards.map((board): [string, string] => [board.boardTypeId, board.description || board.boardTypeName]),
          ]}
        />
        <Choice label={texts.rate} name="rateId" options={rates.map((rate) => [rate.rateId, rate.name])} />
      </div>
    </Screen>
  ));
  const arrival = await visit.now();
  const departure = departureFor(
    arrival,
    slots.find((slot) => slot.timeSlotId === timeSlotId)?.timeSlotName ?? '',
    Number(nights),
  );
  const stay = {
    roomTypeId,
    numberOfAdults: Number(adults),
    numberOfChildren: Number(children),
    arrivalDate: dayOf(arrival),
  };
  const { stayPrice } = await visit.call('totalPrice', {
    ...stay,
    numberOfNights: Number(nights),
    boardTypeId,
    timeSlotId,
    rateId,
  });
  const tax = (await visit.tryCall('touristTax', { ...stay, departureDate: dayOf(departure) })).result?.price ?? 0;
  await confirmPrice(visit, stayPrice, tax);
  return { ...stay, arrival, departure, boardTypeId, price: stayPrice + tax };
}

export async function walkIn(visit: Visit): Promise<void> {
  const stay = await visit.retrying(() => chooseStay(visit));
  const readDocument = documentReader(visit);
  const { reservationId, reservationComponent } = await visit.retrying(async () => {
    const guests = [await readDocument()];
    const paidNow = await askHowToPay(visit, stay.price, true);
    return visit.call('walkInCheckIn', {
      ...stay,
      notes_remarks: '',
      outstanding: paidNow ? 0 : stay.price,
      currency: visit.currency,
      guests,
    });
  });
  const [component] = reservationComponent;
  if (!component) throw new VisitError('', 'The walk-in reply contains no room.');
  await issueKeyCard(visit, { reservationId, roomId: component.room.roomId }, component, reservationId);
}
