// The steps that several kinds of visit use.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Guest, ReservationComponent } from '../../../../contract/models.js';
import type { Money } from '../../../../contract/money.js';
import type { RequestOf } from '../../../../contract/operations/index.js';
import { fromInput } from '../format.js';
import { Field, type Fields } from '../parts.js';
import { Screen, Tiles } from './screen.js';
import type { Texts } from './texts.js';
import type { Visit } from './visit.js';

export type RoomIds = RequestOf<'checkIn'>;

const sampleGuests = [
  { firstName: 'Maren', lastName1: 'Søndergård', nationality: 'DNK', birthdate: '1987-06-21', gender: 'F' },
  { firstName: 'Tiago', lastName1: 'Assunção', nationality: 'PRT', birthdate: '1979-11-02', gender: 'M' },
  { firstName: 'Zofia', lastName1: 'Kołodziej', nationality: 'POL', birthdate: '1994-03-15', gender: 'F' },
];

export const randomDigits = (): string => String(Math.random()).slice(2, 9);

function DocumentScreen({
  texts,
  start,
  answer,
}: {
  texts: Texts;
  start: Fields;
  answer(fields: Fields): void;
}): JSX.Element {
  const [scan, setScan] = useState({ count: 0, fields: start });
  const input = (name: string, label: string, type = 'text'): JSX.Element => (
    <Field label={label}>
      <input name={name} type={type as 'text'} defaultValue={scan.fields[name]} required={name === 'lastName1'} />
    </Field>
  );
  const scanNext = (): void =>
    setScan({
      count: scan.count + 1,
      fields: { ...sampleGuests[scan.count % sampleGuests.length], idNumber: `ZZ${randomDigits()}` },
    });
  return (
    <Screen title={texts.document} next={texts.next} submit={answer}>
      <button type="button" class="scanner" onClick={scanNext}>
        {texts.scan}
      </button>
      <div class="fields" key={scan.count}>
        {input('firstName', texts.firstName)}
        {input('lastName1', texts.surname)}
        {input('nationality', texts.nationality)}
        {input('birthdate', texts.birthdate, 'date')}
        {input('idNumber', texts.number)}
        <Field label={texts.gender}>
          <select name="gender">
            {['F', 'M'].map((sex) => (
              <option key={sex} selected={sex === scan.fields.gender}>
                {sex}
              </option>
            ))}
          </select>
        </Field>
      </div>
    </Screen>
  );
}

/** Gives a function that asks for a document. If it is called again, the form shows the previous values. */
export function documentReader(visit: Visit): () => Promise<Guest> {
  let typed: Fields = {};
  return async () => {
    typed = await visit.ask<Fields>((answer) => <DocumentScreen texts={visit.texts} start={typed} answer={answer} />);
    return { guestId: null, ...typed, birthdate: fromInput(typed.birthdate), idTypeName: 'P' };
  };
}

/** Gives the payment method, or undefined for "Pay later". */
export async function askHowToPay(visit: Visit, amount: Money, mayPayLater: boolean): Promise<string | undefined> {
  const { texts } = visit;
  const { choice } = await visit.ask<Fields>((answer) => (
    <Screen title={texts.pay} other={mayPayLater && texts.later} submit={answer}>
      <p class="amount">{visit.money(amount)}</p>
      <Tiles tiles={(['card', 'cash', 'generic'] as const).map((value) => ({ value, title: texts[value] }))} />
    </Screen>
  ));
  return choice === 'other' ? undefined : choice;
}

export async function pay(visit: Visit, ids: RoomIds, amount: Money, mayPayLater = false): Promise<void> {
  const method = amount > 0 ? await askHowToPay(visit, amount, mayPayLater) : undefined;
  if (!method) return;
  const taken = { amount, currency: visit.currency, dateTime: await visit.retrying(() => visit.now()) };
  const paymentType = {
    card: { cardPayment: { ...taken, accountNumber: '0', securityCode: null, cardType: 'VISA' } },
    cash: { cashPayment: taken },
    generic: { genericPayment: { paymentType: 'Bizum', ...taken, transactionId: `virtual-${randomDigits()}` } },
  }[method];
  // The guest has already paid, so "Try again" sends the same request. A real kiosk might do the same.
  await visit.retrying(() => visit.call('addPayment', { ...ids, paymentType: paymentType ?? {} }));
}

export function showMessage(visit: Visit, title: string, text?: string): Promise<unknown> {
  return visit.ask<Fields>((answer) => (
    <Screen title={title} next={visit.texts.done} submit={answer}>
      {text && <p class="lead">{text}</p>}
    </Screen>
  ));
}

export async function issueKeyCard(
  visit: Visit,
  ids: RoomIds,
  { room, departureDateTime }: ReservationComponent,
  code: string,
): Promise<void> {
  const { texts } = visit;
  const { choice } = await visit.ask<Fields>((answer) => (
    <Screen title={texts.key} next={texts.done} other={texts.keyFailed} submit={answer}>
      <div class="key-card">
        <span>{texts.room}</span>
        <b>{room.roomName}</b>
        <span>
          {texts.until} {visit.time(departureDateTime)}
        </span>
        <span>
          {texts.code} <code>{code}</code>
        </span>
      </div>
    </Screen>
  ));
  if (choice !== 'other') return;
  await visit.retrying(() => visit.call('cancelCheckIn', ids));
  await showMessage(visit, texts.cancelled);
}
