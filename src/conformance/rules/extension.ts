import type { Money } from '../../../contract/money.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Comparison } from '../ledger/comparison.js';
import type { Entry } from '../ledger/ledger.js';
import { quoteFor } from '../ledger/offers.js';
import { answerOf, evidenceOf, promiseOf, riseIn, take } from './evidence.js';
import { rules as extras } from './extras.js';
import { about, type Court, main, type Rule } from './legacy-rule.js';
import { judgeMoney } from './money.js';
import { pairsWith } from './pairs.js';
import { rules as refusals } from './refusals.js';
import { judgeOffered } from './service.js';

const option = about('9.2', 'extendStayOption');
const extend = about('9.3', 'extendStay');

export const rules = {
  quoteNights: option.should(
    'extension.quote-nights',
    'Two more nights are quoted above one, and one above nothing.',
    'Multiply by nights.',
  ),
  code: extend.must(
    'extension.failure-code',
    'An extension that cannot be had is answered with returnCode -1 (9.2 too).',
    'Use -1, whatever the cause.',
  ),
  agrees: extend.must(
    'extension.as-quoted',
    'An extension that was just quoted is granted.',
    'Accept nights as the string that the guide shows, and decide both calls with one function.',
  ),
  departure: extend.must(
    'extension.departure',
    'An extension moves the departure by its nights.',
    'Read nights as a number, and add it to the departure.',
    main,
  ),
  charge: extend.must(
    'extension.charge',
    'An extension charges the quoted price, and the quoted tourist tax where the folio holds that tax.',
    'Use one function for quote and charge.',
  ),
};

function judgeCode(call: Call<'extendStay' | 'extendStayOption'>, { findings }: Court): void {
  const { returnCode = 0, tag, name, exchange } = call;
  // A positive code has been reported as that. A 400 says that the PMS has a limit of its own on nights.
  if (
    returnCode >= 0 ||
    call.raced ||
    call.outcome === 'not-delivered' ||
    call.request.nights < 1 ||
    exchange.reply?.status === 400 ||
    exchange.reply?.status === 401
  )
    return;
  // 9.2 gives -1 for "not possible", and an unknown booking may be something else.
  const rule = name === 'extendStayOption' && tag?.kind === 'made-up' ? refusals.nonsense : rules.code;
  if (call.outcome === 'refused' || returnCode === -1)
    findings.judge(rule, returnCode === -1, { ...answerOf(call, 'returnCode -1'), fault: 'extension code' });
}

function judgeQuotes(call: Call<'extendStayOption'>, { findings, ledger }: Court): void {
  for (const { less, more, field, where } of pairsWith(call, ledger)) {
    const [low = Number.NaN, high = Number.NaN]: (Money | undefined)[] = [less, more].map(
      ({ result }) => result?.totalPriceIncrement,
    );
    if (field === 'nights' && !Number.isNaN(low + high))
      findings.judge(rules.quoteNights, low > 0 && high > low, {
        ...where,
        expected: 'a price above 0, and higher for more nights',
        actual: `${ledger.money(low)} for ${less.request.nights}, ${ledger.money(high)} for ${more.request.nights}`,
        path: '$.result.totalPriceIncrement',
      });
  }
}

function judgeGranted(call: Call<'extendStay'>, { changes: [change] }: Entry, court: Court): void {
  const { findings } = court;
  const { capabilities } = court.ledger;
  const quote = change && quoteFor(capabilities, change.room, call);
  // Another sale, or this room's check-out, ends the offer.
  const overtaken = [capabilities.of('walkInCheckIn').done, capabilities.of('checkOut').done].some(
    (other) => other && other.ended > (quote?.started ?? 0),
  );
  if (!quote || overtaken) return;
  if (call.tag || court.ledger.setting.othersWrite) {
    if (change.from === 'in') judgeOffered(court, call, 'ExtendStayOption quoted it');
  } else if (call.outcome === 'done' || call.outcome === 'refused')
    findings.judge(rules.agrees, call.outcome === 'done', answerOf(call));
}

function diagnose(check: Comparison, { ledger }: Court): { rule: Rule; cause?: string } {
  const change = promiseOf(check);
  const quote =
    change?.call.name === 'extendStay' ? quoteFor(ledger.capabilities, check.room, change.call)?.result : undefined;
  const taxless = riseIn(check) === quote?.totalPriceIncrement ? 'The tourist tax is not charged.' : undefined;
  return { rule: rules.charge, cause: riseIn(check) === 0 ? 'The added nights are not charged.' : taxless };
}

export function judge(entry: Entry, court: Court): void {
  const { findings, ledger } = court;
  const { call } = entry;
  if (
    (call.name === 'extendStay' || call.name === 'extendStayOption') &&
    call.key === 'right' &&
    call.tag?.kind !== 'survey' &&
    ledger.capabilities.has('stay')
  ) {
    judgeCode(call, court);
    if (call.name === 'extendStayOption') judgeQuotes(call, court);
    else if (isValidRequest(call)) judgeGranted(call, entry, court);
  }
  for (const check of take(
    entry,
    (each) => promiseOf(each)?.call.name === 'extendStay' && each.fact === 'departureDateTime',
  )) {
    const unmoved = 'The departure is not stored, so the key card would expire.';
    const cause = check.is === check.was ? unmoved : 'nights comes as a string: is it joined to a number, or ignored?';
    // The same request twice may be a retry, so counting it once is only a warning.
    const retried =
      check.expectedFrom.some(({ effect }) => effect.repeats) &&
      Number(check.is) >= Number(check.was) &&
      Number(check.is) < Number(check.expected);
    findings.judge(retried ? extras.once : rules.departure, check.fits, { ...evidenceOf(check, ledger), cause });
  }
  for (const check of take(entry, (each) => promiseOf(each)?.call.name === 'extendStay')) {
    // Nights that were not added need not be charged.
    const dropped =
      riseIn(check) === 0 &&
      check.expectedFrom.some(({ comparisons }) =>
        comparisons.some(({ fact, fits }) => fact === 'departureDateTime' && !fits),
      );
    if (!dropped) judgeMoney(check, (each) => diagnose(each, court), court);
  }
}
