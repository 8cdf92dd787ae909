// Is each operation there, does it answer, and does it do what no house rule can stand in the way of?
import { type OperationName, operationList, operations } from '../../../contract/operations/index.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import { answerOf } from './evidence.js';
import { about, type Court, deep } from './legacy-rule.js';
import { isBlockedMethod, whyAbsent } from './wire/absence.js';

const envelope = about('3');
const every = about('6-9');

export const rules = {
  answers: envelope.must(
    'wire.answers',
    'An operation answers. One lost reply is put down to the network; the same silence twice is not.',
    "Look in the PMS's log for a crash or a hang.",
  ),
  speed: envelope.should(
    'wire.speed',
    'A reply comes before a guest at the kiosk gives up.',
    'Profile the operation. --slow sets the limit.',
  ),
  served: every.must(
    'operation.served',
    'Basic, and each optional module that is offered, has all its operations. TouristTax may be left out.',
    'Add the operation.',
  ),
  succeeds: every.must(
    'operation.succeeds',
    'A valid request does not crash the PMS, a list is given, and an operation does not refuse all that the PMS has offered.',
    "Run the curl line and look in the PMS's log.",
  ),
  oneWins: every.should(
    'operation.one-wins',
    'A PMS that refuses a second check-in or check-out does so too when both come at once.',
    'Test and set the state in one step, under a lock or in one UPDATE.',
    deep,
  ),
  asOffered: every.should(
    'operation.as-offered',
    'What the PMS has just offered, it does: a room that is available, an extra that is listed, a balance that is due.',
    'Let the offer and the write ask the same question.',
  ),
};

/** They ask for nothing that a hotel could have a rule against. */
const UNCONDITIONAL: OperationName[] = ['dateTime', 'guestTypes', 'roomTypes', 'timeSlots', 'rates'];

/** One refusal may be a house rule that the offer could not show. If the operation never succeeds, it fails. */
export function judgeOffered({ findings }: Court, call: Call, offer: string): void {
  // Of two requests at once, one may fairly lose.
  if (call.outcome === 'done' || (call.outcome === 'refused' && !call.raced))
    findings.judge(rules.asOffered, call.outcome === 'done', {
      ...answerOf(call, `returnCode 0, as ${offer}`),
      fault: call.name,
    });
}

export function judge({ call, changes: [change] }: Entry, { findings, ledger, slowMs }: Court): void {
  const { name, outcome, trouble, tag, exchange, request } = call;
  if (!exchange.reply || outcome === 'not-delivered' || trouble === 'silence' || tag?.kind === 'survey') return;
  findings.passed(rules.answers);
  findings.judge(rules.speed, exchange.milliseconds <= slowMs, () => ({
    expected: `at most ${slowMs} ms`,
    actual: `${Math.round(exchange.milliseconds)} ms`,
  }));
  if (!isValidRequest(call) || !ledger.capabilities.has(operations[name].module)) return;
  findings.passed(rules.served);
  const isRepeat = (name === 'checkIn' && change?.from === 'in') || (name === 'checkOut' && change?.from === 'out');
  if (isRepeat && (call.raced || outcome === 'refused'))
    findings.learnThenHold(rules.oneWins, outcome !== 'done', {
      ...answerOf(call, 'a refusal of one of the two'),
      fault: name,
    });
  const unconditional =
    UNCONDITIONAL.includes(name) || (name === 'upsellingOptions' && Object.keys(request).length === 0);
  // Some PMSs send every refusal as HTTP 500, and these two have refusals in the ordinary way.
  const crashed =
    trouble === 'crash' && !tag && name !== 'stay' && !(name.startsWith('extendStay') && call.returnCode === -1);
  const refused = outcome === 'refused' && (unconditional || exchange.reply.status === 401);
  findings.judge(rules.succeeds, !crashed && !refused, () => ({ ...answerOf(call), fault: name }));
}

export function conclude({ findings, ledger: { capabilities, setting } }: Court): void {
  for (const operation of operationList.filter(({ module }) => capabilities.has(module))) {
    const { missing, done, replied, silence } = capabilities.of(operation.name);
    // Not if the whole PMS went away, nor if the network loses replies here and there.
    const wasBusy = !!silence?.exchange.reply?.headers['retry-after'];
    if (silence && silence.ended < capabilities.lastReply && (!replied || (capabilities.blips < 2 && !wasBusy)))
      findings.judge(rules.answers, false, {
        exchange: silence.exchange,
        expected: 'a reply',
        actual: silence.summary,
        fault: silence.exchange.failureCode ?? 'gateway',
      });
    // A 404 in an envelope may have been about the made-up id. And a real kiosk may try a module that is not there.
    const certain =
      missing &&
      (isValidRequest(missing) || missing.returnCode === undefined || missing.answer !== capabilities.unknownPathReply);
    if (certain && !operation.optional && (operation.module === 'basic' || !setting.othersWrite)) {
      const cause = whyAbsent(missing.exchange);
      findings.judge(rules.served, false, {
        exchange: missing.exchange,
        expected: `${operation.method} ${operation.path}`,
        actual: `HTTP ${missing.exchange.reply?.status} ${missing.description}`.trim(),
        cause,
        fix: cause
          ? undefined
          : operation.module === 'basic'
            ? 'Add the operation: Basic is required.'
            : 'Add the operation, or leave its module out with --modules.',
        fault: isBlockedMethod(missing.exchange) ? 'verbs' : operation.name,
      });
    }
    const { refused } = capabilities.of(operation.name);
    if (refused && !done && /^(boardTypes|touristTax)$/.test(operation.name) && !setting.othersWrite) {
      findings.judge(rules.asOffered, false, {
        ...answerOf(refused, "an answer for one of the PMS's room types"),
        fault: operation.title,
      });
    }
    const refusal = findings.against(rules.asOffered).find(({ fault }) => fault === operation.name);
    if (refusal && !done && !setting.othersWrite) findings.aggravate(refusal, rules.succeeds);
  }
}
