// Money shows twice, in Reservation and in Stay. One fault is one finding, in whichever order they are read.
import type { Comparison } from '../ledger/comparison.js';
import { evidenceOf, promiseOf, riseIn } from './evidence.js';
import { about, type Court, type Rule } from './legacy-rule.js';

export const rules = {
  inReservation: about('8.4', 'extraChargeToFolio').should(
    'charge.in-reservation',
    'A charge that Stay shows is in the Reservation reply too.',
    'Add it to extrasPrice.',
  ),
  stayFollows: about('9.1', 'stay').must(
    'stay.follows-money',
    "Stay's price and deposit move with each charge and payment, as the kiosk reads the balance there (9.4).",
    'Add up the folio on each request.',
  ),
};

/** Names the rule that a check answers to, and the likely cause if it is broken. */
type Diagnosis = (check: Comparison) => { rule: Rule; cause?: string };

function weigh(comparisons: Comparison[], diagnose: Diagnosis, { findings, ledger }: Court): void {
  const [booked, stay] = (['reservation', 'stay'] as const).map((name) =>
    comparisons.find(({ read }) => read.name === name),
  );
  // A folio may be kept apart from the reservation. Then Stay is where a charge is judged.
  const unseen = booked?.fact === 'charges' && !booked.fits && riseIn(booked) === 0;
  const apart =
    unseen &&
    (stay
      ? riseIn(stay) !== 0
      : ledger.capabilities.has('stay') && (promiseOf(booked)?.from !== 'in' || ledger.setting.othersWrite));
  const primary = apart ? stay : (booked ?? stay);
  const judgeBy = (check: Comparison): boolean => {
    const { rule, cause } = diagnose(check);
    return findings.judge(rule, check.fits, () => ({ ...evidenceOf(check, ledger), cause }));
  };
  if (primary && !judgeBy(primary)) return;
  if (booked?.fact === 'charges' && (stay || apart))
    findings.judge(rules.inReservation, !apart, () => evidenceOf(booked, ledger));
  if (!booked || !stay || apart) return;
  findings.judge(rules.stayFollows, stay.fits || riseIn(stay) === riseIn(booked), () => ({
    ...evidenceOf(stay, ledger),
    exchange: stay.read.exchange,
    readBack: undefined,
    cause: 'The reservation shows it and Stay does not, so the kiosk would ask for the wrong balance at check-out.',
    fault: stay.fact,
  }));
}

export function judgeMoney(check: Comparison, diagnose: Diagnosis, court: Court): void {
  const change = promiseOf(check);
  if (!change) return;
  const all = (): Comparison[] => [
    check,
    ...change.comparisons.filter(({ fact }) => fact === 'deposit' || fact === 'charges'),
  ];
  const otherView = check.read.name === 'stay' ? check.room.booked : check.room.stay;
  court.findings.defer(change, () => weigh(all(), diagnose, court));
  // A real kiosk may never make the other read.
  const awaited = otherView.shown && otherView.pending.includes(change) && !court.ledger.setting.othersWrite;
  if (check.fits || !awaited) court.findings.resume(change);
}
