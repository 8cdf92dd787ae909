// Which acknowledged writes no later read has shown. We send no read of our own, so many stay that way.
import { operations } from '../../../contract/operations/index.js';
import { type Call, isGenuine } from '../ledger/call.js';
import { effects } from '../ledger/effects.js';
import type { Entry } from '../ledger/ledger.js';
import { Recent } from '../ledger/recent.js';
import type { Change } from '../ledger/room.js';

const KEPT = 1000;

export class Confirmations {
  /** In words, by the number of the call. */
  readonly awaited = new Recent<number, string>(KEPT, () => this.forgotten++);
  forgotten = 0;

  /** Returns the numbers of the calls that this one has confirmed. One that it shows to be lost is a finding instead. */
  note({ call, sightings, stay }: Entry, about: string | undefined, faulted: Set<number>): number[] {
    const { name, outcome, exchange } = call;
    if ((name in effects || name === 'walkInCheckIn') && outcome === 'done' && isGenuine(call))
      this.awaited.set(
        exchange.number,
        `${operations[name].title}${about ? ` on ${about}` : ''}, call ${exchange.number}`,
      );
    for (const number of faulted) if (number !== exchange.number) this.awaited.delete(number);
    const isShown = ({ effect, checks, room }: Change): boolean =>
      effect.state ? room.state === effect.state || !!effect.voids : !effect.must || checks.some(({ fits }) => fits);
    const shown: (Call | undefined)[] = [
      ...sightings.flatMap(({ was, changes }) => (was ? changes : [])).filter(isShown),
      ...(stay?.changes ?? []).filter(isShown),
    ].map((change) => change.call);
    if (stay && call.result) shown.push(stay.room.booking.sale);
    return shown.flatMap((write) => (write && this.awaited.delete(write.exchange.number) ? write.exchange.number : []));
  }

  lines(): string[] {
    return [...(this.forgotten > 0 ? [`${this.forgotten} earlier writes`] : []), ...this.awaited.values()];
  }
}
