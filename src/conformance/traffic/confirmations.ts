// Tracks the successful writes that no later read has shown.
// watch and judge send no reads, so many writes stay unconfirmed.

import type { Guest, ReservationComponent } from '../../../contract/models.js';
import { operations } from '../../../contract/operations/index.js';
import { type Call, isValidRequest, mayHaveActed } from '../ledger/call.js';
import { effects } from '../ledger/effects.js';
import { CHARGES, facts } from '../ledger/facts.js';
import type { Entry } from '../ledger/ledger.js';
import { Recent } from '../ledger/recent.js';
import { type Change, type Stay, sameDocument, showsPartyOf, type ViewName } from '../ledger/room.js';
import { stateSaidBy } from '../ledger/status.js';

const KEPT = 1000;

const isIncomplete = ({ tag }: Call): boolean => tag?.kind === 'unjudged' && tag.what === 'incomplete-body';

function listsGuest({ result, request }: Call<'newGuest'>, guests: readonly Guest[] = []): boolean {
  return guests.some((guest) =>
    guest.guestId ? guest.guestId === result?.guestId : sameDocument(guest, request.guest),
  );
}

const hasExpectedEffect = ({ comparisons }: Change): boolean =>
  comparisons.length > 0 && comparisons.some(({ fits }) => fits);

/**
 * The ledger's answer to "does this read show the write?". Undefined if the ledger has no answer,
 * for example because the write changed nothing or a later write replaced it.
 */
function shownByLedger({ visibility }: Change, view: ViewName): boolean | undefined {
  const answer = visibility[view];
  return answer && answer.shownBy !== undefined;
}

function showsInBooking(change: Change, was: ReservationComponent, is: ReservationComponent): boolean {
  const { call, effect } = change;
  if (call.name === 'newGuest') return shownByLedger(change, 'reservation') ?? listsGuest(call, is.room.guest);
  // For the ledger, any change of the value shows the write. A confirmation needs the expected value.
  if (effect.must) return hasExpectedEffect(change);
  if (effect.state) return is.room.status !== was.room.status && change.room.state === effect.state;
  // If the price of an extra is unknown, any higher charge confirms it.
  return !!effect.may && CHARGES.some((fact) => Number(facts[fact](is)) > Number(facts[fact](was)));
}

function showsInStay(change: Change, was: Stay | undefined, { result: is }: Call<'stay'>): boolean {
  const { call, effect, room } = change;
  const isOccupied = is?.isAvailable === false && (stateSaidBy(is.status) ?? 'in') === 'in';
  const hasThisParty = isOccupied && showsPartyOf(room, is) !== false;
  if (call.name === 'newGuest') return shownByLedger(change, 'stay') ?? listsGuest(call, is?.guests);
  if (effect.state) return shownByLedger(change, 'stay') ?? hasThisParty === (effect.state === 'in');
  if (effect.must) return hasExpectedEffect(change);
  return !!effect.may && !!was && !!is && is.price > was.price;
}

/** A write that was not judged may have had any effect. So the next read cannot confirm the writes beside it. */
const confirmable = (changes: Change[]): Change[] =>
  changes.some(({ call, effect }) => isIncomplete(call) && effect.may) ? [] : changes;

export class Confirmations {
  /** A description of each unconfirmed write, by the number of its call. */
  readonly awaited = new Recent<number, string>(KEPT, () => this.forgotten++);
  forgotten = 0;

  /**
   * Returns the numbers of the writes that this call confirms. A write that it shows to be lost is a finding instead.
   */
  note({ call, observations, stay }: Entry, about: string | undefined, faulted: Set<number>): number[] {
    const { name, outcome, exchange } = call;
    const needsRead = isIncomplete(call) ? mayHaveActed(call) : outcome === 'done' && isValidRequest(call);
    if ((name in effects || name === 'walkInCheckIn') && needsRead)
      this.awaited.set(
        exchange.number,
        `${operations[name].title}${about ? ` on ${about}` : ''}, call ${exchange.number}`,
      );
    for (const number of faulted) if (number !== exchange.number) this.awaited.delete(number);
    const shown: (Call | undefined)[] = [
      ...observations.flatMap(({ was, is, changes }) =>
        was ? confirmable(changes).filter((each) => showsInBooking(each, was, is)) : [],
      ),
      ...(call.name === 'stay' && stay
        ? confirmable(stay.changes).filter((each) => showsInStay(each, stay.was, call))
        : []),
    ].map((change) => change.call);
    if (stay && call.name === 'stay' && call.result?.isAvailable === false) shown.push(stay.room.booking.sale);
    // The reply to WalkInCheckIn does not count as a read.
    if (call.name === 'reservation') shown.push(...observations.map(({ room }) => room.booking.sale));
    return shown.flatMap((write) => (write && this.awaited.delete(write.exchange.number) ? write.exchange.number : []));
  }

  lines(): string[] {
    return [...(this.forgotten > 0 ? [`${this.forgotten} earlier writes`] : []), ...this.awaited.values()];
  }
}
