// The form in which effects.ts describes what a write does to a room.
import type { Money } from '../../../contract/money.js';
import type { Fact, Value } from './facts.js';
import type { Reading } from './readings.js';
import type { State } from './status.js';

/** `taxRise` is how far taxPrice has moved. Stay has no such field. */
export type Terms = Reading & { taxRise: Money | undefined };

/** From one value of a fact to those that may follow. The first is the one to report. */
export type Move = ((value: Value, terms: Terms) => Value[]) & { overwrites?: true };

export interface Effect {
  /** `charges` is price, tax and extras together. */
  must?: Partial<Record<Fact | 'charges', Move>>;
  may?: Fact[];
  /** What the guide does not forbid a PMS to change. A change here is only a warning. */
  arguably?: Fact[];
  state?: State;
  /** The booking may be gone afterwards. */
  voids?: true;
  /** The room has had this before: under the same reference, or with none to tell the two apart. */
  repeats?: 'reference' | 'look-alike';
}
