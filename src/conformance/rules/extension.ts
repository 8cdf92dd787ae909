import type { OperationName } from '../../../contract/operations/index.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import { expectedRiseIn, riseIn } from '../ledger/comparison.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { nightsOf, quoteFor } from '../ledger/offers.js';
import type { Change, Comparison } from '../ledger/room.js';
import { componentIn, evidenceOf, writeOf } from './comparison-evidence.js';
import { type Mistake, verifyAmount } from './mistakes.js';
import { openQuoteFor } from './offered.js';
import { verify, wrongAnswer } from './outcome.js';
import { pairsWith } from './pairs.js';
import type { Rule } from './rule.js';
import { decidingAmounts } from './two-reads.js';

const extendStay = { section: '9.3', operation: 'extendStay' } as const;

/** A refusal whose returnCode must be -1. HTTP 400 means that the PMS has its own limit for nights. */
export function refusedExtension({ call }: Entry, { capabilities }: Ledger): Call | undefined {
  if (call.name !== 'extendStay' && call.name !== 'extendStayOption') return undefined;
  const { returnCode = 0, key, tag, raced, outcome, request, exchange } = call;
  const status = exchange.reply?.status;
  const isAboutTheStay = key === 'right' && tag?.kind !== 'survey' && !raced && request.nights >= 1;
  const isRefusal = returnCode < 0 && (outcome === 'refused' || (returnCode === -1 && outcome === 'unknown'));
  return isAboutTheStay && isRefusal && status !== 400 && status !== 401 && capabilities.has('stay') ? call : undefined;
}

const quoteNights: Rule = {
  id: 'extension.quote-nights',
  level: 'should',
  section: '9.2',
  operation: 'extendStayOption',
  text: 'ExtendStayOption quotes a price above 0, and a higher price for more nights.',
  problem: 'ExtendStayOption does not quote a higher price for more nights.',
  impact: 'The guest sees a wrong price for the extra nights.',
  harm: 'money',
  fix: 'Calculate totalPriceIncrement for all the nights in the request.',
  *check({ call }, ledger) {
    if (call.name !== 'extendStayOption' || !ledger.capabilities.has('stay')) return;
    for (const { less, more, field } of pairsWith(call, ledger)) {
      const [low = Number.NaN, high = Number.NaN] = [less, more].map(({ result }) => result?.totalPriceIncrement);
      if (field !== 'nights' || Number.isNaN(low + high)) continue;
      yield verify(low > 0 && high > low, {
        call: less,
        readBack: more,
        path: '$.result.totalPriceIncrement',
        expected: `for nights=${more.request.nights}, more than the ${ledger.money(low)} for nights=${less.request.nights}`,
        actual: `totalPriceIncrement ${ledger.money(high)}`,
        topics: ['extension-price', 'tourist-tax'],
      });
    }
  },
};

const code: Rule = {
  ...extendStay,
  id: 'extension.failure-code',
  level: 'must',
  text: 'If a stay cannot be extended, ExtendStay and ExtendStayOption (9.2) return returnCode -1.',
  problem: '{operation} refused an extension with another returnCode than -1.',
  impact: 'The kiosk may show a system error instead of "the stay cannot be extended".',
  harm: 'blocks-guest',
  fix: 'Return returnCode -1 for every extension that is not possible.',
  *check(entry, ledger) {
    const call = refusedExtension(entry, ledger);
    // 9.2 gives -1 for "not possible". An unknown booking may have another code there.
    if (!call || (call.name === 'extendStayOption' && call.tag?.kind === 'made-up')) return;
    yield verify(call.returnCode === -1, wrongAnswer(call, 'returnCode -1'));
  },
};

const agrees: Rule = {
  ...extendStay,
  id: 'extension.as-quoted',
  level: 'must',
  comparesState: true,
  text: 'ExtendStay accepts an extension that ExtendStayOption has just quoted.',
  problem: 'ExtendStay refused an extension that ExtendStayOption had just quoted.',
  impact: 'The guest may pay for nights and then not get them.',
  harm: 'money',
  fix: 'Accept nights as a string, as the guide shows it. Use the same availability check in both operations.',
  *check({ call, changes: [change] }, ledger) {
    if (call.name !== 'extendStay' || call.tag || !isValidRequest(call) || !change) return;
    if (!openQuoteFor(call, change, ledger) || (call.outcome !== 'done' && call.outcome !== 'refused')) return;
    // If ExtendStay works at other times, the quote may be the wrong one of the two.
    const hasWorked = !!ledger.capabilities.of('extendStay').done;
    yield verify(call.outcome === 'done', {
      ...wrongAnswer(call),
      suspects: hasWorked ? ['extendStayOption', 'extendStay'] : ['extendStay'],
      between: ['extendStayOption'],
      room: change.room,
      topics: ['refusal', 'dates', 'availability'],
      assumesControl: true,
    });
  },
};

