// Compares quotes with each other. Two quotes that differ in one parameter show the effect of that parameter.
import type { Money } from '../../../contract/money.js';
import type { OperationName, RequestOf } from '../../../contract/operations/index.js';
import type { Call } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { VISIT_MS } from '../ledger/offers.js';

export interface Pair<N extends OperationName> {
  /** `less` has the lower value of the parameter. If the values have no order, it is the earlier call. */
  less: Call<N>;
  more: Call<N>;
  /** The parameter that differs. Undefined if the requests are equal. */
  field: string | undefined;
}

/** A sale can change a price, so only the quotes since the last write are compared. */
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
    return { less, more, field };
  });
}

/** The latest successful quote whose request is this one with the given changes. */
export function quoteWith<N extends OperationName>(
  quote: Call<N>,
  changes: Partial<RequestOf<N>>,
  { capabilities }: Ledger,
): Call<N> | undefined {
  const wanted = Object.entries({ ...quote.request, ...changes });
  return capabilities
    .results(quote.name as N)
    .findLast(({ request }) => wanted.every(([field, value]) => Reflect.get(request, field) === value));
}

export const stayPriceOf = (quote: Call<'totalPrice'> | undefined): Money => quote?.result?.stayPrice ?? Number.NaN;

export const taxOf = (quote: Call<'touristTax'> | undefined): Money => quote?.result?.price ?? Number.NaN;

/** Each part of a sum may have been rounded by one minor unit. */
export const isAbout = (one: Money, other: Money, parts = 2): boolean => Math.abs(one - other) <= parts;
