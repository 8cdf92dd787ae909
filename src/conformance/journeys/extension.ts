// The guest stays longer.
import { addDays, dayOf } from '../../../contract/dates.js';
import type { RequestOf, ResultOf } from '../../../contract/operations/index.js';
import type { Lodging } from '../bookings.js';
import { CHARGES, type Change, judgeNothingElse, shownBy, sides, watch } from '../effects.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { type Reply, summary } from '../wire/inspect.js';
import { judgeStayPrice, riseOf } from './charges.js';
import { UNKNOWN } from './nowhere.js';
import { provoke } from './refusals.js';

type Quote = ResultOf<'extendStayOption'>;

const requestFor = ({ booking, roomName }: Lodging, nights: number): RequestOf<'extendStay'> => ({
  reservationCode: booking.code,
  roomName,
  nights,
});

function judgeFailureCode(run: Run, reply: Reply, rule: Rule = rules.extensionCode): void {
  // A positive code has been reported as that.
  if (reply.outcome !== 'refusal' || (reply.returnCode ?? 0) >= 0) return;
  run.judge(rule, reply.returnCode === -1, {
    exchange: reply.exchange,
    expected: 'returnCode -1',
    actual: summary(reply),
    path: '$.returnCode',
    fault: 'extension code',
  });
}

/** The longest of two nights and one that the PMS will quote. */
async function quoteNights(run: Run, lodging: Lodging): Promise<{ nights: number; quote: Quote } | undefined> {
  const change = await watch(run, lodging, async () => [
    await run.attempt.extendStayOption(requestFor(lodging, 1)),
    await run.attempt.extendStayOption(requestFor(lodging, 2)),
  ]);
  judgeNothingElse(run, change);
  for (const reply of change.reply) {
    if (reply.outcome === 'unreadable') run.demand(reply);
    judgeFailureCode(run, reply);
  }
  const [one, two] = change.reply.map(({ result }) => result);
  if (one && two && !Number.isNaN(one.totalPriceIncrement + two.totalPriceIncrement)) {
    run.judge(
      rules.extensionQuoteNights,
      one.totalPriceIncrement > 0 && two.totalPriceIncrement > one.totalPriceIncrement,
      {
        exchange: change.write,
        expected: 'a price above 0, and higher for two nights',
        actual: `${run.money(one.totalPriceIncrement)} for one night, ${run.money(two.totalPriceIncrement)} for two`,
        path: '$.result.totalPriceIncrement',
      },
    );
  }
  return two ? { nights: 2, quote: two } : one && { nights: 1, quote: one };
}

function judgeCharged(
  run: Run,
  change: Change<unknown>,
  { totalPriceIncrement: price, totalTouristTaxIncrement: tax }: Quote,
): void {
  const [was, is] = sides(change);
  const taxRise = is.taxPrice - was.taxPrice;
  // The quoted price may already hold the tax, and a PMS that shows no tax in taxPrice need not start now.
  const taxAccountedFor = taxRise === tax || is.taxPrice === 0;
  const allowed = [price + tax, ...(taxAccountedFor ? [price] : [])];
  const rise = riseOf(change, allowed);
  const cause =
    rise === 0 ? 'The added nights are not charged.' : rise === price ? 'The tourist tax is not charged.' : undefined;
  if (
    run.judgeAmount(rules.extensionCharge, rise, allowed, {
      ...shownBy(change, 'price'),
      what: 'charges higher by the quoted',
      cause,
    }) &&
    !Number.isNaN(rise)
  ) {
    judgeStayPrice(run, change, [rise, price + tax, price, price - tax]);
  }
}

export async function extend(run: Run, lodging: Lodging): Promise<void> {
  const offer = await quoteNights(run, lodging);
  if (!offer) {
    const reply = await provoke(run, lodging, rules.refusesNonsense, 'nights that ExtendStayOption refuses', () =>
      run.attempt.extendStay(requestFor(lodging, 1)),
    );
    judgeFailureCode(run, reply);
    throw new Halt('No stay could be extended. Supply a --disposable-code whose room is free after its departure.');
  }
  const { nights, quote } = offer;
  const change = await watch(run, lodging, async () => {
    run.demand(await run.attempt.extendStay(requestFor(lodging, nights)), rules.extensionAgrees);
    // A walk-in that only its surname finds is now filed under its new departure.
    const { lookUp } = lodging.booking;
    if (lookUp?.departure) lookUp.departure = addDays(lookUp.departure, nights);
  });
  lodging.booking.remarks.add('more nights');
  const [was, is] = sides(change);
  if (run.findings.distrusted.has('departureDateTime')) throw new Halt('The departure date could not be read.');
  const expected = addDays(dayOf(was.departureDateTime), nights);
  const unmoved = is.departureDateTime === was.departureDateTime;
  const moved = run.judge(rules.extensionDeparture, dayOf(is.departureDateTime) === expected, {
    ...shownBy(change, 'departureDateTime'),
    expected: `a departure on ${expected}`,
    actual: is.departureDateTime,
    cause: unmoved
      ? 'The departure is not stored, so the key card would expire.'
      : 'nights comes as a string: is it joined to a number, or ignored?',
  });
  if (moved || riseOf(change) !== 0) judgeCharged(run, change, quote);
  judgeNothingElse(run, change, { own: [...CHARGES, 'departureDateTime'] });
}

export async function impossibleExtensions(run: Run, lodging: Lodging): Promise<void> {
  for (const [field, wrong] of Object.entries({
    reservationCode: { reservationCode: UNKNOWN },
    roomName: { roomName: UNKNOWN },
  })) {
    const request = { ...requestFor(lodging, 1), ...wrong };
    const quote = await run.unknown.extendStayOption(request);
    if (quote.outcome !== 'unreadable')
      run.judge(rules.refusesNonsense, !quote.result, {
        expected: `a refusal for an unknown ${field}`,
        actual: 'a quote',
        path: '$.returnCode',
        fault: 'extendStayOption',
      });
    // 9.2 gives -1 for "not possible", and an unknown booking may be something else.
    judgeFailureCode(run, quote, rules.refusesNonsense);
    judgeFailureCode(
      run,
      await provoke(run, lodging, rules.refusesUnknown, `an unknown ${field}`, () => run.unknown.extendStay(request)),
    );
  }
  await askForLongExtension(run, lodging);
  const backwards = await run.malformed.extendStayOption(requestFor(lodging, -1));
  if (backwards.outcome !== 'unreadable')
    run.judge(rules.refusesNonsense, !backwards.result, {
      expected: 'a refusal for -1 nights',
      actual: 'a quote',
      path: '$.returnCode',
      fault: 'extendStayOption',
    });
}

/** Four weeks are likely to run into the room's next booking, which shows the code for "not possible". */
export async function askForLongExtension(run: Run, lodging: Lodging): Promise<void> {
  const reply = await run.malformed.extendStayOption(requestFor(lodging, 28));
  // A 400 says that the PMS has a limit of its own on nights, which is another matter.
  if (reply.exchange.reply?.status !== 400) judgeFailureCode(run, reply);
}
