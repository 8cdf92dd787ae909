// The form in which effects.ts describes what a write does to a room.
import type { Money } from '../../../contract/money.js';
import type { Fact, Value } from './facts.js';
import type { Reading } from './readings.js';
import type { State } from './status.js';

/** The reading of the guide, and `taxRise`: how much taxPrice has changed. Stay has no taxPrice. */
export type EffectInputs = Reading & { taxRise: Money | undefined };

/** Maps the value of a fact before a write to its allowed values after the write. A finding reports the first one. */
export type Transition = ((value: Value, inputs: EffectInputs) => Value[]) & { overwrites?: true };

export interface Effect {
  /** `charges` is price, tax and extras together. */
  must?: Partial<Record<Fact | 'charges', Transition>>;
  may?: Fact[];
  /** Facts that the guide does not forbid a PMS to change. A change of these is only a warning. */
  arguably?: Fact[];
  state?: State;
  /** The booking may no longer exist afterwards. */
  voids?: true;
  /**
   * The room already had this write. 'reference': with the same reference.
   * 'look-alike': with no reference to distinguish them.
   */
  repeats?: 'reference' | 'look-alike';
}
