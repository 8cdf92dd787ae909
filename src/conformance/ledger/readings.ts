// A reading is one interpretation of the guide.
// If several are possible, a PMS may use any one, but always the same one.
import type { Reservation, ReservationComponent } from '../../../contract/models.js';
import { type Money, sum } from '../../../contract/money.js';

/** The reference PMS uses the first answer to each question. */
const questions = {
  tax: { onTop: 'taxPrice comes on top of price', inside: 'taxPrice is a part of price' },
  taxPrice: { tourist: 'taxPrice is the tourist tax', other: 'taxPrice is not the tourist tax' },
  total: { gross: 'totalPrice is before deposits', net: 'totalPrice is what is left to pay' },
  extensionTax: {
    added: "an extension's tourist tax is charged on top of its price",
    apart: "an extension's tourist tax is not charged on top of its price",
  },
  guests: {
    booked: 'an extra per guest counts those booked',
    registered: 'an extra per guest counts those registered',
  },
  nights: { booked: 'an extra per day counts the whole stay', left: 'an extra per day counts the nights left' },
  grossValue: { line: 'grossValue is the total of its line', unit: 'grossValue is for one unit' },
};

type Question = keyof typeof questions;
export type Reading = { [Q in Question]: keyof (typeof questions)[Q] };

const everyReading = Object.entries(questions).reduce<object[]>(
  (readings, [question, answers]) =>
    readings.flatMap((reading) => Object.keys(answers).map((answer) => ({ ...reading, [question]: answer }))),
  [{}],
) as [Reading, ...Reading[]];

export class Readings {
  /** The readings that match every reply so far. */
  possible = everyReading;

  /** Keeps the readings that fit. If none does, it keeps them all and returns false. */
  narrow(fits: (reading: Reading) => boolean): boolean {
    const [first, ...others] = this.possible.filter(fits);
    if (first) this.possible = [first, ...others];
    return first !== undefined;
  }

  holds<Q extends Question>(question: Q, answer: Reading[Q]): boolean {
    return this.possible.every((reading) => reading[question] === answer);
  }

  learned(): string[] {
    return Object.entries(questions).flatMap(([question, answers]) =>
      Object.entries(answers).flatMap(([answer, words]) =>
        this.holds(question as Question, answer as Reading[Question]) ? words : [],
      ),
    );
  }

  isPaid(room: ReservationComponent): boolean {
    return this.owedOn(room) <= 0;
  }

  /** The lowest balance of the room under any possible reading. */
  owedOn(room: ReservationComponent): Money {
    return Math.min(...this.possible.map((reading) => charged(room, reading))) - room.deposit;
  }
}

export const charged = ({ price, taxPrice, extrasPrice }: ReservationComponent, { tax }: Reading): Money =>
  price + extrasPrice + (tax === 'onTop' ? taxPrice : 0);

/** The guide's example and its rule calculate the total of a reservation differently (section 6.3). */
export function totalsOf({ reservationComponent: rooms }: Reservation, reading: Reading): Money[] {
  if (reading.total === 'gross') return [sum(rooms.map((room) => charged(room, reading)))];
  const owed = rooms.map((room) => charged(room, reading) - room.deposit);
  return [sum(owed), Math.max(0, sum(owed)), sum(owed.map((amount) => Math.max(0, amount)))];
}
