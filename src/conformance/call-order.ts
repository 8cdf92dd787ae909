// Sorts exchanges into the order that the ledger needs, and marks those that overlap in time.
import { orderingTimeOf, type Recorded, spanOf } from './ledger/call.js';

function overlapping(exchanges: readonly Recorded[]): Set<Recorded> {
  const found = new Set<Recorded>();
  let longest: Recorded | undefined;
  for (const exchange of exchanges.toSorted((one, other) => spanOf(one)[0] - spanOf(other)[0])) {
    if (longest && spanOf(exchange)[0] < spanOf(longest)[1]) found.add(exchange).add(longest);
    if (!longest || spanOf(exchange)[1] > spanOf(longest)[1]) longest = exchange;
  }
  return found;
}

export function inLedgerOrder(exchanges: readonly Recorded[]): { exchange: Recorded; raced: boolean }[] {
  const raced = overlapping(exchanges);
  return exchanges
    .map((exchange) => ({ exchange, time: orderingTimeOf(exchange), raced: raced.has(exchange) }))
    .sort((one, other) => one.time - other.time);
}
