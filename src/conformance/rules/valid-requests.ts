// Does the PMS accept the requests that no house rule can forbid?
import { type OperationName, operations } from '../../../contract/operations/index.js';
import { type Call, rejectsKioskData } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { titleOf } from './comparison-evidence.js';
import { cancelsOwnCheckIn, offerFor } from './offered.js';
import { type Evidence, PASS, verify, verifyConsistent, violation, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';
import { isValidAndAnswered } from './service.js';

/** These requests contain nothing that a hotel could refuse. */
const WITHOUT_PARAMETERS: OperationName[] = ['dateTime', 'guestTypes', 'roomTypes', 'timeSlots', 'rates'];

/** With fewer quotes than this, the check has not yet tried every length of stay that a hotel might require. */
const ENOUGH_QUOTES = 8;

function refusedOffer(entry: Entry, ledger: Ledger): Evidence | undefined {
  const { call, changes } = entry;
  // Of two requests at the same time, one may be refused.
  const offer = call.outcome === 'refused' && !call.raced ? offerFor(entry, ledger) : undefined;
  return (
    offer && {
      ...wrongAnswer(call),
      problem: `${titleOf(call)} refused a request, although ${offer.reason}.`,
      variant: call.name,
      family: `${call.name} refuses`,
      room: changes[0]?.room,
      // A cancel may have restored only a part of the room's state.
      between: changes[0]?.room.history.some((each) => each.call.name === 'cancelCheckIn')
        ? ['cancelCheckIn']
        : undefined,
      topics: ['refusal', ...offer.topics],
      // If ExtendStay works at other times, the quote may be the wrong one of the two.
      suspects:
        call.name === 'extendStay' && ledger.capabilities.of(call.name).done
          ? ['extendStayOption', call.name]
          : undefined,
    }
  );
}

const rejectedData = (call: Call): Evidence => ({
  ...wrongAnswer(call),
  problem: `${titleOf(call)} rejected every valid request with a validation error.`,
  fix: 'Change the validation of the fields that the error names. A kiosk can omit an optional field, or send it empty.',
  variant: call.name,
  family: `${call.name} refuses`,
});

function hasCrashed({ name, trouble, tag, returnCode }: Call): boolean {
  // Some PMSs send every refusal as HTTP 500, and these operations refuse in ordinary use.
  const isOrdinaryRefusal =
    name === 'stay' || (operations[name].module === 'stay' && name !== 'checkOut' && returnCode === -1);
  return trouble === 'crash' && !tag && !isOrdinaryRefusal;
}

const succeeds: Rule = {
  id: 'operation.succeeds',
  level: 'must',
  section: '6-9',
  comparesState: true,
  text: 'A valid request does not crash the PMS, and an operation does not refuse everything that the PMS offers.',
  problem: '{operation} returned an error for a valid request.',
  impact: 'The guest cannot finish at the kiosk, and must go to the front desk.',
  harm: 'blocks-guest',
  fix: "Send the request again with the curl line, and look for the reason in the PMS's log.",
  *check(entry, ledger) {
    const { call, changes } = entry;
    const { name, outcome, request, exchange } = call;
    if (!isValidAndAnswered(call, ledger)) return;
    if (outcome === 'done') return yield { kind: 'pass', scope: name };
    const hasNoParameters =
      WITHOUT_PARAMETERS.includes(name) || (name === 'upsellingOptions' && Object.keys(request).length === 0);
    const isRefused = outcome === 'refused' && (hasNoParameters || exchange.reply?.status === 401);
    yield verify(!hasCrashed(call) && !isRefused, { ...wrongAnswer(call), variant: name });
    // The guide says that the PMS must revert a check-in that the kiosk has just made (6.8).
    if (outcome === 'refused' && !call.tag && changes.some(cancelsOwnCheckIn))
      yield violation({
        ...wrongAnswer(call),
        problem: 'Cancel CheckIn refused to undo a check-in that the kiosk had just made.',
        fix: 'Accept the request. Check that your framework reads the body of the DELETE request.',
        family: `${name} refuses`,
        topics: ['state'],
      });
    // One refusal may be a house rule. It is a failure only if the operation never succeeds.
    const refusal = refusedOffer(entry, ledger);
    const rejection = outcome === 'refused' && !call.tag && rejectsKioskData(call) ? rejectedData(call) : refusal;
    if (rejection) yield violation({ ...rejection, onlyIf: { scope: name, passed: false }, assumesControl: true });
  },
  *checkRun({ capabilities }) {
    const { done, refused, recent } = capabilities.of('totalPrice');
    const isOffered = capabilities.of('roomTypes').done?.result?.roomType.some(({ isAvailable }) => isAvailable);
    if (!done && refused && isOffered && recent.length > ENOUGH_QUOTES)
      yield violation({
        ...wrongAnswer(refused),
        problem: 'TotalPrice refused every listed room type, board, time slot and rate, for every number of nights.',
        variant: refused.name,
        assumesControl: true,
      });
  },
};

const oneWins: Rule = {
  id: 'operation.one-wins',
  level: 'should',
  section: '6-9',
  deep: true,
  text: 'If the PMS refuses a second check-in or check-out, it also refuses one of two that arrive at the same time.',
  problem:
    '{operation} accepted two requests for one room at the same time, although it refuses a later second request.',
  impact: 'Two kiosks can both give out a key card for the room.',
  harm: 'other-guest',
  fix: "Check and set the room's state in one step: under a lock, or in one UPDATE.",
  *check({ call, changes: [change] }, ledger) {
    const { name, raced, outcome } = call;
    const isRepeat = (name === 'checkIn' && change?.from === 'in') || (name === 'checkOut' && change?.from === 'out');
    if (isRepeat && (raced || outcome === 'refused') && isValidAndAnswered(call, ledger))
      yield verifyConsistent(name, outcome !== 'done', {
        ...wrongAnswer(call, 'a negative returnCode for one of the two'),
        variant: name,
      });
  },
};

const asOffered: Rule = {
  id: 'operation.as-offered',
  level: 'should',
  section: '6-9',
  comparesState: true,
  text: 'The PMS accepts what it has just offered: an available room, a listed product, or the balance that it shows.',
  problem: '{operation} refused a request that the PMS had just offered.',
  impact: 'The kiosk offers something to the guest, and then it fails.',
  harm: 'blocks-guest',
  fix: 'Use the same conditions in the operation that offers and in the operation that writes.',
  *check(entry, ledger) {
    if (entry.call.outcome === 'done' && offerFor(entry, ledger)) yield PASS;
    const refusal = refusedOffer(entry, ledger);
    if (refusal) yield violation(refusal);
  },
  *checkRun({ capabilities }) {
    for (const name of ['boardTypes', 'touristTax'] as const) {
      const { refused, done, missing } = capabilities.of(name);
      if (refused && !done && !missing && capabilities.has(operations[name].module))
        yield violation({
          ...wrongAnswer(refused),
          problem: `${operations[name].title} refused every request, also for the PMS's own room types.`,
          variant: name,
          assumesControl: true,
        });
    }
  },
};

export const rules = { succeeds, oneWins, asOffered };
