// The ledger's checks and calls, put as evidence.
import { quote } from '../../../contract/json.js';
import type { Money } from '../../../contract/money.js';
import type { Call } from '../ledger/call.js';
import type { Comparison } from '../ledger/comparison.js';
import { CHARGES, type Value } from '../ledger/facts.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import type { Change } from '../ledger/room.js';
import type { Evidence } from './findings.js';

/** Takes checks out of an entry. What no subject takes is left to the rules about side effects. */
export function take(entry: Entry, wanted: (check: Comparison) => boolean): Comparison[] {
  const taken = entry.comparisons.filter(wanted);
  if (taken.length > 0) entry.comparisons = entry.comparisons.filter((check) => !taken.includes(check));
  return taken;
}

export const promiseOf = ({ expectedFrom }: Comparison): Change | undefined => expectedFrom.at(-1);

export const riseIn = ({ was, is }: Comparison): Money => Number(is) - Number(was);
export const riseDue = ({ was, expected }: Comparison): Money => Number(expected) - Number(was);

function pathOf({ read, room, fact }: Comparison): string {
  if (read.name !== 'reservation') return `$.result.${fact === 'charges' ? 'price' : fact}`;
  const index = read.result?.reservationComponent.findIndex((each) => each.room.roomId === room.roomId);
  return `$.result.reservationComponent[${index}].${fact === 'charges' ? 'extrasPrice' : fact.split(' ')[0]}`;
}

/** A write, and the read that shows what came of it. */
export function shownBy(
  write: Call | undefined,
  read: Call,
  path: string,
): Pick<Evidence, 'exchange' | 'readBack' | 'path'> {
  return write && write !== read
    ? { exchange: write.exchange, readBack: read.exchange, path }
    : { exchange: read.exchange, path };
}

export function evidenceOf(check: Comparison, ledger: Ledger, write = promiseOf(check)?.call): Evidence {
  const { fact, read, expectedFrom, expected, is } = check;
  const isMoney = fact === 'charges' || fact === 'deposit' || CHARGES.includes(fact);
  const show = (value: Value): string => (isMoney ? ledger.money(Number(value)) : quote(value));
  const where = shownBy(write, read, pathOf(check));
  if (expectedFrom.length === 0)
    return { ...where, expected: `${show(expected)}, as before`, actual: show(is), unchanged: show(expected) };
  if (!isMoney) return { ...where, expected: show(expected), actual: show(is) };
  const what = fact === 'deposit' ? 'a deposit' : 'charges';
  return { ...where, expected: `${what} higher by ${show(riseDue(check))}`, actual: show(riseIn(check)) };
}

/** For a call whose returnCode is the fault. */
export const answerOf = ({ exchange, summary }: Call, expected = 'returnCode 0'): Evidence => ({
  exchange,
  expected,
  actual: summary,
  path: '$.returnCode',
});