/** The same request twice may be a retry, so a PMS may count it once. */
const mayBeRetry = ({ expectedFrom, was, is, expected }: Comparison): boolean =>
  expectedFrom.some(({ effect }) => effect.repeats) && Number(is) >= Number(was) && Number(is) < Number(expected);

export const departuresIn = ({ comparisons }: Entry, retries: boolean): Comparison[] =>
  comparisons.filter((each) => each.fact === 'departureDateTime' && writeOf(each) && mayBeRetry(each) === retries);

const departure: Rule = {
  ...extendStay,
  id: 'extension.departure',
  level: 'must',
  main: true,
  comparesState: true,
  text: 'ExtendStay moves the departure date by the number of nights.',
  problem: 'ExtendStay returned success, but it moved the departure to a wrong date.',
  impact: 'The key card expires on the wrong day, and the room may be sold to another guest.',
  harm: 'other-guest',
  fix: 'Parse nights as a number, add it to the current departure, and store the new date.',
  *check(entry, ledger) {
    for (const comparison of departuresIn(entry, false)) {
      const isUnchanged = comparison.is === comparison.was;
      yield verify(comparison.fits, () => ({
        ...evidenceOf(comparison, ledger),
        problem: isUnchanged ? 'ExtendStay returned success, but the departure did not change.' : undefined,
      }));
    }
  },
};

/** The room's own price for one night is a third opinion. It can show whether the quote or the charge is wrong. */
function suspectsFor(comparison: Comparison, { call, before }: Change<'extendStay'>): OperationName[] {
  const writes = comparison.expectedFrom.map((change) => change.call.name);
  if (writes.length > 1) return [...new Set<OperationName>(['extendStay', 'extendStayOption', ...writes])];
  const stay = before ?? componentIn(comparison.since, comparison.room);
  const { nights } = call.request;
  const usual = stay ? [stay.price + stay.taxPrice, stay.price].map((total) => (total / nightsOf(stay)) * nights) : [];
  const isUsual = (amount: number): boolean => usual.some((each) => Math.abs(each - amount) <= nights);
  const [quoteIsUsual, chargeIsUsual] = [isUsual(expectedRiseIn(comparison)), isUsual(riseIn(comparison))];
  if (quoteIsUsual === chargeIsUsual) return ['extendStay', 'extendStayOption'];
  return quoteIsUsual ? ['extendStay'] : ['extendStayOption'];
}

function extensionMistakes(comparison: Comparison, { call }: Change<'extendStay'>, ledger: Ledger): Mistake[] {
  const due = expectedRiseIn(comparison);
  const { totalPriceIncrement: price = due } = quoteFor(ledger.capabilities, comparison.room, call)?.result ?? {};
  const mistakes = [
    { id: 'extension-free', text: 'The extra nights are not charged.', rises: [0] },
    { id: 'extension-doubled', text: 'The extra nights are charged twice.', rises: [2 * due] },
    { id: 'extension-no-tax', text: 'The tourist tax for the extra nights is not charged.', rises: [price] },
    { id: 'extension-one-night', text: 'Only one night is charged.', rises: [Math.round(due / call.request.nights)] },
  ];
  return mistakes.map((mistake) => ({ ...mistake, operation: 'extendStay' }));
}

const charge: Rule = {
  ...extendStay,
  id: 'extension.charge',
  level: 'must',
  comparesState: true,
  text: 'ExtendStay charges the quoted price. If the folio holds the tourist tax, it also charges the quoted tax.',
  problem: 'ExtendStay charged another amount than ExtendStayOption quoted.',
  impact: 'The guest pays another price than the kiosk showed.',
  harm: 'money',
  fix: 'Use one function to calculate the quote and the charge.',
  *check(entry, ledger) {
    for (const comparison of entry.comparisons.length > 0 ? decidingAmounts(entry, ledger) : []) {
      const last = comparison.expectedFrom.findLast(({ effect }) => effect.must?.charges);
      if (last?.call.name !== 'extendStay') continue;
      const write = last as Change<'extendStay'>;
      // Nights that were not added do not have to be charged.
      const nightsAreMissing = comparison.expectedFrom.some(({ comparisons }) =>
        comparisons.some(({ fact, is, expected }) => fact === 'departureDateTime' && Number(is) < Number(expected)),
      );
      if (nightsAreMissing && riseIn(comparison) < expectedRiseIn(comparison)) continue;
      const suspects = suspectsFor(comparison, write);
      const mayBeTheCharge = suspects.includes('extendStay') && comparison.expectedFrom.length === 1;
      const mistakes = mayBeTheCharge ? extensionMistakes(comparison, write, ledger) : [];
      yield verifyAmount(comparison, mistakes, () => ({
        ...evidenceOf(comparison, ledger, write.call),
        suspects,
        topics: ['charges', 'extension-price'],
        isDisagreement: suspects.includes('extendStayOption') || undefined,
        family: 'extendStay charges',
      }));
    }
  },
};

export const rules = { quoteNights, code, agrees, departure, charge };
