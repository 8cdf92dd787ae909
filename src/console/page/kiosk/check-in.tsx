import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Reservation, ReservationComponent } from '../../../../contract/models.js';
import type { RequestOf } from '../../../../contract/operations/index.js';
import { Readings, totalsOf } from '../../../conformance/ledger/readings.js';
import { fromInput, guestName, holderName } from '../format.js';
import { Field, type Fields } from '../parts.js';
import { Screen, Tiles } from './screen.js';
import { documentReader, issueKeyCard, pay, type RoomIds } from './steps.js';
import type { Texts } from './texts.js';
import { type Visit, VisitError } from './visit.js';

function FindScreen({ texts, answer }: { texts: Texts; answer(fields: Fields): void }): JSX.Element {
  const [byCode, setByCode] = useState(true);
  return (
    <Screen title={texts.find} next={texts.next} submit={answer}>
      <div class="toolbar">
        {[true, false].map((code) => (
          <button key={code} type="button" aria-pressed={code === byCode} onClick={() => setByCode(code)}>
            {code ? texts.code : texts.surname}
          </button>
        ))}
      </div>
      <div class="fields" key={byCode}>
        {byCode ? (
          <Field label={texts.code}>
            <input name="bookingCode" autocomplete="off" required />
          </Field>
        ) : (
          <>
            <Field label={texts.surname}>
              <input name="lastName" autocomplete="off" required />
            </Field>
            <Field label={texts.departure}>
              <input name="departure" type="date" required />
            </Field>
          </>
        )}
      </div>
    </Screen>
  );
}

export async function lookUp(visit: Visit, request: RequestOf<'reservation'>): Promise<Reservation> {
  const reservation = await visit.call('reservation', request);
  if (!reservation) throw new VisitError(visit.userMessage ?? visit.texts.notFound);
  return reservation;
}

async function pickRoom(
  visit: Visit,
  { reservationComponent: rooms, reservationHolder }: Reservation,
): Promise<string> {
  const { texts, userMessage } = visit;
  const tiles = rooms.map(({ room, departureDateTime }) => ({
    value: room.roomId,
    title: `${texts.room} ${room.roomName}`,
    detail: room.isAvailable
      ? `${room.roomType.roomTypeName} · ${texts.departure} ${visit.time(departureDateTime)}`
      : texts.unavailable,
    disabled: !room.isAvailable,
  }));
  const { choice = '' } = await visit.ask<Fields>((answer) => (
    <Screen title={texts.pickRoom} submit={answer}>
      <p class="lead">{holderName(reservationHolder)}</p>
      {userMessage && <p class="notice">{userMessage}</p>}
      <Tiles tiles={tiles} />
    </Screen>
  ));
  return choice;
}

async function registerGuests(visit: Visit, ids: RoomIds, read: () => Promise<ReservationComponent>): Promise<void> {
  const { texts } = visit;
  const forms = new Map<unknown, string | undefined>();
  for (;;) {
    const { guest: guests, roomType } = (await read()).room;
    const { choice } = await visit.ask<Fields>((answer) => (
      <Screen
        title={texts.guests}
        next={guests.length > 0 && texts.next}
        other={!(guests.length >= roomType.maxOccupancy) && texts.addGuest}
        submit={answer}
      >
        {guests.length === 0 && <p class="lead soft">{texts.nobody}</p>}
        <ul class="options">
          {guests.map((guest) => (
            <li key={guest.guestId}>
              <b class="grow">{guestName(guest)}</b>
              {forms.get(guest.guestId) && (
                <span class="soft">
                  {texts.form} {forms.get(guest.guestId)}
                </span>
              )}
            </li>
          ))}
        </ul>
      </Screen>
    ));
    if (choice !== 'other') return;
    const readDocument = documentReader(visit);
    const { guestId } = await visit.retrying(async () =>
      visit.call('newGuest', { ...ids, guest: await readDocument() }),
    );
    forms.set(
      guestId,
      (await visit.tryCall('bookingFormId', { reservationId: ids.reservationId, guestId })).result?.bookingFormId,
    );
  }
}

async function offerExtras(visit: Visit, ids: RoomIds, bookingCode: string): Promise<void> {
  const { texts } = visit;
  const { roomId } = ids;
  const options = (await visit.tryCall('upsellingOptions', { bookingCode, roomId })).result;
  if (!options?.length) return;
  const upgrades =
    (await visit.tryCall('roomUpgradeOptions', ids)).result?.filter(({ roomType }) => roomType.isAvailable) ?? [];
  await visit.retrying(async () => {
    const selected = await visit.ask<Fields>((answer) => (
      <Screen title={texts.extras} next={texts.next} submit={answer}>
        <div class="options">
          {options.map(({ name, price, minUnits, appliesPerGuest, appliesPerDay }, index) => (
            <label key={index}>
              <input type="checkbox" name={String(index)} />
              <b class="grow">
                {minUnits > 1 && `${minUnits} × `}
                {name}
              </b>
              <span class="soft">
                {[
                  visit.money(price * (minUnits || 1)),
                  appliesPerGuest && texts.perGuest,
                  appliesPerDay && texts.perDay,
                ]
                  .filter(Boolean)
                  .join(' ')}
              </span>
            </label>
          ))}
        </div>
        {upgrades.length > 0 && (
          <p class="soft">
            {texts.upgrades}:{' '}
            {upgrades
              .map(({ roomType, priceIncrement }) => `${roomType.roomTypeName} +${visit.money(priceIncrement)}`)
              .join(', ')}
          </p>
        )}
      </Screen>
    ));
    const upsellingProduct = options
      .filter((_, index) => selected[index])
      .map(({ upsellingId, minUnits }) => ({
        upsellingId,
        count: minUnits || 1,
        startDateTime: null,
        endDateTime: null,
      }));
    if (upsellingProduct.length > 0)
      await visit.call('upselling', { bookingCode, roomId, guestId: null, upsellingProduct });
  });
}

export async function checkIn(visit: Visit): Promise<void> {
  const { request, found } = await visit.retrying(async () => {
    const { bookingCode, lastName, departure } = await visit.ask<Fields>((answer) => (
      <FindScreen texts={visit.texts} answer={answer} />
    ));
    const typed = { bookingCode, lastName, departure: fromInput(departure) };
    return { request: typed, found: await lookUp(visit, typed) };
  });
  const ids = { reservationId: found.reservationId, roomId: await pickRoom(visit, found) };
  // After a search by surname the booking code is unknown, so the kiosk uses the reservationId.
  const code = request.bookingCode ?? found.reservationId;
  visit.bookingCode = code;
  let reservation = found;
  const read = (): Promise<ReservationComponent> =>
    visit.retrying(async () => {
      // Search by code first. After a guest is added, a search by surname could match several bookings.
      reservation = (await visit.call('reservation', { bookingCode: code })) ?? (await lookUp(visit, request));
      const component = reservation.reservationComponent.find(({ room }) => room.roomId === ids.roomId);
      if (!component) throw new VisitError(visit.texts.notFound);
      return component;
    });

  await registerGuests(visit, ids, read);
  await offerExtras(visit, ids, code);
  const component = await read();
  const readings = new Readings();
  readings.narrow((reading) => totalsOf(reservation, reading).includes(reservation.totalPrice));
  await pay(visit, ids, readings.owedOn(component), reservation.partialPaymentsAllowed);
  await visit.retrying(() => visit.call('checkIn', ids));
  await issueKeyCard(visit, ids, await read(), code);
}
