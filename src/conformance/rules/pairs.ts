// Quotes are judged against each other: two that differ in one parameter show what that parameter does.
import type { OperationName } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { VISIT_MS } from '../ledger/offers.js';
import type { Evidence } from './findings.js';

export interface Pair<N extends OperationName> {
  /** The one with the lower value of the parameter, and the other. */
  less: Call<N>;
  more: Call<N>;
  /** Undefined for the same request twice. */
  field: string | undefined;
  where: Pick<Evidence, 'exchange' | 'readBack'>;
}

/** A sale in between may fairly change a price, so only the quotes since the last write are compared. */
export function pairsWith<N extends OperationName>(call: Call<N>, { capabilities }: Ledger): Pair<N>[] {
  const { name, started, outcome, tag, key } = call as Call;
  if (outcome !== 'done' || key !== 'right' || (tag && tag.kind !== 'unusual')) return [];
  const valueIn = (quote: Call<N>, field: string): unknown => Reflect.get(quote.request, field) ?? 0;
  const since = Math.max(capabilities.lastWrite?.ended ?? 0, started - VISIT_MS);
  return capabilities.results(name as N).flatMap((other) => {
    if (other === call || other.started < since) return [];
    const names = new Set([...Object.keys(call.request), ...Object.keys(other.request)]);
    const [field, second] = [...names].filter((each) => valueIn(call, each) !== valueIn(other, each));
    if (second) return [];
    const [less, more] =
      field && Number(valueIn(other, field)) > Number(valueIn(call, field)) ? [call, other] : [other, call];
    return { less, more, field, where: { exchange: less.exchange, readBack: more.exchange } };
  });
}
