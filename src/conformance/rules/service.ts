// Does each operation exist, and does it answer?
import { operationList, operations } from '../../../contract/operations/index.js';
import { type Call, isValidRequest } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { type Evidence, PASS, verify, violation } from './outcome.js';
import type { Rule } from './rule.js';

const DEFAULT_SLOW_MS = 2000;

export const gotReply = ({ exchange, outcome, trouble, tag }: Call): boolean =>
  !!exchange.reply && outcome !== 'not-delivered' && trouble !== 'silence' && tag?.kind !== 'survey';

export const isValidAndAnswered = (call: Call, { capabilities }: Ledger): boolean =>
  gotReply(call) && isValidRequest(call) && capabilities.has(operations[call.name].module);

const answers: Rule = {
  id: 'wire.answers',
  level: 'must',
  section: '3',
  text: 'Every operation sends a reply. One lost reply counts as a network problem. Two in a row count as a fault.',
  problem: '{operation} sent no reply, twice in a row, while the PMS answered other requests.',
  impact: 'The guest waits until the kiosk gives up.',
  harm: 'blocks-guest',
  fix: "Look in the PMS's log for a crash or a request that never ends.",
  *check({ call }) {
    if (gotReply(call)) yield PASS;
  },
  *checkRun({ capabilities }) {
    for (const { name, module } of operationList) {
      const { silence, replied } = capabilities.of(name);
      if (!silence || !capabilities.has(module)) continue;
      const pmsAnsweredLater = silence.ended < capabilities.lastReply;
      const networkIsGood = capabilities.singleLosses < 2 && !silence.exchange.reply?.headers['retry-after'];
      if (pmsAnsweredLater && (!replied || networkIsGood))
        yield violation({
          call: silence,
          expected: 'a reply',
          actual: silence.summary,
          variant: silence.exchange.failureCode ?? 'gateway',
        });
    }
  },
};

const speed: Rule = {
  id: 'wire.speed',
  level: 'should',
  section: '3',
  text: 'Every reply comes within the time that --slow sets.',
  problem: '{operation} replied slowly.',
  impact: 'The guest waits at the kiosk, and may give up.',
  harm: 'minor',
  fix: 'Find out why the operation is slow. If the test system is slow, raise the limit with --slow.',
  *check({ call }, { setting: { slowMs = DEFAULT_SLOW_MS } }) {
    const { milliseconds } = call.exchange;
    if (gotReply(call))
      yield verify(milliseconds <= slowMs, () => ({
        expected: `at most ${slowMs} ms`,
        actual: `${Math.round(milliseconds)} ms`,
      }));
  },
};

function whyMissing({ name, exchange: { reply, request } }: Call): Partial<Evidence> {
  if (reply?.status === 405 && (request.method === 'PUT' || request.method === 'DELETE'))
    return {
      cause: `The web server or the route does not allow ${request.method}.`,
      fix: `Allow ${request.method} on this route. On IIS, also remove the WebDAV module, which blocks PUT and DELETE.`,
      variant: 'blocked methods',
    };
  if (reply?.status === 405)
    return { cause: 'The route exists with another HTTP method.', fix: `Declare the route with ${request.method}.` };
  const isRequired = operations[name].module === 'basic';
  return {
    fix: isRequired
      ? 'Add the operation. The Basic module is required.'
      : 'Add the operation, or leave its module out with --modules.',
  };
}

const served: Rule = {
  id: 'operation.served',
  level: 'must',
  section: '6-9',
  text: 'The PMS has every operation of Basic, and of each optional module that it offers. Only TouristTax may be missing.',
  problem: '{operation} is missing.',
  impact: 'The kiosk cannot finish the step that needs this operation.',
  harm: 'blocks-guest',
  fix: 'Add the operation.',
  *check({ call }, ledger) {
    if (isValidAndAnswered(call, ledger)) yield PASS;
  },
  *checkRun({ capabilities }) {
    for (const { name, module, optional, method, path } of operationList) {
      const { missing } = capabilities.of(name);
      if (!missing || optional || !capabilities.has(module)) continue;
      // An envelope that equals the reply for an unknown path may have been about our made-up id.
      const isAboutTheId =
        !isValidRequest(missing) &&
        missing.returnCode !== undefined &&
        missing.answer === capabilities.unknownPathReply;
      if (isAboutTheId) continue;
      yield violation({
        call: missing,
        expected: `a reply to ${method} ${path}`,
        actual: `HTTP ${missing.exchange.reply?.status} ${missing.description}`.trim(),
        variant: name,
        // A real kiosk may try a module that the PMS does not claim.
        assumesControl: module !== 'basic',
        ...whyMissing(missing),
      });
    }
  },
};

export const rules = { answers, speed, served };
